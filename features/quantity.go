package features

import (
	"math"

	"github.com/foulcast/foulcast/thermal/fluid"
	"github.com/foulcast/foulcast/thermal/units"
)

type origin uint8

const (
	absent origin = iota
	fromConstant
	fromColumn
	fromCurve
)

// A quantity is a constant, a column of the export, or a table by temperature.
type quantity struct {
	origin     origin
	key        string
	dimensions []units.Dimension
	value      float64
	column     string
	// hasUnit is false when the unit is left to the export's header.
	hasUnit bool
	unit    units.Unit
	// unitName is the unit as it was written.
	unitName string
	curve    fluid.Curve
	// sigma is the instrument's standard uncertainty: kelvin, or a share of a flow.
	sigma float64
}

// Standard uncertainties of ordinary plant instruments, unless the description says otherwise.
const (
	defaultTemperatureSigma = 0.5
	defaultFlowSigma        = 0.02
)

var curveAxes = []string{"degC", "degF", "K"}

// plainUnit is for quantities, such as a molecular weight, that are written without one.
var plainUnit = units.Unit{Dimension: units.Fraction, Scale: 1}

func (s section) quantity(key string, want ...units.Dimension) quantity {
	q := quantity{key: joinKey(s.path, key), dimensions: want, value: math.NaN(), unit: plainUnit, hasUnit: len(want) == 0}
	if len(want) > 0 && want[0] == units.Temperature {
		q.sigma = defaultTemperatureSigma
	} else {
		q.sigma = defaultFlowSigma
	}
	switch s.values[key].(type) {
	case nil:
	case map[string]any:
		q.readTable(s.section(key, append([]string{"column", "unit", "sigma", "values"}, curveAxes...)...))
	default:
		q.origin = fromConstant
		if len(want) == 0 {
			q.value = s.number(key)
		} else {
			q.value, q.unit.Dimension = s.measure(key, want...)
		}
		if q.value == 0 {
			s.fail(key, "should be more than zero")
		}
	}
	return q
}

func (q *quantity) readTable(s section) {
	if s.has("unit") && len(q.dimensions) > 0 {
		var err error
		if q.unit, err = units.Parse(s.text("unit"), q.dimensions...); err != nil {
			s.fail("unit", "%v", err)
		}
		q.hasUnit, q.unitName = true, s.text("unit")
	}
	if s.has("sigma") {
		if len(q.dimensions) > 0 && q.dimensions[0] == units.Temperature {
			q.sigma = s.positive("sigma", units.TemperatureDifference)
		} else {
			q.sigma = s.positive("sigma", units.Fraction)
		}
	}
	switch {
	case s.has("column") == s.has("values"):
		s.fail("", `give either a column, { column = "TAG", unit = "…" }, or a table, { unit = "…", degC = […], values = […] }`)
	case s.has("column"):
		q.origin, q.column = fromColumn, s.text("column")
		if q.column == "" {
			s.fail("column", "is empty. Name the export's column; foulcast inspect lists them")
		}
	default:
		q.readCurve(s)
	}
}

func (q *quantity) readCurve(s section) {
	q.origin = fromCurve
	if !q.hasUnit {
		s.fail("", "the table needs a unit for its values")
	}
	var kelvin []float64
	for _, axis := range curveAxes {
		if !s.has(axis) {
			continue
		}
		if kelvin != nil {
			s.fail(axis, "give the temperatures once, as degC, degF or K")
		}
		unit, _ := units.Parse(axis, units.Temperature)
		kelvin = inSI(s.numbers(axis), unit)
	}
	if kelvin == nil {
		s.fail("", "the table needs its temperatures, as degC = […], degF = […] or K = […]")
	}
	newCurve := fluid.NewCurve
	if q.unit.Dimension == units.Viscosity || q.unit.Dimension == units.KinematicViscosity {
		newCurve = fluid.NewViscosityCurve
	}
	var err error
	if q.curve, err = newCurve(kelvin, inSI(s.numbers("values"), q.unit)); err != nil {
		s.fail("values", "%v", err)
	}
}

func inSI(values []float64, unit units.Unit) []float64 {
	for i, v := range values {
		values[i] = unit.ToSI(v)
	}
	return values
}

func (q *quantity) given() bool { return q.origin != absent }
