package fluid

import (
	"errors"
	"math"
	"sort"
)

// A Saturation is the line along which a fluid boils and condenses. The zero Saturation is water's.
type Saturation struct {
	// points hold the logarithm of the absolute pressure, which is nearly straight in 1/T.
	points []point
}

// lineMargin, in K, is how far a line is extended, so that noise at a table's end loses no reading.
const lineMargin = 1

// NewSaturation returns the line through two or more points, at absolute pressures in Pa.
func NewSaturation(kelvin, pascal []float64) (Saturation, error) {
	c, err := NewViscosityCurve(kelvin, pascal)
	if err != nil {
		return Saturation{}, err
	}
	if len(c.points) < 2 {
		return Saturation{}, errors.New("one point makes no curve: give at least two, around the working range")
	}
	for i := 1; i < len(c.points); i++ {
		if c.points[i].y <= c.points[i-1].y {
			return Saturation{}, errors.New("the pressure must rise with the temperature: " +
				"check the values and their order")
		}
	}
	return Saturation{c.points}, nil
}

// Range returns the lowest and the highest temperature of the line.
func (s Saturation) Range() (low, high float64) {
	if s.points == nil {
		return zeroCelsius, criticalTemperature
	}
	return s.points[0].kelvin, s.points[len(s.points)-1].kelvin
}

// Temperature returns that at an absolute pressure in Pa, or NaN beyond the line.
func (s Saturation) Temperature(pascal float64) float64 {
	if s.points == nil {
		return SteamTemperature(pascal)
	}
	y := math.Log(pascal)
	a, b := s.segment(func(p point) bool { return p.y >= y })
	weight := (y - a.y) / (b.y - a.y)
	if kelvin := 1 / ((1-weight)/a.kelvin + weight/b.kelvin); s.reaches(kelvin) {
		return kelvin
	}
	return math.NaN()
}

// Pressure is the inverse of [Saturation.Temperature].
func (s Saturation) Pressure(kelvin float64) float64 {
	if s.points == nil {
		return SteamPressure(kelvin)
	}
	if !s.reaches(kelvin) {
		return math.NaN()
	}
	a, b := s.segment(func(p point) bool { return p.kelvin >= kelvin })
	weight := (1/kelvin - 1/a.kelvin) / (1/b.kelvin - 1/a.kelvin)
	return math.Exp(a.y + weight*(b.y-a.y))
}

func (s Saturation) reaches(kelvin float64) bool {
	low, high := s.Range()
	return kelvin >= low-lineMargin && kelvin <= high+lineMargin
}

// segment returns the first point that is past a value and the one before it, or else the two at an end.
func (s Saturation) segment(past func(point) bool) (a, b point) {
	i := sort.Search(len(s.points)-2, func(i int) bool { return past(s.points[i+1]) })
	return s.points[i], s.points[i+1]
}
