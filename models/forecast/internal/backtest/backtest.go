package backtest

import (
	"context"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/foulcast/foulcast/models/forecast/internal/law"
	"github.com/foulcast/foulcast/models/forecast/internal/record"
)

// A Result holds the laws as fitted to a whole record, and their backtest. It is safe for concurrent use.
type Result struct {
	Record *record.Record
	// Past is the whole record, and Models the laws fitted to it. A model is known by its place here.
	Past     *record.Past
	Models   []law.Model
	Horizons Horizons

	trials  []*trial
	weights [modes][]float64
}

// benchmark is the place of persistence, the model to beat.
const benchmark = 0

// Horizons are the leads at which forecasts are scored.
type Horizons struct{ Short, Medium, Long int64 }

// horizonsOf returns 7, 30 and 60 days, shrunk so that the longest fits a record four times.
func horizonsOf(span int64) Horizons {
	const (
		shortDays, longDays = 7, 60
		timesInRecord       = 4
		wholeDaysFrom       = 8 * record.Day
	)
	long := min(longDays*record.Day, span/timesInRecord)
	if long < wholeDaysFrom {
		return Horizons{long * shortDays / longDays, long / 2, long}
	}
	long = wholeDays(long)
	short := max(record.Day, wholeDays(long*shortDays/longDays))
	return Horizons{short, wholeDays(long / 2), long}
}

func wholeDays(duration int64) int64 { return duration - duration%record.Day }

// Run fits the laws and backtests them, leaving spareCores to other work. progress may be nil.
func Run(ctx context.Context, r *record.Record, spareCores int, progress func(done, total int)) (*Result, error) {
	if progress == nil {
		progress = func(int, int) {}
	}
	past, err := r.Whole()
	if err != nil {
		return nil, err
	}
	b := &Result{Record: r, Past: past, Horizons: horizonsOf(r.Span())}
	if b.Models, err = law.FitAll(ctx, past); err != nil {
		return nil, err
	}
	workers := max(1, runtime.GOMAXPROCS(0)-max(0, spareCores))
	if b.trials, err = b.tryAll(ctx, workers, progress); err != nil {
		return nil, err
	}
	b.weighToday()
	return b, nil
}

// origins returns the numbers of rows known at each origin. They are evenly
// spread over the valid steps, and so lie only where the exchanger ran.
func (b *Result) origins() (rows []int) {
	const (
		most = 24
		// This share of the steps comes before the first origin.
		leadIn = 0.3
	)
	steps := b.Past.Steps
	latest := b.Past.Last().Time - b.Horizons.Short
	var times []int64
	for k := int(leadIn * float64(len(steps))); k < len(steps); k++ {
		if steps[k].Time <= latest {
			times = append(times, steps[k].Time)
		}
	}
	count := min(most, len(times))
	for k := range count {
		origin := times[k*(len(times)-1)/max(1, count-1)]
		rows = append(rows, b.Record.RowsUpTo(origin))
	}
	return slices.Compact(rows)
}

func (b *Result) tryAll(ctx context.Context, workers int, progress func(done, total int)) ([]*trial, error) {
	origins := b.origins()
	trials := make([]*trial, len(origins))
	var mu sync.Mutex
	done := 0
	progress(done, len(origins))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(workers)
	for i, rows := range origins {
		group.Go(func() (err error) {
			trials[i], err = b.try(ctx, rows)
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

// Tested reports whether there were trials enough to give a band.
func (b *Result) Tested() bool { return len(b.trials) >= fewestTrials }

const fewestTrials = 3
