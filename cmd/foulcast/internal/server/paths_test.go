package server

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestPagesNameAFileWithoutItsPath(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "R&D + unit 2")
	writeExchanger(t, filepath.Join(dir, "E-1"), 30)
	description := filepath.Join(dir, "E-1", "exchanger.toml")
	text, err := os.ReadFile(description)
	check(t, err)
	text = append(text, "\n[[correction]]\ncolumn = \"TI-201\"\noffset = \"0.1 K\"\n"...)
	check(t, os.WriteFile(description, text, 0o644))
	check(t, os.Mkdir(filepath.Join(dir, "broken"), 0o755))
	check(t, os.WriteFile(filepath.Join(dir, "broken", "exchanger.toml"), []byte("colour = 1"), 0o644))
	s := serve(t, dir, "")
	for path, want := range map[string]string{
		"/exchangers/E-1": "as exchanger.toml says",
		"/":               ": " + filepath.Join("broken", "exchanger.toml"),
	} {
		_, page := s.ask(t, path, "")
		if !strings.Contains(page, want) || strings.Contains(page, filepath.Dir(dir)) {
			t.Errorf("%s lacks %q, or has a whole path:\n%s", path, want, page)
		}
	}
}
