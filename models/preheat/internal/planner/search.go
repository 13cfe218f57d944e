package planner

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

const (
	// The chains are fixed in number, so that the answer does not depend on the cores that run them.
	chains = 8
	// After each round, the worst chain starts again from the best.
	rounds = 6
	// A chain's round ends after so many kicks for each choice of unit and step, or after so much work.
	kicksPerChoice = 0.5
	fewestKicks    = 12
	workPerRound   = 45e6

	// A chain accepts a worse schedule on the scale of this share of a cleaning's worth, less with each round.
	firstHeat = 0.02
	cooling   = 0.6
	// A shaken unit sees each cleaning's cost moved by up to about this share of a cleaning's worth.
	shake      = 0.15
	mostShaken = 3
)

// search is an iterated descent: kick a schedule, replan unit by unit, and keep the result if it is not much worse.
type search struct {
	*table
	worth  float64 // the money at stake in a typical cleaning
	effort float64 // a share of the full search
	seed   uint64
}

// found is a schedule and its cost by a table.
type found struct {
	plan schedule
	cost float64
}

func byCost(a, b found) int { return cmp.Compare(a.cost, b.cost) }

// removable lists the units that can be taken out.
func (p *Problem) removable() (units []int) {
	for u, unit := range p.Units {
		if !unit.StaysIn {
			units = append(units, u)
		}
	}
	return units
}

// from searches from a schedule, and returns each chain's best, cheapest first. It calls tick for every chain's round.
func (s search) from(ctx context.Context, start schedule, tick func()) ([]found, error) {
	bests := slices.Repeat([]found{{start, math.Inf(1)}}, chains)
	for round := range rounds {
		bests[chains-1] = bests[0]
		heat := s.worth * firstHeat * math.Pow(cooling, float64(round))
		err := inParallel(ctx, chains, func(chain int) error {
			random := rand.New(rand.NewPCG(s.seed, uint64(round*chains+chain)))
			bests[chain] = s.wander(ctx, bests[chain].plan, heat, random)
			tick()
			return ctx.Err()
		})
		if err != nil {
			return nil, err
		}
		slices.SortStableFunc(bests, byCost)
	}
	return slices.CompactFunc(bests, func(a, b found) bool { return a.plan.equal(b.plan) }), nil
}

// wander is one round of one chain. It solves the train afresh, so that rounding does not pile up.
func (s search) wander(ctx context.Context, start schedule, heat float64, random *rand.Rand) found {
	held, trial := s.newDraft(start), s.newDraft(start)
	cost, order := held.cost(), s.removable()
	best := found{start, cost}
	kicks := max(fewestKicks, int(s.effort*kicksPerChoice*float64(len(order)*s.steps())))
	held.work, trial.work = 0, 0
	for range kicks {
		if len(order) == 0 || float64(held.work+trial.work) > s.effort*workPerRound || ctx.Err() != nil {
			break
		}
		random.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
		trial.descend(s.kick(trial, order, random))
		if trial.plan.equal(held.plan) {
			continue
		}
		if next := trial.cost(); next < cost+heat*random.ExpFloat64() {
			held, trial, cost = trial, held, next
		}
		if cheaper(cost, best.cost) {
			best = found{slices.Clone(held.plan), cost}
		}
		trial.copyFrom(held)
	}
	return best
}

// kick changes the first few units of an order, and returns the order in which to replan: those units last.
func (s search) kick(d *draft, order []int, random *rand.Rand) []int {
	const (
		shaking = iota
		insisting
		swapping
		kinds
	)
	kicked := 1
	switch kind := random.IntN(kinds); {
	case kind == swapping && len(order) > 1:
		kicked = 2
		d.swap(order[0], order[1], random)
	case kind == insisting:
		d.insist(order[0], random)
	default:
		kicked = 1 + random.IntN(min(mostShaken, len(order)))
		d.shake(order[:kicked], shake*s.worth, random)
	}
	return slices.Concat(order[kicked:], order[:kicked])
}

// shake frees the steps that some units hold, and replans the units with noise on the cost of cleaning.
func (d *draft) shake(units []int, noise float64, random *rand.Rand) {
	for _, u := range units[1:] {
		d.occupy(u, -1)
		d.plan[u] = nil
	}
	for _, u := range units {
		d.focus(u, false)
		for step := range d.fees {
			d.fees[step] += noise * random.NormFloat64()
		}
		steps, _ := d.cheapest()
		d.set(u, steps)
	}
}

// insist has a unit take a step at random, whoever holds it, or give up one of its own.
// The units that it crowds out move in the descent, which makes this a move of pairs.
func (d *draft) insist(u int, random *rand.Rand) {
	d.focus(u, random.IntN(2) == 0)
	step := random.IntN(len(d.fees))
	if own := d.plan[u]; len(own) > 0 && random.IntN(3) == 0 {
		step = own[random.IntN(len(own))]
	}
	if slices.Contains(d.plan[u], step) {
		d.fees[step] = math.Inf(1)
	} else if d.open[u][step] {
		d.fees[step] = -d.waitPrice
	}
	steps, _ := d.cheapest()
	d.set(u, steps)
}

// swap exchanges two units' cleanings from a random step on, as far as each may take the other's.
func (d *draft) swap(u, v int, random *rand.Rand) {
	from := random.IntN(len(d.out))
	crossed := func(own, other int) []int {
		early, _ := slices.BinarySearch(d.plan[own], from)
		late, _ := slices.BinarySearch(d.plan[other], from)
		return d.permitted(own, slices.Concat(d.plan[own][:early], d.plan[other][late:]))
	}
	forU, forV := crossed(u, v), crossed(v, u)
	d.set(u, forU)
	d.set(v, forV)
}

// permitted keeps those of some rising steps at which a unit may be cleaned.
func (t *table) permitted(u int, steps []int) (kept []int) {
	earliest := 0
	for _, step := range steps {
		if earliest <= step && step < len(t.open[u]) && t.open[u][step] {
			kept, earliest = append(kept, step), step+t.span(u)
		}
	}
	return kept
}
