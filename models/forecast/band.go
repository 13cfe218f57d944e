package forecast

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// A spread says how a model's error grows with the lead: its variance is
// floor² + (size·(lead/horizon)^power)².
type spread struct {
	floor, size, power float64
	horizon            int64
}

func (s spread) growth(lead int64) float64 {
	// Beyond the leads that were tested, error is taken to grow no slower than time.
	ratio := float64(lead) / float64(s.horizon)
	return s.size * max(math.Pow(ratio, s.power), ratio)
}

// spreadOf fits the backtest's errors by maximum likelihood. They also hold the
// noise of the readings they were measured against, which is no error of the forecast.
func (a *Analysis) spreadOf(m mode, model int) spread {
	type miss struct{ lead, squared, known, weight float64 }
	var misses []miss
	best := spread{horizon: a.horizons[2], power: 1}
	for _, t := range a.trials {
		for k, s := range t.actual {
			e := t.forecasts[m][model][k] - s.rf
			misses = append(misses, miss{float64(s.time-t.origin) / float64(best.horizon), e * e, t.noise*t.noise + t.sigma*t.sigma, t.weight})
		}
	}
	highest := math.Inf(-1)
	for _, power := range []float64{0.5, 0.75, 1} {
		shapes, size := make([]float64, len(misses)), 0.0
		for i, x := range misses {
			shapes[i], size = math.Pow(x.lead, 2*power), max(size, x.squared)
		}
		// Fisher scoring for the one variance that is unknown.
		likelihood := 0.0
		for range 30 {
			var excess, information float64
			likelihood = 0
			for i, x := range misses {
				variance := x.known + size*shapes[i] + 1e-30
				weight := x.weight * shapes[i] / (variance * variance)
				excess, information = excess+weight*(x.squared-x.known), information+weight*shapes[i]
				likelihood -= x.weight * (math.Log(variance) + x.squared/variance)
			}
			size = max(0, excess/information)
		}
		if likelihood > highest {
			highest, best.size, best.power = likelihood, math.Sqrt(size), power
		}
	}
	// Averaging removes noise but not calibration error, taken as a quarter of the instruments' uncertainty.
	best.floor = math.Hypot(a.past.sigma, a.past.instrumentSigma/4)
	return best
}

// band returns the curves meant to hold a share level of outcomes. Up to planEnd the
// inlets are known; after it the errors are those of assuming recent operation.
func (a *Analysis) band(c curve, model int, planEnd int64, level float64) (low, high curve) {
	known, assumed := a.spreadOf(planned, model), a.spreadOf(held, model)
	tail := 0.5 + level/2
	normal, student := distuv.UnitNormal.Quantile(tail), distuv.StudentsT{Sigma: 1, Nu: a.independent()}.Quantile(tail)
	low, high = curve{times: c.times}, curve{times: c.times}
	for k, t := range c.times {
		growth := math.Hypot(known.growth(min(t, planEnd)-c.times[0]), assumed.growth(max(0, t-planEnd)))
		half := math.Hypot(normal*known.floor, student*growth)
		low.rf, high.rf = append(low.rf, max(c.rf[k]-half, min(c.rf[k], 0))), append(high.rf, c.rf[k]+half)
	}
	return low, high
}
