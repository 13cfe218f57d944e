package neighbours

import (
	"slices"

	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/flowsheet"
)

// Standard uncertainties of what plant.toml states as constant.
const (
	// dropSigma is a share of the drop, inletSigma is in kelvin, and flowSigma is a share of the flow.
	dropSigma  = 0.25
	inletSigma = 3
	flowSigma  = 0.05
)

// A pipe is a stream's whole path or one branch of it, in which one flow passes every step.
type pipe struct {
	stream int
	steps  []flowsheet.Step
	// branches holds the pipes of each step that is a split.
	branches [][]*pipe
	// flow, and the temperature at its end as found from upstream, are those of the present moment.
	flow, end estimate
	meters    []estimate
}

func newPipe(stream int, steps []flowsheet.Step) *pipe {
	p := &pipe{stream: stream, steps: steps, branches: make([][]*pipe, len(steps))}
	for k, step := range steps {
		for _, branch := range step.Branches {
			p.branches[k] = append(p.branches[k], newPipe(stream, branch))
		}
	}
	return p
}

// A train carries the readings of one moment along the streams.
type train struct {
	plant *flowsheet.Plant
	units []unit
	pipes []*pipe
	// gained says that a sweep has supplied something new.
	gained bool
}

// at returns a unit, and which of its sides a pipe passes.
func (t *train) at(p *pipe, index int) (u *unit, stream int) {
	if t.plant.Units[index].Hot == p.stream {
		return &t.units[index], description.Hot
	}
	return &t.units[index], description.Cold
}

// moveTo works out all that can be known at a time, from the readings up to it.
func (t *train) moveTo(time int64) {
	for i := range t.units {
		t.units[i].moveTo(time)
	}
	for i, p := range t.pipes {
		given := t.plant.Streams[i].Flow
		t.spread(p, t.gather(p).or(assumed(given, flowSigma*given)))
	}
	// A temperature that one sweep supplies may give a duty that the next one needs.
	for t.gained = true; t.gained; {
		t.gained = false
		for i, p := range t.pipes {
			t.forward(p, assumed(t.plant.Streams[i].Inlet, inletSigma))
			t.backward(p, estimate{})
		}
	}
}

// gather finds a pipe's flow from its own meters and those of its branches.
func (t *train) gather(p *pipe) estimate {
	p.meters = p.meters[:0]
	for k, step := range p.steps {
		if step.Unit != flowsheet.NoUnit {
			u, stream := t.at(p, step.Unit)
			p.meters = append(p.meters, u.sides[stream].read[flow])
		}
		if step.Branches == nil {
			continue
		}
		sum, metered, whole := exactly(0), 0.0, true
		for b, branch := range p.branches[k] {
			if f := t.gather(branch); f.known {
				sum, metered = sum.plus(1, f), metered+step.Shares[b]
			} else {
				whole = false
			}
		}
		if !whole {
			sum = sum.over(assumed(metered, flowSigma*metered))
		}
		p.meters = append(p.meters, sum)
	}
	p.flow = consensus(p.meters)
	return p.flow
}

// spread hands a pipe's flow to its units, and what is left of it to the branches that have no meter.
func (t *train) spread(p *pipe, total estimate) {
	p.flow = total
	for k, step := range p.steps {
		if step.Unit != flowsheet.NoUnit {
			u, stream := t.at(p, step.Unit)
			u.sides[stream].supplied[flow] = total
		}
		rest, restShare, unmetered := total, 1.0, 0
		for b, branch := range p.branches[k] {
			if branch.flow.known {
				rest, restShare = rest.plus(-1, branch.flow), restShare-step.Shares[b]
			} else {
				unmetered++
			}
		}
		rest.known = rest.known && rest.value > 0
		for b, branch := range p.branches[k] {
			own := rest
			if unmetered > 1 {
				share := step.Shares[b] / restShare
				own = rest.times(assumed(share, flowSigma*share))
			}
			if branch.flow.known {
				own = branch.flow
			}
			t.spread(branch, own)
		}
	}
}

// offer keeps the first estimate of a temperature, so that none is ever worked out from itself.
func (t *train) offer(s *side, role description.Role, e estimate) {
	if held := s.supplied[role]; e.known && (!held.known || held.assumed && !e.assumed) {
		s.supplied[role], t.gained = e, t.gained || !s.read[role].known
	}
}

func fall(step flowsheet.Step) estimate {
	sigma := dropSigma * step.Drop
	return estimate{known: true, value: step.Drop, variance: sigma * sigma}
}

// forward supplies inlets from upstream, and returns the temperature at the pipe's end.
func (t *train) forward(p *pipe, temperature estimate) estimate {
	for k, step := range p.steps {
		switch {
		case step.Unit != flowsheet.NoUnit:
			u, stream := t.at(p, step.Unit)
			s := &u.sides[stream]
			t.offer(s, inlet, temperature)
			if temperature = s.read[inlet].or(temperature); !s.read[outlet].known {
				temperature = u.across(stream, temperature, 1)
			} else {
				temperature = s.read[outlet]
			}
		case step.Branches != nil:
			temperature = t.throughSplit(p.branches[k], step.Shares, temperature)
		default:
			temperature = temperature.plus(-1, fall(step))
		}
	}
	p.end = temperature
	return temperature
}

func (t *train) throughSplit(branches []*pipe, shares []float64, entry estimate) estimate {
	for _, branch := range branches {
		for _, head := range heads(branch.steps) {
			u, stream := t.at(branch, head)
			entry = entry.blend(u.sides[stream].read[inlet])
		}
	}
	mixed := exactly(0)
	for b, branch := range branches {
		mixed = mixed.plus(weight(branches, shares, b), t.forward(branch, entry))
	}
	return mixed
}

// heads lists the units that a path's first temperature reaches unchanged.
func heads(steps []flowsheet.Step) (units []int) {
	if len(steps) == 0 {
		return nil
	}
	if steps[0].Unit != flowsheet.NoUnit {
		return []int{steps[0].Unit}
	}
	for _, branch := range steps[0].Branches {
		units = append(units, heads(branch)...)
	}
	return units
}

// weight is a branch's part in the mix: by the flows, or by its share if one is unknown.
func weight(branches []*pipe, shares []float64, b int) float64 {
	total := 0.0
	for _, branch := range branches {
		if total += branch.flow.value; !branch.flow.known {
			return shares[b]
		}
	}
	return branches[b].flow.value / total
}

// backward supplies outlets from downstream, and returns the temperature at the pipe's start.
func (t *train) backward(p *pipe, temperature estimate) estimate {
	for k, step := range slices.Backward(p.steps) {
		switch {
		case step.Unit != flowsheet.NoUnit:
			u, stream := t.at(p, step.Unit)
			s := &u.sides[stream]
			t.offer(s, outlet, temperature)
			if temperature = s.read[outlet].or(temperature); !s.read[inlet].known {
				temperature = u.across(stream, temperature, -1)
			} else {
				temperature = s.read[inlet]
			}
		case step.Branches != nil:
			temperature = t.backThroughSplit(p.branches[k], step.Shares, temperature)
		default:
			temperature = temperature.plus(1, fall(step))
		}
	}
	return temperature
}

// backThroughSplit takes each branch to end at what the others leave of the mix.
func (t *train) backThroughSplit(branches []*pipe, shares []float64, mixed estimate) (entry estimate) {
	for b, branch := range branches {
		end := mixed
		for other := range branches {
			if other != b {
				end = end.plus(-weight(branches, shares, other), branches[other].end)
			}
		}
		entry = entry.blend(t.backward(branch, end.scaled(1/weight(branches, shares, b))))
	}
	return entry
}
