package preheat

import (
	"math"
	"testing"

	"github.com/foulcast/foulcast/models/forecast"
	"github.com/foulcast/foulcast/models/preheat/internal/network"
	"github.com/foulcast/foulcast/models/preheat/internal/planner"
)

func TestGrowthFollowsTheInlets(t *testing.T) {
	// Ebert and Panchal's deposition, at 68 kJ/mol.
	rate := func(hot, cold float64) float64 { return 500 * math.Exp(-68e3/8.314/(0.3*hot+0.7*cold)) }
	f := &forecasted{today: network.Inlets{Hot: 560, Cold: 480}}
	for k := range f.courses {
		r := rate(560+inletSpacing*float64(k/gridSide-1), 480+inletSpacing*float64(k%gridSide-1))
		f.courses[k] = forecast.Course{
			Days: []float64{0, 100}, Present: []float64{1e-3, 1e-3 + 100*r}, Later: []float64{1e-4, 1e-4 + 50*r},
		}
	}
	in := network.Inlets{Hot: 575, Cold: 470}
	grown := 10 * rate(in.Hot, in.Cold)
	present := f.Grow(planner.State{Rf: 1e-3}, in, 10*day)
	later := f.Grow(f.Restart(present), in, 10*day)
	if math.Abs((present.Rf-1e-3)/grown-1) > 0.02 || math.Abs((later.Rf-1e-4)/(grown/2)-1) > 0.02 {
		t.Errorf("Rf comes to %g and, after a cleaning, %g; the law adds %g and half that", present.Rf, later.Rf, grown)
	}
}

func TestHolds(t *testing.T) {
	first := []Cleaning{{Unit: "A", Day: 60}, {Unit: "B", Day: 90}}
	earlier := append([]Cleaning{{Unit: "C"}}, first...)
	for want, cases := range map[bool][][]Cleaning{
		true:  {first, {{Unit: "B", Day: 60}, {Unit: "A", Day: 90}}},
		false: {nil, first[:1], {{Unit: "A", Day: 60}, {Unit: "B", Day: 150}}, earlier},
	} {
		for _, others := range cases {
			if holds(first, others, 30) != want {
				t.Errorf("against %v, holds is not %t", others, want)
			}
		}
	}
}
