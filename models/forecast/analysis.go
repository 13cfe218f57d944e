package forecast

import (
	"context"
	"slices"

	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/threshold"
)

// An Analysis holds the forecasters as fitted to a whole record, and their
// backtest. It is safe for concurrent use.
type Analysis struct {
	// Models has every forecaster, the skipped ones included.
	Models []Model

	record   *Record
	past     *past
	horizons [3]int64
	trials   []*trial
}

// Analyse fits the forecasters and backtests them: from each of up to 24 past
// origins, all is derived and fitted again on what was known by then. progress may be nil.
func Analyse(ctx context.Context, r *Record, progress func(done, total int)) (*Analysis, error) {
	if progress == nil {
		progress = func(int, int) {}
	}
	a := &Analysis{record: r, horizons: horizonsOf(r.span())}
	var err error
	if a.past, err = r.pastOf(r.table.Len()); err != nil {
		return nil, err
	}
	if a.Models, err = fitAll(ctx, a.past); err != nil {
		return nil, err
	}
	if a.trials, err = r.backtest(ctx, a.past, a.horizons, progress); err != nil {
		return nil, err
	}
	return a, nil
}

// Threshold returns the better of the fitted threshold models, with the
// conditions at the surface through the history. ok is false if both were skipped.
func (a *Analysis) Threshold() (m threshold.Model, surfaces []features.Surface, ok bool) {
	best := -1
	for i, model := range a.Models {
		if model.law != nil && slices.Contains([]string{ebertPanchal.name, polley.name}, model.Name) && (best < 0 || a.overall(planned, i) < a.overall(planned, best)) {
			best = i
		}
	}
	if best < 0 {
		return m, nil, false
	}
	for _, s := range a.past.steps {
		surfaces = append(surfaces, s.surface)
	}
	f := a.Models[best].law.(*fittedEquation)
	return thresholdModel(threshold.Form(f.equation.name), f.Theta, &f.Reference), surfaces, true
}
