package preheat

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/preheat/internal/network"
)

// An operation is the train at steady flows and stream inlets.
type operation struct {
	network *network.Network
	ratings []rating
	// points has each fitted unit's flows, properties and drivers.
	points []features.Point
	// feed is the mass flow to the furnace.
	feed   float64
	doubts []string
}

func (o *operation) solve(rf []float64) (network.Solution, error) {
	return o.network.Solve(func(u int, in network.Inlets) float64 { return o.ratings[u].Conductance(rf[u], in) })
}

// A passage is a stream's way through one fitted unit.
type passage struct {
	unit int
	// share is the unit's part of the stream's flow.
	share float64
	// measured lies in the operation's points.
	measured *features.Stream
	// cp is the description's at the unit's temperatures, and infinite where the stream condenses or boils.
	cp float64
	// scale is flow times cp in the unit, over its share of the stream's.
	scale float64
}

// operate builds the train on the plant's values and, for the rest, on the mean of each unit's latest readings.
func (t *Train) operate(span time.Duration) (operation, error) {
	o := operation{points: make([]features.Point, len(t.fitted))}
	var names []string
	for i, u := range t.plant.Units {
		if names = append(names, u.Name); u.Constants == nil {
			o.points[i] = recent(t.fitted[i].History, span)
		}
	}
	// Each stream changes the flows of the points, so all are looked at first.
	passages := make([][]passage, len(t.plant.Streams))
	for s, stream := range t.plant.Streams {
		passages[s] = t.passages(o.points, s, stream.Path, 1)
	}
	var streams []network.Stream
	for s := range t.plant.Streams {
		stream, err := t.stream(&o, s, passages[s])
		if err != nil {
			return o, err
		}
		streams = append(streams, stream)
	}
	for i, u := range t.plant.Units {
		if c := u.Constants; c != nil {
			o.ratings = append(o.ratings, counterCurrent{c.Area, c.CleanU})
		} else {
			o.ratings = append(o.ratings, &described{t.fitted[i].History.Exchanger, o.points[i]})
		}
	}
	var err error
	o.network, err = network.New(names, streams, t.plant.Furnace.Stream)
	return o, err
}

// recent is the mean operation over the span that ends with the last valid reading.
func recent(h *features.History, span time.Duration) features.Point {
	steps := h.Steps(h.StepWidth())
	var points []features.Point
	for _, s := range steps {
		if steps[len(steps)-1].Time.Sub(s.Time) < span {
			points = append(points, s.Point)
		}
	}
	return features.Mean(points)
}

// sideOf returns the side of a unit's point that a stream passes.
func (t *Train) sideOf(p *features.Point, unit, stream int) *features.Stream {
	if t.plant.Units[unit].Hot == stream {
		return &p.Hot
	}
	return &p.Cold
}

func (t *Train) passages(points []features.Point, stream int, path []features.PathStep, share float64) (all []passage) {
	for _, step := range path {
		for b, branch := range step.Branches {
			all = append(all, t.passages(points, stream, branch, share*step.Shares[b])...)
		}
		if u := step.Unit; u >= 0 && t.losses.Units[u].Fitted {
			rated := t.fitted[u].History.Exchanger.Rate(points[u], t.losses.Units[u].Rf)
			p := passage{unit: u, share: share, measured: t.sideOf(&points[u], u, stream), cp: math.Inf(1)}
			if side := t.sideOf(&rated.Point, u, stream); side.Outlet != side.Inlet {
				p.cp = math.Abs(rated.Duty / (side.Flow * (side.Outlet - side.Inlet)))
			}
			all = append(all, p)
		}
	}
	return all
}

func (p passage) saturated() bool { return math.IsInf(p.cp, 1) }

// stream completes one of the plant's streams. A fitted unit keeps its own flow and cp unless the plant gives them,
// since cp rises along a train and a flash takes some flow away.
func (t *Train) stream(o *operation, s int, passages []passage) (network.Stream, error) {
	// Meters of one flow may differ by this share before it is worth a warning.
	const meterTolerance = 0.1
	given := t.plant.Streams[s]
	stream := network.Stream{Name: given.Name, Inlet: cmp.Or(given.Inlet, t.inletOf(o.points, s, given.Path))}
	lacks := func(key, example string) error {
		return fmt.Errorf("stream %q has no %s, and no unit's readings tell it. Add %s = %q to the stream",
			given.Name, key, key, example)
	}
	flow, cp := given.Flow, given.Cp
	sensible := slices.DeleteFunc(slices.Clone(passages), passage.saturated)
	if len(sensible) > 0 {
		// What leaves the stream is best told by the last unit that carries most of it.
		slices.Reverse(sensible)
		last := slices.MaxFunc(sensible, func(a, b passage) int { return cmp.Compare(a.share, b.share) })
		flow, cp = cmp.Or(flow, last.measured.Flow/last.share), cmp.Or(cp, sensible[0].cp)
	}
	stream.Capacity = flow * cp
	switch {
	case math.IsNaN(stream.Inlet):
		return stream, lacks("inlet", "120 degC")
	case len(sensible) == 0 && len(passages) > 0:
		stream.Capacity = math.Inf(1)
	case flow == 0:
		return stream, lacks("flow", "300 t/h")
	case cp == 0:
		return stream, lacks("cp", "2300 J/kgK")
	case len(sensible) < len(passages):
		return stream, fmt.Errorf("stream %q condenses or boils in some of its units only. "+
			"Make a stream of each part", given.Name)
	}
	if s == t.plant.Furnace.Stream {
		o.feed = flow
	}

	fitted := map[int]passage{}
	for _, p := range slices.Backward(sensible) {
		name, expected := t.plant.Units[p.unit].Name, flow*p.share
		switch off := p.measured.Flow/expected - 1; {
		case given.Flow > 0:
			p.measured.Flow = expected
		case math.Abs(off) > meterTolerance:
			o.doubts = append(o.doubts, fmt.Sprintf("the flow of %q through %s is %+.0f%% off what the stream's other "+
				"units and its shares give. Unless some is drawn off, check the meters and the shares",
				given.Name, name, 100*off))
		}
		p.cp = cmp.Or(given.Cp, p.cp)
		p.scale = p.measured.Flow * p.cp / (expected * cp)
		fitted[p.unit] = p
	}
	stream.Path, _ = t.items(s, given.Path, fitted, 0)
	return stream, nil
}

// inletOf returns the temperature at the start of a path, from the first unit on it, or NaN.
func (t *Train) inletOf(points []features.Point, stream int, path []features.PathStep) float64 {
	if len(path) == 0 {
		return math.NaN()
	}
	switch first := path[0]; {
	case first.Unit >= 0 && t.losses.Units[first.Unit].Fitted:
		return t.sideOf(&points[first.Unit], first.Unit, stream).Inlet
	case first.Unit < 0 && first.Branches == nil:
		return t.inletOf(points, stream, path[1:]) + first.Drop
	}
	var sum, count float64
	for _, branch := range path[0].Branches {
		if inlet := t.inletOf(points, stream, branch); !math.IsNaN(inlet) {
			sum, count = sum+inlet, count+1
		}
	}
	return sum / count
}

// items turns a path into the network's. cp is that of the last fitted unit before it, or 0, and then after it.
func (t *Train) items(
	stream int, path []features.PathStep, fitted map[int]passage, cp float64,
) (items []network.Item, cpAfter float64) {
	for _, step := range path {
		item := network.Item{Kind: network.Drop, Drop: step.Drop}
		if step.Unit >= 0 {
			item = network.Item{Kind: network.ColdSide, Unit: step.Unit}
			if t.plant.Units[step.Unit].Hot == stream {
				item.Kind = network.HotSide
			}
		}
		if p, ok := fitted[step.Unit]; ok {
			if cp > 0 {
				items = append(items, network.Item{Kind: network.Stretch, About: p.measured.Inlet, Scale: cp / p.cp})
			}
			item.Scale, cp = p.scale, p.cp
		}
		var mixed, known float64
		for b, branch := range step.Branches {
			inner, after := t.items(stream, branch, fitted, cp)
			item.Kind = network.Split
			item.Branches = append(item.Branches, network.Branch{Share: step.Shares[b], Path: inner})
			if after > 0 {
				mixed, known = mixed+step.Shares[b]*after, known+step.Shares[b]
			}
		}
		if known > 0 {
			cp = mixed / known
		}
		items = append(items, item)
	}
	return items, cp
}
