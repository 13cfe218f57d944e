package server

import (
	"net/http"
	"sync"
)

// routes are handlers by their [http.ServeMux] pattern.
type routes map[string]handler

// editingRoutes exist only with a Secret, behind which the guard keeps them. A page that edits adds a line.
func (s *Server) editingRoutes() []routes {
	return []routes{
		s.progressRoutes(),
		s.demoRoutes(),
		s.setupRoutes(),
		s.historyRoutes(),
		s.networkRoutes(),
		s.sourceRoutes(),
	}
}

// editing reports whether the pages may change the plant's files.
func (c Config) editing() bool { return c.Secret != "" }

// seeOther sends the browser on to a page named from the root, as in "exchangers/E-1".
func seeOther(w http.ResponseWriter, r *http.Request, page string) error {
	// http.Redirect would make the address absolute.
	w.Header().Set("Location", rootOf(r)+page)
	w.WriteHeader(http.StatusSeeOther)
	return nil
}

// chores are what must be done before the program ends, such as removing staged files.
type chores struct {
	mu   sync.Mutex
	list []func()
}

// atShutdown adds a chore, which runs once the last request has ended.
func (s *Server) atShutdown(chore func()) {
	s.chores.mu.Lock()
	defer s.chores.mu.Unlock()
	s.chores.list = append(s.chores.list, chore)
}

func (c *chores) do() {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, chore := range c.list {
		chore()
	}
}
