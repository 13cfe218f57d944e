package thermal

import (
	"math"
	"testing"

	"github.com/foulcast/foulcast/thermal/internal/approx"
)

const (
	inch       = 0.0254
	foot       = 0.3048
	lbPerHour  = 0.45359237 / 3600
	btuPerLbF  = 4186.8
	btuPerHFtF = 1.730735
	usFilm     = 5.678263 // Btu/(h·ft²·°F)
)

func fahrenheit(f float64) float64 { return (f + 459.67) / 1.8 }

// example73 is the kerosene-crude exchanger of Kern's example 7.3, which neglects the wall.
func example73() (g Geometry, kerosene, crude Stream) {
	g = Geometry{
		Arrangement: Arrangement{TubePasses: 4}, Tubes: 158,
		TubeOD: inch, TubeID: 0.81 * inch, TubeLength: 16 * foot, Pitch: 1.25 * inch,
		ShellID: 21.25 * inch, BaffleSpacing: 5 * inch,
	}
	kerosene = Stream{
		Flow: 43800 * lbPerHour, Temperature: fahrenheit(295),
		Properties:  Properties{0.605 * btuPerLbF, math.NaN(), 0.40e-3, 0.0765 * btuPerHFtF},
		ViscosityAt: func(float64) float64 { return 0.56e-3 },
	}
	crude = Stream{
		Flow: 149000 * lbPerHour, Temperature: fahrenheit(135),
		Properties:  Properties{0.49 * btuPerLbF, 830, 3.6e-3, 0.077 * btuPerHFtF},
		ViscosityAt: func(float64) float64 { return 1.5e-3 },
	}
	return g, kerosene, crude
}

func TestKernExample73(t *testing.T) {
	g, kerosene, crude := example73()
	lmtd, f, _ := g.MeanDifference(Terminals{fahrenheit(390), fahrenheit(200), fahrenheit(100), fahrenheit(170)})
	approx.Equal(t, "LMTD", lmtd*1.8, 152.2, 5e-4)
	approx.Equal(t, "F", f, 0.8917, 1e-4)
	approx.Equal(t, "area", g.Area()/(foot*foot), 661.8, 1e-4)

	c := g.Kern(kerosene, crude)
	approx.Equal(t, "shell Re", c.Shell.Reynolds, 25300, 2e-3)
	approx.Equal(t, "tube Re", c.Tube.Reynolds, 8170, 2e-3)
	// Kern read these from charts.
	ho, hio, cleanU := c.Shell.Film/usFilm, c.Tube.Film*0.81/usFilm, c.CleanU/usFilm
	approx.Equal(t, "ho", ho, 161, 0.1)
	approx.Equal(t, "hio", hio, 123, 0.1)
	approx.Equal(t, "Uc", cleanU, 69.8, 0.1)
	t.Logf("ho %.1f, hio %.1f, Uc %.1f", ho, hio, cleanU)

	approx.Equal(t, "tube velocity", c.Tube.Velocity, 1.722, 1e-3) // 18.77 kg/s, 830 kg/m³, 0.01313 m²
	if !math.IsNaN(c.Shell.Velocity) || !c.Shell.InRange || c.Tube.InRange {
		t.Errorf("want no shell velocity, the shell in range and the tubes in transition: %+v", c)
	}
}

func TestGeometry(t *testing.T) {
	g := Geometry{Tubes: 100, TubeOD: 0.75 * inch, TubeLength: 5, Pitch: inch}
	// Kern's figure 28 lists both diameters, rounded.
	approx.Equal(t, "square De", g.EquivalentDiameter()/inch, 0.95, 0.02)
	g.Triangular = true
	approx.Equal(t, "triangular De", g.EquivalentDiameter()/inch, 0.73, 0.02)
	g.Shells = 3
	approx.Equal(t, "area of three shells", g.Area(), 89.771, 1e-5)
}

func TestGivenFilmsAndWall(t *testing.T) {
	nan := math.NaN()
	unknown := Properties{nan, nan, nan, nan}
	g := Geometry{Tubes: 1, TubeOD: 0.025, TubeID: 0.02, WallConductivity: 50}
	c := g.Kern(
		Stream{Flow: nan, Properties: unknown, Temperature: 300, Film: 2000, ViscosityAt: math.Sqrt},
		Stream{Flow: nan, Properties: unknown, Temperature: 400, Film: 5000},
	)
	// By hand: 5e-4 outside, 0.557859e-4 in the wall and 2.5e-4 inside.
	approx.Equal(t, "1/Uc", 1/c.CleanU, 8.057859e-4, 1e-6)
	approx.Equal(t, "shell wall", c.Shell.Wall, 300+100*5/8.057859, 1e-6)
	approx.Equal(t, "tube wall", c.Tube.Wall, 400-100*2.5/8.057859, 1e-6)
	if !c.Shell.InRange || !c.Tube.InRange {
		t.Error("a given film is out of range")
	}
}

// Two passes must leave far less error than the correlation has, even for a
// viscosity that falls steeply with temperature.
func TestWallCorrectionSettles(t *testing.T) {
	g, kerosene, crude := example73()
	crude.ViscosityAt = nil
	plain := g.Kern(kerosene, crude).Tube.Film
	crude.ViscosityAt = func(k float64) float64 { return crude.Viscosity * math.Exp(4000*(1/k-1/crude.Temperature)) }
	c := g.Kern(kerosene, crude)
	approx.Equal(t, "film at its own wall", c.Tube.Film, plain*math.Pow(crude.Viscosity/crude.ViscosityAt(c.Tube.Wall), 0.14), 5e-3)
}

func TestStoppedShellFlow(t *testing.T) {
	g, kerosene, crude := example73()
	kerosene.Flow = 0
	if c := g.Kern(kerosene, crude); c.CleanU != 0 || c.Shell.InRange || c.Shell.Wall != crude.Temperature {
		t.Errorf("got %+v", c)
	}
}

func TestRatingDoesNotAllocate(t *testing.T) {
	g, kerosene, crude := example73()
	allocations := testing.AllocsPerRun(10, func() {
		tube, viscosity := crude, crude.Viscosity
		tube.ViscosityAt = func(k float64) float64 { return viscosity * 330 / k }
		c := g.Kern(kerosene, tube)
		q := g.Duty(c.CleanU*g.Area(), 1e4, 4e4, 470, 310)
		_, _, err := g.MeanDifference(Terminals{470, 470 - q/1e4, 310, 310 + q/4e4})
		if err != nil || WallShear(c.Tube.Reynolds, 830, c.Tube.Velocity) <= 0 {
			t.Fatal("the rating failed")
		}
	})
	if allocations != 0 {
		t.Errorf("%g allocations", allocations)
	}
}

func BenchmarkKern(b *testing.B) {
	g, kerosene, crude := example73()
	for b.Loop() {
		g.Kern(kerosene, crude)
	}
}

func TestWallsFollowTheFlux(t *testing.T) {
	g, _, _ := example73()
	shell, tube := Stream{Temperature: 400, Film: 1000}, Stream{Temperature: 300, Film: 2000}
	c := g.KernAtFlux(shell, tube, 20e3)
	approx.Equal(t, "shell surface", c.Shell.Wall, 400-20, 1e-12)
	approx.Equal(t, "tube surface", c.Tube.Wall, 300+10/0.81, 1e-12)
	if got, want := g.KernAtFlux(shell, tube, 1e9).Shell.Wall, g.Kern(shell, tube).Shell.Wall; got != want {
		t.Errorf("a flux beyond the clean exchanger's gives a wall of %g, want the clean %g", got, want)
	}
}
