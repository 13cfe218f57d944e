package law

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/foulcast/foulcast/models/forecast/internal/record"
)

// A condition is a number that depends on a state's operation and surface, but not on θ.
type condition func(s *state, ref *reference) float64

// A term of a [balance] is θ[amount]·unit, times its factors. Without a unit it is 0.
type term struct {
	amount  int
	unit    condition
	factors []factor
}

// A factor is exp(θ[constant]·of). An Arrhenius factor and a power of the flow are both such.
type factor struct {
	constant int
	of       condition
}

// typicalRate is the unit of a term that is a rate of Rf.
func typicalRate(_ *state, ref *reference) float64 { return ref.Rate }

func (t *term) at(θ []float64, ref *reference, s *state) float64 {
	if t.unit == nil {
		return 0
	}
	exponent := 0.0
	for _, f := range t.factors {
		if θ[f.constant] != 0 {
			exponent += θ[f.constant] * f.of(s, ref)
		}
	}
	return θ[t.amount] * t.unit(s, ref) * math.Exp(exponent)
}

// A termTable gives a term at every step of a past, and works out again only what a new θ changes.
type termTable struct {
	term
	// units has the unit at each step, and conditions that of each factor.
	units      []float64
	conditions [][]float64
	// anchored is the units times the factors at θ = anchor, and values the term at θ = latest.
	anchored, anchor []float64
	values, latest   []float64
}

func (t *term) tabulate(p *record.Past, ref *reference) *termTable {
	column := func(of condition) []float64 {
		return p.Values(func(s *record.Step) float64 { return of(&s.State, ref) })
	}
	table := &termTable{term: *t, values: make([]float64, len(p.Steps))}
	if t.unit != nil {
		table.units = column(t.unit)
		table.anchored = slices.Clone(table.units)
	}
	for _, f := range t.factors {
		table.conditions = append(table.conditions, column(f.of))
	}
	return table
}

// at returns the term at each step, and whether that may differ from what it last returned.
func (t *termTable) at(θ []float64) (values []float64, changed bool) {
	if t.latest != nil && (t.unit == nil || θ[t.amount] == t.latest[t.amount] && t.within(0, θ, t.latest)) {
		return t.values, false
	}
	t.latest = append(t.latest[:0], θ...)
	if t.unit == nil {
		return t.values, true
	}
	// A numerical derivative moves a constant by less than this, and eˣ is then 1 + x.
	const nearby = 1e-5
	if t.anchor == nil || !t.within(nearby, θ, t.anchor) {
		t.anchorAt(θ)
	}
	floats.ScaleTo(t.values, θ[t.amount], t.anchored)
	for j, f := range t.factors {
		if moved := θ[f.constant] - t.anchor[f.constant]; moved != 0 {
			for k, x := range t.conditions[j] {
				t.values[k] *= 1 + moved*x
			}
		}
	}
	return t.values, true
}

// within reports whether the constant of every factor lies within a distance of another θ's.
func (t *termTable) within(distance float64, θ, other []float64) bool {
	for _, f := range t.factors {
		if !(math.Abs(θ[f.constant]-other[f.constant]) <= distance) {
			return false
		}
	}
	return true
}

func (t *termTable) anchorAt(θ []float64) {
	t.anchor = append(t.anchor[:0], θ...)
	exponents := t.anchored
	clear(exponents)
	for j, f := range t.factors {
		if θ[f.constant] != 0 {
			floats.AddScaled(exponents, θ[f.constant], t.conditions[j])
		}
	}
	for k, exponent := range exponents {
		t.anchored[k] = t.units[k]
		if exponent != 0 {
			t.anchored[k] *= math.Exp(exponent)
		}
	}
}
