package plant

import (
	"path/filepath"
	"slices"
	"strings"
)

// notData are the stems of files that a folder passes over.
var notData = []string{"", "readme", "notes", "license"}

// AsExport returns a file's name, changed if a folder would pass over it or take it for the plan.
func AsExport(name string) string {
	if !slices.Contains(exportEndings, strings.ToLower(filepath.Ext(name))) {
		name += ".txt"
	}
	stem, _, _ := strings.Cut(strings.ToLower(name), ".")
	if stem == "plan" || slices.Contains(notData, stem) || strings.HasPrefix(name, "~$") {
		return "export-" + name
	}
	return name
}

// Exports lists the folder's own exports, and those in the plant's folder that may hold its tags.
func (f Folder) Exports() (own, shared []string) { return f.exports, f.top.exports }
