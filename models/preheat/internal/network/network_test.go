package network

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

// randomPath arranges items with drops and nested splits, some of which have a bypass.
func randomPath(random *rand.Rand, items []Item) (path []Item) {
	for len(items) > 0 {
		taken := 1 + random.IntN(len(items))
		switch random.IntN(4) {
		case 0:
			cut, share := random.IntN(taken), 0.2+0.6*random.Float64()
			path = append(path, Item{Kind: Split, Branches: []Branch{
				{share, randomPath(random, items[:cut])}, {1 - share, randomPath(random, items[cut:taken])},
			}})
		case 1:
			path, taken = append(path, Item{Kind: Drop, Drop: 5 * random.Float64()}), 0
		default:
			path, taken = append(path, items[0]), 1
		}
		items = items[taken:]
	}
	return path
}

// randomTrain has two cold streams and three hot ones, the last of them condensing, which meet in any order.
func randomTrain(t *testing.T, random *rand.Rand) (*Network, []Stream, Rating) {
	size := 1 + random.IntN(9)
	streams := make([]Stream, 5)
	for _, u := range random.Perm(size) {
		s := &streams[random.IntN(2)]
		s.Path = append(s.Path, Item{Kind: ColdSide, Unit: u})
	}
	names, effectiveness := make([]string, size), make([]float64, size)
	for _, u := range random.Perm(size) {
		s := &streams[2+random.IntN(3)]
		s.Path = append(s.Path, Item{Kind: HotSide, Unit: u})
		names[u] = fmt.Sprint("E", u)
		effectiveness[u] = max(0, random.Float64()-0.15) // some are bypassed
	}
	for i := range streams {
		streams[i] = Stream{"", 300 + 70*float64(i), 5e4 + 2e5*random.Float64(), randomPath(random, streams[i].Path)}
	}
	streams[4].Capacity = math.Inf(1)
	n, err := New(names, streams, 0)
	if err != nil {
		t.Fatal(err)
	}
	return n, streams, func(u int, in Inlets) float64 {
		return effectiveness[u] * min(in.HotCapacity, in.ColdCapacity) * (0.5 + (in.Hot+in.Cold)/2500)
	}
}

// walk passes a stream along its path with the duties given, and returns its outlet and the heat lost in drops.
func walk(path []Item, at, capacity float64, points []Point) (outlet, dropped float64) {
	for _, item := range path {
		switch item.Kind {
		case Drop:
			at, dropped = at-item.Drop, dropped+item.Drop*capacity
		case Split:
			mixed := 0.0
			for _, branch := range item.Branches {
				outlet, lost := walk(branch.Path, at, capacity*branch.Share, points)
				mixed, dropped = mixed+branch.Share*outlet, dropped+lost
			}
			at = mixed
		case HotSide:
			p := &points[item.Unit]
			p.Hot, p.HotCapacity, p.HotOutlet = at, capacity, at-p.Duty/capacity
			at = p.HotOutlet
		case ColdSide:
			p := &points[item.Unit]
			p.Cold, p.ColdCapacity, p.ColdOutlet = at, capacity, at+p.Duty/capacity
			at = p.ColdOutlet
		}
	}
	return at, dropped
}

func TestSolveMatchesSuccessiveSubstitution(t *testing.T) {
	for seed := range uint64(100) {
		n, streams, rate := randomTrain(t, rand.New(rand.NewPCG(seed, 1)))
		got, err := n.Solve(rate)
		if err != nil {
			t.Fatal(err)
		}
		want, furnace := make([]Point, n.Units()), 0.0
		for range 1500 {
			for _, s := range streams[1:] {
				walk(s.Path, s.Inlet, s.Capacity, want)
			}
			furnace, _ = walk(streams[0].Path, streams[0].Inlet, streams[0].Capacity, want)
			for u, p := range want {
				want[u].Duty += 0.2 * (rate(u, p.Inlets)*(p.Hot-p.Cold) - p.Duty)
			}
		}
		worst := math.Abs(got.FurnaceInlet - furnace)
		for u, p := range got.Units {
			q := want[u]
			misses := []float64{p.Hot - q.Hot, p.Cold - q.Cold, p.HotOutlet - q.HotOutlet, p.ColdOutlet - q.ColdOutlet}
			for _, miss := range misses {
				worst = max(worst, math.Abs(miss))
			}
		}
		if !(worst < 1e-3) {
			t.Errorf("seed %d: a temperature is %g K off", seed, worst)
		}
	}
}

// What the hot streams give up is what the cold ones gain, the furnace's among them, plus what drops lose.
func TestSolveBalancesEnergy(t *testing.T) {
	for seed := range uint64(100) {
		n, streams, rate := randomTrain(t, rand.New(rand.NewPCG(seed, 2)))
		got, err := n.Solve(rate)
		if err != nil {
			t.Fatal(err)
		}
		given := 0.0
		for _, p := range got.Units {
			if math.IsInf(p.HotCapacity, 1) {
				given += p.Duty
			} else {
				given += p.HotCapacity * (p.Hot - p.HotOutlet)
			}
		}
		gained := 0.0
		for i, s := range streams[:2] {
			outlet, dropped := walk(s.Path, s.Inlet, s.Capacity, got.Clone().Units)
			if i == 0 {
				outlet = got.FurnaceInlet
			}
			gained += s.Capacity*(outlet-s.Inlet) + dropped
		}
		if !(math.Abs(given-gained) < 1e-3) {
			t.Errorf("seed %d: %g W given, and %g W gained", seed, given, gained)
		}
	}
}

func TestResponseMatchesSolve(t *testing.T) {
	for seed := range uint64(50) {
		random := rand.New(rand.NewPCG(seed, 3))
		n, _, _ := randomTrain(t, random)
		response, conductances := n.NewResponse(), make([]float64, n.Units())
		for range 40 {
			u := random.IntN(n.Units())
			conductances[u] = max(0, random.Float64()-0.2) * n.smallerCapacity(u)
			predicted := response.Curve(u).At(conductances[u])
			response.Set(u, conductances[u])
			want, err := n.Solve(func(u int, _ Inlets) float64 { return conductances[u] })
			if err != nil {
				t.Fatal(err)
			}
			miss := math.Abs(predicted-want.FurnaceInlet) + math.Abs(response.FurnaceInlet()-want.FurnaceInlet)
			if !(miss < 1e-8) {
				t.Fatalf("seed %d: the furnace inlet is %g K off", seed, miss)
			}
		}
	}
}

func TestFaultsAreNamed(t *testing.T) {
	hot, cold := Item{Kind: HotSide}, Item{Kind: ColdSide}
	short := Item{Kind: Split, Branches: []Branch{{0.5, []Item{cold}}, {0.4, nil}}}
	for want, paths := range map[string][2][]Item{
		"no stream passes the hot side of E1": {{cold}, nil},
		"cold side of E1 is passed twice":     {{cold, cold}, {hot}},
		"shares of a split add to 0.9":        {{short}, {hot}},
		"E1 cannot be rated":                  {{cold}, {hot}},
	} {
		n, err := New([]string{"E1"}, []Stream{{"crude", 300, 1e5, paths[0]}, {"residue", 500, 1e5, paths[1]}}, 0)
		if err == nil {
			_, err = n.Solve(func(int, Inlets) float64 { return math.NaN() })
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
