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
	wake  chan struct{}
	// loading is nil between loads.
	loading *loading
	// train is nil for a plant without a plant.toml.
	train atomic.Pointer[joined]
}

func newStore(c Config) *store {
	s := &store{Config: c, entries: map[string]entry{}, asked: map[string]int{}, wake: make(chan struct{}, 1)}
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

// watch loads what is new or changed, one exchanger at a time so that requests keep a share of the cores.
func (s *store) watch(ctx context.Context) {
	before := map[string]string{}
	for ticker := time.Tick(s.Poll); ; {
		s.loadAsked(ctx)
		seen, settled, interrupted := map[string]string{}, true, false
		for _, f := range s.scan() {
			// What has been asked for goes first, and has made this listing stale.
			if interrupted = len(s.askedNow()) > 0; interrupted {
				break
			}
			// A file that changed since the last look may still be being written.
			e, _ := s.get(f.Name)
			if seen[f.Name] = f.Stamp; f.Stamp != e.stamp && (before[f.Name] == f.Stamp || !s.ready.Load()) {
				s.load(ctx, f, e)
			} else if f.Stamp != e.stamp {
				settled = false
			}
		}
		if !interrupted {
			before = seen
			if settled && ctx.Err() == nil {
				s.join(ctx)
			}
			s.ready.Store(true)
		}
		select {
		case <-ctx.Done():
			return
		case <-ticker:
		case <-s.wake:
		}
	}
}

// loadAsked loads the folders that reload has named.
func (s *store) loadAsked(ctx context.Context) {
	asked := s.askedNow()
	for _, name := range slices.Sorted(maps.Keys(asked)) {
		folders := s.scan()
		if i := slices.IndexFunc(folders, func(f plant.Folder) bool { return f.Name == name }); i >= 0 {
			e, _ := s.get(name)
			s.load(ctx, folders[i], e)
		}
		s.answered(name, asked[name])
	}
}

func (s *store) load(serving context.Context, f plant.Folder, e entry) {
	ctx, end := s.begin(serving, f.Name)
	defer end()
	start, job := time.Now(), s.Job
	job.Progress = s.advance
	if e.good != nil && !s.editing() {
		// Its last model answers meanwhile, so requests matter more than haste.
		job.SpareCores = 1
	}
	r, err := f.TryLoad(ctx, job, s.Reading)
	if ctx.Err() != nil && serving.Err() == nil {
		// It has been asked for again.
		return
	}
	if e.stamp == "" && e.tried != nil {
		defer close(e.tried)
	}
	if err == nil && r.Model == nil && e.good != nil && e.good.model != nil && !s.editing() {
		err = refuse(http.StatusConflict, "%s", r.Notes[len(r.Notes)-1])
	}
	var good *loaded
	if err == nil {
		good, err = condense(r)
	}
	switch e.stamp = f.Stamp; {
	case serving.Err() != nil:
		e.problem = "the server is stopping"
	case err != nil:
		e.problem = err.Error()
		s.Log.Warn("not loaded", "exchanger", f.Name, "error", err)
	default:
		if e.good, e.problem = good, ""; s.editing() {
			e.result = r
		}
		s.Log.Info("ready", "exchanger", f.Name, "seconds", time.Since(start).Seconds())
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
