package tabular

import (
	"math"
	"strconv"
	"strings"

	"github.com/foulcast/foulcast/thermal/units"
)

// A System is the set of units in which people are shown numbers.
type System struct {
	Name string
	// nominalU is set by [System.Relative].
	nominalU float64
	// onPage is set by [System.OnPage].
	onPage bool
}

// The systems.
var (
	SI = System{Name: "si"}
	US = System{Name: "us"}
)

// A Quantity says how a number is converted for display.
type Quantity int

// The quantities. Plain numbers are shown as they are.
const (
	Plain Quantity = iota
	Resistance
	Coefficient
	Power
	Temperature
	TemperatureDifference
	MassFlow
	MassVelocity
	Velocity
	// Fouling is a level of Rf, where a Resistance may be a change or an error of it.
	Fouling
	BackPressure
	// An Amount is a whole number that may be large, such as money.
	Amount
)

type displayUnit struct {
	name string
	units.Unit
}

func display(dimension units.Dimension, si, us string) map[System]displayUnit {
	out := map[System]displayUnit{}
	for system, name := range map[System]string{SI: si, US: us} {
		unit, err := units.Parse(name, dimension)
		if err != nil {
			panic(err) // The names are constants, and a test reads them all.
		}
		out[system] = displayUnit{name, unit}
	}
	return out
}

var displayUnits = map[Quantity]map[System]displayUnit{
	Resistance:            display(units.Resistance, "m²K/W", "h·ft²·°F/Btu"),
	Fouling:               display(units.Resistance, "m²K/W", "h·ft²·°F/Btu"),
	Coefficient:           display(units.Coefficient, "W/m²K", "Btu/(h·ft²·°F)"),
	Power:                 display(units.Power, "kW", "MMBtu/h"),
	Temperature:           display(units.Temperature, "°C", "°F"),
	TemperatureDifference: display(units.TemperatureDifference, "K", "°F"),
	MassFlow:              display(units.MassFlow, "kg/s", "lb/h"),
	Velocity:              display(units.Velocity, "m/s", "ft/s"),
	BackPressure:          display(units.Pressure, "kPa", "inHg"),
	MassVelocity: {
		SI: {"kg/(m²·s)", units.Unit{Scale: 1}},
		US: {"lb/(h·ft²)", units.Unit{Scale: 0.45359237 / 3600 / (0.3048 * 0.3048)}},
	},
}

func (s System) displayUnit(q Quantity) (unit displayUnit, ok bool) {
	choices := displayUnits[q]
	if s.isPageRf(q) {
		choices = pageRf
	}
	unit, ok = choices[System{Name: s.Name}]
	return unit, ok
}

// Unit returns the name of a quantity's unit, or "" for a plain number.
func (s System) Unit(q Quantity) string {
	if unit, ok := relativeUnits[q]; ok && s.IsRelative() {
		return unit
	}
	unit, _ := s.displayUnit(q)
	return unit.name
}

// Convert takes a value from SI to the unit that [System.Unit] names.
func (s System) Convert(q Quantity, v float64) float64 {
	switch {
	case s.IsRelative() && q == Fouling:
		return 100 * Cleanliness(v, s.nominalU)
	case s.IsRelative() && q == Resistance:
		return 100 * v * s.nominalU
	}
	if u, ok := s.displayUnit(q); ok {
		return u.FromSI(v)
	}
	return v
}

// Show writes an SI value with its unit, for a sentence.
func (s System) Show(q Quantity, v float64) string {
	return strings.TrimSpace(s.Digits(q, v, 3) + " " + s.Unit(q))
}

// Short writes a number to about so many significant digits, without an
// exponent where an engineer would use none, and "–" for NaN.
func Short(v float64, digits int) string {
	size := math.Abs(v)
	switch {
	case math.IsNaN(v):
		return "–"
	case v == math.Trunc(v) && size < 1e9:
		return strconv.FormatFloat(v, 'f', 0, 64)
	case size < 1e-4 || size >= 1e9:
		return strconv.FormatFloat(v, 'e', digits-1, 64)
	}
	return strconv.FormatFloat(v, 'f', max(0, digits-1-int(math.Floor(math.Log10(size)))), 64)
}

// QuantityOf tells a column's quantity by the SI unit that ends its name.
func QuantityOf(name string) Quantity {
	for _, ending := range []struct {
		suffix   string
		quantity Quantity
	}{
		{"_m2k_w", Resistance}, {"_w_m2k", Coefficient}, {"_w", Power}, {"_in_k", Temperature}, {"_out_k", Temperature},
		{"_temperature_k", Temperature}, {"_k", TemperatureDifference},
		{"_kg_s", MassFlow}, {"_kg_m2s", MassVelocity}, {"_m_s", Velocity},
	} {
		if strings.HasSuffix(name, ending.suffix) {
			return ending.quantity
		}
	}
	return Plain
}
