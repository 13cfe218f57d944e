package fluid

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/foulcast/foulcast/thermal/internal/tabulated"
)

// Curve is a positive property as a function of temperature, through given
// points. The zero Curve has no points and is NaN everywhere.
type Curve struct {
	points    []point // by rising temperature
	viscosity bool
}

// point holds a value, or its logarithm on a viscosity curve.
type point struct{ kelvin, y float64 }

// NewCurve returns the curve that is linear between the points, which may come
// in any order. One point is a constant.
func NewCurve(kelvin, values []float64) (Curve, error) {
	if len(kelvin) != len(values) {
		return Curve{}, fmt.Errorf("%d temperatures but %d values: give one value for each temperature",
			len(kelvin), len(values))
	}
	if len(kelvin) == 0 {
		return Curve{}, errors.New("the table is empty: give at least one temperature and its value")
	}
	points := make([]point, len(kelvin))
	for i, t := range kelvin {
		if !positive(t) {
			return Curve{}, fmt.Errorf("temperature %d of the table must be a finite number above absolute zero", i+1)
		}
		if !positive(values[i]) {
			return Curve{}, fmt.Errorf("value %d of the table must be a finite number above zero", i+1)
		}
		if first := slices.Index(kelvin, t); first < i {
			return Curve{}, fmt.Errorf("temperatures %d and %d of the table are the same: remove one of them",
				first+1, i+1)
		}
		points[i] = point{t, values[i]}
	}
	slices.SortFunc(points, func(a, b point) int { return cmp.Compare(a.kelvin, b.kelvin) })
	return Curve{points: points}, nil
}

// NewViscosityCurve is like [NewCurve], but ln μ is linear in 1/T between the
// points, as in Andrade's equation for liquids.
func NewViscosityCurve(kelvin, values []float64) (Curve, error) {
	c, err := NewCurve(kelvin, values)
	if err != nil || len(c.points) == 1 {
		return c, err
	}
	c.viscosity = true
	for i := range c.points {
		c.points[i].y = math.Log(c.points[i].y)
	}
	return c, nil
}

func positive(v float64) bool { return v > 0 && !math.IsInf(v, 1) }

// At returns the value at a temperature. Beyond the points it extends the end
// segment, and stays positive and finite: a linear curve stops falling at a
// hundredth of that segment's smaller value.
func (c Curve) At(kelvin float64) float64 {
	switch {
	case len(c.points) == 0 || math.IsNaN(kelvin):
		return math.NaN()
	case len(c.points) == 1:
		return c.points[0].y
	}
	i := 1
	for i < len(c.points)-1 && c.points[i].kelvin < kelvin {
		i++
	}
	a, b := c.points[i-1], c.points[i]

	// A failed sensor can read anything; these bounds keep 1/T and exp finite.
	const coldest, hottest, maxLog = 1e-3, 1e6, 200
	kelvin = clamp(kelvin, coldest, hottest)
	weight := (kelvin - a.kelvin) / (b.kelvin - a.kelvin)
	if !c.viscosity {
		y := a.y + weight*(b.y-a.y)
		if y >= a.y || y >= b.y {
			return y
		}
		return max(y, min(a.y, b.y)/100)
	}
	weight *= b.kelvin / kelvin // the same weight, measured in 1/T
	return tabulated.Exp(clamp(a.y+weight*(b.y-a.y), -maxLog, maxLog))
}

// clamp is quicker than min and max where the bounds are seldom met.
func clamp(v, low, high float64) float64 {
	switch {
	case v < low:
		return low
	case v > high:
		return high
	}
	return v
}

// Covers reports whether At needs no extrapolation at this temperature.
// A constant covers every temperature.
func (c Curve) Covers(kelvin float64) bool {
	n := len(c.points)
	if n < 2 {
		return n == 1 && !math.IsNaN(kelvin)
	}
	const rounding = 1e-9 // K, left by converting from another unit
	return kelvin >= c.points[0].kelvin-rounding && kelvin <= c.points[n-1].kelvin+rounding
}
