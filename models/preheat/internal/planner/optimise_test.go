package planner

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"time"
)

// exhaustive costs every schedule, and returns the least total of those that break nothing.
func exhaustive(t *testing.T, p *Problem) float64 {
	c, err := p.newCoster()
	if err != nil {
		t.Fatal(err)
	}
	least, size := math.Inf(1), len(p.Units)
	for bits := range 1 << (size * p.steps()) {
		var cleanings []Cleaning
		for bit := range size * p.steps() {
			if bits>>bit&1 == 1 {
				cleanings = append(cleanings, Cleaning{bit % size, p.start(bit / size)})
			}
		}
		r, err := c.run(cleanings)
		if err != nil {
			t.Fatal(err)
		}
		if len(r.Breaches) == 0 {
			least = min(least, r.Total())
		}
	}
	return least
}

// constrain gives a train each constraint by chance.
func constrain(t *testing.T, p *Problem, random *rand.Rand) {
	sometimes := func() bool { return random.IntN(3) == 0 }
	anyUnit := func() *Unit { return &p.Units[random.IntN(len(p.Units))] }
	anyDay := func() time.Duration { return time.Duration(random.IntN(int(p.Horizon/day))) * day }
	p.AtOnce, p.After = random.IntN(3), After(random.IntN(2))
	if sometimes() {
		p.Horizon -= 11 * day
	}
	if sometimes() {
		anyUnit().Downtime = p.Step + 4*day
	}
	if sometimes() {
		anyUnit().StaysIn = true
	}
	for range random.IntN(3) {
		anyUnit().Limit = 1e-3 + 2e-3*random.Float64()
	}
	if from := anyDay(); sometimes() {
		p.Blocks = []Block{{from, from + 70*day, random.Perm(len(p.Units))[:random.IntN(2)]}}
	}
	if from := anyDay(); sometimes() {
		p.Turnarounds = []Turnaround{{From: from, To: from + 20*day, Units: random.Perm(len(p.Units))[:random.IntN(2)]}}
	}
	if sometimes() {
		p.Furnace.Outlet, p.Furnace.ThroughputPrice = 640, 0.02*float64(random.IntN(2))
		p.Furnace.MaxDuty = crudeCapacity * (640 - cost(t, p).CleanInlet + 10 + 60*random.Float64())
	}
}

func TestOptimiseMatchesExhaustiveSearch(t *testing.T) {
	// In the last three, what a cleaning does to the other units' fouling decides the answer.
	seeds := []uint64{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 55, 81, 141}
	if testing.Short() {
		seeds = seeds[1:2]
	}
	for _, seed := range seeds {
		random := rand.New(rand.NewPCG(seed, 0))
		size := 2 + random.IntN(2)
		p := randomTrain(t, random, size, 1, []float64{0, 80}[seed%2])
		p.Step = 2 * month
		p.Horizon = time.Duration(12/size) * p.Step
		if seed%3 > 0 {
			constrain(t, p, random)
		}
		want := exhaustive(t, p)
		plan, err := p.Optimise(t.Context(), Options{Seed: seed})
		var conflict *Conflict
		switch {
		case math.IsInf(want, 1) && errors.As(err, &conflict):
		case err != nil || math.IsInf(want, 1):
			t.Errorf("seed %d: the least cost is %g, and the error is %v", seed, want, err)
		case math.Abs(plan.Best.Total()-want) > 1e-6*math.Abs(want):
			t.Errorf("seed %d: cost %.2f, want %.2f", seed, plan.Best.Total(), want)
		}
	}
}

func TestOptimiseIsTheSameOnAnyNumberOfCores(t *testing.T) {
	p := randomTrain(t, rand.New(rand.NewPCG(1, 1)), 5, 10, 80)
	p.AtOnce = 1
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone := optimise(t, p)
	runtime.GOMAXPROCS(5)
	var told []float64
	tell := func(done float64) { told = append(told, done) }
	together, err := p.Optimise(t.Context(), Options{Seed: 1, Progress: tell})
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(alone.Best.Cleanings, together.Best.Cleanings) || alone.Best.Total() != together.Best.Total() {
		t.Errorf("one core plans %v, and five %v", alone.Best.Cleanings, together.Best.Cleanings)
	}
	if !slices.IsSorted(told) || told[len(told)-1] != 1 {
		t.Errorf("progress %v does not rise to 1", told)
	}
}

func TestOptimiseStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := inSeries(t, 12, steady()).Optimise(ctx, Options{Progress: func(float64) { cancel() }})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// A short plan that continues starts as a much longer one does; one that ignores the future goes slack.
func TestContinueDoesNotGoSlack(t *testing.T) {
	p := inSeries(t, 48, steady())
	first := optimise(t, p).Best.Cleanings[0]
	p.Horizon = first.At + month
	if slack := optimise(t, p).Best.Cleanings; len(slack) > 0 {
		t.Errorf("with the future ignored: %v", slack)
	}
	p.After = Continue
	if got := optimise(t, p).Best.Cleanings; len(got) != 1 || (got[0].At-first.At).Abs() > month {
		t.Errorf("got %v, want about %v", got, first)
	}
}

// What follows a turnaround is the same for every schedule, so a plan that ends with it is exact.
func TestContinueSeesATurnaroundBeyondTheHorizon(t *testing.T) {
	for _, stop := range []time.Duration{165 * day, 6 * month, 8 * month} {
		p := inSeries(t, 1, steady())
		p.Horizon, p.Turnarounds = stop, []Turnaround{{From: stop, To: stop + month}}
		want := optimise(t, p).Best.Cleanings
		p.Horizon, p.After = 5*month, Continue
		if got := optimise(t, p).Best.Cleanings; !slices.Equal(got, want) {
			t.Errorf("turnaround on day %s: got %v, want %v", days(stop), got, want)
		}
	}
}

func TestOverdueUnitsGoFirst(t *testing.T) {
	late := steady()
	late.Start.Rf, late.Limit, late.Cost = 2e-3, 1.5e-3, 1e7
	p := inSeries(t, 6, late, late)
	p.AtOnce, p.Blocks = 1, []Block{{From: 0, To: 20 * day}}
	best := optimise(t, p).Best
	if c := best.Cleanings; len(c) != 2 || c[0].At != month || c[1].At != 2*month || len(best.Overdue) != 2 {
		t.Errorf("cleanings %v, overdue %v", c, best.Overdue)
	}
}

func TestFixedIntervalIsRegularAndStaggered(t *testing.T) {
	p := inSeries(t, 24, steady(), steady(), steady())
	p.AtOnce = 1
	plan := optimise(t, p)
	for u, steps := range p.schedule(plan.Fixed.Cleanings) {
		every := int(plan.Interval / p.Step)
		if len(steps) == 0 || steps[0] > every || steps[len(steps)-1]+every < p.steps() {
			t.Fatalf("unit %d misses a turn: %v", u, steps)
		}
		for i := range steps[1:] {
			if p.start(steps[i+1]-steps[i]) != plan.Interval {
				t.Errorf("unit %d is cleaned at %v, not every %s days", u, steps, days(plan.Interval))
			}
		}
	}
	if again := cost(t, p, plan.Fixed.Cleanings...); len(again.Breaches) > 0 || again.Total() < plan.Best.Total() {
		t.Errorf("breaches %v; it costs %g, and the best %g", again.Breaches, again.Total(), plan.Best.Total())
	}
}

func TestConflictsNameTheirCause(t *testing.T) {
	for _, c := range []struct {
		cause  Cause
		units  []string
		change func(p *Problem)
	}{
		{StaysIn, []string{"E2"}, func(p *Problem) { p.Units[1].Limit, p.Units[1].StaysIn = 3e-4, true }},
		{OverLimit, []string{"E1"}, func(p *Problem) { p.Units[0].Limit = 5e-5 }},
		{Blocked, []string{"E1"}, func(p *Problem) {
			p.Units[0].Limit, p.Blocks = 3e-4, []Block{{From: month, To: 5 * month}}
		}},
		{TooManyOut, []string{"E1", "E2"}, func(p *Problem) {
			p.Units[0].Limit, p.Units[1].Limit, p.AtOnce = 1e-4, 1e-4, 1
		}},
		{OverDuty, nil, func(p *Problem) { p.Furnace.Outlet, p.Furnace.MaxDuty = 640, 1e6 }},
	} {
		p := inSeries(t, 6, steady(), steady())
		c.change(p)
		_, err := p.Optimise(t.Context(), Options{})
		var conflict *Conflict
		if !errors.As(err, &conflict) || conflict.Cause != c.cause || !slices.Equal(conflict.Units, c.units) {
			t.Errorf("got %#v, want cause %d and units %v", err, c.cause, c.units)
		}
	}
}

// BenchmarkFortyUnits plans a simulated train over four years of 30-day steps, with fouling that follows the inlets.
func BenchmarkFortyUnits(b *testing.B) {
	p := randomTrain(b, rand.New(rand.NewPCG(1, 40)), 40, 49, 150)
	p.Horizon, p.AtOnce, p.After = 1461*day, 3, Continue
	for b.Loop() {
		plan := optimise(b, p)
		b.ReportMetric(100*(1-plan.Best.Total()/plan.Never.Total()), "%saved")
		b.ReportMetric(100*(1-plan.Best.Total()/plan.Fixed.Total()), "%below-fixed")
	}
}
