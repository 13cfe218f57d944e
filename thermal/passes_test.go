package thermal

import (
	"math"
	"slices"
	"testing"
)

// The values are from the exact solution of the three differential equations.
func TestRoetzelSpang(t *testing.T) {
	for _, c := range [][5]float64{
		{0.5, 0.5, 0.9, 0.476992096, 0.305502073},
		{0.8, 0.3, 0.6, 0.560991204, 0.469584589},
		{0.2, 1.1, 1.7, 0.370322571, 0.101628778},
	} {
		if h := (Arrangement{TubePasses: 2}).Headers(c[:2], c[2]); !(math.Abs(h[1]-c[3])+math.Abs(h[0]-c[4]) < 2e-9) {
			t.Errorf("%v: got %v", c, h)
		}
		// Two idle passes change nothing.
		if h := (Arrangement{TubePasses: 4}).Headers([]float64{c[0], 0, 0, c[1]}, c[2]); !(math.Abs(h[3]-c[3])+math.Abs(h[0]-c[4]) < 1e-7) {
			t.Errorf("%v as four passes: got %v", c, h)
		}
	}
}

func TestEqualPassesMatchEffectiveness(t *testing.T) {
	for _, a := range []Arrangement{{1, 1, false}, {3, 1, false}, {1, 1, true}, {2, 1, true}, {1, 2, false}, {3, 2, false}, {2, 4, false}, {1, 8, false}} {
		for _, ntu := range []float64{1e-3, 1, 3, 50, 5000} {
			for _, r := range []float64{0, 0.4, 1, 2.5, 1000} {
				n := a.Shells * a.TubePasses
				got, want := a.Headers(slices.Repeat([]float64{ntu / float64(n)}, n), r)[n-1], a.Effectiveness(ntu, r)
				if r > 1 {
					want = a.Effectiveness(ntu*r, 1/r) / r
				}
				tolerance := 1e-8
				if a.TubePasses > 2 {
					// Effectiveness rates these as two passes, which is near only at a small NTU.
					if tolerance = 0.01; ntu > 1 {
						continue
					}
				}
				if !(math.Abs(got/want-1) < tolerance) {
					t.Errorf("%+v at NTU %g, R %g: got %v, want %v", a, ntu, r, got, want)
				}
			}
		}
	}
}

// One shell with 2n equal passes has a closed form.
func TestEqualPassesMatchClosedForm(t *testing.T) {
	coth := func(x float64) float64 { return 1 / math.Tanh(x) }
	for _, passes := range []int{4, 8, 32} {
		for _, ntu := range []float64{0.01, 3, 50, 5000} {
			for _, r := range []float64{0, 1, 2.5, 1000} {
				n := float64(passes / 2)
				root := math.Hypot(1, n*r)
				want := 2 / (1 + r + coth(ntu/2) - coth(ntu/2/n)/n + root*coth(ntu*root/2/n)/n)
				got := Arrangement{TubePasses: passes}.Headers(slices.Repeat([]float64{ntu / float64(passes)}, passes), r)[passes-1]
				if !(math.Abs(got/want-1) < 1e-5) {
					t.Errorf("%d passes at NTU %g, R %g: got %v, want %v", passes, ntu, r, got, want)
				}
			}
		}
	}
}
