package law

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/foulcast/foulcast/models/forecast/internal/leastsquares"
	"github.com/foulcast/foulcast/models/forecast/internal/record"
)

// residuals returns the function that runs the law through each past cycle, at
// the conditions that were seen, and compares. Each cycle starts from the Rf
// that suits it best, which allows for partial cleanings.
func (f *fittedEquation) residuals(p *record.Past, span float64) leastsquares.Residuals {
	// A test whose first Rf is within this share of its span is taken to start from zero.
	const cleanWithin = 0.1
	starts := make([]float64, len(p.Cycles))
	for c, cycle := range p.Cycles {
		starts[c] = record.StartOf(cycle)
	}
	pinned := p.StartsClean && len(p.Cycles) == 1 && math.Abs(starts[0]) < cleanWithin*span
	trace := f.equation.growth.tracer(p, &f.Reference)
	rf, reach := p.Rf(), make([]float64, len(p.Steps))
	clean := state{Point: p.Steps[0].Point, Surface: p.Steps[0].Surface}

	return func(θ, weights, out []float64) {
		if pinned {
			starts[0] = f.equation.growth.over(θ, &f.Reference, &clean, p.Steps[0].Age)
		}
		trace(θ, starts, out, reach)
		floats.SubTo(out, rf, out)
		if pinned {
			return
		}
		first := 0
		for _, cycle := range p.Cycles {
			end := first + len(cycle)
			refitStart(out[first:end], reach[first:end], weights[first:end])
			first = end
		}
	}
}

// refitStart takes from a cycle's residuals what a better start would explain.
func refitStart(residuals, reach, weights []float64) {
	var across, along float64
	for k := range residuals {
		across += weights[k] * reach[k] * residuals[k]
		along += weights[k] * reach[k] * reach[k]
	}
	floats.AddScaled(residuals, -across/along, reach)
}

// gains are those tried for whiten.
var gains = []float64{0, 0.03, 0.06, 0.12, 0.25}

// commonGain is the one at which equations are compared.
const commonGain = 0.06

// whiten takes from each residual what the earlier ones of its cycle predicted, by exponential smoothing.
func whiten(cycles [][]record.Step, residuals []float64, gain float64) {
	if gain == 0 {
		return
	}
	for _, cycle := range cycles {
		level := residuals[0]
		for k, r := range residuals[:len(cycle)] {
			share := gain
			if count := float64(k + 1); count*gain < 1 {
				// The level starts as a plain mean.
				share = 1 / count
			}
			residuals[k] = r - level
			level = (1-share)*level + share*r
		}
		residuals = residuals[len(cycle):]
	}
}

// bestGain returns the gain that leaves the least of the residuals.
func bestGain(cycles [][]record.Step, residuals []float64) (best float64) {
	least := math.Inf(1)
	for _, gain := range gains {
		left := slices.Clone(residuals)
		whiten(cycles, left, gain)
		if size := floats.Norm(left, 1); size < least {
			best, least = gain, size
		}
	}
	return best
}
