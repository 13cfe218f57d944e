package planner

import (
	"context"
	"slices"
)

const (
	// Polishing may rate the units about this often in all, but runs no fewer schedules than one batch.
	polishRatings = 60_000
	polishBatch   = 8
)

// polish tries small changes in the closed loop, which sees what a table cannot: how one unit's cleaning changes
// the fouling of the others. The changes that the table likes best go first.
func (o *optimiser) polish(ctx context.Context, t *table) error {
	batches := max(1, polishRatings/(len(o.best.Samples)*len(o.Units)*polishBatch))
	var untried []found
	var around *run
	for batch := range batches {
		if around != o.best {
			around, untried = o.best, t.neighbours(o.schedule(o.best.Cleanings))
		}
		untried = slices.DeleteFunc(untried, func(f found) bool { return o.hasTried(f.plan) })
		if len(untried) == 0 {
			break
		}
		if _, err := o.try(ctx, t, untried[:min(len(untried), polishBatch)]); err != nil {
			return err
		}
		o.progress.reach(polishStarts + (1-polishStarts)*float64(batch)/float64(batches))
	}
	return nil
}

// neighbours lists the schedules with one cleaning moved a step or two, dropped or added, cheapest first.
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
			for _, shift := range []int{-2, -1, 1, 2} {
				offer(slices.Concat(own[:i], own[i+1:], []int{step + shift}))
			}
		}
		for step := range t.steps() {
			offer(slices.Concat(own, []int{step}))
		}
	}
	slices.SortStableFunc(all, byCost)
	return all
}
