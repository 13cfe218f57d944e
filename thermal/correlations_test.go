package thermal

import (
	"testing"

	"github.com/foulcast/foulcast/thermal/internal/approx"
)

// Expected values are worked by hand from the published equations.
func TestCorrelations(t *testing.T) {
	approx.Equal(t, "shell", ShellNusselt(1e4, 8, 2), 0.36*158.489*2*1.101905, 1e-5)
	approx.Equal(t, "turbulent", TubeNusselt(1e5, 8, 0.01, 2), 540*1.101905, 1e-5)
	approx.Equal(t, "laminar", TubeNusselt(1000, 100, 0.01, 1), 18.6, 1e-12)
	approx.Equal(t, "fully developed", TubeNusselt(10, 1, 0.001, 1), 3.66, 0)
	approx.Equal(t, "laminar f", FanningFriction(1600), 0.01, 1e-12)
	approx.Equal(t, "turbulent f", FanningFriction(1e5), 0.0035+0.264*0.00794328, 1e-6)
	// Poiseuille flow has a shear of 8·μ·u/d; here μ is 0.01 Pa·s and d is 0.02 m.
	approx.Equal(t, "laminar shear", WallShear(900, 900, 0.5), 8*0.01*0.5/0.02, 1e-12)
	approx.Equal(t, "shear at rest", WallShear(0, 900, 0), 0, 0)
}

func TestNoStepBetweenRegimes(t *testing.T) {
	for re := 1000.0; re < 2e4; re *= 1.001 {
		approx.Equal(t, "next f", FanningFriction(re*1.001), FanningFriction(re), 2e-3)
		approx.Equal(t, "next Nu", TubeNusselt(re*1.001, 20, 0.003, 1.5), TubeNusselt(re, 20, 0.003, 1.5), 5e-3)
	}
}

func TestRanges(t *testing.T) {
	for _, c := range []struct {
		re, pr      float64
		shell, tube bool
	}{
		{0, 5, false, false}, {500, 5, false, true}, {5000, 5, true, false}, {5e4, 5, true, true},
		{5e4, 0.01, true, false}, {5e4, 2e4, true, false}, {2e6, 5, false, true},
	} {
		if shellInRange(c.re, c.pr) != c.shell || tubeInRange(c.re, c.pr) != c.tube {
			t.Errorf("want %+v", c)
		}
	}
}
