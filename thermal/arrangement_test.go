package thermal

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/foulcast/foulcast/thermal/internal/approx"
)

var (
	counter   = Arrangement{}
	cocurrent = Arrangement{Cocurrent: true}
	oneShell  = Arrangement{TubePasses: 2}
	twoShells = Arrangement{Shells: 2, TubePasses: 4}
	every     = []Arrangement{counter, cocurrent, oneShell, twoShells, {Shells: 5, TubePasses: 2}, {Shells: 3, TubePasses: 1}}
)

func celsius(hotIn, hotOut, coldIn, coldOut float64) Terminals {
	return Terminals{hotIn + 273.15, hotOut + 273.15, coldIn + 273.15, coldOut + 273.15}
}

// Expected values are from Bowman, Mueller and Nagle's formulas in P and R.
func TestMeanDifference(t *testing.T) {
	for _, c := range []struct {
		name    string
		a       Arrangement
		t       Terminals
		lmtd, f float64
	}{
		{"ends equal but for rounding", oneShell, celsius(130.1, 110.2, 15.3, 35.2), 94.9, 0.992628},
		{"R = 1", oneShell, celsius(100, 60, 30, 70), 30, 0.534852},
		{"R = 1, two shells", twoShells, celsius(100, 60, 30, 70), 30, 0.920937},
		{"R near 1, two shells", twoShells, celsius(100, 60, 30, 70+1e-12), 30, 0.920937},
		{"counter-current", counter, celsius(100, 60, 30, 50), 20 / math.Log(50.0/30), 1},
		{"co-current", cocurrent, celsius(100, 60, 30, 50), 60 / math.Log(7), 1},
		{"condensing", oneShell, celsius(100, 100, 20, 60), 40 / math.Ln2, 1},
		{"boiling", twoShells, celsius(100, 60, 20, 20), 40 / math.Ln2, 1},
	} {
		lmtd, f, err := c.a.MeanDifference(c.t)
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
		}
		approx.Equal(t, c.name+": LMTD", lmtd, c.lmtd, 1e-12)
		approx.Equal(t, c.name+": F", f, c.f, 1e-6)
	}
}

func TestCrossGivesNoNumber(t *testing.T) {
	for _, c := range []struct {
		a Arrangement
		t Terminals
	}{
		{counter, celsius(100, 20, 30, 60)},
		{counter, celsius(100, 30, 30, 60)},
		{counter, celsius(20, 10, 30, 60)},
		{cocurrent, celsius(100, 60, 30, 70)},
		{oneShell, celsius(100, 50, 30, 80)},
		{twoShells, celsius(100, 35, 30, 95)},
	} {
		if _, f, err := c.a.MeanDifference(c.t); !errors.Is(err, ErrCross) || !math.IsNaN(f) {
			t.Errorf("%+v %+v: F = %g, error %v", c.a, c.t, f, err)
		}
	}
}

// The logarithmic and arithmetic means differ only in the second order.
func TestLMTDNearEqualEnds(t *testing.T) {
	for _, gap := range []float64{0, 1e-14, -1e-12, 1e-9, -1e-6} {
		got, _ := LMTD(30+gap, 30)
		approx.Equal(t, fmt.Sprint("gap ", gap), got, 30+gap/2, 1e-15)
	}
}

func TestEffectiveness(t *testing.T) {
	for _, gap := range []float64{0, 1e-15, 1e-12} {
		approx.Equal(t, "two shells, cr 1", twoShells.Effectiveness(2, 1-gap), 0.63264, 1e-5)
		approx.Equal(t, "counter-current, cr 1", counter.Effectiveness(2, 1-gap), 2.0/3, 1e-11)
		for _, a := range every {
			approx.Equal(t, fmt.Sprint(a, " cr 0"), a.Effectiveness(2, gap), 1-math.Exp(-2), 1e-11)
			approx.Equal(t, fmt.Sprint(a, " endless"), a.Effectiveness(math.Inf(1), gap), 1, 1e-11)
			approx.Equal(t, fmt.Sprint(a, " tiny"), a.Effectiveness(1e-13, 1-gap), 1e-13, 1e-11)
		}
	}
	// The exchanger of Zubair et al. (2000), with NTU 0.86586 in each shell.
	approx.Equal(t, "three shells", Arrangement{Shells: 3, TubePasses: 2}.Effectiveness(3*0.86586, 0.60354), 0.80213, 1e-5)
}

func TestDuty(t *testing.T) {
	inf := math.Inf(1)
	approx.Equal(t, "balanced", counter.Duty(2500, 2e4, 2e4, 363.15, 273.15), 200e3, 1e-12)
	approx.Equal(t, "condensing", oneShell.Duty(1000, inf, 1000, 400, 300), 1e5*(1-1/math.E), 1e-12)
	approx.Equal(t, "both isothermal", oneShell.Duty(1000, inf, inf, 400, 300), 1e5, 0)
	approx.Equal(t, "no flow", oneShell.Duty(1000, 0, 0, 400, 300), 0, 0)
	approx.Equal(t, "no area", twoShells.Duty(0, 1000, 500, 400, 300), 0, 0)
}

func TestBothMethodsGiveTheSameDuty(t *testing.T) {
	const hot, hotIn, coldIn = 1000.0, 500.0, 300.0
	for _, a := range every {
		for _, cold := range []float64{400, 999.9999999, 1000, 1000.001, 3000, math.Inf(1)} {
			for _, ua := range []float64{10, 700, 2500} {
				q := a.Duty(ua, hot, cold, hotIn, coldIn)
				lmtd, f, _ := a.MeanDifference(Terminals{hotIn, hotIn - q/hot, coldIn, coldIn + q/cold})
				approx.Equal(t, fmt.Sprint(a, cold, ua), ua*f*lmtd, q, 1e-10)
			}
		}
	}
}
