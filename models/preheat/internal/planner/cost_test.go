package planner

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/foulcast/foulcast/models/preheat/internal/network"
)

// byTheHour follows one steady unit in plain hourly steps, and returns the joules of fuel and the kilograms lost.
func byTheHour(p *Problem, cleanedOn ...time.Duration) (fuel, throughput float64) {
	unit, f := p.Units[0], p.Furnace
	inlet := func(rf float64) float64 {
		in := network.Inlets{HotCapacity: 120e3, ColdCapacity: crudeCapacity}
		return 400 + 150*unit.Model.Conductance(rf, in)/crudeCapacity
	}
	const hourly = 1e-4 / (30 * 24)
	rf, back := unit.Start.Rf, time.Duration(0)
	for at := time.Duration(0); at < p.Horizon; at += time.Hour {
		if slices.Contains(cleanedOn, at) {
			rf, back = 0, at+unit.Downtime
		}
		if len(p.Turnarounds) > 0 && p.Turnarounds[0].From <= at && at < p.Turnarounds[0].To {
			rf = 0
			continue
		}
		now := 400.0
		if at >= back {
			now, rf = inlet(rf+hourly/2), rf+hourly
		}
		fuel += 3600 * crudeCapacity * (inlet(0) - now) / f.Efficiency
		if f.MaxDuty > 0 {
			throughput += 3600 * crudeFlow * max(0, 1-f.MaxDuty/(crudeCapacity*(f.Outlet-now)))
		}
	}
	return fuel, throughput
}

func TestCostMatchesHourlySteps(t *testing.T) {
	for name, change := range map[string]func(p *Problem){
		"plain":           func(*Problem) {},
		"long downtime":   func(p *Problem) { p.Units[0].Downtime = 75 * day },
		"no downtime":     func(p *Problem) { p.Units[0].Downtime = 0 },
		"short last step": func(p *Problem) { p.Horizon = 304 * day },
		"turnaround":      func(p *Problem) { p.Turnarounds = []Turnaround{{From: 200 * day, To: 235 * day}} },
		"greatest duty": func(p *Problem) {
			p.Furnace.Outlet, p.Furnace.MaxDuty, p.Furnace.ThroughputPrice = 620, 175*crudeCapacity, 0.02
		},
	} {
		p := inSeries(t, 12, steady())
		p.Units[0].Start.Rf = 3e-4
		change(p)
		first, second := 47*day+5*time.Hour, 301*day
		got := cost(t, p, Cleaning{0, second}, Cleaning{0, first})
		fuel, throughput := byTheHour(p, first, second)
		near(t, name+": fuel", got.FuelEnergy, fuel, 1e-5)
		near(t, name+": throughput", got.LostThroughput, throughput, 1e-3)
		near(t, name+": total", got.Total(), fuel*8e-9+throughput*0.02+20_000, 1e-3)
		if len(got.Breaches) > 0 || got.Samples[0].At != 0 || got.Samples[len(got.Samples)-1].At != p.Horizon {
			t.Errorf("%s: breaches %v, or samples that miss an end", name, got.Breaches)
		}
	}
}

func TestTurnaroundCleansItsUnitsAtItsPrice(t *testing.T) {
	p := inSeries(t, 4, steady(), steady())
	p.Units[0].StaysIn = true
	p.Turnarounds = []Turnaround{{From: month, To: 2 * month, Units: []int{0}, Cost: 700}}
	got := cost(t, p)
	last := got.Samples[len(got.Samples)-1]
	near(t, "Rf of the cleaned unit", last.Rf[0], 2e-4, 1e-9)
	near(t, "Rf of the other", last.Rf[1], 3e-4, 1e-9)
	near(t, "its own price", got.CleaningCost, 700, 0)
	p.Turnarounds[0].UsualCost = true
	near(t, "the usual price", cost(t, p).CleaningCost, 10_000, 0)
}

func TestCostReportsBreaches(t *testing.T) {
	p := inSeries(t, 12, steady(), steady(), steady(), steady())
	p.AtOnce, p.Units[1].StaysIn, p.Units[2].Limit = 1, true, 2.4e-4
	p.Units[3].Start.Rf, p.Units[3].Limit = 5e-3, 4e-3
	p.Blocks = []Block{{From: 100 * day, To: 110 * day, Units: []int{0}}}
	got := cost(t, p, Cleaning{0, 95 * day}, Cleaning{0, 200 * day}, Cleaning{0, 203 * day},
		Cleaning{1, 250 * day}, Cleaning{3, 255 * day})
	var texts []string
	for _, b := range got.Breaches {
		texts = append(texts, b.Text)
	}
	want := []string{
		"E4 starts past its limit, and is not cleaned at its first chance, on day 0",
		"E3 passes its limit on day 72",
		"E1 is cleaned on day 95, which keeps it out in a blocked period",
		"E1 is cleaned on day 203, while it is still out for its last cleaning",
		"E2 is cleaned on day 250, but cannot be taken out",
		"E2 and E4 are out together on day 255, and at_once is 1",
	}
	if !slices.Equal(texts, want) {
		t.Errorf("got\n%s", strings.Join(texts, "\n"))
	}
}

// Cleaning the first unit warms the crude that enters the second, which then fouls faster.
func TestCleaningOneUnitChangesTheFoulingOfAnother(t *testing.T) {
	const rate, kelvinsPerE = 2e-11, 15
	upstream, downstream := steady(), steady()
	upstream.Model, upstream.Start.Rf, upstream.Downtime = exchanger{area: 300, cleanU: 500}, 3e-3, 0
	downstream.Model = exchanger{area: 300, cleanU: 500, rate: rate, kelvinsPerE: kelvinsPerE}
	p := inSeries(t, 6, upstream, downstream)
	monthly := func(upstreamRf float64) float64 {
		in := network.Inlets{HotCapacity: 120e3, ColdCapacity: crudeCapacity}
		rise := 150 * upstream.Model.Conductance(upstreamRf, in) / crudeCapacity
		return rate * month.Seconds() * math.Exp(rise/kelvinsPerE)
	}
	finalRf := func(o *Outcome) float64 { return o.Samples[len(o.Samples)-1].Rf[1] }
	near(t, "left dirty", finalRf(cost(t, p)), 6*monthly(3e-3), 1e-9)
	near(t, "cleaned", finalRf(cost(t, p, Cleaning{0, 2 * month})), 2*monthly(3e-3)+4*monthly(0), 1e-9)
}

// On its best cycle a unit's cost grows evenly with the horizon, wherever in the cycle that falls.
func TestLeftoverEvensOutTheHorizon(t *testing.T) {
	p := inSeries(t, 1, steady())
	cycle, usual := time.Duration(0), math.Inf(1)
	for run := 100 * day; run < 700*day; run += 2 * day {
		p.Horizon = run + 6*day
		fuel, _ := byTheHour(p, run)
		if daily := (fuel*8e-9 + 10_000) / float64(p.Horizon/day); daily < usual {
			cycle, usual = p.Horizon, daily
		}
	}
	p.After = Continue
	for _, horizon := range []time.Duration{cycle / 3, cycle - 10*day, cycle - 2*day, cycle * 3 / 2} {
		p.Horizon = horizon
		var cleanings []Cleaning
		if horizon > cycle-6*day {
			cleanings = []Cleaning{{0, cycle - 6*day}}
		}
		near(t, "total at day "+days(horizon), cost(t, p, cleanings...).Total(), usual*horizon.Hours()/24, 0.005)
	}
}

func TestBadProblemsAreRefused(t *testing.T) {
	for want, change := range map[string]func(p *Problem){
		"401 steps, and at most 400": func(p *Problem) { p.Step, p.Horizon = day, 400*day+1 },
		"65 units, and at most 64":   func(p *Problem) { *p = *inSeries(t, 2, slices.Repeat(p.Units, 65)...) },
		"the step must be above 0":   func(p *Problem) { p.Step = 0 },
		"needs its outlet":           func(p *Problem) { p.Furnace.MaxDuty = 1e7 },
		"E1: its cost":               func(p *Problem) { p.Units[0].Cost = math.NaN() },
		"day 45, outside the plan":   func(p *Problem) { p.Horizon = 45 * day },
	} {
		p := inSeries(t, 12, steady())
		change(p)
		if _, err := p.Cost([]Cleaning{{0, 45 * day}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
