package server

import (
	"context"
	"fmt"
	"html/template"
	"net/http"
	"runtime/debug"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/htmlparts"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/models/preheat"
)

// A joined train is the plant as its files last were. It is replaced, never changed.
type joined struct {
	// stamp is that of plant.toml and the exchangers, and is empty before the first try.
	stamp string
	// train is nil if there is a problem.
	train   *preheat.Train
	problem string
	// search is that for the usual schedule. earlier is the page of the last that worked, shown until it ends.
	search  *search
	earlier template.HTML
}

// A search runs in the background. Its results may be read once done is closed.
type search struct {
	done   chan struct{}
	cancel context.CancelFunc
	answer *preheat.Answer
	page   template.HTML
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
	old, stamp := s.train.Load(), plant.TrainStamp(s.Dir)
	results, problems := map[string]*plant.Result{}, map[string]string{}
	if stamp != "" {
		for _, e := range s.sorted() {
			if e.stamp == "" {
				// It is new, and is loaded at the next look.
				return
			}
			if stamp += e.folder + e.stamp; e.good != nil {
				results[e.folder] = e.good.fitted
			} else {
				problems[e.folder] = e.problem
			}
		}
	}
	if old != nil && old.stamp == stamp {
		return
	}
	next := &joined{stamp: stamp}
	if old != nil && old.search != nil {
		old.search.cancel()
		if next.earlier = old.earlier; old.search.ended() && old.search.err == nil {
			next.earlier = old.search.page
		}
	}
	if stamp == "" {
		s.train.Store(nil)
		return
	}
	err := contained(func() (err error) {
		next.train, err = plant.TrainOf(s.Dir, results)
		return err
	})
	if err != nil {
		next.train, next.problem = nil, err.Error()
		s.Logf("warning: the train: %v", err)
	} else {
		next.search = s.startSearch(ctx, next.train)
	}
	s.train.Store(next)
}

func (s *store) startSearch(ctx context.Context, train *preheat.Train) *search {
	ctx, cancel := context.WithCancel(ctx)
	found := &search{done: make(chan struct{}), cancel: cancel}
	go func() {
		defer close(found.done)
		start := time.Now()
		found.err = contained(func() (err error) {
			if found.answer, err = train.Schedule(ctx, preheat.Question{}); err != nil {
				return err
			}
			found.page, err = s.drawSchedule(found.answer)
			return err
		})
		switch {
		case ctx.Err() != nil:
		case found.err != nil:
			s.Logf("warning: the schedule: %v", found.err)
		default:
			s.Logf("the schedule: ready after %.1f s", time.Since(start).Seconds())
		}
	}()
	return found
}

func (s *store) drawSchedule(a *preheat.Answer) (template.HTML, error) {
	schedule, err := htmlparts.ScheduleOf(a, s.Units)
	if err != nil {
		return "", err
	}
	page, err := render("schedule", schedule)
	return template.HTML(page), err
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

var errNoTrain = refuse(http.StatusNotFound, "this plant has no plant.toml. Add one to join its exchangers into a train")
