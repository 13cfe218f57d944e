package planner

import (
	"context"
	"slices"
)

const (
	// Polishing may rate the units about this often in all, but runs no fewer schedules than one batch.
	polishRatings = 60_000
	polishBatch   = 8
	// It goes on this many times as long while no schedule meets the constraints.
	rescuePolish = 8
)

// shifts are the steps by which a cleaning is moved.
var shifts = []int{-2, -1, 1, 2}

// polish tries small changes in the closed loop, which sees what a table cannot: how one unit's cleaning changes
// the fouling of the others. The changes that the table likes best go first. Where there is such feedback and none of
// the best schedule's changes gains, it goes on to those of the next best.
func (o *optimiser) polish(ctx context.Context, t *table) error {
	batches := max(1, polishRatings/(len(o.best.Samples)*len(o.Units)*polishBatch))
	var around schedule
	var untried []found
	for batch := 0; batch < batches || batch < rescuePolish*batches && len(o.best.Breaches) > 0; {
		next := o.cheapestUnpolished()
		if next == nil || !o.feedback && next.cost > t.score(o.best) {
			break
		}
		if !next.plan.equal(around) {
			around, untried = next.plan, t.neighbours(next.plan)
		}
		untried = slices.DeleteFunc(untried, func(f found) bool { return o.hasTried(f.plan) })
		if len(untried) == 0 {
			next.polished = true
			continue
		}
		if _, err := o.try(ctx, t, untried[:min(len(untried), polishBatch)]); err != nil {
			return err
		}
		batch++
		o.progress.reach(polishStarts + (1-polishStarts)*min(1, float64(batch)/float64(batches)))
	}
	return nil
}

func (o *optimiser) cheapestUnpolished() (cheapest *attempt) {
	for _, a := range o.tried {
		if !a.polished && (cheapest == nil || a.cost < cheapest.cost) {
			cheapest = a
		}
	}
	return cheapest
}

func (o *optimiser) hasTried(plan schedule) bool {
	return slices.ContainsFunc(o.tried, func(a *attempt) bool { return a.plan.equal(plan) })
}

// neighbours lists the schedules with one cleaning moved a step or two, dropped or added, or with two
// cleanings exchanged, cheapest first.
func (t *table) neighbours(plan schedule) (all []found) {
	d := t.newDraft(plan)
	for _, u := range t.removable() {
		d.focus(u, false)
		own := plan[u]
		present := d.costWith(own)
		offer := func(steps []int) {
			slices.Sort(steps)
			if len(t.permitted(u, steps)) == len(steps) {
				changed := slices.Clone(plan)
				changed[u] = steps
				all = append(all, found{changed, d.costWith(steps) - present})
			}
		}
		for i, step := range own {
			offer(slices.Concat(own[:i], own[i+1:]))
			for _, shift := range shifts {
				offer(slices.Concat(own[:i], own[i+1:], []int{step + shift}))
			}
		}
		for step := range t.steps() {
			offer(slices.Concat(own, []int{step}))
		}
	}
	if t.AtOnce > 0 {
		all = append(all, d.exchanges()...)
	}
	slices.SortStableFunc(all, byCost)
	return all
}

// exchanges lists the schedules in which two units trade nearby steps. Each is priced as the sum of its two moves.
func (d *draft) exchanges() (all []found) {
	type move struct {
		unit, from, to int
		steps          []int
		cost           float64
	}
	var moves []move
	for _, u := range d.removable() {
		d.focus(u, true)
		own := d.plan[u]
		present := d.costWith(own)
		for i, from := range own {
			for _, shift := range shifts {
				steps := slices.Concat(own[:i], []int{from + shift}, own[i+1:])
				if len(d.permitted(u, steps)) == len(steps) {
					moves = append(moves, move{u, from, from + shift, steps, d.costWith(steps) - present})
				}
			}
		}
	}
	for _, a := range moves {
		for _, b := range moves {
			if a.unit < b.unit && a.from == b.to && a.to == b.from {
				changed := slices.Clone(d.plan)
				changed[a.unit], changed[b.unit] = a.steps, b.steps
				all = append(all, found{changed, a.cost + b.cost})
			}
		}
	}
	return all
}
