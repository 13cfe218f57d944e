package fluid

import (
	"math"
	"strings"
	"testing"

	"github.com/foulcast/foulcast/thermal/internal/approx"
)

func TestCurve(t *testing.T) {
	kelvin := []float64{400, 300, 500}
	c, err := NewCurve(kelvin, []float64{20, 10, 15})
	if err != nil || kelvin[0] != 400 {
		t.Fatal(err, kelvin)
	}
	for at, want := range map[float64]float64{250: 5, 300: 10, 350: 15, 400: 20, 450: 17.5, 600: 10} {
		approx.Equal(t, "value", c.At(at), want, 1e-12)
		if c.Covers(at) != (at >= 300 && at <= 500) {
			t.Errorf("Covers(%g) is wrong", at)
		}
	}
}

func TestViscosityCurveFollowsAndrade(t *testing.T) {
	andrade := func(k float64) float64 { return 2e-6 * math.Exp(1800/k) }
	c, _ := NewViscosityCurve([]float64{320, 450}, []float64{andrade(320), andrade(450)})
	for _, k := range []float64{280, 320, 377, 450, 600} {
		approx.Equal(t, "viscosity", c.At(k), andrade(k), 1e-12)
	}
}

func TestCurveLimits(t *testing.T) {
	for _, build := range []func(kelvin, values []float64) (Curve, error){NewCurve, NewViscosityCurve} {
		constant, _ := build([]float64{300}, []float64{7})
		if constant.At(900) != 7 || !constant.Covers(900) {
			t.Error("one point is not a constant")
		}
		for _, values := range [][]float64{{1, 100}, {100, 1}} {
			c, _ := build([]float64{300, 301}, values)
			for _, k := range []float64{math.Inf(-1), -5, 0, 200, 2000, math.Inf(1)} {
				if v := c.At(k); !positive(v) {
					t.Errorf("%v: At(%g) = %g", values, k, v)
				}
			}
			if !math.IsNaN(c.At(math.NaN())) || c.Covers(math.NaN()) {
				t.Error("a missing temperature has a value")
			}
		}
	}
	if empty := (Curve{}); !math.IsNaN(empty.At(300)) || empty.Covers(300) {
		t.Error("the zero Curve has a value")
	}
}

func TestBadTables(t *testing.T) {
	for want, c := range map[string][2][]float64{
		"empty":                {},
		"2 temperatures but 1": {{300, 400}, {1}},
		"1 and 3":              {{300, 400, 300}, {1, 2, 3}},
		"value 2":              {{300, 400}, {1, 0}},
		"value 1":              {{300}, {math.NaN()}},
		"temperature 1":        {{-3, 400}, {1, 2}},
	} {
		if _, err := NewViscosityCurve(c[0], c[1]); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: error %v, want %q in it", c, err, want)
		}
	}
}
