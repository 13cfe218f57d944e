package planner

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"
)

func (r *run) breach(cause Cause, at time.Duration, text string, units ...int) {
	r.Breaches = append(r.Breaches, Breach{cause, units, at, text})
	r.strain++
}

// watchLimits looks at the Rf with which a piece ends.
func (r *run) watchLimits(p *piece) {
	steps := float64(p.to-p.from) / float64(r.coster.Step)
	for u, state := range r.states {
		unit := &r.coster.Units[u]
		if r.excuse[u] {
			r.waiting += steps
			continue
		}
		if r.back[u] > p.from || !unit.over(state.Rf) {
			continue
		}
		r.strain += steps * unit.strain(state.Rf)
		if r.over[u] {
			continue
		}
		r.over[u] = true
		at := r.crossing(u, p)
		r.breach(OverLimit, at, fmt.Sprintf("%s passes its limit on day %s", unit.Name, days(at)), u)
	}
}

// crossing finds when in the piece just run a unit's Rf met its limit, from the piece's three samples.
func (r *run) crossing(u int, p *piece) time.Duration {
	limit, samples := r.coster.Units[u].Limit, r.Samples[len(r.Samples)-len(simpson):]
	before, after := samples[0], samples[1]
	if after.Rf[u] < limit {
		before, after = after, samples[2]
	}
	if before.Rf[u] >= limit {
		return p.from
	}
	return before.At + share(after.At-before.At, (limit-before.Rf[u])/(after.Rf[u]-before.Rf[u]))
}

func (r *run) watchDuty(at time.Duration, inlet float64) {
	strain := r.coster.prices.strain(inlet)
	r.strain += strain
	if strain > 0 && !r.short {
		r.short = true
		r.breach(OverDuty, at, fmt.Sprintf("the furnace needs more than its greatest duty by day %s", days(at)))
	}
}

// judge adds the breaches that the dates alone show.
func (r *run) judge() {
	p := r.coster.Problem
	for i, c := range r.Cleanings {
		cleaned := fmt.Sprintf("%s is cleaned on day %s", p.Units[c.Unit].Name, days(c.At))
		if p.Units[c.Unit].StaysIn {
			r.breach(StaysIn, c.At, cleaned+", but cannot be taken out", c.Unit)
		}
		if p.blocked(c) {
			r.breach(Blocked, c.At, cleaned+", which keeps it out in a blocked period", c.Unit)
		}
		out := p.outAt(r.Cleanings[:i], c.At)
		if slices.Contains(out, c.Unit) {
			r.breach(StillOut, c.At, cleaned+", while it is still out for its last cleaning", c.Unit)
		}
		lastOfMoment := i+1 == len(r.Cleanings) || r.Cleanings[i+1].At > c.At
		if out = p.outAt(r.Cleanings[:i+1], c.At); lastOfMoment && p.AtOnce > 0 && len(out) > p.AtOnce {
			text := fmt.Sprintf("%s are out together on day %s, and at_once is %d", p.list(out), days(c.At), p.AtOnce)
			r.breach(TooManyOut, c.At, text, out...)
			r.strain += crowdingStrain * float64(len(out)-p.AtOnce)
		}
	}
	for _, u := range r.Overdue {
		past := p.Units[u].Name + " starts past its limit"
		if chance, missed := r.missedChance(u); missed {
			r.breach(OverLimit, chance, past+", and is not cleaned at its first chance, on day "+days(chance), u)
		} else if r.excuse[u] {
			r.breach(OverLimit, 0, past+", and is never cleaned", u)
		}
	}
	slices.SortStableFunc(r.Breaches, func(a, b Breach) int { return cmp.Compare(a.At, b.At) })
}

// outAt lists the units that some cleanings keep out at a moment.
func (p *Problem) outAt(cleanings []Cleaning, at time.Duration) (units []int) {
	for _, c := range cleanings {
		if c.At <= at && at < p.back(c) && !slices.Contains(units, c.Unit) {
			units = append(units, c.Unit)
		}
	}
	return units
}

// missedChance finds a step at which an overdue unit could have gone out, and did not.
// It may wait for other units that have limits.
func (r *run) missedChance(u int) (time.Duration, bool) {
	p := r.coster.Problem
	for step := range p.steps() {
		chance := Cleaning{u, p.start(step)}
		cleaned := slices.ContainsFunc(r.Cleanings, func(c Cleaning) bool { return c.Unit == u && c.At <= chance.At })
		if cleaned || p.overhauledBy(u, chance.At) {
			break
		}
		ahead := 0
		for _, c := range r.Cleanings {
			if c.Unit != u && p.Units[c.Unit].Limit > 0 && c.At < p.back(chance) && chance.At < p.back(c) {
				ahead++
			}
		}
		if p.allowed(chance) && !p.stopped(chance.At) && (p.AtOnce == 0 || ahead < p.AtOnce) {
			return chance.At, true
		}
	}
	return 0, false
}

func (p *Problem) overhauledBy(u int, at time.Duration) bool {
	return slices.ContainsFunc(p.Turnarounds, func(t Turnaround) bool {
		_, cleans := p.overhaul(u, max(t.From, 0))
		return cleans && t.From <= at
	})
}

func (p *Problem) names(units []int) (names []string) {
	for _, u := range units {
		names = append(names, p.Units[u].Name)
	}
	return names
}

// list spells "E1, E2 and E3".
func (p *Problem) list(units []int) string {
	names := p.names(units)
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, "")
}
