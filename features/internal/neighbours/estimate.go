package neighbours

import (
	"math"
	"slices"
)

// A unitSet holds indices of units. Beyond its size they share places, which errs towards caution.
type unitSet [4]uint64

const setSize = 64 * len(unitSet{})

func (s *unitSet) add(unit int) { s[unit%setSize/64] |= 1 << (unit % 64) }

func (s *unitSet) has(unit int) bool { return s[unit%setSize/64]&(1<<(unit%64)) != 0 }

func (s *unitSet) join(other unitSet) {
	for i := range s {
		s[i] |= other[i]
	}
}

// An estimate is a temperature, a flow or a duty with its variance. The zero value is unknown.
type estimate struct {
	known           bool
	value, variance float64
	// assumed says that it rests on a constant or a share, which a reading is preferred to.
	assumed bool
	// units are those whose instruments went into it, and outlets those whose outlet thermometers did.
	units, outlets unitSet
}

func exactly(value float64) estimate { return estimate{known: true, value: value} }

func assumed(value, sigma float64) estimate {
	return estimate{known: value > 0, value: value, variance: sigma * sigma, assumed: true}
}

// combined returns a function of two estimates, given its value and its slope to each.
// Their errors count as independent.
func combined(value float64, a estimate, slopeA float64, b estimate, slopeB float64) estimate {
	if !a.known || !b.known || math.IsNaN(value) || math.IsInf(value, 0) {
		return estimate{}
	}
	a.value, a.variance = value, slopeA*slopeA*a.variance+slopeB*slopeB*b.variance
	a.assumed = a.assumed || b.assumed
	a.units.join(b.units)
	a.outlets.join(b.outlets)
	return a
}

// plus returns a + factor·b.
func (a estimate) plus(factor float64, b estimate) estimate {
	return combined(a.value+factor*b.value, a, 1, b, factor)
}

func (a estimate) scaled(factor float64) estimate { return exactly(0).plus(factor, a) }

func (a estimate) times(b estimate) estimate {
	return combined(a.value*b.value, a, b.value, b, a.value)
}

func (a estimate) over(b estimate) estimate {
	return combined(a.value/b.value, a, 1/b.value, b, a.value/(b.value*b.value))
}

// or returns a, unless b stands on firmer ground.
func (a estimate) or(b estimate) estimate {
	if !a.known || a.assumed && b.known && !b.assumed {
		return b
	}
	return a
}

// blend weights two estimates of one quantity by the inverse of their variance.
func (a estimate) blend(b estimate) estimate {
	if !a.known || !b.known || a.assumed != b.assumed {
		return a.or(b)
	}
	weight := b.variance / (a.variance + b.variance)
	return combined(weight*a.value+(1-weight)*b.value, a, weight, b, 1-weight)
}

// consensus blends the meters of one flow, leaving out those that the others outvote.
func consensus(meters []estimate) (flow estimate) {
	const fewestToVote, furthest = 3, 0.05
	measured := func(m estimate) bool { return m.known && !m.assumed }
	votes := make([]float64, 0, 16)
	for _, m := range meters {
		if measured(m) {
			votes = append(votes, m.value)
		}
	}
	slices.Sort(votes)
	for _, m := range meters {
		outvoted := len(votes) >= fewestToVote && math.Abs(m.value/votes[len(votes)/2]-1) > furthest
		if !outvoted {
			flow = flow.blend(m)
		}
	}
	return flow
}
