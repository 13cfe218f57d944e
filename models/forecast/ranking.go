package forecast

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"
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

// A Ranking is the outcome of the backtest.
type Ranking struct {
	// Scores go by horizon, and within it from best to worst.
	Scores []Score
	// Best is the model to trust, and Why the reason in words.
	Best, Why string
}

// Ranking scores the models as forecasters that are told the inlets, flows and
// drivers to come or, without planned, that assume recent operation.
func (a *Analysis) Ranking(withPlan bool) Ranking {
	m := held
	if withPlan {
		m = planned
	}
	var r Ranking
	for _, horizon := range a.horizons {
		first := len(r.Scores)
		for i, model := range a.Models {
			if s := a.score(m, i, horizon); model.law != nil && s.Origins > 0 {
				r.Scores = append(r.Scores, s)
			}
		}
		scores := r.Scores[first:]
		for i := range scores {
			if scores[0].RMSE > 0 {
				scores[i].Skill = 1 - scores[i].RMSE/scores[0].RMSE
			}
		}
		slices.SortStableFunc(scores, func(a, b Score) int { return cmp.Compare(a.RMSE, b.RMSE) })
	}
	best, why := a.choose(m)
	r.Best, r.Why = a.Models[best].Name, why
	return r
}

func (a *Analysis) score(m mode, model int, horizon int64) Score {
	s, n := Score{Model: a.Models[model].Name, Days: float64(horizon) / float64(day)}, 0.0
	for _, t := range a.trials {
		s.FitTime += t.models[model].took / time.Duration(len(a.trials))
		if t.actual[len(t.actual)-1].time-t.origin < horizon*8/10 || t.actual[0].time-t.origin > horizon {
			continue
		}
		s.Origins++
		for k, actual := range t.actual {
			if actual.time-t.origin <= horizon {
				e := t.forecasts[m][model][k] - actual.rf
				n, s.RMSE, s.MAE, s.Bias = n+1, s.RMSE+e*e, s.MAE+math.Abs(e), s.Bias+e
			}
		}
	}
	s.RMSE, s.MAE, s.Bias = math.Sqrt(s.RMSE/n), s.MAE/n, s.Bias/n
	return s
}

// squares returns a model's sum of squared errors in a trial.
func (t *trial) squares(m mode, model int) (sum float64) {
	for k, actual := range t.actual {
		e := t.forecasts[m][model][k] - actual.rf
		sum += actual.weight * e * e
	}
	return sum
}

// overall is a model's error over all trials and leads, on a scale common to the models.
func (a *Analysis) overall(m mode, model int) float64 {
	sum := 0.0
	for _, t := range a.trials {
		sum += t.weight * t.squares(m, model)
	}
	return math.Sqrt(sum)
}

const fewestTrials = 3

// choose returns the index of the model to trust, and why.
func (a *Analysis) choose(m mode) (best int, why string) {
	if len(a.trials) < fewestTrials {
		return slices.IndexFunc(a.Models, func(m Model) bool { return m.Name == linear.name }),
			"the history is too short for a backtest, so the simplest law that grows is used, untested"
	}
	least := 0
	for i, model := range a.Models {
		if model.law != nil && a.overall(m, i) < a.overall(m, least) {
			least = i
		}
	}
	// So few origins cannot tell near equals apart, and the one listed first then stands.
	for best < least && (a.Models[best].law == nil || a.clearlyBeats(m, least, best)) {
		best++
	}
	if best == 0 {
		return 0, fmt.Sprintf("no model clearly beat it in a backtest from %d past dates", len(a.trials))
	}
	return best, fmt.Sprintf("in a backtest from %d past dates it had %.0f%% less error than assuming no change, and no model did clearly better",
		len(a.trials), 100*(1-a.overall(m, best)/a.overall(m, 0)))
}

// clearlyBeats reports whether one model's lead over another is large, or fair and steady across the origins.
func (a *Analysis) clearlyBeats(m mode, winner, loser int) bool {
	const fair, large = 1.1, 1.4
	lead := a.overall(m, loser) / a.overall(m, winner)
	var ratios, weights []float64
	for _, t := range a.trials {
		ratios, weights = append(ratios, math.Log((t.squares(m, loser)+1e-30)/(t.squares(m, winner)+1e-30))), append(weights, t.weight)
	}
	mean, variance := stat.PopMeanVariance(ratios, weights)
	// Persistence gives no date, so it gets no benefit of the doubt.
	return lead > large || lead > fair && (loser == 0 || mean > 2*math.Sqrt(variance/a.independent()))
}

// independent is the number of separate stretches of future, a horizon long, that the trials cover.
func (a *Analysis) independent() float64 {
	covered, reached := 0.0, int64(math.MinInt64)
	for _, t := range a.trials {
		end := t.actual[len(t.actual)-1].time
		covered, reached = covered+float64(max(0, end-max(reached, t.origin))), max(reached, end)
	}
	return max(2, covered/float64(a.horizons[2]))
}
