package server

import (
	"context"
	"maps"
	"net/http"
	"slices"
)

// A progress says how far the loading of a folder has come.
type progress struct {
	Folder string  `json:"folder"`
	Stage  string  `json:"stage"`
	Share  float64 `json:"share"`
	// Done is set once the latest files have been tried, and Problem if they failed.
	Done    bool   `json:"done"`
	Problem string `json:"problem,omitempty"`
}

// A loading is the load under way.
type loading struct {
	progress
	cancel context.CancelFunc
	// unseen says that it is only a refit, for which no page waits.
	unseen bool
}

// stages give the words for each stage of a job, and the part of the bar that it fills.
var stages = map[string]struct {
	words    string
	from, to float64
}{
	"reading":     {"Reading the exports", 0, 0.1},
	"backtesting": {"Testing the fouling models on the history", 0.1, 0.8},
	"training":    {"Training the network", 0.8, 1},
}

// reload has a folder loaded now, ahead of the others, and returns at once.
// Until that ends, the exchanger's page shows the progress.
func (s *store) reload(folder string) {
	s.mu.Lock()
	s.asked[folder]++
	if s.loading != nil && s.loading.Folder == folder {
		s.loading.cancel()
	}
	s.mu.Unlock()
	s.scan()
	signal(s.work)
}

func (s *store) askedNow() map[string]int {
	s.mu.RLock()
	defer s.mu.RUnlock()
	return maps.Clone(s.asked)
}

// answered forgets that a folder was asked for, unless it has been again since.
func (s *store) answered(folder string, times int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.asked[folder] == times {
		delete(s.asked, folder)
	}
}

// begin marks a load as under way until end. Its context ends if the folder is asked for again.
func (s *store) begin(ctx context.Context, folder string, unseen bool) (_ context.Context, end func()) {
	ctx, cancel := context.WithCancel(ctx)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.loading = &loading{progress{Folder: folder, Stage: stages["reading"].words}, cancel, unseen}
	return ctx, func() {
		cancel()
		s.mu.Lock()
		defer s.mu.Unlock()
		s.loading = nil
	}
}

// advance is a job's Progress.
func (s *store) advance(name string) func(done, total int) {
	stage := stages[name]
	return func(done, total int) {
		share := stage.from + (stage.to-stage.from)*float64(done)/float64(max(total, 1))
		s.mu.Lock()
		defer s.mu.Unlock()
		if s.loading != nil {
			s.loading.Stage, s.loading.Share = stage.words, max(s.loading.Share, share)
		}
	}
}

// progress is not known for a folder that the plant lacks.
func (s *store) progress(folder string) (p progress, known bool) {
	s.mu.RLock()
	defer s.mu.RUnlock()
	e, known := s.entries[folder]
	switch {
	case s.loading != nil && s.loading.Folder == folder && !s.loading.unseen:
		return s.loading.progress, known
	case known && (e.stamp == "" || s.asked[folder] > 0):
		return progress{Folder: folder, Stage: "Waiting for its turn"}, known
	}
	return progress{Folder: folder, Stage: "Ready", Share: 1, Done: true, Problem: e.problem}, known
}

// unfinished lists the folders that are being loaded, or are about to be.
func (s *store) unfinished() (list []progress) {
	s.mu.RLock()
	folders := slices.Sorted(maps.Keys(s.entries))
	s.mu.RUnlock()
	for _, folder := range folders {
		if p, _ := s.progress(folder); !p.Done {
			list = append(list, p)
		}
	}
	return list
}

func (s *Server) progressRoutes() routes {
	return routes{"GET /exchangers/{folder}/progress": func(w http.ResponseWriter, r *http.Request) error {
		p, known := s.store.progress(r.PathValue("folder"))
		if !known {
			return noExchanger(r)
		}
		return sendJSON(w, p)
	}}
}

// onceLoaded shows, in place of an exchanger's page, the progress of its loading or why that failed.
func (s *Server) onceLoaded(page handler) handler {
	if !s.editing() {
		return page
	}
	return func(w http.ResponseWriter, r *http.Request) error {
		p, known := s.store.progress(r.PathValue("folder"))
		if e, _ := s.store.get(p.Folder); !known || p.Done && e.good != nil {
			return page(w, r)
		}
		return s.sendPage(w, r, "loading.html", waiting{Title: p.Folder, Root: rootOf(r), progress: p})
	}
}

// waiting is what the template "loading" shows.
type waiting struct {
	Title, Root string
	progress
}
