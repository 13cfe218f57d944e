package server

import (
	"errors"
	"io/fs"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"slices"
)

func (s *Server) demoRoutes() routes { return routes{"POST /demo": s.addDemo} }

// addDemo writes those of the demo's exchangers whose names are free.
func (s *Server) addDemo(w http.ResponseWriter, r *http.Request) error {
	folders, err := s.Demo()
	if err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(folders)) {
		err := writeNewFolder(filepath.Join(s.Dir, name), folders[name])
		if errors.Is(err, fs.ErrExist) {
			continue
		} else if err != nil {
			return err
		}
		s.store.reload(name)
	}
	if len(s.store.standings(false)) == 0 {
		return refuse(http.StatusConflict,
			"the names of the demo's folders are taken in %s. Rename what is there, and try again", s.Dir)
	}
	return seeOther(w, r, "")
}

// writeNewFolder makes a folder appear whole or not at all, and never in place of anything.
func writeNewFolder(path string, files map[string][]byte) error {
	if _, err := os.Lstat(path); err == nil {
		return fs.ErrExist
	}
	// A plant passes over folders whose names begin with a dot.
	staging, err := os.MkdirTemp(filepath.Dir(path), ".foulcast-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(staging) }()
	// The staging folder itself is private, which the plant's are not.
	folder := filepath.Join(staging, "new")
	if err := os.Mkdir(folder, 0o777); err != nil {
		return err
	}
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(folder, name), content, 0o666); err != nil {
			return err
		}
	}
	return os.Rename(folder, path)
}
