package forecast

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/foulcast/foulcast/datasets/series"
)

// An equation is a law with a few constants, θ, found by least squares.
type equation struct {
	name string
	// parameters returns θ's start and bounds, or a skip. It may note typical
	// conditions in ref, about which θ is better determined than the published constants.
	parameters func(p *past, ref *reference) ([]parameter, error)
	grow       func(θ []float64, ref *reference, s *state, hours float64) float64
	// report turns θ into the constants that an engineer knows, without Sigma and Status.
	report func(θ []float64, ref *reference) []Constant
	// size is the length of θ. rated is as in law. feedback says that grow depends on Rf itself.
	size            int
	rated, feedback bool
}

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
	return kind{name: e.name, blank: func() law { return &fittedEquation{equation: e} }}
}

func (f *fittedEquation) grow(s *state, hours float64) float64 {
	return f.equation.grow(f.Theta, &f.Reference, s, hours)
}

func (f *fittedEquation) rated() bool { return f.equation.rated && f.Reference.Kelvin > 0 }

func (f *fittedEquation) constants() []Constant { return f.Constants }

func (f *fittedEquation) check(int) error {
	if len(f.Theta) != f.equation.size {
		return errors.New("its constants are incomplete")
	}
	return nil
}

func (f *fittedEquation) fit(_ context.Context, p *past) error {
	rf := p.values(func(s *step) float64 { return s.rf })
	f.Reference.Age = max(1e-9, slices.Max(p.values(func(s *step) float64 { return s.age })))
	span := series.Quantile(rf, 0.98) - series.Quantile(rf, 0.02)
	f.Reference.Rate = max(span, 1e-12) / f.Reference.Age
	parameters, err := f.equation.parameters(p, &f.Reference)
	if err != nil || len(parameters) == 0 {
		return err
	}
	residuals, gain := f.residuals(p, span), 0.0
	problem := newProblem(p.values(func(s *step) float64 { return s.weight }), parameters, func(θ, weights, out []float64) {
		residuals(θ, weights, out)
		whiten(p.cycles, out, gain)
	})
	if problem.solve(); p.exchanger != nil {
		// In a plant, what a law gets wrong one week stays in Rf for the rest of the
		// cycle. Fitting only what is new at each step keeps it from counting again and again.
		residuals(problem.theta, problem.weights, problem.r)
		gain = bestGain(p.cycles, problem.r)
		problem.solve()
	}
	// An optional term that the history does not show is dropped, the least sure first.
	for j := problem.leastSure(); j >= 0; j = problem.leastSure() {
		problem.assume(j)
		problem.solve()
	}
	if slices.ContainsFunc(problem.theta, math.IsNaN) || math.IsNaN(problem.cost) {
		return skip("its fit did not converge")
	}
	f.Theta, p.fitted = problem.theta, append(p.fitted, f)
	residuals(f.Theta, problem.weights, problem.r)
	whiten(p.cycles, problem.r, 0.06)
	f.misfit = floats.Norm(problem.r, 1)
	f.Constants = f.equation.report(f.Theta, &f.Reference)
	for i := range f.Constants {
		c := &f.Constants[i]
		c.Sigma, c.Status = problem.uncertainty(func(θ []float64) float64 { return f.equation.report(θ, &f.Reference)[i].Value })
	}
	f.Constants = slices.DeleteFunc(f.Constants, func(c Constant) bool { return math.IsNaN(c.Value) || math.IsInf(c.Value, 0) })
	return nil
}
