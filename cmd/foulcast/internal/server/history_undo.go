package server

import (
	"errors"
	"sync"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tomledit"
)

// A change took a description from one version to another.
type change struct{ what, before, after string }

// changes are those of this run, by folder, the latest last.
type changes struct {
	mu   sync.Mutex
	made map[string][]change
	// undone has a folder's latest change, while nothing has followed its undoing.
	undone map[string]change
}

func (c *changes) add(folder string, latest change) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.made == nil {
		c.made, c.undone = map[string][]change{}, map[string]change{}
	}
	c.made[folder] = append(c.made[folder], latest)
	delete(c.undone, folder)
}

// latest is zero if the file has been changed in another way since, which undoing would lose.
func (c *changes) latest(folder, version string) (latest change, undone string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if made := c.made[folder]; len(made) > 0 && made[len(made)-1].after == version {
		latest = made[len(made)-1]
	}
	if c.undone[folder].before == version {
		undone = c.undone[folder].what
	}
	return latest, undone
}

func (c *changes) drop(folder string, latest change) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if made := c.made[folder]; len(made) > 0 && made[len(made)-1] == latest {
		c.made[folder], c.undone[folder] = made[:len(made)-1], latest
	}
}

// undo brings back the description as it was before the latest change, byte for byte.
func (s *Server) undo(folder string, l ledger) (err error) {
	latest, _ := s.changes.latest(folder, l.version)
	if latest.what == "" {
		return errors.New("there is nothing to undo. Each line of the list has a button that takes it back")
	}
	if l.Document, err = tomledit.Earlier(l.path, latest.before); err != nil {
		return err
	}
	if _, err = l.save(); err == nil {
		s.changes.drop(folder, latest)
	}
	return err
}
