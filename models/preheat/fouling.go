package preheat

import (
	"context"
	"math"
	"runtime"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/foulcast/foulcast/models/forecast"
	"github.com/foulcast/foulcast/models/preheat/internal/network"
	"github.com/foulcast/foulcast/models/preheat/internal/planner"
)

// given fouls in a straight line or, with a time constant, towards an asymptote. With neither, its Rf is held.
type given struct {
	rating
	rate, asymptote, timeConstant float64
}

func (g given) Grow(s planner.State, _ network.Inlets, d time.Duration) planner.State {
	if g.timeConstant > 0 {
		s.Rf += (s.Rf - g.asymptote) * math.Expm1(-d.Seconds()/g.timeConstant)
	} else {
		s.Rf += g.rate * d.Seconds()
	}
	return s
}

func (given) Restart(planner.State) planner.State { return planner.State{} }

// A search asks for millions of steps, too many to put to the forecasters. They are run beforehand at today's inlets
// and inletSpacing kelvin to either side, and each step takes the growth at its own age and inlets from those courses.
const (
	inletSpacing = 25.0
	// Inlets count up to this many spacings from today's.
	inletReach = 2.0
	gridSide   = 3
	gridMiddle = gridSide * gridSide / 2
)

// forecasted fouls as its forecasters say. A state's Age is in days since today or, if it has a Memory, a cleaning.
type forecasted struct {
	rating
	today network.Inlets
	// courses go by hot inlet, then by cold inlet.
	courses [gridSide * gridSide]forecast.Course
	// edge is -1 or 1 at the edges of the band, and otherwise 0.
	edge float64
}

var afterCleaning = []float64{1}

func (f *forecasted) Restart(planner.State) planner.State {
	return planner.State{Rf: f.courses[gridMiddle].Later[0], Memory: afterCleaning}
}

func (f *forecasted) Grow(s planner.State, in network.Inlets, d time.Duration) planner.State {
	middle := &f.courses[gridMiddle]
	age := s.Age + inDays(d)
	from, to := placeOf(middle.Days, s.Age), placeOf(middle.Days, age)
	byHot, byCold := parabola(in.Hot-f.today.Hot), parabola(in.Cold-f.today.Cold)
	growth := 0.0
	for k := range f.courses {
		rf := f.courses[k].Present
		if s.Memory != nil {
			rf = f.courses[k].Later
		}
		growth += byHot[k/gridSide] * byCold[k%gridSide] * (to.in(rf) - from.in(rf))
	}
	if f.edge != 0 {
		before, after := from.in(middle.Margin), to.in(middle.Margin)
		if s.Memory != nil {
			// A cleaning ends the doubt about today's Rf, and leaves that about growth. The two add as squares.
			today := middle.Margin[0]
			before, after = math.Sqrt(max(0, before*before-today*today)), math.Sqrt(max(0, after*after-today*today))
		}
		// The slow edge stops the growth at most: a band that widens is no reason to expect a unit to clean itself.
		growth = max(min(0, growth), growth+f.edge*(after-before))
	}
	s.Rf, s.Age = max(0, s.Rf+growth), age
	return s
}

// parabola returns the weights of the three courses for an inlet so many kelvin from today's.
func parabola(offset float64) [gridSide]float64 {
	x := max(-inletReach, min(inletReach, offset/inletSpacing))
	return [...]float64{x * (x - 1) / 2, 1 - x*x, x * (x + 1) / 2}
}

// A place lies a share of the way from knot k to the next. Beyond the last knot the share exceeds 1.
type place struct {
	k     int
	share float64
}

func placeOf(days []float64, age float64) place {
	k, _ := slices.BinarySearch(days, age)
	k = max(0, min(k-1, len(days)-2))
	return place{k, (age - days[k]) / (days[k+1] - days[k])}
}

func (p place) in(values []float64) float64 { return values[p.k] + p.share*(values[p.k+1]-values[p.k]) }

// models returns how each unit transfers heat and fouls, for a horizon in days.
func (t *Train) models(ctx context.Context, horizon float64) ([]planner.Model, error) {
	// The state in which the train is left is valued by running on for ten years.
	const beyond = 3650
	days := min(forecast.MostDays, horizon+beyond)
	models := make([]planner.Model, len(t.fitted))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, u := range t.plant.Units {
		analysis := t.fitted[i].Analysis
		if analysis == nil {
			g := given{rating: t.ratings[i]}
			if c := u.Constants; c != nil {
				g.rate, g.asymptote, g.timeConstant = c.Rate, c.Asymptote, c.TimeConstant
			}
			models[i] = g
			continue
		}
		f := &forecasted{rating: t.ratings[i], today: t.today.Units[i].Inlets}
		models[i] = f
		for k := range f.courses {
			p := t.pointOf(i)
			p.Hot.Inlet += inletSpacing * float64(k/gridSide-1)
			p.Cold.Inlet += inletSpacing * float64(k%gridSide-1)
			group.Go(func() error {
				if ctx.Err() == nil {
					f.courses[k] = analysis.Course(p, days)
				}
				return ctx.Err()
			})
		}
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	for _, m := range models {
		if f, ok := m.(*forecasted); ok {
			f.mend()
		}
	}
	return models, nil
}

// mend puts today's course in the place of any at whose inlets the fluids' properties are not known.
func (f *forecasted) mend() {
	for k, c := range f.courses {
		if slices.ContainsFunc(slices.Concat(c.Present, c.Later), math.IsNaN) {
			f.courses[k] = f.courses[gridMiddle]
		}
	}
}

// atEdge moves the units that have a band to its slow or its fast edge, and reports whether there were any.
func atEdge(units []planner.Unit, edge float64) (moved []planner.Unit, banded bool) {
	moved = slices.Clone(units)
	for i, u := range units {
		if f, ok := u.Model.(*forecasted); ok && f.courses[gridMiddle].Margin != nil {
			shifted := *f
			shifted.edge, banded = edge, true
			moved[i].Model = &shifted
			moved[i].Start.Rf = max(0, u.Start.Rf+edge*f.courses[gridMiddle].Margin[0])
		}
	}
	return moved, banded
}

func inDays(d time.Duration) float64 { return float64(d) / float64(day) }
