package plant

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

var textEndings = []string{".csv", ".tsv", ".txt", ".dat"}

// EndsMidLine reports whether the export that changed last is text whose last line has
// no end. That line may be half written, though some programs never end it.
func (f Folder) EndsMidLine() bool {
	var path string
	var latest fs.FileInfo
	for _, export := range slices.Concat(f.exports, f.top.exports) {
		if info, err := os.Stat(export); err == nil && (latest == nil || info.ModTime().After(latest.ModTime())) {
			path, latest = export, info
		}
	}
	if !slices.Contains(textEndings, strings.ToLower(filepath.Ext(path))) {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	// UTF-16 may have a zero after the line's end.
	end := make([]byte, 2)
	_, err = file.ReadAt(end, latest.Size()-int64(len(end)))
	end = bytes.TrimRight(end, "\x00")
	return err != nil || !bytes.HasSuffix(end, []byte("\n")) && !bytes.HasSuffix(end, []byte("\r"))
}
