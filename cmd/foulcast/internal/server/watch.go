package server

import (
	"context"
	"maps"
	"runtime"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
)

// A file that has just changed may still be being written. It must rest for
// briefRest before kept models take it up, and for longRest before any are fitted to it.
func (s *store) briefRest() time.Duration { return min(s.Poll, 200*time.Millisecond) }

func (s *store) longRest() time.Duration { return max(s.Poll, min(4*s.Poll, 2*time.Second)) }

// A sighting is a folder's files as they have been since some time.
type sighting struct {
	// Folder is from the first scan that saw them so, whose shared export is then read only once.
	plant.Folder
	since time.Time
	// offered says that the kept models have had their turn.
	offered bool
}

// watch keeps the entries up to date. It takes up changes with the kept
// models itself, and leaves all fitting to fitOwed, which so delays nothing else.
func (s *store) watch(ctx context.Context) {
	go s.fitOwed(ctx)
	changed := map[string]*sighting{}
	for first := true; ; first = false {
		changed = s.sight(changed, first)
		pause := s.Poll
		if resting := s.updateAll(ctx, changed); resting {
			pause = s.briefRest()
		}
		s.owe(changed)
		current, tried := s.state(changed)
		if (current || tried && !s.ready.Load()) && ctx.Err() == nil {
			s.join(ctx)
			s.ready.Store(true)
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(pause):
		case <-s.wake:
		}
	}
}

// sight returns the folders whose entries are out of date, or are due for a refit. At first none has to rest.
func (s *store) sight(before map[string]*sighting, first bool) map[string]*sighting {
	changed, pulled := map[string]*sighting{}, s.takePulled()
	for _, f := range s.scan() {
		e, _ := s.get(f.Name)
		switch old := before[f.Name]; {
		case f.Stamp == e.stamp && !e.due:
		case f.Stamp != e.stamp && slices.Contains(pulled, f.Name):
			changed[f.Name] = &sighting{Folder: f}
		case old != nil && old.Stamp == f.Stamp:
			changed[f.Name] = old
		case first:
			changed[f.Name] = &sighting{Folder: f}
		default:
			changed[f.Name] = &sighting{Folder: f, since: time.Now(), offered: f.Stamp == e.stamp}
		}
	}
	return changed
}

// updateAll loads with their kept models the folders that have rested, and reports whether others have yet to.
func (s *store) updateAll(ctx context.Context, changed map[string]*sighting) (resting bool) {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	asked := s.askedNow()
	for _, name := range slices.Sorted(maps.Keys(changed)) {
		seen := changed[name]
		e, _ := s.get(name)
		switch rested := time.Since(seen.since); {
		case seen.offered, ctx.Err() != nil:
		case s.Job.Cache == nil, asked[name] > 0, s.refitOf(e) == plant.RefitAlways:
			seen.offered = true
		case rested < s.briefRest():
			resting = true
		case rested < s.longRest() && seen.EndsMidLine():
		default:
			seen.offered = true
			group.Go(func() error {
				s.update(ctx, seen.Folder)
				return nil
			})
		}
	}
	_ = group.Wait() // None fails.
	return resting
}

// owe lists for fitOwed the folders that the kept models did not settle.
func (s *store) owe(changed map[string]*sighting) {
	var owed []plant.Folder
	for _, name := range slices.Sorted(maps.Keys(changed)) {
		seen := changed[name]
		e, _ := s.get(name)
		if isNew := seen.Stamp != e.stamp; isNew && seen.offered && time.Since(seen.since) >= s.longRest() {
			owed = append(owed, seen.Folder)
		} else if !isNew && e.due {
			owed = append(owed, seen.Folder)
		}
	}
	s.mu.Lock()
	s.owed = owed
	s.mu.Unlock()
	signal(s.work)
}

// state reports whether every entry is that of its files, and whether each has been tried at all.
func (s *store) state(changed map[string]*sighting) (current, tried bool) {
	s.mu.RLock()
	defer s.mu.RUnlock()
	current, tried = len(s.asked) == 0, true
	for name, seen := range changed {
		e := s.entries[name]
		current, tried = current && e.stamp == seen.Stamp, tried && e.stamp != ""
	}
	return current, tried
}

// fitOwed fits one exchanger at a time, so that requests keep a share of the cores. Those asked for go first.
func (s *store) fitOwed(ctx context.Context) {
	for ctx.Err() == nil {
		if len(s.askedNow()) > 0 {
			s.loadAsked(ctx)
		} else if f, ok := s.nextOwed(); ok {
			s.load(ctx, f)
		} else {
			select {
			case <-ctx.Done():
			case <-s.work:
			}
			continue
		}
		signal(s.wake)
	}
}

// nextOwed puts an exchanger that only awaits a refit after those whose files are not shown at all.
func (s *store) nextOwed() (f plant.Folder, ok bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	i := slices.IndexFunc(s.owed, func(f plant.Folder) bool { return s.entries[f.Name].stamp != f.Stamp })
	if i < 0 {
		i = slices.IndexFunc(s.owed, func(f plant.Folder) bool { return s.entries[f.Name].due })
	}
	if i < 0 {
		return f, false
	}
	f = s.owed[i]
	s.owed = slices.Delete(s.owed, i, i+1)
	return f, true
}

// loadAsked loads the folders that reload has named.
func (s *store) loadAsked(ctx context.Context) {
	asked := s.askedNow()
	for _, name := range slices.Sorted(maps.Keys(asked)) {
		folders := s.scan()
		if i := slices.IndexFunc(folders, func(f plant.Folder) bool { return f.Name == name }); i >= 0 {
			s.load(ctx, folders[i])
		}
		s.answered(name, asked[name])
	}
}

func signal(c chan struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}
