package planner

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/foulcast/foulcast/models/preheat/internal/network"
)

// exchanger is counter-current. It fouls at rate, towards asymptote if that is set,
// and e times as fast for every kelvinsPerE by which its cold inlet is above 400 K, if that is set.
type exchanger struct{ area, cleanU, rate, asymptote, kelvinsPerE float64 }

func (e exchanger) Conductance(rf float64, in network.Inlets) float64 {
	small, large := min(in.HotCapacity, in.ColdCapacity), max(in.HotCapacity, in.ColdCapacity)
	ratio, ntu := small/large, e.area/(1/e.cleanU+rf)/small
	decay := math.Exp(-ntu * (1 - ratio))
	return small * (1 - decay) / (1 - ratio*decay)
}

func (e exchanger) Grow(s State, in network.Inlets, d time.Duration) State {
	growth := e.rate * d.Seconds()
	if e.kelvinsPerE != 0 {
		growth *= math.Exp((in.Cold - 400) / e.kelvinsPerE)
	}
	if e.asymptote > 0 {
		return State{Rf: e.asymptote - (e.asymptote-s.Rf)*math.Exp(-growth/e.asymptote)}
	}
	return State{Rf: s.Rf + growth}
}

func (exchanger) Restart(State) State { return State{} }

const (
	crudeFlow     = 100.0 // kg/s
	crudeCapacity = 2300 * crudeFlow
	month         = 30 * day
)

func hot(u int) network.Item  { return network.Item{Kind: network.HotSide, Unit: u} }
func cold(u int) network.Item { return network.Item{Kind: network.ColdSide, Unit: u} }

// join makes a problem of units and streams, the first of which goes to the furnace.
func join(t testing.TB, units []Unit, streams []network.Stream, steps int) *Problem {
	p := &Problem{Units: units, Step: month, Horizon: time.Duration(steps) * month, After: Ignore}
	p.Furnace = Furnace{Efficiency: 0.8, FuelPrice: 8e-9, Flow: crudeFlow}
	var names []string
	for u := range units {
		units[u].Name = fmt.Sprint("E", u+1)
		names = append(names, units[u].Name)
	}
	var err error
	if p.Network, err = network.New(names, streams, 0); err != nil {
		t.Fatal(err)
	}
	return p
}

// inSeries passes the crude, from 400 K, through units that each have a hot stream at 550 K.
func inSeries(t testing.TB, steps int, units ...Unit) *Problem {
	streams := []network.Stream{{Inlet: 400, Capacity: crudeCapacity}}
	for u := range units {
		streams[0].Path = append(streams[0].Path, cold(u))
		streams = append(streams, network.Stream{Inlet: 550, Capacity: 120e3, Path: []network.Item{hot(u)}})
	}
	return join(t, units, streams, steps)
}

// steady gains 1e-4 m²K/W a month.
func steady() Unit {
	model := exchanger{area: 300, cleanU: 500, rate: 1e-4 / month.Seconds()}
	return Unit{Model: model, Cost: 10_000, Downtime: 6 * day}
}

// randomTrain has a split, a drop, and hot streams that pass two units against the crude.
func randomTrain(t testing.TB, random *rand.Rand, size, steps int, kelvinsPerE float64) *Problem {
	between := func(low, high float64) float64 { return low + (high-low)*random.Float64() }
	units := make([]Unit, size)
	crude := network.Stream{Inlet: 320, Capacity: crudeCapacity}
	for u := range units {
		model := exchanger{between(150, 400), between(380, 560), between(1e-4, 8e-4) / month.Seconds(), 0, kelvinsPerE}
		if random.IntN(2) == 0 {
			model.asymptote = between(1e-3, 4e-3)
		}
		units[u] = Unit{Model: model, Cost: between(5e3, 3e4), Downtime: time.Duration(2+random.IntN(6)) * day}
		units[u].Start.Rf = between(0, 1e-3)
		crude.Path = append(crude.Path, cold(u))
	}
	if at := random.IntN(size); at+1 < size {
		branches := []network.Branch{
			{Share: 0.45, Path: []network.Item{cold(at)}},
			{Share: 0.55, Path: []network.Item{cold(at + 1)}},
		}
		crude.Path[at] = network.Item{Kind: network.Drop, Drop: 5}
		crude.Path[at+1] = network.Item{Kind: network.Split, Branches: branches}
	}
	streams := []network.Stream{crude}
	for u := size - 1; u >= size/3; u-- {
		inlet := 450 + 170*float64(u+1)/float64(size)
		stream := network.Stream{Inlet: inlet, Capacity: between(60e3, 160e3), Path: []network.Item{hot(u)}}
		if second := size - 1 - u; second < size/3 {
			stream.Path = append(stream.Path, hot(second))
		}
		streams = append(streams, stream)
	}
	return join(t, units, streams, steps)
}

func cost(t testing.TB, p *Problem, cleanings ...Cleaning) *Outcome {
	t.Helper()
	outcome, err := p.Cost(cleanings)
	if err != nil {
		t.Fatal(err)
	}
	return outcome
}

func optimise(t testing.TB, p *Problem) *Plan {
	t.Helper()
	plan, err := p.Optimise(t.Context(), Options{Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s = %.8g, want %.8g", what, got, want)
	}
}
