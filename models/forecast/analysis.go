package forecast

import (
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/forecast/internal/backtest"
	"github.com/foulcast/foulcast/models/forecast/internal/law"
	"github.com/foulcast/foulcast/models/threshold"
)

// An Analysis holds the forecasters as fitted to a whole record, and their
// backtest. It is safe for concurrent use.
type Analysis struct {
	// Models has every forecaster, the skipped ones included.
	Models []Model

	result *backtest.Result
	spell  func() *features.Event
	// hydraulic is the backtest of a pressure drop, and noHydraulic why one that is measured has none.
	hydraulic   *backtest.Result
	noHydraulic error
}

// A Model is one forecaster as fitted, or the reason why it was skipped.
type Model struct {
	Name      string     `json:"model"`
	Constants []Constant `json:"constants,omitempty"`
	Skipped   string     `json:"skipped,omitempty"`
}

// A Constant is one number of a fitted law, with its unit, its uncertainty and how well the data fix it.
type Constant = law.Constant

// A Ranking is the outcome of the backtest: the scores, the model to trust, and why.
type Ranking = backtest.Ranking

// A Part is a Model with its Weight in the best forecast.
type Part = backtest.Part

// A Score sums up a model's errors over the first Days after each origin.
type Score = backtest.Score

// Analyse fits the forecasters and backtests them: from each of up to 24 past
// origins, all is derived and fitted again on what was known by then. progress may be nil.
func Analyse(ctx context.Context, r *Record, progress func(done, total int)) (*Analysis, error) {
	result, err := backtest.Run(ctx, r.record, r.SpareCores, progress)
	if err != nil {
		return nil, err
	}
	a := newAnalysis(r, result)
	if err := a.analyseHydraulic(ctx, r); err != nil {
		return nil, err
	}
	return a, nil
}

func newAnalysis(r *Record, result *backtest.Result) *Analysis {
	a := &Analysis{result: result, spell: sync.OnceValue(r.spellUnderWay)}
	for _, m := range result.Models {
		constants := m.Constants
		if result.Past.Exchanger.NominalU() > 0 {
			constants = slices.DeleteFunc(slices.Clone(constants), holdsRf)
		}
		a.Models = append(a.Models, Model{Name: m.Name, Constants: constants, Skipped: m.Skipped})
	}
	return a
}

// holdsRf reports whether a constant would be nominal where Rf is.
func holdsRf(c Constant) bool { return strings.Contains(c.Unit, "m²K") }

// Ranking scores the models as forecasters that are told the inlets, flows and
// drivers to come or, without withPlan, that assume recent operation.
func (a *Analysis) Ranking(withPlan bool) Ranking {
	return a.result.Ranking(backtest.ModeOf(withPlan))
}

// Threshold returns the better of the fitted threshold models, with the
// conditions at the surface through the history. ok is false if both were skipped.
func (a *Analysis) Threshold() (m threshold.Model, surfaces []features.Surface, ok bool) {
	var least float64
	for i, model := range a.result.Models {
		candidate, isThreshold := model.Threshold()
		if !isThreshold {
			continue
		}
		if missed := a.result.Overall(backtest.Planned, i); !ok || missed < least {
			m, least, ok = candidate, missed, true
		}
	}
	if !ok {
		return m, nil, false
	}
	for _, s := range a.result.Past.Steps {
		surfaces = append(surfaces, s.Surface)
	}
	return m, surfaces, true
}
