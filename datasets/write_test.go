package datasets

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func TestAFailedWriteLeavesTheOldFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "model.json")
	write := func(text string, outcome error) error {
		return WriteFile(path, func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			if during, _ := os.ReadFile(path); string(during) == text {
				t.Error("the file changed before the write had ended")
			}
			return errors.Join(err, outcome)
		})
	}
	if err := write("good", nil); err != nil {
		t.Fatal(err)
	}
	err := write("half", errors.New("no space left on device"))
	kept, _ := os.ReadFile(path)
	if files, _ := os.ReadDir(dir); err == nil || string(kept) != "good" || len(files) != 1 {
		t.Errorf("got %v, and the folder holds %v with %q", err, files, kept)
	}
}
