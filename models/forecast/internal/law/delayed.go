package law

import (
	"math"

	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/models/forecast/internal/record"
)

// The laws here start slowly, as a deposit does that must first take hold on a smooth wall.

// onset is the share of the longest cycle over which growth sets in.
const onset = 0.04

// induction is no growth until a delay, and a straight line after it.
var induction = &equation{
	name: "induction", size: 2,
	parameters: func(p *record.Past, ref *reference) ([]parameter, error) {
		const begun = 0.15
		return []parameter{amount, {Start: ageAt(p, begun) / ref.Age, High: 1}}, nil
	},
	growth: ofAge(func(θ []float64, age float64) float64 { return onset * softRamp((age-θ[1])/onset) }),
	report: func(θ []float64, ref *reference) []Constant {
		return []Constant{
			{Name: "rate", Value: θ[0] * ref.Rate, Unit: rateUnit},
			{Name: "induction_time", Value: θ[1] * ref.Age, Unit: "h"},
		}
	},
}

// sigmoid is Rf = a/(1 + exp(−(t − t½)/w)), less its value at the start.
var sigmoid = &equation{
	name: "sigmoid", size: 3,
	parameters: func(p *record.Past, ref *reference) ([]parameter, error) {
		// The midpoint may lie a little beyond what has been seen, but not so far that the curve explodes.
		midpoint := parameter{Start: ageAt(p, 0.5) / ref.Age, High: 1.2}
		width := parameter{Start: 0.15, Low: 0.01, High: 1}
		return []parameter{amount, midpoint, width}, nil
	},
	growth: ofAge(func(θ []float64, age float64) float64 { return 1 / (1 + math.Exp((θ[1]-age)/θ[2])) }),
	report: func(θ []float64, ref *reference) []Constant {
		return []Constant{
			{Name: "height", Value: θ[0] * ref.Rate * ref.Age, Unit: "m²K/W"},
			{Name: "midpoint", Value: θ[1] * ref.Age, Unit: "h"},
			{Name: "width", Value: θ[2] * ref.Age, Unit: "h"},
		}
	},
}

// softRamp is ln(1 + eˣ), without overflow.
func softRamp(x float64) float64 { return max(x, 0) + math.Log1p(math.Exp(-math.Abs(x))) }

// ageAt returns the typical age at which the cycles had made a share of their growth.
func ageAt(p *record.Past, share float64) float64 {
	const top = 0.95
	var ages []float64
	for _, cycle := range p.Cycles {
		rf := make([]float64, len(cycle))
		for k := range cycle {
			rf[k] = cycle[k].Rf
		}
		start := record.StartOf(cycle)
		level := start + share*(series.Quantile(rf, top)-start)
		// Counting the steps below the level is proof against noise, as the first crossing is not.
		below := 0
		for _, v := range rf[1:] {
			if v < level {
				below++
			}
		}
		ages = append(ages, cycle[below].Age)
	}
	return series.Median(ages)
}
