package lifetime

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/foulcast/foulcast/datasets/series"
)

// pivots bound (estimated − true location)/estimated scale, and estimated/true
// scale. Neither ratio's distribution depends on the true values.
type pivots struct{ location, scale [2]float64 }

func (e estimate) limits(p pivots) (location, scale Parameter) {
	return Parameter{
			Value: e.location,
			Low:   e.location - p.location[1]*e.scale,
			High:  e.location - p.location[0]*e.scale,
		},
		Parameter{Value: e.scale, Low: e.scale / p.scale[1], High: e.scale / p.scale[0]}
}

// pivotsFor simulates samples that are censored at the same ranks as the sorted
// runs. With many completed runs the likelihood's curvature does as well.
func pivotsFor(d Distribution, runs []Run, e estimate, level float64) pivots {
	const draws, many = 4000, 200
	// atRisk counts the runs still going as each completed one ends.
	var atRisk []float64
	for i, r := range runs {
		if !r.Censored {
			atRisk = append(atRisk, float64(len(runs)-i))
		}
	}
	tail := (1 - level) / 2
	if len(atRisk) > many {
		z := -distuv.UnitNormal.Quantile(tail)
		return pivots{
			[2]float64{-z * e.locationError, z * e.locationError},
			[2]float64{math.Exp(-z * e.scaleError), math.Exp(z * e.scaleError)},
		}
	}
	atRisk = append(atRisk, 0)
	random := rand.New(rand.NewPCG(1, 2))
	locations, scales := make([]float64, draws), make([]float64, draws)
	var sample []observation
	for k := range draws {
		sample = sample[:0]
		cumulative := 0.0
		for j, going := range atRisk[:len(atRisk)-1] {
			cumulative += random.ExpFloat64() / going
			x := d.y(cumulative)
			sample = append(sample, observation{x, 1, false})
			if withdrawn := going - 1 - atRisk[j+1]; withdrawn > 0 {
				sample = append(sample, observation{x, withdrawn, true})
			}
		}
		drawn := maximize(d, sample)
		locations[k], scales[k] = drawn.location/drawn.scale, drawn.scale
	}
	bounds := func(v []float64) [2]float64 { return [2]float64{series.Quantile(v, tail), series.Quantile(v, 1-tail)} }
	return pivots{bounds(locations), bounds(scales)}
}

// exponentialMean is the total time over the r completed runs. Twice the total
// over the true mean is χ² with 2r degrees of freedom.
func exponentialMean(runs []Run, level float64) Parameter {
	var total, completed float64
	for _, r := range runs {
		if total += r.Days; !r.Censored {
			completed++
		}
	}
	chi, tail := distuv.ChiSquared{K: 2 * completed}, (1-level)/2
	return Parameter{"mean", total / completed, 2 * total / chi.Quantile(1-tail), 2 * total / chi.Quantile(tail)}
}
