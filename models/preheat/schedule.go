package preheat

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/foulcast/foulcast/models/preheat/internal/planner"
)

const (
	usualDays, usualStep = 720, 30
	// The cleanings that the edges are asked about are the first of so many units.
	firstUnits = 3
)

// Schedule finds the cheapest cleanings, or costs the question's own.
func (t *Train) Schedule(ctx context.Context, q Question) (*Answer, error) {
	a := &Answer{
		Losses: t.Losses(), Days: cmp.Or(q.Days, usualDays), IgnoreAfter: q.IgnoreAfter, Given: q.Given != nil,
		Past: Trace{slices.Clone(t.measured.Days), slices.Clone(t.measured.Kelvin)},
	}
	a.Step = cmp.Or(q.Step, min(usualStep, a.Days))
	if !(a.Days > 0 && a.Step > 0) {
		return nil, errors.New("the days and the step must be above 0")
	}
	p, err := t.problem(ctx, a)
	switch {
	case err != nil:
	case a.Given:
		err = t.costGiven(p, q.Given, a)
	default:
		err = t.search(ctx, p, q, a)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", t.plant.Source, err)
	}
	return a, nil
}

func (t *Train) costGiven(p *planner.Problem, given []Cleaning, a *Answer) error {
	var cleanings []planner.Cleaning
	for _, c := range given {
		unit := t.plant.UnitNamed(c.Unit)
		if unit < 0 || !(c.Day >= 0 && c.Day < a.Days) {
			return fmt.Errorf("%q cannot be cleaned on day %g. Give a unit of the train, and a day from 0 to before %g",
				c.Unit, c.Day, a.Days)
		}
		cleanings = append(cleanings, planner.Cleaning{Unit: unit, At: days(c.Day)})
	}
	own, err := p.Cost(cleanings)
	if err != nil {
		return err
	}
	never, err := p.Cost(nil)
	if err == nil {
		t.report(p, &planner.Plan{Best: own, Never: never}, a)
	}
	return err
}

// search finds the plan, and then the plans at the edges of the bands.
func (t *Train) search(ctx context.Context, p *planner.Problem, q Question, a *Answer) error {
	var edges []*planner.Problem
	for _, side := range []float64{-1, 1} {
		edge := *p
		if units, banded := atEdge(p.Units, side); banded {
			edge.Units = units
			edges = append(edges, &edge)
		}
	}
	options := func(stage int) planner.Options {
		const ticks = 100
		o := planner.Options{Seed: q.Seed}
		if q.Progress != nil {
			o.Progress = func(done float64) { q.Progress(int(ticks*(float64(stage)+done)), ticks*(1+len(edges))) }
		}
		return o
	}
	plan, err := p.Optimise(ctx, options(0))
	if err != nil {
		return err
	}
	t.report(p, plan, a)
	for i, edge := range edges {
		e, err := t.tryEdge(ctx, edge, options(1+i), plan.Best, a)
		if err != nil {
			return err
		}
		e.Faster = i > 0
		a.Edges = append(a.Edges, e)
	}
	return nil
}

func (t *Train) tryEdge(
	ctx context.Context, p *planner.Problem, options planner.Options, plan *planner.Outcome, a *Answer,
) (Edge, error) {
	kept, err := p.Cost(plan.Cleanings)
	if err != nil {
		return Edge{}, err
	}
	e := Edge{Cost: kept.Total(), Regret: math.NaN(), Broken: t.outcome(kept).Broken}
	own, err := p.Optimise(ctx, options)
	if conflict, ok := errors.AsType[*planner.Conflict](err); ok {
		e.Broken = append(e.Broken, conflict.Text)
		return e, nil
	} else if err != nil {
		return e, err
	}
	best := own.Best
	if kept.Breaches == nil && kept.Total() <= best.Total() {
		best = kept
	}
	e.Cleanings, e.Regret = cleaningsOf(p, best), max(0, kept.Total()-best.Total())
	e.Holds = holds(a.First(), e.Cleanings, a.Step)
	return e, nil
}

// First returns the cleanings that have to be decided first: the first of up to three units.
func (a *Answer) First() (first []Cleaning) {
	for _, c := range a.Cleanings {
		if len(first) < firstUnits && !slices.ContainsFunc(first, c.sameUnit) {
			first = append(first, c)
		}
	}
	return first
}

func (c Cleaning) sameUnit(other Cleaning) bool { return c.Unit == other.Unit }

// holds reports whether other cleanings have the first ones within a step, and none well before them.
func holds(first, others []Cleaning, step float64) bool {
	if len(first) == 0 || len(others) == 0 {
		return len(first) == len(others)
	}
	const rounding = 1e-4
	for _, c := range first {
		k := slices.IndexFunc(others, c.sameUnit)
		if k < 0 || math.Abs(others[k].Day-c.Day) > step+rounding {
			return false
		}
	}
	return first[0].Day-others[0].Day <= step+rounding
}

func (t *Train) report(p *planner.Problem, plan *planner.Plan, a *Answer) {
	a.Cleanings, a.Plan, a.Never = cleaningsOf(p, plan.Best), t.outcome(plan.Best), t.outcome(plan.Never)
	if plan.Fixed != nil {
		a.Fixed, a.Interval = t.outcome(plan.Fixed), inDays(plan.Interval)
	}
	for _, name := range t.names(plan.Best.Overdue) {
		a.Notes = append(a.Notes, name+" is past its limit already")
	}
}

func cleaningsOf(p *planner.Problem, o *planner.Outcome) (cleanings []Cleaning) {
	for _, c := range o.Cleanings {
		u := p.Units[c.Unit]
		rf := u.Start.Rf
		for _, s := range o.Samples {
			if s.At <= c.At && !math.IsNaN(s.Rf[c.Unit]) {
				rf = s.Rf[c.Unit]
			}
			// A second sample at that time would be after the cleaning.
			if s.At >= c.At {
				break
			}
		}
		if c.At == 0 {
			rf = u.Start.Rf
		}
		cleanings = append(cleanings,
			Cleaning{Unit: u.Name, Day: inDays(c.At), Downtime: inDays(u.Downtime), Cost: u.Cost, Rf: rf})
	}
	return cleanings
}

func (t *Train) outcome(o *planner.Outcome) Outcome {
	out := Outcome{
		Cost: o.Spent(), Fuel: o.FuelCost, Cleaning: o.CleaningCost, Throughput: o.ThroughputCost, After: o.Leftover,
		FuelEnergy: o.FuelEnergy, CO2: math.NaN(), LostMass: o.LostThroughput, Count: len(o.Cleanings),
	}
	if factor := t.plant.Furnace.CO2; factor > 0 {
		out.CO2 = factor * o.FuelEnergy
	}
	for _, s := range o.Samples {
		out.Inlet.Days = append(out.Inlet.Days, inDays(s.At))
		out.Inlet.Kelvin = append(out.Inlet.Kelvin, s.FurnaceInlet)
	}
	for _, b := range o.Breaches {
		if l := &t.losses; !l.Now.IsZero() {
			b.Text += " (" + l.Clock.When(l.Date(inDays(b.At))) + ")"
		}
		out.Broken = append(out.Broken, b.Text)
	}
	return out
}
