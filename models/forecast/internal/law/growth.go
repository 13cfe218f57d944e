package law

import (
	"slices"

	"github.com/foulcast/foulcast/models/forecast/internal/record"
	"github.com/foulcast/foulcast/models/forecast/internal/trajectory"
)

// A growth is the form of an equation. Any law can be written [stepwise];
// one that is a curve [ofAge] or a [balance] is fitted many times faster as that.
type growth interface {
	// over returns the change of Rf over so many hours from a state.
	over(θ []float64, ref *reference, s *state, hours float64) float64
	// tracer prepares to follow a past at one θ after another.
	tracer(p *record.Past, ref *reference) tracer
}

// A tracer fills path with the Rf at each step of a past, as [trajectory.Retrace] would from
// each cycle's start, and reach with how much of a change in that start is left at each step.
type tracer func(θ, starts, path, reach []float64)

// stepwise gives the change of Rf over so many hours from a state.
type stepwise func(θ []float64, ref *reference, s *state, hours float64) float64

func (g stepwise) over(θ []float64, ref *reference, s *state, hours float64) float64 {
	return g(θ, ref, s, hours)
}

func (g stepwise) tracer(p *record.Past, ref *reference) tracer {
	lift := spanOf(p) + leastSpan
	return func(θ, starts, path, reach []float64) {
		grow := func(s *state, hours float64) float64 { return g(θ, ref, s, hours) }
		for c, cycle := range p.Cycles {
			trajectory.Retrace(grow, cycle, starts[c], path)
			trajectory.Retrace(grow, cycle, starts[c]+lift, reach)
			for k := range cycle {
				reach[k] = (reach[k] - path[k]) / lift
			}
			path, reach = path[len(cycle):], reach[len(cycle):]
		}
	}
}

// ofAge is the shape of a curve that never falls, and depends on age alone:
//
//	Rf = θ[0]·ref.Rate·ref.Age·shape(θ, age/ref.Age)
//
// The shape may not depend on θ[0].
type ofAge func(θ []float64, age float64) float64

func (shape ofAge) over(θ []float64, ref *reference, s *state, hours float64) float64 {
	return θ[0] * ref.Rate * ref.Age * (shape(θ, (s.Age+hours)/ref.Age) - shape(θ, s.Age/ref.Age))
}

func (shape ofAge) tracer(p *record.Past, ref *reference) tracer {
	ages := p.Values(func(s *record.Step) float64 { return s.Age / ref.Age })
	curve := make([]float64, len(ages))
	var drawnAt []float64
	return func(θ, starts, path, reach []float64) {
		if drawnAt == nil || !slices.Equal(θ[1:], drawnAt[1:]) {
			drawnAt = append(drawnAt[:0], θ...)
			for k, age := range ages {
				curve[k] = shape(θ, age)
			}
		}
		height, first := θ[0]*ref.Rate*ref.Age, 0
		for c, cycle := range p.Cycles {
			for k := first; k < first+len(cycle); k++ {
				path[k], reach[k] = starts[c]+height*(curve[k]-curve[first]), 1
			}
			first += len(cycle)
		}
	}
}
