package neighbours

import (
	"math"
	"slices"

	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/flowsheet"
	"github.com/foulcast/foulcast/features/internal/instruments"
)

// A probe is one instrument of the train.
type probe struct {
	unit   *unit
	stream int
	role   description.Role
}

func (p probe) reading() estimate { return p.unit.sides[p.stream].read[p.role] }

func (p probe) quantity() *description.Quantity { return p.unit.quantity(p.stream, p.role) }

// A pair is two instruments that see the same temperature or flow, with their differences so far.
type pair struct {
	own, other probe
	instruments.Witness
}

// places groups a pipe's instruments by the temperature or flow that they see. upstream are the
// thermometers at its start.
func (t *train) places(p *pipe, upstream []probe) (groups [][]probe) {
	var meters []probe
	for k, step := range p.steps {
		// The start of a branch was seen to with its split.
		if k > 0 || upstream != nil {
			for _, head := range heads(p.steps[k:]) {
				u, stream := t.at(p, head)
				upstream = append(upstream, probe{u, stream, inlet})
			}
			groups = append(groups, upstream)
		}
		upstream = []probe{}
		if step.Unit != flowsheet.NoUnit {
			u, stream := t.at(p, step.Unit)
			upstream, meters = append(upstream, probe{u, stream, outlet}), append(meters, probe{u, stream, flow})
		}
		for _, branch := range p.branches[k] {
			groups = append(groups, t.places(branch, nil)...)
		}
	}
	return append(groups, meters)
}

// pairsOf pairs each instrument of a unit with the nearest others that see what it does.
func (t *train) pairsOf(index int) (pairs []pair) {
	// Two are enough to outvote one.
	const mostWitnesses = 2
	isLacking := func(p probe) bool { return !p.unit.measures(p.stream, p.role) }
	for _, stream := range []int{t.plant.Units[index].Hot, t.plant.Units[index].Cold} {
		for _, group := range t.places(t.pipes[stream], []probe{}) {
			group = slices.DeleteFunc(group, isLacking)
			at := slices.IndexFunc(group, func(p probe) bool { return p.unit == &t.units[index] })
			if at < 0 {
				continue
			}
			others := nearest(group, at)
			for _, other := range others[:min(mostWitnesses, len(others))] {
				pairs = append(pairs, newPair(group[at], other))
			}
		}
	}
	return pairs
}

// nearest lists the other instruments of a group by their distance from one. A tag that units share counts once.
func nearest(group []probe, at int) (others []probe) {
	seen := []probe{group[at]}
	for distance := 1; distance < len(group); distance++ {
		for _, k := range []int{at - distance, at + distance} {
			if k >= 0 && k < len(group) && !slices.ContainsFunc(seen, group[k].sameTag) {
				seen = append(seen, group[k])
			}
		}
	}
	return seen[1:]
}

func (p probe) sameTag(other probe) bool {
	sameExport := p.unit.log.Table.Source == other.unit.log.Table.Source
	return sameExport && p.quantity().Column == other.quantity().Column
}

func newPair(own, other probe) pair {
	return pair{own, other, instruments.Witness{
		Stream: own.stream, Role: own.role, Name: other.quantity().Column,
		Sigma: math.Hypot(own.quantity().Sigma, other.quantity().Sigma),
	}}
}

func (p *pair) take(time int64) {
	own, other := p.own.reading(), p.other.reading()
	if !own.known || !other.known {
		return
	}
	excess := own.value - other.value
	if p.Role == flow {
		excess /= other.value
	}
	p.Times, p.Excess = append(p.Times, time), append(p.Excess, excess)
}

func (g *gatherer) witnesses() (witnesses []instruments.Witness) {
	for _, p := range g.pairs {
		if len(p.Times) > 0 {
			witnesses = append(witnesses, p.Witness)
		}
	}
	return witnesses
}
