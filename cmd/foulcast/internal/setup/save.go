package setup

import (
	"crypto/rand"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tomledit"
)

// newFolder returns the folder to save in, which for a new exchanger must not be there yet.
func (s *Session) newFolder(posted entries) (string, error) {
	if s.folder != "" {
		return s.folder, nil
	}
	folder := safeName(posted["name"].Value)
	switch {
	case folder == "":
		return "", &Problem{Key: "name", Text: "Give the exchanger a name, such as E-101."}
	case hasName(append(namesIn(s.dir), "plant.toml"), folder):
		return "", &Problem{Key: "name", Text: "This plant has “" + folder + "” already. Give another name."}
	}
	return folder, nil
}

// Save writes the folder and returns its name. If it fails, the plant is as it was, and the form can be sent again.
func (s *Session) Save(form url.Values) (string, *Problem) {
	s.mu.Lock()
	defer s.mu.Unlock()
	posted := s.base.entries.with(form)
	d, h, err := s.derive(posted, form.Has("checked"))
	if err != nil {
		return "", s.problemOf(err, posted)
	}
	if h != nil && noneValid(h) != nil {
		return "", noneValid(h)
	}
	folder, err := s.newFolder(posted)
	if err != nil {
		return "", s.problemOf(err, posted)
	}
	if err := s.save(folder, d); errors.Is(err, tomledit.ErrChanged) {
		return "", &Problem{Text: "The description " + tomledit.ErrChanged.Error() + "."}
	} else if err != nil {
		return "", &Problem{Text: fmt.Sprintf("Nothing was saved: %v.", err)}
	}
	return folder, nil
}

func (s *Session) save(folder string, d *tomledit.Document) (err error) {
	root, err := os.OpenRoot(s.dir)
	if err != nil {
		return err
	}
	defer func() { _ = root.Close() }() // It is only a handle.
	into := folder
	if s.folder == "" {
		// A new folder is filled under a hidden name, so that nothing sees it half done.
		into = ".adding-" + rand.Text()
		if err := root.Mkdir(into, 0o755); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, root.RemoveAll(into)) }()
	}
	copied, err := s.copyUploads(root, into)
	if err == nil && (s.version == "" || d.String() != s.base.String()) {
		// The description has been through derive.
		accept := func(string) error { return nil }
		_, err = tomledit.Save(filepath.Join(s.dir, into, descriptionName), s.version, d, accept)
	}
	if err == nil && into != folder {
		err = root.Rename(into, folder)
	}
	if err != nil {
		for _, path := range copied {
			err = errors.Join(err, root.Remove(path))
		}
	}
	return err
}

// copyUploads returns the files that it made, even if it fails.
func (s *Session) copyUploads(root *os.Root, folder string) (copied []string, err error) {
	g := &s.staging
	for _, name := range append(slices.Clone(g.exports), g.tagList) {
		if name == "" {
			continue
		}
		to := filepath.Join(folder, name)
		if name == g.tagList {
			lists := filepath.Dir(to)
			to = filepath.Join(lists, exportName(filepath.Base(name), namesIn(filepath.Join(s.dir, lists))))
		}
		from, err := g.root.Open(name)
		if err != nil {
			return copied, err
		}
		err = writeNew(root, to, from, max(s.MostBytes, mostTagListBytes))
		if _ = from.Close(); err != nil { // It was only read.
			return copied, err
		}
		copied = append(copied, to)
	}
	return copied, nil
}
