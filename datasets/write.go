package datasets

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/natefinch/atomic"
)

// WriteFile replaces a file with what write produces, atomically: if write
// fails, the disk fills or the process dies, the old file stays as it was.
func WriteFile(path string, write func(io.Writer) error) error {
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	info, err := os.Stat(path)
	isNew := errors.Is(err, fs.ErrNotExist)
	if err == nil && !info.Mode().IsRegular() {
		// A device or a pipe cannot be replaced, only written to.
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(write(f), f.Close())
	}
	if _, err := os.Stat(filepath.Dir(target)); err != nil {
		return fmt.Errorf("cannot write %s: there is no folder %s. Create it first", path, filepath.Dir(path))
	}
	r, w := io.Pipe()
	done := make(chan struct{})
	go func() {
		defer close(done)
		w.CloseWithError(write(w))
	}()
	err = atomic.WriteFile(target, r)
	r.CloseWithError(err)
	<-done
	if err != nil {
		return fmt.Errorf("%s was not written, and any earlier file is untouched: %w", path, err)
	}
	if isNew {
		return os.Chmod(target, 0o644)
	}
	return nil
}
