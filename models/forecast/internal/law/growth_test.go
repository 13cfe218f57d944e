package law

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/forecast/internal/record"
)

// unsteadyPast has two cycles of uneven steps, in which every condition keeps changing.
func unsteadyPast() *record.Past {
	const perCycle = 40
	p := &record.Past{}
	for k := range 2 * perCycle {
		wave := math.Sin(float64(k) / 3)
		s := record.Step{Cycle: k / perCycle}
		s.Age = 12*float64(k%perCycle) + 4*(1+wave)
		s.Rf = 1e-6 * s.Age
		s.Point.Drivers = []float64{math.Cos(float64(k) / 5)}
		s.Surface = features.Surface{
			Flow: 50 + 15*wave, Reynolds: 3e4 + 9e3*wave, Prandtl: 12, Shear: 5 + 3*wave,
			Bulk: 480, Temperature: 520 - 20*wave,
		}
		p.Steps = append(p.Steps, s)
	}
	p.Cycles = record.Cycles(p.Steps)
	return p
}

func TestQuickTracersAgreeWithStepping(t *testing.T) {
	p := unsteadyPast()
	ref := &reference{Rate: 1e-6, Age: 480, Flow: 50, Kelvin: 510, Transport: 4e-4, Removal: 5}
	drivers := []driverRange{{"blend", -1, 1}}
	for _, c := range []struct {
		equation *equation
		θ        []float64
	}{
		{linear, []float64{1.2}},
		{power, []float64{1.2, 0.6}},
		{falling, []float64{1.2, 3}},
		{induction, []float64{1.2, 0.3}},
		{sigmoid, []float64{1.2, 0.5, 0.1}},
		{kernSeaton, []float64{1.2, 0.7, 1.5, 0.8}},
		// Suppression strips the wall clean at times.
		{ebertPanchal, []float64{1.2, 1, 1.6}},
		{polley, []float64{1.2, 1, 1e-4}},
		{withDrivers(kernSeaton, drivers), []float64{1.2, 30, 1.5, 0.8, 0.4, -0.3, 0, 0.9}},
	} {
		g := c.equation.growth
		quick, slow := g.tracer(p, ref), stepwise(g.over).tracer(p, ref)
		// A fit moves each constant a little for a derivative, and then far.
		for _, move := range []float64{0, 1e-6, 0.2} {
			for j := range c.θ {
				θ := slices.Clone(c.θ)
				θ[j] += move
				var path, reach [2][]float64
				for i, trace := range []tracer{quick, slow} {
					path[i], reach[i] = make([]float64, len(p.Steps)), make([]float64, len(p.Steps))
					trace(θ, []float64{-1e-5, 2e-5}, path[i], reach[i])
				}
				if gap := floats.Distance(path[0], path[1], 2); !(gap < 1e-10*floats.Norm(path[1], 2)) {
					t.Errorf("%s at %v: the paths are %g apart", c.equation.name, θ, gap)
				}
				// Stepping alone sees that a start is forgotten once the wall is clean.
				stripped := c.equation == ebertPanchal || c.equation == polley
				if !stripped && !floats.EqualApprox(reach[0], reach[1], 1e-9) {
					t.Errorf("%s at %v: the start reaches %v, want %v", c.equation.name, θ, reach[0], reach[1])
				}
			}
		}
	}
}

func TestMeanDecay(t *testing.T) {
	for _, x := range []float64{1e-12, 1e-4, 0.0099, 0.01, 3} {
		if got, want := meanDecay(x), -math.Expm1(-x)/x; math.Abs(got-want) > 2e-13 {
			t.Errorf("at %g: got %.15g, want %.15g", x, got, want)
		}
	}
}
