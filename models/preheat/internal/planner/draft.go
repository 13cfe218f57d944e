package planner

import (
	"math"
	"slices"

	"github.com/foulcast/foulcast/models/preheat/internal/network"
)

// schedule lists, for each unit, the steps at which it is cleaned. The lists are shared, and never changed in place.
type schedule [][]int

func (p *Problem) cleanings(s schedule) (cleanings []Cleaning) {
	for u, steps := range s {
		for _, step := range steps {
			cleanings = append(cleanings, Cleaning{u, p.start(step)})
		}
	}
	return cleanings
}

func (p *Problem) schedule(cleanings []Cleaning) schedule {
	s := make(schedule, len(p.Units))
	for _, c := range cleanings {
		s[c.Unit] = append(s[c.Unit], int(c.At/p.Step))
	}
	return s
}

func (s schedule) equal(other schedule) bool { return slices.EqualFunc(s, other, slices.Equal) }

// draft is a schedule being changed, with the train kept solved at every node of a table. It serves one goroutine.
// Its costs include a price for every broken constraint.
type draft struct {
	*table
	plan      schedule
	responses []network.Response // by node
	out       []int              // by step: the units that are out at its start
	work      int                // arithmetic done, which bounds a search alike on every machine

	// One unit's view of the rest, set by focus.
	unit   int
	curves []network.Curve // by node
	fees   []float64       // by step: what a cleaning costs

	least []float64 // by step: the least cost up to a cleaning there
	prior []int     // by step: the cleaning before that one
}

func (t *table) newDraft(plan schedule) *draft {
	d := &draft{table: t, plan: make(schedule, len(plan)), out: make([]int, t.steps())}
	d.curves, d.fees = make([]network.Curve, len(t.seconds)), make([]float64, t.steps())
	d.least, d.prior = make([]float64, t.steps()+1), make([]int, t.steps()+1)
	bypassed := t.Network.NewResponse()
	for range t.seconds {
		d.responses = append(d.responses, bypassed.Clone())
	}
	for u, steps := range plan {
		d.set(u, steps)
	}
	return d
}

func (d *draft) copyFrom(other *draft) {
	copy(d.plan, other.plan)
	copy(d.out, other.out)
	for node, response := range d.responses {
		response.CopyFrom(other.responses[node])
	}
	d.work += len(d.responses) * d.updateWork() / 2
}

// updateWork is the time that changing a response takes, in looks at a node.
func (d *draft) updateWork() int { return len(d.Units) * (24 + len(d.Units)) / 12 }

// runs calls visit for each of a unit's runs: the cleaning that starts it, and the step at which it ends.
func (d *draft) runs(steps []int, visit func(cleaned, end int)) {
	cleaned := uncleaned
	for _, step := range steps {
		visit(cleaned, step)
		cleaned = step
	}
	visit(cleaned, len(d.out))
}

// set gives a unit new cleanings.
func (d *draft) set(u int, steps []int) {
	d.occupy(u, -1)
	d.plan[u] = steps
	d.occupy(u, +1)
	changed := 0
	d.runs(steps, func(cleaned, end int) {
		first := d.first[max(cleaned, 0)]
		for i, conductance := range d.course(u, cleaned).conductances[:d.first[end]-first] {
			if d.responses[first+i].Set(u, conductance) {
				changed++
			}
		}
	})
	d.work += changed * d.updateWork()
}

func (d *draft) occupy(u, change int) {
	for _, step := range d.plan[u] {
		for held := step; held < min(step+d.span(u), len(d.out)); held++ {
			d.out[held] += change
		}
	}
}

// nodeCost is the money that a furnace inlet loses at a node.
func (d *draft) nodeCost(node int, inlet float64) float64 {
	if inlet >= d.prices.lowest {
		return d.seconds[node] * d.prices.perKelvin * (d.prices.clean - inlet)
	}
	return d.seconds[node]*d.prices.rate(inlet) + d.strainPrice*d.prices.strain(inlet)
}

// limitCost prices a step of a course for the unit's limit, and endCost its reaching the horizon.
func (d *draft) limitCost(c *course, sinceCleaning int) float64 {
	if sinceCleaning < c.waits {
		return d.waitPrice + d.strainPrice*c.strains[sinceCleaning]
	}
	return d.strainPrice * c.strains[sinceCleaning]
}

func (d *draft) endCost(c *course) float64 {
	if c.neverCleaned {
		return c.leftover + d.strainPrice
	}
	return c.leftover
}

// cost is that of the whole schedule.
func (d *draft) cost() (total float64) {
	for node, response := range d.responses {
		total += d.nodeCost(node, response.FurnaceInlet())
	}
	for u, steps := range d.plan {
		total += d.Units[u].Cost * float64(len(steps))
		d.runs(steps, func(cleaned, end int) {
			c := d.course(u, cleaned)
			for since := range end - max(cleaned, 0) {
				total += d.limitCost(c, since)
			}
			if end == len(d.out) {
				total += d.endCost(c)
			}
		})
	}
	for _, out := range d.out {
		if d.AtOnce > 0 && out > d.AtOnce {
			total += d.strainPrice * crowdingStrain * float64(out-d.AtOnce)
		}
	}
	return total
}

// focus holds the other units as they are. A pushy unit takes no notice of at_once.
func (d *draft) focus(u int, pushy bool) {
	d.unit = u
	for node, response := range d.responses {
		d.curves[node] = response.Curve(u)
	}
	d.work += 4 * len(d.responses)
	d.occupy(u, -1)
	span := d.span(u)
	for step := range d.fees {
		d.fees[step] = d.Units[u].Cost
		if !d.open[u][step] {
			d.fees[step] = math.Inf(1)
		}
		for _, out := range d.out[step:min(step+span, len(d.out))] {
			if !pushy && d.AtOnce > 0 && out >= d.AtOnce {
				d.fees[step] += d.strainPrice * crowdingStrain
			}
		}
	}
	d.occupy(u, +1)
}

// stepCost is what the train loses in one step, with the unit in focus on a course that began at step first.
func (d *draft) stepCost(c *course, first, step int) float64 {
	total, offset := d.limitCost(c, step-first), d.first[first]
	for node := d.first[step]; node < d.first[step+1]; node++ {
		total += d.nodeCost(node, d.curves[node].At(c.conductances[node-offset]))
	}
	return total
}

// costWith is the cost with the unit in focus cleaned at these steps, less what the unit cannot change.
func (d *draft) costWith(steps []int) (total float64) {
	d.runs(steps, func(cleaned, end int) {
		c, first := d.course(d.unit, cleaned), max(cleaned, 0)
		for step := first; step < end; step++ {
			total += d.stepCost(c, first, step)
		}
		if end == len(d.out) {
			total += d.endCost(c)
		} else {
			total += d.fees[end]
		}
	})
	d.work += len(d.seconds)
	return total
}

// cheapest finds the best cleanings of the unit in focus, and their costWith, by dynamic programming.
func (d *draft) cheapest() ([]int, float64) {
	horizon, span := len(d.out), d.span(d.unit)
	for step := range d.least {
		d.least[step], d.prior[step] = math.Inf(1), uncleaned
	}
	offer := func(step, cleaned int, cost float64) {
		if cost < d.least[step] {
			d.least[step], d.prior[step] = cost, cleaned
		}
	}
	for cleaned := uncleaned; cleaned < horizon; cleaned++ {
		cost, first, earliest := 0.0, 0, 0
		if cleaned != uncleaned {
			cost, first, earliest = d.least[cleaned], cleaned, cleaned+span
		}
		if math.IsInf(cost, 1) {
			continue
		}
		c := d.course(d.unit, cleaned)
		for step := first; step < horizon; step++ {
			if step >= earliest {
				offer(step, cleaned, cost+d.fees[step])
			}
			cost += d.stepCost(c, first, step)
		}
		offer(horizon, cleaned, cost+d.endCost(c))
		d.work += len(c.conductances) + 2*(horizon-first)
	}
	var steps []int
	for step := d.prior[horizon]; step != uncleaned; step = d.prior[step] {
		steps = append(steps, step)
	}
	slices.Reverse(steps)
	return steps, d.least[horizon]
}

// cheaper reports whether a cost is below another by more than rounding.
func cheaper(cost, than float64) bool {
	const rounding = 1e-12
	return cost+rounding*math.Abs(cost) < than
}

// improve replans one unit, and reports whether that saved anything.
func (d *draft) improve(u int) bool {
	d.focus(u, false)
	steps, cost := d.cheapest()
	if slices.Equal(steps, d.plan[u]) || !cheaper(cost, d.costWith(d.plan[u])) {
		return false
	}
	d.set(u, steps)
	return true
}

// A descent gives up after this many turns for each unit, in case rounding makes it circle.
const mostSweeps = 30

// descend replans the units in turn until none of them gains.
func (d *draft) descend(order []int) {
	for turn, idle := 0, 0; idle < len(order) && turn < mostSweeps*len(order); turn++ {
		idle++
		if d.improve(order[turn%len(order)]) {
			idle = 1
		}
	}
}
