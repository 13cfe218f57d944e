package law

import (
	"math"
	"slices"

	"github.com/foulcast/foulcast/models/forecast/internal/record"
)

type driverRange struct {
	Name string  `json:"name"`
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

// place runs from −1 to 1 across the range, and stops a little outside it.
func (d driverRange) place(value float64) float64 {
	const furthest = 1.1
	z := (2*value - d.Low - d.High) / (d.High - d.Low)
	return max(-furthest, min(furthest, z))
}

const bend = 0.5

// driverShapes add up to a broken line over a driver's place, which is 0 in the middle.
// A slope and three bends are enough for a threshold or a plateau.
var driverShapes = [...]func(z float64) float64{
	func(z float64) float64 { return z },
	func(z float64) float64 { return min(0, z+bend) },
	math.Abs,
	func(z float64) float64 { return max(0, z-bend) },
}

const driverTerms = len(driverShapes)

var driverTerm = parameter{Low: -8, High: 8, Optional: true}

// logEffect is the broken line with the coefficients b, at a driver's place.
func logEffect(b []float64, z float64) (effect float64) {
	for i, shape := range driverShapes {
		effect += b[i] * shape(z)
	}
	return effect
}

// driverFactors returns the factors that make up each driver's effect. Their constants follow one another from first.
func driverFactors(drivers []driverRange, first int) (factors []factor) {
	for j, d := range drivers {
		if !(d.High > d.Low) {
			continue
		}
		for i, shape := range driverShapes {
			of := func(s *state, _ *reference) float64 { return shape(d.place(s.Point.Drivers[j])) }
			factors = append(factors, factor{first + driverTerms*j + i, of})
		}
	}
	return factors
}

// withDrivers lets each driver scale an equation's deposition, with those terms
// of logEffect that the history shows. Fitted without the drivers, the equation's
// own constants would be bent to mimic them, and the network left to undo that.
func withDrivers(e *equation, drivers []driverRange) *equation {
	if len(drivers) == 0 {
		return e
	}
	added := slices.Repeat([]parameter{driverTerm}, driverTerms*len(drivers))
	termsOf := func(θ []float64, driver int) []float64 { return θ[e.size+driverTerms*driver:] }

	wider := *e
	wider.size += len(added)
	wider.parameters = func(p *record.Past, ref *reference) ([]parameter, error) {
		parameters, err := e.parameters(p, ref)
		return append(parameters, added...), err
	}
	driven := e.growth.(balance)
	driven.deposition.factors = slices.Concat(driven.deposition.factors, driverFactors(drivers, e.size))
	wider.growth = driven
	wider.report = func(θ []float64, ref *reference) []Constant {
		constants := e.report(θ, ref)
		for j, d := range drivers {
			b := termsOf(θ, j)
			acrossRange := logEffect(b, 1) - logEffect(b, -1)
			constants = append(constants, Constant{Name: "log_effect_of_" + d.Name, Value: acrossRange})
		}
		return constants
	}
	return &wider
}
