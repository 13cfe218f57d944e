// Package trend separates what changes fast in a series from a level that
// changes slowly, as operation does from fouling. It knows nothing of heat.
package trend

import (
	"math"
	"slices"
)

// A Filter is the Kalman filter of a level whose slope wanders, seen through white noise of unit variance.
// Its gains depend on the times alone, so one filter serves every series that shares them.
type Filter struct {
	// Memory is roughly the time, in hours, over which the level is a straight line.
	Memory float64
	steps  []step
}

type step struct {
	// hours have passed since the step before, unless the level starts afresh here.
	hours  float64
	afresh bool
	// The gains of the level and the slope, and one over the standard deviation of the surprise.
	level, slope, scale float64
}

// NewFilter returns the filter for values at the given hours. The level is free to jump where runs changes.
func NewFilter(hours []float64, runs []int, memory float64) *Filter {
	f := &Filter{Memory: memory, steps: make([]step, len(hours))}
	for k := range hours {
		if k == 0 || runs[k] != runs[k-1] {
			f.steps[k].afresh = true
		} else {
			f.steps[k].hours = hours[k] - hours[k-1]
		}
	}
	f.setGains()
	return f
}

// WithMemory returns the filter for the same times and another memory.
func (f *Filter) WithMemory(memory float64) *Filter {
	other := &Filter{Memory: memory, steps: slices.Clone(f.steps)}
	other.setGains()
	return other
}

func (f *Filter) setGains() {
	// At first, the slope may move the level by this many noises within the memory.
	const firstSlope = 3
	wander := f.usualSpacing() / math.Pow(f.Memory, 4)
	var level, cross, slope float64
	for k := range f.steps {
		if f.steps[k].afresh {
			f.steps[k].level = 1
			level, cross, slope = 1, 0, square(firstSlope/f.Memory)
			continue
		}
		dt := f.steps[k].hours
		level += 2*dt*cross + dt*dt*slope + wander*dt*dt*dt/3
		cross += dt*slope + wander*dt*dt/2
		slope += wander * dt
		surprise := level + 1
		f.steps[k] = step{hours: dt, level: level / surprise, slope: cross / surprise, scale: 1 / math.Sqrt(surprise)}
		level, cross, slope = level/surprise, cross/surprise, slope-cross*cross/surprise
	}
}

func (f *Filter) usualSpacing() float64 {
	var total, count float64
	for _, s := range f.steps {
		if !s.afresh {
			total += s.hours
			count++
		}
	}
	return total / max(1, count)
}

// Whiten returns how far each value lies from what those before it predict, in the size of the noise.
// A slow level leaves nothing in it, and the first value of a run gives 0.
func (f *Filter) Whiten(values []float64) []float64 {
	surprises := make([]float64, len(values))
	var level, slope float64
	for k, s := range f.steps {
		if s.afresh {
			level, slope = values[k], 0
			continue
		}
		level += s.hours * slope
		miss := values[k] - level
		level += s.level * miss
		slope += s.slope * miss
		surprises[k] = miss * s.scale
	}
	return surprises
}

// Level returns the slow level at each value, from those on both sides of it.
// It is the disturbance smoother of Durbin and Koopman.
func (f *Filter) Level(values []float64) []float64 {
	out := f.Whiten(values)
	var onLevel, onSlope float64
	for k := len(values) - 1; k >= 0; k-- {
		s := f.steps[k]
		noise := out[k]*s.scale - s.level*onLevel - s.slope*onSlope
		out[k] = values[k] - noise
		onLevel += noise
		onSlope += s.hours * onLevel
		if s.afresh {
			onLevel, onSlope = 0, 0
		}
	}
	return out
}

// Misfit is the negative log-likelihood of a series, up to a constant, with noise of unknown
// size and heavy tails. Of two filters or two series, the one with less fits better.
func (f *Filter) Misfit(values []float64) float64 {
	// The scales are multiplied until they would underflow, which spares a logarithm for each.
	const tiny = 1e-100
	size, spreads, count, product := 0.0, 0.0, 0.0, 1.0
	for k, surprise := range f.Whiten(values) {
		if s := f.steps[k]; !s.afresh {
			size += math.Abs(surprise)
			product *= s.scale
			count++
		}
		if product < tiny {
			spreads, product = spreads-math.Log(product), 1
		}
	}
	if count == 0 {
		return 0
	}
	return spreads - math.Log(product) + count*math.Log(size/count)
}

func square(x float64) float64 { return x * x }
