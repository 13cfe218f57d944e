package server

import (
	"bytes"
	"html/template"
	"net/http"
	"path/filepath"
	"strings"
)

// asText escapes as the pages do, which is more than [template.HTMLEscapeString] does.
var asText = template.Must(template.New("text").Parse("{{.}}"))

// shortenPaths leaves out of a page where the plant's files lie, which warnings state for the sake of a terminal.
// An exchanger's pages keep the names of its files, and the plant's pages the folder too.
func (s *Server) shortenPaths(r *http.Request, page []byte) []byte {
	dir := filepath.Clean(s.Dir)
	if !filepath.IsAbs(dir) || dir == filepath.Dir(dir) {
		// It is short already, and could not be told from other text.
		return page
	}
	for _, folder := range []string{filepath.Join(dir, r.PathValue("folder")), dir} {
		var path strings.Builder
		_ = asText.Execute(&path, folder+string(filepath.Separator)) // A builder takes all.
		// A path in a sentence follows one of these, and a link or a field's value does not.
		for _, before := range []string{" ", ">", "("} {
			page = bytes.ReplaceAll(page, []byte(before+path.String()), []byte(before))
		}
	}
	return page
}
