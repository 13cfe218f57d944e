package server

import (
	"context"
	"maps"
	"net/http"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
)

// An entry is one exchanger as last loaded. It is replaced, never changed.
type entry struct {
	folder string
	// stamp is that of the files last tried, and problem why they failed, if they did.
	stamp, problem string
	// good is the last load that worked, or nil.
	good *loaded
	// tried is closed once the first load has been.
	tried chan struct{}
}

// A store keeps the entries up to date with the plant's files.
type store struct {
	Config
	ready   atomic.Bool
	mu      sync.RWMutex
	entries map[string]entry
	// train is nil for a plant without a plant.toml.
	train atomic.Pointer[joined]
}

func newStore(c Config) *store {
	s := &store{Config: c, entries: map[string]entry{}}
	s.scan()
	if plant.TrainStamp(c.Dir) != "" {
		s.train.Store(&joined{})
	}
	return s
}

// scan adds and removes entries to match the folders.
func (s *store) scan() []plant.Folder {
	folders, err := plant.Scan(s.Dir)
	if err != nil {
		// A share that is briefly unreachable must not empty the dashboard.
		return nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	maps.DeleteFunc(s.entries, func(name string, _ entry) bool {
		return !slices.ContainsFunc(folders, func(f plant.Folder) bool { return f.Name == name })
	})
	for _, f := range folders {
		if _, known := s.entries[f.Name]; !known {
			s.entries[f.Name] = entry{folder: f.Name, tried: make(chan struct{})}
		}
	}
	return folders
}

// watch loads what is new or changed, one exchanger at a time so that requests keep a share of the cores.
func (s *store) watch(ctx context.Context) {
	before := map[string]string{}
	for ticker := time.Tick(s.Poll); ; {
		seen, settled := map[string]string{}, true
		for _, f := range s.scan() {
			// A file that changed since the last look may still be being written.
			e, _ := s.get(f.Name)
			if seen[f.Name] = f.Stamp; f.Stamp != e.stamp && (before[f.Name] == f.Stamp || !s.ready.Load()) {
				s.load(ctx, f, e)
			} else if f.Stamp != e.stamp {
				settled = false
			}
		}
		before = seen
		if settled && ctx.Err() == nil {
			s.join(ctx)
		}
		s.ready.Store(true)
		select {
		case <-ctx.Done():
			return
		case <-ticker:
		}
	}
}

func (s *store) load(ctx context.Context, f plant.Folder, e entry) {
	if e.stamp == "" {
		defer close(e.tried)
	}
	start, job := time.Now(), s.Job
	if e.good != nil {
		// Its last model answers meanwhile, so requests matter more than haste.
		job.SpareCores = 1
	}
	r, err := f.TryLoad(ctx, job, s.Reading)
	if err == nil && r.Model == nil && e.good != nil && e.good.model != nil {
		err = refuse(http.StatusConflict, "%s", r.Notes[len(r.Notes)-1])
	}
	var good *loaded
	if err == nil {
		good, err = condense(r, s.Units)
	}
	switch e.stamp = f.Stamp; {
	case ctx.Err() != nil:
		e.problem = "the server is stopping"
	case err != nil:
		e.problem = err.Error()
		s.Logf("warning: %s: %v", f.Name, err)
	default:
		e.good, e.problem = good, ""
		s.Logf("%s: ready after %.1f s", f.Name, time.Since(start).Seconds())
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.entries[f.Name] = e
}

func (s *store) get(folder string) (entry, bool) {
	s.mu.RLock()
	defer s.mu.RUnlock()
	e, ok := s.entries[folder]
	return e, ok
}

// find returns the entry that a request names, after a wait if it is being
// loaded for the first time. The name is only ever a key, never a path.
func (s *store) find(r *http.Request) (entry, error) {
	const patience = 30 * time.Second
	folder := r.PathValue("folder")
	e, ok := s.get(folder)
	if ok && e.stamp == "" {
		select {
		case <-e.tried:
		case <-r.Context().Done():
		case <-time.After(patience):
		}
		e, ok = s.get(folder)
	}
	switch {
	case !ok:
		return e, refuse(http.StatusNotFound, "no exchanger %q. GET /api/v1/exchangers lists them", folder)
	case e.stamp == "":
		return e, refuse(http.StatusServiceUnavailable, "%s is still being trained. Try again shortly", folder)
	case e.good == nil:
		return e, refuse(http.StatusConflict, "%s has no model: %s", folder, e.problem)
	}
	return e, nil
}

func (s *store) standings(byLoss bool) []plant.Standing {
	s.mu.RLock()
	standings := make([]plant.Standing, 0, len(s.entries))
	for _, e := range s.entries {
		standing := plant.Standing{Folder: e.folder, Name: e.folder, Problem: e.problem}
		if e.good != nil {
			standing.Name, standing.Outlook = e.good.exchanger.Name, e.good.outlook
		} else if e.stamp == "" {
			standing.Problem = "still being trained"
		}
		standings = append(standings, standing)
	}
	s.mu.RUnlock()
	if j := s.train.Load(); j != nil {
		plant.AddFurnace(standings, j.train)
	}
	plant.Rank(standings, byLoss)
	return standings
}
