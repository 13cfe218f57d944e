package planner

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/foulcast/foulcast/models/preheat/internal/network"
)

// Simpson's rule integrates the loss, and the midpoint rule the fouling, over pieces of at most this length.
const longestPiece = 15 * day

// Cost runs a schedule through time. Its cleanings may start at any time before the horizon.
// A schedule that breaks constraints is still costed, and its outcome lists them.
func (p *Problem) Cost(cleanings []Cleaning) (*Outcome, error) {
	c, err := p.newCoster()
	if err != nil {
		return nil, err
	}
	if err := p.checkCleanings(cleanings); err != nil {
		return nil, err
	}
	r, err := c.run(cleanings)
	if err != nil {
		return nil, err
	}
	return r.Outcome, nil
}

// coster holds what all the schedules of one problem share.
type coster struct {
	*Problem
	prices  tariff
	futures []future // by unit; nil under Ignore
}

func (p *Problem) newCoster() (*coster, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	clean, err := p.solveAt(make([]float64, len(p.Units)))
	if err != nil {
		return nil, err
	}
	c := &coster{Problem: p, prices: p.tariff(clean.FurnaceInlet)}
	if p.After == Continue {
		c.futures, err = c.foresee()
	}
	return c, err
}

// solveAt solves the train with every unit in service at a given Rf.
func (p *Problem) solveAt(rf []float64) (network.Solution, error) {
	return p.Network.Solve(func(u int, in network.Inlets) float64 { return p.Units[u].Model.Conductance(rf[u], in) })
}

// run is one schedule followed through time in a closed loop.
type run struct {
	*Outcome
	coster *coster
	solver *network.Solver
	states []State
	back   []time.Duration // when each unit is next in service
	excuse []bool          // the unit started past its limit and has not been cleaned since
	over   []bool          // the unit is past its limit, and a breach says so
	short  bool            // the furnace has been past its greatest duty, and a breach says so
	pieces []piece
}

// piece is a stretch of a run in which nothing is switched.
type piece struct {
	from, to time.Duration
	states   []State          // at from, before any cleaning
	middle   network.Solution // empty in a turnaround
}

func (c *coster) run(cleanings []Cleaning) (*run, error) {
	size := len(c.Units)
	r := &run{coster: c, solver: c.Network.NewSolver(), back: make([]time.Duration, size), over: make([]bool, size)}
	r.Outcome = &Outcome{Cleanings: slices.Clone(cleanings), CleanInlet: c.prices.clean}
	slices.SortFunc(r.Cleanings, func(a, b Cleaning) int { return cmp.Or(cmp.Compare(a.At, b.At), a.Unit-b.Unit) })
	for u, unit := range c.Units {
		r.states = append(r.states, unit.Start)
		r.excuse = append(r.excuse, unit.overdue())
		if unit.overdue() {
			r.Overdue = append(r.Overdue, u)
		}
	}
	var switches []time.Duration
	for _, cleaning := range r.Cleanings {
		switches = append(switches, cleaning.At, cleaning.At+c.Units[cleaning.Unit].Downtime)
	}
	edges := c.edges(switches, longestPiece)
	var now network.Solution
	for i, from := range edges[:len(edges)-1] {
		p := piece{from: from, to: edges[i+1], states: slices.Clone(r.states)}
		if r.switchUnits(from) || c.stopped(from) {
			now = network.Solution{}
		}
		var err error
		if c.stopped(from) {
			r.sample(p.from, p.from, math.NaN(), r.states)
			r.sample(p.from, p.to, math.NaN(), r.states)
		} else if now, err = r.advance(&p, now); err != nil {
			return nil, err
		}
		r.pieces = append(r.pieces, p)
	}
	r.FuelCost = r.FuelEnergy * c.Furnace.FuelPrice
	r.ThroughputCost = r.LostThroughput * c.Furnace.ThroughputPrice
	for u := range c.futures {
		r.Leftover += c.futures[u].value(r.states[u], r.back[u]-c.Horizon)
	}
	r.judge()
	return r, nil
}

// switchUnits starts the cleanings of this moment, and reports whether any unit goes out or comes back.
func (r *run) switchUnits(at time.Duration) (switched bool) {
	restart := func(u int, cost float64) {
		r.states[u] = r.coster.Units[u].Model.Restart(r.states[u])
		r.CleaningCost += cost
		r.excuse[u], r.over[u], switched = false, false, true
	}
	for _, cleaning := range r.Cleanings {
		if unit := &r.coster.Units[cleaning.Unit]; cleaning.At == at {
			restart(cleaning.Unit, unit.Cost)
			r.back[cleaning.Unit] = at + unit.Downtime
		}
	}
	for u, unit := range r.coster.Units {
		if stop, ok := r.coster.overhaul(u, at); ok && stop.UsualCost {
			restart(u, unit.Cost)
		} else if ok {
			restart(u, stop.Cost)
		}
	}
	return switched || slices.Contains(r.back, at)
}

// advance runs the plant through a piece. It takes the solution at the start, if known, and returns that at the end.
func (r *run) advance(p *piece, first network.Solution) (last network.Solution, err error) {
	if first.Units == nil {
		if first, err = r.solve(p.from, p.from, r.states); err != nil {
			return last, err
		}
	}
	length, opening := p.to-p.from, first.FurnaceInlet
	middle, err := r.solve(p.from, p.from+length/2, r.grown(p.from, first, length/2))
	if err != nil {
		return last, err
	}
	p.middle = middle.Clone()
	r.states = r.grown(p.from, p.middle, length)
	if last, err = r.solve(p.from, p.to, r.states); err != nil {
		return last, err
	}
	prices := &r.coster.prices
	for i, inlet := range [3]float64{opening, p.middle.FurnaceInlet, last.FurnaceInlet} {
		seconds := simpson[i].weight * length.Seconds()
		r.FuelEnergy += seconds * prices.fuel * (prices.clean - inlet)
		r.LostThroughput += seconds * r.coster.Furnace.Flow * prices.cut(inlet)
	}
	r.watchLimits(p)
	return last, nil
}

// grown returns the states after a time at the inlets of a solution.
func (r *run) grown(from time.Duration, solution network.Solution, d time.Duration) []State {
	states := slices.Clone(r.states)
	for u := range states {
		if r.back[u] <= from {
			states[u] = r.coster.Units[u].Model.Grow(states[u], solution.Units[u].Inlets, d)
		}
	}
	return states
}

// solve finds and records the temperatures at a moment of the piece that starts at from.
func (r *run) solve(from, at time.Duration, states []State) (network.Solution, error) {
	solution, err := r.solver.Solve(func(u int, in network.Inlets) float64 {
		if r.back[u] > from {
			return 0
		}
		return r.coster.Units[u].Model.Conductance(states[u].Rf, in)
	})
	if err == nil {
		r.sample(from, at, solution.FurnaceInlet, states)
		r.watchDuty(at, solution.FurnaceInlet)
	}
	return solution, err
}

func (r *run) sample(from, at time.Duration, inlet float64, states []State) {
	rf := make([]float64, len(states))
	for u, state := range states {
		rf[u] = state.Rf
		if r.back[u] > from {
			rf[u] = math.NaN()
		}
	}
	r.Samples = append(r.Samples, Sample{at, inlet, rf})
}

// point is a node of a rule of integration over the interval from 0 to 1.
type point struct{ at, weight float64 }

var (
	midpoint = []point{{0.5, 1}}
	gauss    = []point{{0.5 - 0.5/math.Sqrt(3), 0.5}, {0.5 + 0.5/math.Sqrt(3), 0.5}}
	simpson  = []point{{0, 1.0 / 6}, {0.5, 4.0 / 6}, {1, 1.0 / 6}}
)

// share returns a part of a time.
func share(d time.Duration, part float64) time.Duration {
	return min(d, time.Duration(part*float64(d)))
}
