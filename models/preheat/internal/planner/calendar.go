package planner

import (
	"slices"
	"time"
)

// steps counts the steps, the last of which may be short.
func (p *Problem) steps() int { return int((p.Horizon-1)/p.Step) + 1 }

func (p *Problem) start(step int) time.Duration { return time.Duration(step) * p.Step }

// back is when a cleaning's unit returns. Even with no downtime, a cleaning holds the moment at which it starts.
func (p *Problem) back(c Cleaning) time.Duration { return c.At + max(p.Units[c.Unit].Downtime, 1) }

// span counts the steps at whose start a cleaning keeps the unit out.
func (p *Problem) span(unit int) int { return int((p.back(Cleaning{Unit: unit})-1)/p.Step) + 1 }

func (p *Problem) blocked(c Cleaning) bool {
	return slices.ContainsFunc(p.Blocks, func(b Block) bool {
		return covers(b.Units, c.Unit) && max(c.At, b.From) < min(p.back(c), b.To)
	})
}

func (p *Problem) allowed(c Cleaning) bool { return !p.Units[c.Unit].StaysIn && !p.blocked(c) }

// covers reports whether a list, in which none means all, holds a unit.
func covers(units []int, unit int) bool { return len(units) == 0 || slices.Contains(units, unit) }

// stopped reports whether the plant is in a turnaround.
func (p *Problem) stopped(at time.Duration) bool {
	return slices.ContainsFunc(p.Turnarounds, func(t Turnaround) bool { return t.From <= at && at < t.To })
}

// overhaul returns the turnaround that cleans a unit at this moment, if any. Nothing fouls during one,
// so its cleanings can all be put at its start; one that is under way cleans at time 0.
func (p *Problem) overhaul(unit int, at time.Duration) (Turnaround, bool) {
	for _, t := range p.Turnarounds {
		starts := t.From == at || at == 0 && t.From < 0 && t.To > 0
		if starts && covers(t.Units, unit) {
			return t, true
		}
	}
	return Turnaround{}, false
}

// edges cuts the horizon at the steps, the turnarounds and the given times, and then into pieces of at most longest.
func (p *Problem) edges(times []time.Duration, longest time.Duration) []time.Duration {
	for step := range p.steps() {
		times = append(times, p.start(step))
	}
	for _, t := range p.Turnarounds {
		times = append(times, t.From, t.To)
	}
	times = slices.DeleteFunc(times, func(t time.Duration) bool { return t <= 0 || t >= p.Horizon })
	slices.Sort(times)
	edges := []time.Duration{0}
	for _, to := range append(slices.Compact(times), p.Horizon) {
		from := edges[len(edges)-1]
		pieces := (to-from-1)/longest + 1
		for piece := time.Duration(1); piece < pieces; piece++ {
			edges = append(edges, from+(to-from)/pieces*piece)
		}
		edges = append(edges, to)
	}
	return edges
}

// An Rf this close to its limit, as a share of it, has not passed it.
const limitRounding = 1e-9

func (u *Unit) over(rf float64) bool { return u.Limit > 0 && rf > u.Limit*(1+limitRounding) }

// Strain grows with how far a limit is passed, and one unit too many out outweighs a near miss.
// A search that cannot yet meet both therefore keeps to at_once, and sees which way the limits come nearer.
const (
	strainPerLimit = 300 // for an Rf that is a whole limit over it
	crowdingStrain = 100
)

// strain measures an Rf that is past the limit.
func (u *Unit) strain(rf float64) float64 { return 1 + strainPerLimit*(rf/u.Limit-1) }

func (u *Unit) overdue() bool { return u.over(u.Start.Rf) }
