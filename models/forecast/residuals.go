package forecast

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// residuals returns the function that runs the law through each past cycle, at
// the conditions that were seen, and compares. Each cycle starts from the Rf
// that suits it best, which allows for partial cleanings.
func (f *fittedEquation) residuals(p *past, span float64) func(θ, weights, out []float64) {
	starts := make([]float64, len(p.cycles))
	for c, cycle := range p.cycles {
		starts[c] = startOf(cycle)
	}
	pinned := p.startsClean && len(p.cycles) == 1 && math.Abs(starts[0]) < 0.1*span
	nudged := make([]float64, len(p.steps))
	return func(θ, weights, out []float64) {
		grow := func(s *state, hours float64) float64 { return f.equation.grow(θ, &f.Reference, s, hours) }
		for c, cycle := range p.cycles {
			path, start := out[:len(cycle)], starts[c]
			if c == 0 && pinned {
				start = grow(&state{point: cycle[0].point, surface: cycle[0].surface}, cycle[0].age)
			}
			retrace(grow, cycle, start, path)
			// reach is how much of a change in the start is left at each step.
			reach := nudged[:len(cycle)]
			if f.equation.feedback {
				retrace(grow, cycle, start+span+1e-12, reach)
			}
			var across, along float64
			for k := range cycle {
				if reach[k] = (reach[k] - path[k]) / (span + 1e-12); !f.equation.feedback {
					reach[k] = 1
				}
				path[k] = cycle[k].rf - path[k]
				across, along = across+weights[k]*reach[k]*path[k], along+weights[k]*reach[k]*reach[k]
			}
			for k := 0; k < len(cycle) && (c > 0 || !pinned); k++ {
				path[k] -= reach[k] * across / along
			}
			out, weights = out[len(cycle):], weights[len(cycle):]
		}
	}
}

// whiten takes from each residual what the earlier ones of its cycle foretold, by exponential smoothing.
func whiten(cycles [][]step, residuals []float64, gain float64) {
	for _, cycle := range cycles {
		level := 0.0
		for k := 0; gain > 0 && k < len(cycle); k++ {
			if k == 0 {
				level = residuals[0]
			}
			residuals[k] -= level
			level += max(gain, 1/float64(k+1)) * residuals[k]
		}
		residuals = residuals[len(cycle):]
	}
}

// bestGain returns the gain that leaves the least of the residuals.
func bestGain(cycles [][]step, residuals []float64) (best float64) {
	least := math.Inf(1)
	for _, gain := range []float64{0, 0.03, 0.06, 0.12, 0.25} {
		left := slices.Clone(residuals)
		if whiten(cycles, left, gain); floats.Norm(left, 1) < least {
			best, least = gain, floats.Norm(left, 1)
		}
	}
	return best
}

// retrace fills path with a law's Rf at each step of a cycle. Between two steps,
// each one's conditions hold for half the time.
func retrace(grow func(*state, float64) float64, cycle []step, start float64, path []float64) {
	path[0] = start
	var s state
	for k := 1; k < len(cycle); k++ {
		half, rf := (cycle[k].age-cycle[k-1].age)/2, path[k-1]
		for side := range 2 {
			s.point, s.surface = cycle[k-1+side].point, cycle[k-1+side].surface
			s.rf, s.age = rf, cycle[k-1].age+float64(side)*half
			rf = after(rf, grow(&s, half))
		}
		path[k] = rf
	}
}

// after adds a change to Rf. Removal stops at the clean wall.
func after(rf, change float64) float64 { return max(min(rf, 0), rf+change) }
