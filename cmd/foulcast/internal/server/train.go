package server

import (
	"context"
	"fmt"
	"maps"
	"os"
	"runtime/debug"
	"slices"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/htmlparts"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/models/preheat"
)

type trainPages = inBoth[htmlparts.Train]

// A joined train is the plant as its files last were. It is replaced, never changed.
type joined struct {
	// stamp is that of plant.toml and the exchangers, and is empty before the first try.
	stamp string
	// train and its Page, which lacks the schedule, are nil if there is a Problem.
	train   *preheat.Train
	Page    *trainPages
	Problem string
	// search is that for the usual schedule. earlier is the page of the last that worked, shown until it ends.
	search  *search
	earlier *trainPages
}

// A search runs in the background. Its results may be read once done is closed.
type search struct {
	done   chan struct{}
	cancel context.CancelFunc
	answer *preheat.Answer
	page   *trainPages
	err    error
}

func (s *search) ended() bool {
	select {
	case <-s.done:
		return true
	default:
		return false
	}
}

// join brings the train up to date with plant.toml and the exchangers as loaded.
func (s *store) join(ctx context.Context) {
	if _, err := os.Stat(s.Dir); err != nil {
		// A share that is briefly unreachable must not take the train away.
		return
	}
	old, stamp := s.train.Load(), plant.TrainStamp(s.Dir)
	if stamp == "" {
		s.train.Store(nil)
		old.stop()
		return
	}
	results, loadedStamp := s.results()
	next := &joined{stamp: stamp + loadedStamp}
	if old != nil && old.stamp == next.stamp {
		return
	}
	next.earlier = old.stop()
	err := contained(func() error {
		train, err := plant.TrainOf(s.Dir, results, s.Reading)
		if err != nil {
			return err
		}
		losses := train.Losses()
		page, err := drawBoth(func(units tabular.System) (htmlparts.Train, error) {
			return htmlparts.TrainOf(train.Plant(), losses, units), nil
		})
		next.train, next.Page, next.search = train, page, s.startSearch(ctx, train, page)
		return err
	})
	if err != nil {
		next.Problem = err.Error()
		s.Log.Warn("the train is not joined", "error", err)
	}
	s.train.Store(next)
}

// results returns the exchangers' last good ones by folder, and a stamp of them all.
func (s *store) results() (results map[string]*plant.Result, stamp string) {
	s.mu.RLock()
	defer s.mu.RUnlock()
	results = map[string]*plant.Result{}
	for _, folder := range slices.Sorted(maps.Keys(s.entries)) {
		e := s.entries[folder]
		if stamp += folder + e.stamp; e.good != nil {
			results[folder] = e.good.whole
			stamp += fmt.Sprint(e.good.fit)
		}
	}
	return results, stamp
}

// stop ends the search of a train, which may be nil, and returns the last page with a schedule.
func (j *joined) stop() *trainPages {
	if j == nil || j.search == nil {
		return nil
	}
	j.search.cancel()
	if j.search.ended() && j.search.err == nil {
		return j.search.page
	}
	return j.earlier
}

func (s *store) startSearch(ctx context.Context, train *preheat.Train, page *trainPages) *search {
	ctx, cancel := context.WithCancel(ctx)
	found := &search{done: make(chan struct{}), cancel: cancel}
	go func() {
		defer close(found.done)
		start := time.Now()
		found.err = contained(func() (err error) {
			if found.answer, err = train.Schedule(ctx, plant.UsualQuestion()); err == nil {
				found.page, err = drawBoth(func(units tabular.System) (htmlparts.Train, error) {
					return page.in(units).WithSchedule(found.answer, units)
				})
			}
			return err
		})
		switch {
		case ctx.Err() != nil:
		case found.err != nil:
			s.Log.Warn("the schedule is not found", "error", found.err)
		default:
			s.Log.Info("the schedule: ready", "seconds", time.Since(start).Seconds())
		}
	}()
	return found
}

// contained keeps even a bug in the train from stopping the server.
func contained(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v\n%s", cause, debug.Stack())
		}
	}()
	return work()
}
