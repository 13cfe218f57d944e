package law

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/models/forecast/internal/leastsquares"
	"github.com/foulcast/foulcast/models/forecast/internal/record"
)

// Every law speaks of these.
type (
	state     = record.State
	parameter = leastsquares.Parameter
)

// An equation is a law with a few constants, θ, found by least squares.
type equation struct {
	name string
	// parameters returns θ's start and bounds, or a skip. It may note typical
	// conditions in ref, about which θ is better determined than the published constants.
	parameters func(p *record.Past, ref *reference) ([]parameter, error)
	growth     growth
	// report turns θ into the constants that an engineer knows, without Sigma and Status.
	report func(θ []float64, ref *reference) []Constant
	// size is the length of θ.
	size int
	// rated says that growth depends on the surface.
	rated bool
}

// always gives an equation the same parameters whatever the past.
func always(parameters ...parameter) func(*record.Past, *reference) ([]parameter, error) {
	return func(*record.Past, *reference) ([]parameter, error) { return slices.Clone(parameters), nil }
}

// amount is a rate or a size, which cannot be negative.
var amount = parameter{Start: 1, High: 1e6}

const rateUnit = "m²K/(W·h)"

// A reference holds the typical conditions of the history that was fitted.
type reference struct {
	// Rate is of Rf per hour, and Age the longest cycle in hours.
	Rate      float64 `json:"rate"`
	Age       float64 `json:"age_h"`
	Flow      float64 `json:"flow_kg_s,omitempty"`
	Kelvin    float64 `json:"kelvin,omitempty"`
	Transport float64 `json:"transport,omitempty"`
	Removal   float64 `json:"removal,omitempty"`
}

// These keep the scales of a flat or instantaneous history above zero.
const (
	leastSpan = 1e-12 // m²K/W
	leastAge  = 1e-9  // h
)

// spanOf returns the range of Rf, without its extremes.
func spanOf(p *record.Past) float64 {
	const low, high = 0.02, 0.98
	rf := p.Rf()
	return series.Quantile(rf, high) - series.Quantile(rf, low)
}

// typical returns the median of a quantity over the past.
func typical(p *record.Past, of func(s *record.Step) float64) float64 {
	return series.Median(p.Values(of))
}

// A fittedEquation is the law made of an equation and its θ.
type fittedEquation struct {
	equation  *equation
	Theta     []float64  `json:"theta"`
	Reference reference  `json:"reference"`
	Constants []Constant `json:"constants"`
	// misfit compares equations on one past.
	misfit float64
}

func (e *equation) kind() kind {
	// Of two equations that do equally well, the one with fewer constants is the more likely.
	prior := square(2 / float64(max(1, e.size)))
	return kind{name: e.name, blank: func() Law { return &fittedEquation{equation: e} }, prior: prior}
}

func (f *fittedEquation) Grow(s *state, hours float64) float64 {
	return f.equation.growth.over(f.Theta, &f.Reference, s, hours)
}

func (f *fittedEquation) Rated() bool { return f.equation.rated && f.Reference.Kelvin > 0 }

func (f *fittedEquation) constants() []Constant { return f.Constants }

func (f *fittedEquation) check(int) error {
	if len(f.Theta) != f.equation.size {
		return errors.New("its constants are incomplete")
	}
	return nil
}

func (f *fittedEquation) fit(_ context.Context, p *fitting) error {
	span := spanOf(p.Past)
	f.Reference.Age = max(leastAge, p.LongestCycle())
	f.Reference.Rate = max(span, leastSpan) / f.Reference.Age
	parameters, err := f.equation.parameters(p.Past, &f.Reference)
	if err != nil || len(parameters) == 0 {
		return err
	}

	residuals := f.residuals(p.Past, span)
	counts := p.Values(func(s *record.Step) float64 { return s.Weight })
	gain := 0.0
	problem := leastsquares.New(counts, parameters, func(θ, weights, out []float64) {
		residuals(θ, weights, out)
		whiten(p.Cycles, out, gain)
	})
	problem.Solve()
	left := make([]float64, len(p.Steps))
	if p.Exchanger != nil {
		// In a plant, what a law gets wrong one week stays in Rf for the rest of the
		// cycle. Fitting only what is new at each step keeps it from counting again and again.
		residuals(problem.Theta, problem.Weights, left)
		gain = bestGain(p.Cycles, left)
		problem.Solve()
	}
	problem.Prune()
	if problem.Failed() {
		return skip("its fit did not converge")
	}

	f.Theta = problem.Theta
	f.Constants = f.constantsOf(problem)
	residuals(f.Theta, problem.Weights, left)
	whiten(p.Cycles, left, commonGain)
	f.misfit = floats.Norm(left, 1)
	p.equations = append(p.equations, f)
	return nil
}

// constantsOf returns the equation's finite constants, each with its uncertainty.
func (f *fittedEquation) constantsOf(solved *leastsquares.Problem) []Constant {
	report := func(θ []float64) []Constant { return f.equation.report(θ, &f.Reference) }
	constants := report(solved.Theta)
	for i := range constants {
		value := func(θ []float64) float64 { return report(θ)[i].Value }
		constants[i].Sigma, constants[i].Status = solved.Uncertainty(value)
	}
	return slices.DeleteFunc(constants, func(c Constant) bool { return math.IsNaN(c.Value) || math.IsInf(c.Value, 0) })
}
