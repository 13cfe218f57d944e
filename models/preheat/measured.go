package preheat

import (
	"maps"
	"math"
	"slices"

	"github.com/foulcast/foulcast/features"
)

// past returns the furnace inlet of each day, from the outlets of the last units before it.
func (t *Train) past() (trace Trace) {
	// byDay has, for each day that ends so many days before day 0, the steps of each unit.
	byDay := map[int]map[int][]features.Point{}
	for u, f := range t.fitted {
		if f.History == nil {
			continue
		}
		for _, s := range f.History.Steps(f.History.StepWidth()) {
			ago := int(t.losses.Now.Sub(s.Time) / day)
			if byDay[ago] == nil {
				byDay[ago] = map[int][]features.Point{}
			}
			byDay[ago][u] = append(byDay[ago][u], s.Point)
		}
	}
	if len(byDay) == 0 {
		return trace
	}
	stream := t.plant.Furnace.Stream
	for ago := slices.Max(slices.Collect(maps.Keys(byDay))); ago >= 0; ago-- {
		kelvin := follow(t.plant.Streams[stream].Path, math.NaN(), func(u int) float64 {
			if byDay[ago][u] == nil {
				return math.NaN()
			}
			mean := features.Mean(byDay[ago][u])
			return t.sideOf(&mean, u, stream).Outlet
		})
		trace.Days, trace.Kelvin = append(trace.Days, float64(-ago)), append(trace.Kelvin, kelvin)
	}
	if !slices.ContainsFunc(trace.Kelvin, func(v float64) bool { return !math.IsNaN(v) }) {
		return Trace{}
	}
	return trace
}

// follow returns the temperature at the end of a path, given each unit's outlet.
func follow(path []features.PathStep, kelvin float64, outlet func(unit int) float64) float64 {
	for _, step := range path {
		switch {
		case step.Unit >= 0:
			kelvin = outlet(step.Unit)
		case step.Branches == nil:
			kelvin -= step.Drop
		default:
			mixed := 0.0
			for b, branch := range step.Branches {
				mixed += step.Shares[b] * follow(branch, kelvin, outlet)
			}
			kelvin = mixed
		}
	}
	return kelvin
}

// compareInlets holds the solved furnace inlet to the last day's readings.
func (t *Train) compareInlets() {
	// Thermometers and ratings that are sound agree within this many kelvin.
	const tolerance = 2.0
	l := &t.losses
	if t.measured = t.past(); t.measured.Kelvin == nil {
		return
	}
	l.MeasuredInlet = t.measured.Kelvin[len(t.measured.Kelvin)-1]
	if math.IsNaN(l.MeasuredInlet) {
		t.notef("the last day has no valid reading of the furnace inlet, so the solved one is not checked")
		return
	}
	lastDay, err := t.operate(day)
	if err != nil {
		return
	}
	solved, err := lastDay.solve(t.rfToday())
	if err != nil {
		return
	}
	missed, moved := solved.FurnaceInlet-l.MeasuredInlet, l.Inlet-l.MeasuredInlet
	switch {
	case math.Abs(missed) > tolerance:
		t.notef("for the last day, the solved furnace inlet is %+.1f K off the measured one. "+
			"Check the paths, drops, shares and stream values, and whether a unit is bypassed", missed)
	case math.Abs(moved) > tolerance:
		t.notef("at the last month's mean flows and inlets, which are assumed from here on, the furnace inlet is "+
			"%+.1f K off the last day's reading; at that day's own it is %+.1f K off", moved, missed)
	}
}
