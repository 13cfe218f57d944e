package planner

import (
	"context"
	"runtime"
	"slices"
	"sort"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/foulcast/foulcast/models/preheat/internal/network"
)

const (
	longestCell = 31 * day
	// A cell no longer than this has one node, and a longer one two.
	shortCell = 3 * day
	// A step is cut where downtimes end in it, but in at most this many places.
	mostCuts = 4
)

// grid is the nodes in time at which the search looks at the train. They are the same for every schedule.
type grid struct {
	cells   []cell
	seconds []float64 // each node's weight
	first   []int     // each step's first node, and then the number of nodes
}

type cell struct {
	from, to time.Duration
	step     int
	rule     []point // none in a turnaround
}

func (c *coster) newGrid() *grid {
	var offsets, cuts []time.Duration
	for _, unit := range c.Units {
		if offset := unit.Downtime % c.Step; offset > 0 && !unit.StaysIn {
			offsets = append(offsets, offset)
		}
	}
	slices.Sort(offsets)
	offsets = slices.Compact(offsets)
	for i, kept := 0, min(len(offsets), mostCuts); i < kept; i++ {
		for step := range c.steps() {
			cuts = append(cuts, c.start(step)+offsets[(i+1)*len(offsets)/kept-1])
		}
	}
	g := &grid{}
	edges := c.edges(cuts, longestCell)
	for i, from := range edges[:len(edges)-1] {
		here := cell{from, edges[i+1], int(from / c.Step), gauss}
		switch {
		case c.stopped(from):
			here.rule = nil
		case c.prices.strict:
			here.rule = simpson // it sees the ends of the cell, where the duty is greatest
		case here.to-from <= shortCell:
			here.rule = midpoint
		}
		if here.step == len(g.first) {
			g.first = append(g.first, len(g.seconds))
		}
		for _, node := range here.rule {
			g.seconds = append(g.seconds, node.weight*(here.to-from).Seconds())
		}
		g.cells = append(g.cells, here)
	}
	g.first = append(g.first, len(g.seconds))
	return g
}

// uncleaned stands for the step of a unit's last cleaning, before it has had one.
const uncleaned = -1

// course is how a unit runs from one cleaning to the horizon, if it gets no other.
type course struct {
	conductances []float64 // by node, from the first of the cleaning's step
	strains      []float64 // by step, from the cleaning's: how far it is past its limit
	waits        int       // steps for which it stays overdue
	neverCleaned bool      // it is still overdue at the horizon
	leftover     float64
}

// table holds every course of every unit, worked out at the inlets of one closed-loop run. With those held, a unit's
// fouling depends only on its last cleaning, which is what lets dynamic programming plan it.
type table struct {
	*coster
	*grid
	courses [][]course // by unit, then 1 + the step of the cleaning
	open    [][]bool   // by unit and step: a cleaning may start
	// What a unit of strain and a step of waiting weigh, in money. Each outweighs all that ranks below it.
	strainPrice, waitPrice float64
}

func (t *table) course(u, cleaned int) *course { return &t.courses[u][cleaned+1] }

// tabulate builds a table around a run. Each unit's limit is lowered by its margin, a share of it.
func (c *coster) tabulate(ctx context.Context, g *grid, around *run, margins []float64) (*table, error) {
	t := &table{coster: c, grid: g, courses: make([][]course, len(c.Units)), open: make([][]bool, len(c.Units))}
	t.waitPrice = c.mostMoney()
	t.strainPrice = t.waitPrice * float64(1+len(around.Overdue)*c.steps())
	solutions := make([]network.Solution, len(g.cells))
	for i, here := range g.cells {
		solutions[i] = around.pieceAt((here.from + here.to) / 2).middle
	}
	err := inParallel(ctx, len(c.Units), func(u int) error {
		t.courses[u] = make([]course, c.steps()+1)
		*t.course(u, uncleaned) = t.follow(u, uncleaned, c.Units[u].Start, solutions, margins[u])
		for step := range c.steps() {
			t.open[u] = append(t.open[u], c.allowed(Cleaning{u, c.start(step)}))
			if !c.Units[u].StaysIn && ctx.Err() == nil {
				restarted := c.Units[u].Model.Restart(around.pieceAt(c.start(step)).states[u])
				*t.course(u, step) = t.follow(u, step, restarted, solutions, margins[u])
			}
		}
		return ctx.Err()
	})
	return t, err
}

func (r *run) pieceAt(at time.Duration) *piece {
	return &r.pieces[sort.Search(len(r.pieces), func(i int) bool { return r.pieces[i].to > at })]
}

// mostMoney is more than two sensible schedules can differ by.
func (c *coster) mostMoney() float64 {
	const kelvins = 500 // more than any train wins
	most := 1 + (c.prices.perKelvin*kelvins+c.prices.throughput)*c.Horizon.Seconds()
	if c.After == Continue {
		most *= 1 + float64(lookahead)/float64(c.Horizon)
	}
	for _, unit := range c.Units {
		most += unit.Cost * float64(c.steps()+1)
	}
	return most
}

// follow works out one course.
func (t *table) follow(u, cleaned int, state State, solutions []network.Solution, margin float64) course {
	unit, firstStep := &t.Units[u], max(cleaned, 0)
	result := course{strains: make([]float64, t.steps()-firstStep)}
	result.conductances = make([]float64, 0, len(t.seconds)-t.first[firstStep])
	overdue, back := unit.overdue(), time.Duration(0)
	if cleaned != uncleaned {
		overdue, back = false, t.start(cleaned)+unit.Downtime
	}
	for i, here := range t.cells {
		if here.step < firstStep {
			continue
		}
		if _, ok := t.overhaul(u, here.from); ok {
			state, overdue = unit.Model.Restart(state), false
		}
		if here.rule == nil || back >= here.to {
			result.conductances = append(result.conductances, make([]float64, len(here.rule))...)
			continue
		}
		inlets, now := solutions[i].Units[u].Inlets, max(here.from, back)
		growTo := func(at time.Duration) {
			if at > now {
				state, now = unit.Model.Grow(state, inlets, at-now), at
			}
		}
		// A downtime that ends within a cell counts as that share of a bypass throughout it.
		inService := float64(here.to-now) / float64(here.to-here.from)
		for _, node := range here.rule {
			growTo(here.from + share(here.to-here.from, node.at))
			result.conductances = append(result.conductances, inService*unit.Model.Conductance(state.Rf, inlets))
		}
		growTo(here.to)
		if overdue {
			result.waits = here.step + 1
		} else if rf := state.Rf / (1 - margin); unit.over(rf) {
			result.strains[here.step-firstStep] = unit.strain(rf)
		}
	}
	result.neverCleaned = overdue
	if t.futures != nil {
		result.leftover = t.futures[u].value(state, back-t.Horizon)
	}
	return result
}

// sameAs reports whether the inlets made no difference between two tables.
func (t *table) sameAs(other *table) bool {
	same := func(a, b course) bool {
		return slices.Equal(a.conductances, b.conductances) && slices.Equal(a.strains, b.strains)
	}
	return slices.EqualFunc(t.courses, other.courses, func(a, b []course) bool { return slices.EqualFunc(a, b, same) })
}

// inParallel does jobs 0 to count-1 on all the cores. Its error is that of the first job, by number, that failed.
func inParallel(ctx context.Context, count int, job func(i int) error) error {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	errs := make([]error, count)
	for i := range count {
		group.Go(func() error {
			if errs[i] = ctx.Err(); errs[i] == nil {
				errs[i] = job(i)
			}
			return errs[i]
		})
	}
	if group.Wait() == nil {
		return nil
	}
	return errs[slices.IndexFunc(errs, func(err error) bool { return err != nil })]
}
