package record

import (
	"math"
	"slices"
	"time"

	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/features"
)

// A State is all that a law may go by at one moment.
type State struct {
	// Age is the hours in service since the last cleaning.
	Rf, Age float64
	Point   features.Point
	Surface features.Surface
}

// A Step is the mean state over a slice of the history.
type Step struct {
	State
	Time  int64
	Cycle int
	// Weight is the number of readings in it.
	Weight float64
}

// StepsOf averages a history over steps of the given width.
func StepsOf(h *features.History, width int64) (steps []Step) {
	const secondsPerHour = 3600
	means := h.Steps(time.Duration(width) * time.Millisecond)
	steps = slices.Grow(steps, len(means))
	for _, s := range means {
		steps = append(steps, Step{
			State:  State{Rf: s.Rf, Age: s.Age / secondsPerHour, Point: s.Point},
			Time:   s.Time.UnixMilli(),
			Cycle:  s.Cycle,
			Weight: float64(s.Count),
		})
	}
	return steps
}

// Cycles splits steps at the cleanings. The cycles share their memory.
func Cycles(steps []Step) (cycles [][]Step) {
	from := 0
	for k := 1; k <= len(steps); k++ {
		if k == len(steps) || steps[k].Cycle != steps[from].Cycle {
			cycles = append(cycles, steps[from:k])
			from = k
		}
	}
	return cycles
}

// FewAtStart is the number of steps that tell how a cycle began.
const FewAtStart = 6

// StartOf returns the Rf at a cycle's first step, from a line through its first few.
func StartOf(cycle []Step) float64 {
	var ages, rf []float64
	for _, s := range cycle[:min(len(cycle), FewAtStart)] {
		ages = append(ages, s.Age-cycle[0].Age)
		rf = append(rf, s.Rf)
	}
	start, _ := series.Line(ages, rf)
	return start
}

// HoldDrivers holds each driver, which is often a laboratory value, until the
// next one comes. before has the values that hold until the first.
func HoldDrivers(steps []Step, before []float64) {
	held := before
	for k := range steps {
		drivers := steps[k].Point.Drivers
		for j, v := range drivers {
			if math.IsNaN(v) {
				drivers[j] = held[j]
			}
		}
		held = drivers
	}
}

// firstDrivers returns the first known value of each driver, or 0 if it has none.
func firstDrivers(steps []Step) []float64 {
	first := make([]float64, len(steps[0].Point.Drivers))
	for j := range first {
		for k := range steps {
			if v := steps[k].Point.Drivers[j]; !math.IsNaN(v) {
				first[j] = v
				break
			}
		}
	}
	return first
}

// Mix stands for a series of points by the means of at most so many consecutive parts.
func Mix(points []features.Point, parts int) (mix []features.Point) {
	parts = min(parts, len(points))
	for k := range parts {
		from, to := k*len(points)/parts, (k+1)*len(points)/parts
		mix = append(mix, features.Mean(points[from:to]))
	}
	return mix
}

// Scatter estimates the noise of a series from its second differences, which a trend does not enter.
func Scatter(values []float64) float64 {
	// The variance of a second difference is 1² + 2² + 1² times that of a value.
	const varianceRatio = 6
	var bends []float64
	for k := 2; k < len(values); k++ {
		bends = append(bends, values[k]-2*values[k-1]+values[k-2])
	}
	if s := series.Spread(bends); s > 0 {
		return s / math.Sqrt(varianceRatio)
	}
	return 0
}
