package forecast

import (
	"context"
	"math"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/foulcast/foulcast/features"
)

// A mode is what a forecaster is told of the future.
type mode int

const (
	// planned forecasts know the inlets, flows and drivers to come.
	planned mode = iota
	// held forecasts assume that recent operation goes on.
	held
)

// A trial is every model's forecast from one origin, beside what then happened.
type trial struct {
	origin int64
	// weight favours later origins, whose models are more like today's.
	weight float64
	// sigma is the uncertainty of the starting Rf, and noise the scatter of the actual steps.
	sigma, noise float64
	actual       []step
	models       []Model
	// forecasts is indexed by mode, model and actual step.
	forecasts [2][][]float64
}

// horizonsOf returns 7, 30 and 60 days, shrunk so that the longest fits a record four times.
func horizonsOf(span int64) [3]int64 {
	longest := min(60*day, span/4)
	if longest >= 8*day {
		longest -= longest % day
		return [...]int64{max(day, longest*7/60/day*day), longest / 2 / day * day, longest}
	}
	return [...]int64{longest * 7 / 60, longest / 2, longest}
}

// origins returns the numbers of rows known at each origin: evenly spread over
// the sound steps after the first 30%, and so only where the exchanger ran.
func (r *Record) origins(whole *past, shortest int64) (rows []int) {
	const most, first = 24, 0.3
	end := whole.steps[len(whole.steps)-1].time - shortest
	usable := slices.DeleteFunc(slices.Clone(whole.steps[int(first*float64(len(whole.steps))):]), func(s step) bool { return s.time > end })
	count := min(most, len(usable))
	for k := range count {
		rows = append(rows, r.rowsUpTo(usable[k*(len(usable)-1)/max(1, count-1)].time))
	}
	return slices.Compact(rows)
}

func (r *Record) backtest(ctx context.Context, whole *past, horizons [3]int64, progress func(done, total int)) ([]*trial, error) {
	origins := r.origins(whole, horizons[0])
	trials := make([]*trial, len(origins))
	var mu sync.Mutex
	done := 0
	progress(done, len(origins))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(max(1, runtime.GOMAXPROCS(0)-max(0, r.SpareCores)))
	for i, rows := range origins {
		group.Go(func() (err error) {
			trials[i], err = r.try(ctx, whole, rows, horizons[2])
			mu.Lock()
			defer mu.Unlock()
			done++
			progress(done, len(origins))
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return slices.DeleteFunc(trials, func(t *trial) bool { return t == nil || len(t.actual) == 0 }), nil
}

// try forecasts from the first rows of the record. It returns nil if they are too few.
func (r *Record) try(ctx context.Context, whole *past, rows int, horizon int64) (*trial, error) {
	p, err := r.pastOf(rows)
	if err != nil {
		return nil, nil //nolint:nilerr // An origin that is too early is no failure of the backtest.
	}
	t := &trial{origin: p.now, sigma: p.sigma, noise: whole.noise, weight: math.Pow(float64(rows)/float64(r.table.Len()), 1.5)}
	if t.models, err = fitAll(ctx, p); err != nil {
		return nil, err
	}
	curves, err := r.forecasts(p, t.models, horizon)
	if err != nil {
		return nil, err
	}
	if t.actual, err = r.outcome(whole, p, rows, horizon); err != nil {
		return nil, err
	}
	for m := range curves {
		for _, c := range curves[m] {
			forecast := make([]float64, len(t.actual))
			for k, s := range t.actual {
				forecast[k] = c.at(s.time)
			}
			t.forecasts[m] = append(t.forecasts[m], forecast)
		}
	}
	return t, nil
}

// forecasts runs every model on from a past, in each mode.
func (r *Record) forecasts(p *past, models []Model, horizon int64) (curves [2][]curve, err error) {
	usual := []leg{{p.now + horizon, p.usual, true}}
	legs := [...][]leg{planned: usual, held: usual}
	if from, to := r.rowsUpTo(p.now), r.rowsUpTo(p.now+horizon); r.history != nil && to > from {
		plan, _, err := p.exchanger.Plan(r.table.Slice(from, to), p.current.point, true)
		if err != nil {
			return curves, err
		}
		legs[planned] = coarser(legsOf(plan, p.current.point), p.now, r.width)
	}
	for m := range legs {
		for _, model := range models {
			// Where a model could not yet be fitted, its user would have had nothing better than persistence.
			l := model.law
			if l == nil {
				l = models[0].law
			}
			curves[m] = append(curves[m], run(l, p.exchanger, p.current, p.now, legs[m], horizon/30+1))
		}
	}
	return curves, nil
}

// outcome returns the steps that followed an origin, up to the next cleaning.
// They are derived with the origin's calibration, so that both share one zero.
func (r *Record) outcome(whole, p *past, rows int, horizon int64) ([]step, error) {
	until := p.now + horizon
	for _, cycle := range whole.cycles[:len(whole.cycles)-1] {
		if last := cycle[len(cycle)-1].time; last+r.width > p.now {
			until = min(until, last)
			break
		}
	}
	end := r.rowsUpTo(until)
	switch {
	case end <= rows:
		return nil, nil
	case r.history == nil:
		return r.tableSteps(rows, end), nil
	}
	h, err := features.Derive(p.exchanger, r.table.Slice(rows, end))
	if err != nil {
		return nil, err
	}
	return historySteps(h, r.width), nil
}
