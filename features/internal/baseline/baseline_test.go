package baseline_test

import (
	"math"
	"slices"
	"testing"

	"github.com/foulcast/foulcast/features/internal/baseline"
	"github.com/foulcast/foulcast/features/internal/readings"
	"github.com/foulcast/foulcast/features/internal/rig"
	"github.com/foulcast/foulcast/features/internal/screen"
)

func TestOnlyALearnedBaselineFollowsTheFlow(t *testing.T) {
	// A clean exchanger whose flow changes every two days.
	at := func(hour int) rig.Row {
		flow := 8 + float64(hour/48*3%5)
		return rig.At(flow, 4e-4+8e-4*math.Pow(flow/10, -0.7))
	}
	swing := func(text string) float64 {
		log, resistance := measured(rig.Hourly(t, text, 2000, at))
		rf, _ := baseline.Fouling(log, baseline.For(log.Exchanger, baseline.Learn(log, resistance)), resistance)
		return slices.Max(rf) - slices.Min(rf)
	}
	whole := 8e-4 * (math.Pow(0.8, -0.7) - math.Pow(1.2, -0.7))
	if got := swing(rig.Balanced + `u_clean = "800 W/m2K"`); !(math.Abs(got/whole-1) < 1e-6) {
		t.Errorf("with a fixed clean U, Rf swings by %g, want %g", got, whole)
	}
	if got := swing(rig.Balanced); !(got < whole/50) {
		t.Errorf("with a learned clean U, Rf still swings by %g of %g", got, whole)
	}
}

func measured(l readings.Log) (readings.Log, []float64) {
	return screen.Measure(l, l, screen.Balance{})
}

// The inlets never move, so the outlets follow only the flow and the deposit, which goes without a stop.
func TestACleaningInServiceTeachesTheFilmsNothing(t *testing.T) {
	const cycle, perHour = 1000, 4e-7
	log, resistance := measured(rig.Hourly(t, rig.Balanced, 4*cycle, func(hour int) rig.Row {
		flow := 10 * (1 + 0.2*math.Sin(float64(hour)/12))
		return rig.At(flow, 5e-4+5e-4*math.Pow(flow/10, -0.7)+perHour*float64(hour%cycle))
	}))
	rf, _ := baseline.Fouling(log, baseline.For(log.Exchanger, baseline.Learn(log, resistance)), resistance)
	if got, want := rf[2*cycle-1]-rf[cycle], perHour*(cycle-1); !(math.Abs(got/want-1) < 0.03) {
		t.Errorf("Rf grows by %g in a cycle, want %g", got, want)
	}
}
