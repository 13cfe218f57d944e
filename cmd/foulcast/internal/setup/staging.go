package setup

import (
	"errors"
	"fmt"
	"io"
	"mime/multipart"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/foulcast/foulcast/datasets"
)

const (
	stagingPrefix = "foulcast-upload-"
	mostUploads   = 500
	// mostTagListBytes is small, because a tag list is read whole.
	mostTagListBytes = 32 << 20
)

// A staging holds uploads in the system's temporary folder until they are saved.
type staging struct {
	// root is nil while it holds nothing.
	root *os.Root
	// exports and tagList are paths within root.
	exports []string
	tagList string
	// changed says that a draft has not seen the latest uploads.
	changed, closed bool
}

func (g *staging) paths() (paths []string) {
	for _, name := range g.exports {
		paths = append(paths, filepath.Join(g.root.Name(), name))
	}
	return paths
}

func (g *staging) size() (total int64) {
	for _, name := range g.exports {
		if info, err := g.root.Stat(name); err == nil {
			total += info.Size()
		}
	}
	return total
}

var errTooLarge = errors.New("too large")

// receive streams one upload to a new file, of which nothing stays if it fails.
func (g *staging) receive(name string, r io.Reader, most int64) error {
	if g.closed {
		return errors.New("this form has been closed. Load the page again")
	}
	if g.root == nil {
		dir, err := os.MkdirTemp("", stagingPrefix)
		if err != nil {
			return err
		}
		if g.root, err = os.OpenRoot(dir); err != nil {
			return errors.Join(err, os.Remove(dir))
		}
	}
	return writeNew(g.root, name, r, most)
}

// writeNew never replaces a file, and leaves none if it fails.
func writeNew(root *os.Root, name string, r io.Reader, most int64) error {
	if err := root.MkdirAll(filepath.Dir(name), 0o755); err != nil {
		return err
	}
	f, err := root.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	if err != nil {
		return err
	}
	n, err := io.Copy(f, io.LimitReader(r, most+1))
	if n > most {
		err = errTooLarge
	}
	if err = errors.Join(err, f.Sync(), f.Close()); err != nil {
		return errors.Join(err, root.Remove(name))
	}
	return nil
}

func (g *staging) remove(name string) bool {
	i := slices.Index(g.exports, name)
	if i < 0 {
		return false
	}
	_ = g.root.Remove(name) // Whatever stays goes with the folder.
	g.exports = slices.Delete(g.exports, i, i+1)
	g.tidy()
	return true
}

func (g *staging) removeTagList() {
	if g.tagList != "" {
		_ = g.root.Remove(g.tagList) // Whatever stays goes with the folder.
	}
	g.tagList = ""
	g.tidy()
}

// tidy removes the folder once it holds nothing of use.
func (g *staging) tidy() {
	if g.root != nil && len(g.exports) == 0 && g.tagList == "" {
		// If either fails, a later Sweep tries again.
		_ = g.root.Close()
		_ = os.RemoveAll(g.root.Name())
		g.root = nil
	}
}

func (g *staging) close() {
	g.exports, g.tagList, g.closed = nil, "", true
	g.tidy()
}

// Sweep removes the uploads of earlier runs that were ended too abruptly to do so.
func Sweep() {
	const surelyOver = 7 * 24 * time.Hour
	dirs, _ := filepath.Glob(filepath.Join(os.TempDir(), stagingPrefix+"*")) // Without any, there is nothing to do.
	for _, dir := range dirs {
		if info, err := os.Lstat(dir); err == nil && time.Since(info.ModTime()) > surelyOver {
			_ = os.RemoveAll(dir) // It may be another user's.
		}
	}
}

// Upload takes the parts named "exports" or "tags". If one is too large or unreadable, none of the exports is kept.
func (s *Session) Upload(parts *multipart.Reader) *Problem {
	s.mu.Lock()
	defer s.mu.Unlock()
	before := len(s.staging.exports)
	err := s.receive(parts)
	if err == nil && len(s.staging.exports) > before {
		var table *datasets.Table
		table, err = s.read()
		if _, isQuestion := errors.AsType[*datasets.Ambiguity](err); err == nil || isQuestion {
			s.table, s.unread, err = table, err, nil
		}
	}
	if err == nil {
		s.staging.changed = true
		return nil
	}
	problem := s.plain(err.Error())
	for _, name := range slices.Clone(s.staging.exports[before:]) {
		s.staging.remove(name)
	}
	s.staging.tidy()
	return &Problem{Text: problem + " Nothing of this upload was kept."}
}

func (s *Session) receive(parts *multipart.Reader) error {
	for {
		part, err := parts.NextPart()
		switch {
		case err == io.EOF: //nolint:errorlint // An upload that was cut short wraps it.
			return nil
		case err != nil:
			return fmt.Errorf("the upload broke off: %w", err)
		case part.FormName() == "tags":
			err = s.receiveTagList(part)
		default:
			err = s.receiveExport(part)
		}
		if err != nil {
			return err
		}
	}
}

func (s *Session) receiveExport(part *multipart.Part) error {
	g := &s.staging
	if len(g.exports) >= mostUploads {
		return fmt.Errorf("there are over %d files. Export longer periods, in fewer files", mostUploads)
	}
	taken := slices.Clone(g.exports)
	if s.folder != "" {
		taken = append(taken, namesIn(filepath.Join(s.dir, s.folder))...)
	}
	name := exportName(part.FileName(), taken)
	err := g.receive(name, part, s.MostBytes-g.size())
	if errors.Is(err, errTooLarge) {
		return fmt.Errorf("%s is too large: the exports may come to %d MB in all. "+
			"Export fewer tags, or hourly averages", name, s.MostBytes>>20)
	} else if err == nil {
		g.exports = append(g.exports, name)
	}
	return err
}

func (s *Session) receiveTagList(part *multipart.Part) error {
	g := &s.staging
	name := filepath.Join(tagListFolder, exportName(part.FileName(), []string{filepath.Base(g.tagList)}))
	if err := g.receive(name, part, mostTagListBytes); errors.Is(err, errTooLarge) {
		return fmt.Errorf("%s is too large for a tag list, which has one row for each tag", filepath.Base(name))
	} else if err != nil {
		return err
	}
	list, err := readTagList(filepath.Join(g.root.Name(), name))
	if err == nil && s.table != nil {
		_, err = list.Describe(s.table)
	}
	if err != nil {
		return errors.Join(err, g.root.Remove(name))
	}
	if g.tagList != "" {
		_ = g.root.Remove(g.tagList) // Whatever stays goes with the folder.
	}
	g.tagList, s.tags = name, list
	return nil
}

// namesIn lists a folder, or nothing if it cannot be read.
func namesIn(dir string) (names []string) {
	found, _ := os.ReadDir(dir)
	for _, entry := range found {
		names = append(names, entry.Name())
	}
	return names
}
