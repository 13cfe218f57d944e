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
	// result is what good was condensed from. Only editing keeps it.
	result *plant.Result
	// tried is closed once the first load has been.
	tried chan struct{}
	// began is when its load did. due says that good awaits a refit.
	began time.Time
	due   bool
}

// A store keeps the entries up to date with the plant's files.
type store struct {
	Config
	ready    atomic.Bool
	scanning sync.Mutex
	mu       sync.RWMutex
	entries  map[string]entry
	// asked counts the calls of reload for each folder that it has not been loaded since.
	asked map[string]int
	// owed are the folders that wait to be fitted.
	owed []plant.Folder
	// wake rouses the watch, and work the fitting.
	wake, work chan struct{}
	// loading is nil between loads.
	loading *loading
	// pulled are the folders that a pull has written since the last look.
	pulled []string
	// train is nil for a plant without a plant.toml.
	train atomic.Pointer[joined]
}

func newStore(c Config) *store {
	s := &store{Config: c, entries: map[string]entry{}, asked: map[string]int{}}
	s.wake, s.work = make(chan struct{}, 1), make(chan struct{}, 1)
	s.scan()
	if plant.TrainStamp(c.Dir) != "" {
		s.train.Store(&joined{})
	}
	return s
}

// scan adds and removes entries to match the folders.
func (s *store) scan() []plant.Folder {
	// An older listing must not undo a newer one.
	s.scanning.Lock()
	defer s.scanning.Unlock()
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

// refitOf heeds the job's wish for a fit afresh only at an exchanger's first load.
func (s *store) refitOf(e entry) plant.Refit {
	if e.stamp == "" {
		return s.Job.Refit
	}
	return plant.RefitWhenDue
}

// update loads a folder with its kept models. If that fails, it is left to load, which reports any cause.
func (s *store) update(ctx context.Context, f plant.Folder) {
	job := s.Job
	job.Refit = plant.RefitNever
	if next, err := s.attempt(ctx, f, job); err == nil {
		s.publish(next)
	}
}

// load fits whatever a folder needs.
func (s *store) load(serving context.Context, f plant.Folder) {
	e, _ := s.get(f.Name)
	ctx, end := s.begin(serving, f.Name, e.due && e.stamp == f.Stamp)
	defer end()
	job := s.Job
	job.Progress, job.Refit = s.advance, s.refitOf(e)
	if e.good != nil && !s.editing() {
		// Its last model answers meanwhile, so requests matter more than haste.
		job.SpareCores = 1
	}
	next, err := s.attempt(ctx, f, job)
	switch {
	case serving.Err() != nil:
		next.problem = "the server is stopping"
	case ctx.Err() != nil:
		// It has been asked for again.
		return
	case err != nil:
		next.problem = err.Error()
		s.Log.Warn("not loaded", "exchanger", f.Name, "error", err)
	}
	s.publish(next)
}

// attempt returns the entry that a job makes of a folder. After an error it has no results.
func (s *store) attempt(ctx context.Context, f plant.Folder, job plant.Job) (entry, error) {
	next := entry{folder: f.Name, stamp: f.Stamp, began: time.Now()}
	r, err := f.TryLoad(ctx, job, s.Reading)
	if err != nil {
		return next, err
	}
	if e, _ := s.get(f.Name); r.Model == nil && e.good != nil && e.good.model != nil && !s.editing() {
		return next, refuse(http.StatusConflict, "%s", r.Notes[len(r.Notes)-1])
	}
	if err := contained(func() (err error) { next.good, err = condense(r); return err }); err != nil {
		return next, err
	}
	if next.due = r.Fit.Due; s.editing() {
		next.result = r
	}
	return next, nil
}

// publish replaces an entry, unless that has gone or comes from a later look at the files.
func (s *store) publish(next entry) {
	s.mu.Lock()
	e, known := s.entries[next.folder]
	if !known || e.began.After(next.began) {
		s.mu.Unlock()
		return
	}
	if e.stamp == "" && e.tried != nil {
		defer close(e.tried)
	}
	if next.good == nil {
		next.good, next.result = e.good, e.result
	}
	s.entries[next.folder] = next
	s.mu.Unlock()
	if next.problem == "" {
		s.Log.Info("ready", "exchanger", next.folder, "seconds", time.Since(next.began).Seconds())
	}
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
		return e, noExchanger(r)
	case e.stamp == "":
		return e, refuse(http.StatusServiceUnavailable, "%s is still being trained. Try again shortly", folder)
	case e.good == nil:
		return e, refuse(http.StatusConflict, "%s has no model: %s", folder, e.problem)
	}
	return e, nil
}

func noExchanger(r *http.Request) error {
	if wantsPage(r) {
		return refuse(http.StatusNotFound, "this plant has no exchanger %q", r.PathValue("folder"))
	}
	return refuse(http.StatusNotFound, "no exchanger %q. GET /api/v1/exchangers lists them", r.PathValue("folder"))
}

func (s *store) standings(byLoss bool) []plant.Standing {
	s.mu.RLock()
	standings := make([]plant.Standing, 0, len(s.entries))
	for _, e := range s.entries {
		standing := plant.Standing{Folder: e.folder, Name: e.folder, Problem: e.problem}
		if e.good != nil {
			standing.Name, standing.Outlook, standing.Fit = e.good.exchanger.Name, e.good.outlook, e.good.fit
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
