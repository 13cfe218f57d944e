// Package network finds the temperatures of a train of exchangers. It knows nothing of time, fouling or money.
//
// Every temperature is linear in the units' duties, and a duty is the unit's conductance times the difference of its
// inlets. With the conductances given, the train is therefore one linear system with a row for each unit.
package network

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// The shares of a split may miss 1 by this much; they are then scaled to it.
const shareTolerance = 0.01

// Kind says what an item of a path is.
type Kind int

// The kinds of item.
const (
	HotSide Kind = iota
	ColdSide
	Drop
	Split
	// Stretch multiplies a temperature's distance from About by Scale. Where cp changes between two units, it keeps
	// the heat that the first gains or loses.
	Stretch
)

// Item is one thing that a stream meets.
type Item struct {
	Kind     Kind
	Unit     int      // for HotSide and ColdSide: an index into the units
	Scale    float64  // for those too: the capacity in the unit over the stream's, where cp varies along it; 0 for 1
	About    float64  // for Stretch, K
	Drop     float64  // for Drop, K
	Branches []Branch // for Split; they mix again
}

// Branch is one way through a split. With an empty path it is a bypass.
type Branch struct {
	Share float64
	Path  []Item
}

// Stream is a flow and the things that it meets, in order.
type Stream struct {
	Name     string
	Inlet    float64 // K
	Capacity float64 // m·cp, W/K; +Inf where the stream condenses or boils
	Path     []Item
}

// Inlets is what reaches a unit. Behind a split, a capacity is the branch's share of the stream's.
type Inlets struct {
	Hot, Cold                 float64 // K
	HotCapacity, ColdCapacity float64 // W/K
}

// Network is a checked train. It is safe for concurrent use.
type Network struct {
	units    []string
	sides    [][2]side // by unit, then HotSide or ColdSide
	furnace  temperature
	capacity float64
}

// side is where a stream enters a unit.
type side struct {
	inlet    temperature
	capacity float64
}

// temperature is base + Σ perDuty[u]·duty[u].
type temperature struct {
	base    float64
	perDuty []float64
}

func (t temperature) at(duties []float64) float64 {
	sum := t.base
	for u, duty := range duties {
		sum += t.perDuty[u] * duty
	}
	return sum
}

// New joins the named units by the streams. The furnace heats streams[furnace] at the end of its path.
func New(units []string, streams []Stream, furnace int) (*Network, error) {
	if furnace < 0 || furnace >= len(streams) {
		return nil, fmt.Errorf("the furnace heats none of the %d streams", len(streams))
	}
	n := &Network{units: units, sides: make([][2]side, len(units)), capacity: streams[furnace].Capacity}
	if math.IsInf(n.capacity, 0) {
		return nil, fmt.Errorf("stream %q goes to the furnace, so it needs a flow and a cp", streams[furnace].Name)
	}
	for i, stream := range streams {
		if !(stream.Capacity > 0) || !finite(stream.Inlet) {
			return nil, fmt.Errorf("stream %q needs an inlet temperature, and a flow and a cp above 0", stream.Name)
		}
		inlet := temperature{stream.Inlet, make([]float64, len(units))}
		outlet, err := n.follow(stream.Path, inlet, stream.Capacity)
		if err != nil {
			return nil, fmt.Errorf("stream %q: %w", stream.Name, err)
		}
		if i == furnace {
			n.furnace = outlet
		}
	}
	for u, sides := range n.sides {
		for kind, side := range sides {
			if side.capacity == 0 {
				return nil, fmt.Errorf("no stream passes the %s side of %s: put it on one hot path and one cold",
					sideNames[kind], units[u])
			}
		}
	}
	return n, nil
}

var sideNames = [2]string{HotSide: "hot", ColdSide: "cold"}

// follow records the inlet of every unit on a path, and returns the temperature at its end.
func (n *Network) follow(path []Item, t temperature, capacity float64) (temperature, error) {
	for _, item := range path {
		var err error
		switch item.Kind {
		case Drop:
			t.base -= item.Drop
		case Stretch:
			t.base = item.About + item.Scale*(t.base-item.About)
			t.perDuty = floats.ScaleTo(make([]float64, len(t.perDuty)), item.Scale, t.perDuty)
		case Split:
			t, err = n.split(item.Branches, t, capacity)
		default:
			t, err = n.pass(item, t, capacity)
		}
		if err != nil {
			return t, err
		}
	}
	return t, nil
}

func (n *Network) pass(item Item, t temperature, capacity float64) (temperature, error) {
	if item.Unit < 0 || item.Unit >= len(n.units) {
		return t, fmt.Errorf("its path holds unit %d of %d", item.Unit+1, len(n.units))
	}
	entry := &n.sides[item.Unit][item.Kind]
	if entry.capacity != 0 {
		return t, fmt.Errorf("the %s side of %s is passed twice: put it on one hot path and one cold",
			sideNames[item.Kind], n.units[item.Unit])
	}
	if item.Scale > 0 {
		capacity *= item.Scale
	}
	*entry = side{t, capacity}
	t.perDuty = slices.Clone(t.perDuty)
	if item.Kind == HotSide {
		t.perDuty[item.Unit] -= 1 / capacity
	} else {
		t.perDuty[item.Unit] += 1 / capacity
	}
	return t, nil
}

func (n *Network) split(branches []Branch, t temperature, capacity float64) (temperature, error) {
	total := 0.0
	for _, branch := range branches {
		if !(branch.Share > 0) {
			return t, fmt.Errorf("a share of a split is %g: each must be above 0", branch.Share)
		}
		total += branch.Share
	}
	if math.Abs(total-1) > shareTolerance {
		return t, fmt.Errorf("the shares of a split add to %g: they must add to 1", total)
	}
	mixed := temperature{perDuty: make([]float64, len(n.units))}
	for _, branch := range branches {
		share := branch.Share / total
		outlet, err := n.follow(branch.Path, t, share*capacity)
		if err != nil {
			return t, err
		}
		mixed.base += share * outlet.base
		for u, slope := range outlet.perDuty {
			mixed.perDuty[u] += share * slope
		}
	}
	return mixed, nil
}

// Units returns the number of units.
func (n *Network) Units() int { return len(n.units) }

// FurnaceCapacity returns m·cp of the stream that the furnace heats, in W/K.
func (n *Network) FurnaceCapacity() float64 { return n.capacity }

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
