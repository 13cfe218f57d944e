package backtest

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/models/forecast/internal/law"
	"github.com/foulcast/foulcast/models/forecast/internal/record"
)

// A Score sums up a model's errors over the first Days after each origin.
type Score struct {
	Model string
	Days  float64
	// Origins counts those that were followed by that long a run with no cleaning.
	Origins         int
	RMSE, MAE, Bias float64
	// Skill is 1 − RMSE/RMSE of persistence: 1 is perfect, and below 0 is worse than no forecast.
	Skill float64
	// FitTime is the mean over the origins.
	FitTime time.Duration
}

// A Part is a model's share in the best forecast.
type Part struct {
	Model  string  `json:"model"`
	Weight float64 `json:"weight"`
}

// A Ranking is the outcome of the backtest.
type Ranking struct {
	// Scores go by horizon, and within it from best to worst.
	Scores []Score
	// Parts are the models of which the best forecast is the weighted mean, the heaviest first.
	Parts []Part
	// Best is the first of them, and Why the reason for the choice in words.
	Best, Why string
	// Clock words the horizons as the history counts time.
	Clock datasets.Clock `json:"-"`
}

// Ranking scores the models at each horizon, and weighs them.
func (b *Result) Ranking(m Mode) Ranking {
	combination := b.Combination(m)
	var parts []Part
	for _, p := range combination {
		parts = append(parts, Part{p.Name, p.Weight})
	}
	h := b.Horizons
	return Ranking{
		Clock:  b.Record.Table.Clock(),
		Scores: slices.Concat(b.scores(m, h.Short), b.scores(m, h.Medium), b.scores(m, h.Long)),
		Best:   parts[0].Model,
		Parts:  parts,
		Why:    b.why(m, combination),
	}
}

// why gives the skill that the best forecast would have had, with only the weights known at each origin.
func (b *Result) why(m Mode, c law.Combination) string {
	switch {
	case !b.Tested() && c.Still():
		return "the history is too short for a backtest, and shows no growth beyond its noise"
	case !b.Tested():
		return "the history is too short for a backtest, so this is untested"
	case c.Still():
		return fmt.Sprintf("no model clearly beat it in a backtest from %d past dates", len(b.trials))
	}
	// The first origins had no backtest to weigh the models by, as today has.
	isEarly := func(t *trial) bool { return len(b.knownAt(t.origin)) < fewestTrials }
	later := slices.DeleteFunc(slices.Clone(b.trials), isEarly)
	if len(later) == 0 {
		later = b.trials
	}
	unchanged := overall(later, func(t *trial) []float64 { return t.forecasts[m][benchmark] })
	skill := 1 - overall(later, func(t *trial) []float64 { return b.bestAt(t, m) })/unchanged
	if skill > 0 {
		return fmt.Sprintf("in a backtest from %d past dates, models weighted this way had %.0f%% less error "+
			"than assuming no change", len(later), 100*skill)
	}
	return fmt.Sprintf("Rf is growing now, but in a backtest from %d past dates, models weighted this way "+
		"did no better than assuming no change", len(later))
}

// scores returns those of the fitted models at one horizon, the best first.
func (b *Result) scores(m Mode, horizon int64) (scores []Score) {
	for i, model := range b.Models {
		if s := b.score(m, i, horizon); model.Law != nil && s.Origins > 0 {
			scores = append(scores, s)
		}
	}
	for i := range scores {
		if toBeat := scores[benchmark].RMSE; toBeat > 0 {
			scores[i].Skill = 1 - scores[i].RMSE/toBeat
		}
	}
	slices.SortStableFunc(scores, func(a, b Score) int { return cmp.Compare(a.RMSE, b.RMSE) })
	return scores
}

func (b *Result) score(m Mode, model int, horizon int64) Score {
	s := Score{Model: b.Models[model].Name, Days: record.Days(horizon)}
	var n, squares, sizes, sum float64
	for _, t := range b.trials {
		s.FitTime += t.standing.models[model].Took / time.Duration(len(b.trials))
		if !t.covers(horizon) {
			continue
		}
		s.Origins++
		for k := range t.actual {
			if t.lead(k) <= horizon {
				e := t.miss(m, model, k)
				n++
				squares += e * e
				sizes += math.Abs(e)
				sum += e
			}
		}
	}
	s.RMSE = math.Sqrt(squares / n)
	s.MAE = sizes / n
	s.Bias = sum / n
	return s
}

// covers reports whether the trial has steps within a horizon, and lasts for most of it.
func (t *trial) covers(horizon int64) bool {
	const leastPercent = 80
	return t.lead(0) <= horizon && t.lead(len(t.actual)-1) >= horizon*leastPercent/100
}
