package planner

import (
	"context"
	"math"
	"slices"
	"time"
)

const (
	// Intervals are tried one step apart, or this share apart once that is more.
	intervalSpacing = 0.04
	staggerSweeps   = 3
	// So many of the intervals that the table likes best are run in the closed loop, or more until one is allowed.
	intervalsRun     = 2
	mostIntervalsRun = 6
)

// bestFixed finds the cheapest common interval that meets the constraints. Its run is nil if there is none.
func (t *table) bestFixed(ctx context.Context) (best *run, interval time.Duration, err error) {
	type trial struct {
		found
		steps int
	}
	var trials []trial
	for steps := 1; steps < t.steps() && len(t.removable()) > 0; steps += max(1, int(intervalSpacing*float64(steps))) {
		if !slices.ContainsFunc(t.removable(), func(u int) bool { return t.span(u) > steps }) {
			trials = append(trials, trial{steps: steps})
		}
	}
	err = inParallel(ctx, len(trials), func(i int) error {
		trials[i].found = t.stagger(trials[i].steps)
		return nil
	})
	if err != nil {
		return nil, 0, err
	}
	slices.SortStableFunc(trials, func(a, b trial) int { return byCost(a.found, b.found) })
	for i, trial := range trials[:min(len(trials), mostIntervalsRun)] {
		if best != nil && i >= intervalsRun {
			break
		}
		r, err := t.run(t.cleanings(trial.plan))
		if err != nil {
			return nil, 0, err
		}
		if len(r.Breaches) == 0 && (best == nil || r.Total() < best.Total()) {
			best, interval = r, t.start(trial.steps)
		}
	}
	return best, interval, nil
}

// stagger chooses each unit's first cleaning, at most one interval away, for the least cost.
func (t *table) stagger(interval int) found {
	d := t.newDraft(make(schedule, len(t.Units)))
	for sweep := range staggerSweeps {
		for _, u := range t.removable() {
			d.focus(u, false)
			best := found{cost: math.Inf(1)}
			for first := 0; first <= interval; first++ {
				steps := t.regular(u, first, interval)
				if cost := d.costWith(steps); cheaper(cost, best.cost) {
					best = found{schedule{steps}, cost}
				}
			}
			if best.plan != nil && (sweep == 0 || !slices.Equal(best.plan[0], d.plan[u])) {
				d.set(u, best.plan[0])
			}
		}
	}
	return found{d.plan, d.cost()}
}

// regular lists a unit's cleanings at an interval. One that is blocked is put off, and the later ones with it.
// A turnaround that cleans the unit stands in for a cleaning that falls in it or up to half an interval after it.
func (t *table) regular(u, first, interval int) (steps []int) {
	near := t.start(interval) / 2
	for step := first; step < t.steps(); step += interval {
		for step < t.steps() && !t.open[u][step] {
			step++
		}
		replaced := slices.ContainsFunc(t.Turnarounds, func(stop Turnaround) bool {
			ahead := stop.From >= 0 || stop.To > 0
			return ahead && covers(stop.Units, u) && stop.From <= t.start(step) && t.start(step) < stop.To+near
		})
		if step < t.steps() && !replaced {
			steps = append(steps, step)
		}
	}
	return steps
}
