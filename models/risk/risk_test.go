package risk

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/foulcast/foulcast/thermal"
)

var laws = []Law{Linear, Power, Falling, Asymptotic}

// paper is the case of Zubair et al., Table 1.
func paper(law Law) Growth {
	return Growth{Law: law, Critical: 2.55e-3, Median: 100, Scatter: 0.3, Exponent: 0.5, Asymptote: 2.55e-3 / 0.95}
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.6g, want %.6g", what, got, want)
	}
}

// The figures are recomputed from the paper's equations, with 1070 m² in each shell.
func TestPaperCase(t *testing.T) {
	const cleanU, cr, shellNTU = 145.66, 0.60354, 0.86586
	keptU := func(p float64) float64 { return 1 / (1 + cleanU*paper(Linear).Rf(100, p)) }
	effectiveness := func(kept float64) float64 {
		return thermal.Arrangement{Shells: 3, TubePasses: 2}.Effectiveness(3*shellNTU*kept, cr)
	}
	near(t, "clean effectiveness", effectiveness(1), 0.80213, 1e-5)
	near(t, "its loss at 0.01", 1-effectiveness(keptU(0.01))/effectiveness(1), 0.1504, 5e-5)
	near(t, "its loss at 0.5", 1-effectiveness(keptU(0.5))/effectiveness(1), 0.0930, 5e-5)
	near(t, "loss of U at 0.1", 1-keptU(0.1), 0.3396, 5e-5)
	near(t, "falling t/M at 0.1", paper(Falling).Days(2.55e-3, 0.1)/100, 0.2784, 5e-5)
}

func TestDaysInvertsRf(t *testing.T) {
	for _, law := range laws {
		g := paper(law)
		near(t, string(law)+" at the median", g.Rf(100, 0.5), g.Critical, 1e-15)
		near(t, string(law)+" when clean", g.Rf(0, 0.1), 0, 0)
		for _, p := range []float64{0.01, 0.5, 0.9} {
			near(t, string(law)+" days", g.Days(g.Rf(37, p), p), 37, 1e-9)
		}
		if days := g.Days(g.Critical, 0.9999); !math.IsInf(days, 1) {
			t.Errorf("%s reaches the limit in %g days with no growth", law, days)
		}
	}
	if days := paper(Asymptotic).Days(0.003, 0.5); !math.IsInf(days, 1) {
		t.Errorf("the asymptote is passed after %g days", days)
	}
}

func TestCheck(t *testing.T) {
	for want, spoil := range map[string]func(*Growth){
		"no growth law": func(g *Growth) { g.Law = "cubic" },
		"critical":      func(g *Growth) { g.Critical = math.NaN() },
		"median":        func(g *Growth) { g.Median = 0 },
		"scatter":       func(g *Growth) { g.Scatter = -1 },
		"exponent":      func(g *Growth) { g.Law, g.Exponent = Power, 0 },
		"day 1":         func(g *Growth) { g.Law, g.Median = Falling, 1 },
		"asymptote":     func(g *Growth) { g.Law, g.Asymptote = Asymptotic, g.Critical },
		"under 0.8413":  func(g *Growth) { g.Scatter = 1 },
	} {
		g := paper(Linear)
		spoil(&g)
		if err := g.Check(0.9); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// simulate gives noisy cycles of 70 days with the given factors. The second starts fouled.
func simulate(g Growth, factors ...float64) (cycles []Cycle) {
	random := rand.New(rand.NewPCG(3, 4))
	for n, k := range factors {
		var c Cycle
		start := 0.0
		if n == 1 {
			start = 3e-4
		}
		for i := range 1000 {
			day := 0.07 * float64(i)
			rf := start + k*g.Rf(day, 0.5)
			if g.Law == Asymptotic {
				rf = g.Rf(k*day+g.Days(start, 0.5), 0.5)
			}
			c.Days, c.Rf = append(c.Days, day), append(c.Rf, rf+3e-5*random.NormFloat64())
		}
		cycles = append(cycles, c)
	}
	return cycles
}

func TestFitRecoversEachLaw(t *testing.T) {
	factors := []float64{0.7, 0.9, 1, 1.1, 1.3}
	for _, law := range laws {
		cycles := simulate(paper(law), factors...)
		cycles[0].Rf[5] = math.NaN()
		stub := Cycle{[]float64{0, 1, 2, 3, 4, 5}, []float64{0, 1e-3, 2e-3, 3e-3, 4e-3, 5e-3}}
		g, err := Fit(append(cycles, stub, Cycle{}), 2.55e-3)
		if err != nil || g.Law != law {
			t.Fatalf("%s: got %+v, %v", law, g, err)
		}
		near(t, string(law)+" median", g.Median, 100, 5)
		near(t, string(law)+" scatter", g.Scatter, stat.StdDev(factors, nil), 0.015)
	}
}

func TestFitSaysWhyNot(t *testing.T) {
	shrinking := Cycle{[]float64{0, 10, 20, 30, 40}, []float64{5e-4, 4e-4, 3e-4, 2e-4, 1e-4}}
	for want, cycles := range map[string][]Cycle{
		"has 0":           nil,
		"has 2":           simulate(paper(Linear), 1, 1.1),
		"level off":       simulate(paper(Asymptotic), 0.9, 1, 1.1),
		"reach the limit": {shrinking, shrinking, shrinking},
	} {
		if g, err := Fit(cycles, 0.004); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %+v, %v, want %q", g, err, want)
		}
	}
}

func BenchmarkFit(b *testing.B) {
	cycles := simulate(paper(Power), 0.7, 0.9, 1, 1.1, 1.3)
	for b.Loop() {
		if _, err := Fit(cycles, 2.55e-3); err != nil {
			b.Fatal(err)
		}
	}
}
