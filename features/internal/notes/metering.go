package notes

import (
	"math"
	"strings"

	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/physics"
	"github.com/foulcast/foulcast/features/internal/readings"
	"github.com/foulcast/foulcast/thermal/fluid"
)

const zeroCelsius = 273.15

// usualOf returns the median of a value over the readings that were taken in service.
func usualOf(l readings.Log, value func(m *physics.Measurement) float64) float64 {
	var m physics.Measurement
	return series.Median(l.Sample(func(row int) float64 {
		if s := l.Status[row]; s == readings.Offline || s == readings.Missing || s == readings.OutOfRange {
			return math.NaN()
		}
		m = l.Measure(row)
		return value(&m)
	}))
}

// doubtMetering speaks up where a stream's units or phase may not be what the description takes them for.
func (notes *list) doubtMetering(l readings.Log) {
	for i := range l.Exchanger.Streams {
		switch spec := &l.Exchanger.Streams[i]; {
		case spec.ByPressure():
			notes.doubtPressure(l, i)
		case spec.Saturated:
		case spec.Fluid == description.Brine:
			notes.doubtBrine(l, i)
		case spec.Fluid == description.Water:
			notes.doubtLiquid(l, i)
		case spec.ByStandardVolume() && !spec.KnowsStandardDensity():
			q := &spec.Quantities[description.Flow]
			notes.addf("%s is in %s, which are barrels at 60 °F, but no density is given for that state, "+
				"so density is taken to hold there. Add standard_density or api", q.Key, q.UnitName)
		case spec.ByVolume() && !spec.ByStandardVolume():
			notes.doubtBasis(l, i)
		}
	}
}

func (notes *list) doubtBasis(l readings.Log, stream int) {
	const (
		// From this temperature, in K, an oil's actual volume is some 4% over its standard one.
		hot = zeroCelsius + 60
		// An oil is denser than a gas, in kg/m³, and holds less heat than a watery liquid, in J/kgK.
		lightestOil, highestCp = 500, 3300
	)
	spec := &l.Exchanger.Streams[stream]
	q := &spec.Quantities[description.Flow]
	if q.Basis != "" || q.Origin == description.Absent {
		return
	}
	atInlet := func(property description.Role) float64 {
		return usualOf(l, func(m *physics.Measurement) float64 {
			s := physics.StreamOf(&m.Point, stream)
			return physics.Property(spec, property, s, s.Inlet)
		})
	}
	inlet := usualInlet(l, stream)
	if !(inlet > hot && atInlet(description.Density) > lightestOil && atInlet(description.Cp) < highestCp) {
		return
	}
	remedy := `Add basis = "standard" or basis = "actual" beside its unit`
	if q.Origin == description.FromConstant {
		remedy = "If it is one, write it in Sm3/h or BPSD; if not, give it by mass"
	}
	notes.addf("%s is taken as the volume at the inlet's %.0f °C, but an oil's meter often gives "+
		"the standard volume, at 15 °C or 60 °F, which holds more mass. %s", q.Key, inlet-zeroCelsius, remedy)
}

func usualInlet(l readings.Log, stream int) float64 {
	return usualOf(l, func(m *physics.Measurement) float64 { return physics.StreamOf(&m.Point, stream).Inlet })
}

// doubtLiquid warns of water above its normal boiling point, unless the heat balance shows it to be liquid.
func (notes *list) doubtLiquid(l readings.Log, stream int) {
	const (
		boiling = zeroCelsius + 100
		// Latent heat puts the two duties much further apart than this share.
		closes = 0.3
	)
	e := l.Exchanger
	hottest := usualOf(l, func(m *physics.Measurement) float64 {
		s := physics.StreamOf(&m.Point, stream)
		if stream == description.Hot {
			return s.Inlet
		}
		return s.Outlet
	})
	if !(hottest > boiling) {
		return
	}
	if e.ChecksBalance() && math.Abs(usualOf(l, func(m *physics.Measurement) float64 { return m.Imbalance })) < closes {
		return
	}
	// Metered feedwater is ordinary.
	if stream == description.Cold && !e.ChecksBalance() && e.Streams[stream].MeasuresDuty() {
		return
	}
	remedy := "If it boils, U and Rf are wrong: describe it by saturation"
	if stream == description.Hot {
		remedy = "If it is steam that condenses, U and Rf are wrong: keep inlet and outlet, drop any flow, " +
			`and add the shell's pressure, as in saturation = "21 bara", to have it worked out zone by zone`
	}
	name, celsius := description.StreamNames[stream], hottest-zeroCelsius
	if pascal := fluid.SteamPressure(hottest); math.IsNaN(pascal) {
		notes.addf("the %s stream is taken as liquid water, which at %.0f °C it cannot be. %s", name, celsius, remedy)
	} else {
		notes.addf("the %s stream is taken as liquid, but water at %.0f °C is liquid only above %.1f bar absolute. %s",
			name, celsius, pascal/1e5, remedy)
	}
}

// doubtBrine warns of a brine that usually runs frozen, or hotter than its data.
func (notes *list) doubtBrine(l readings.Log, stream int) {
	spec, name := &l.Exchanger.Streams[stream], description.StreamNames[stream]
	inlet := usualInlet(l, stream)
	outlet := usualOf(l, func(m *physics.Measurement) float64 { return physics.StreamOf(&m.Point, stream).Outlet })
	switch low, high := spec.BuiltInRange(); {
	case min(inlet, outlet) < low:
		notes.addf("the %s stream reaches %.1f °C, but %s of that strength freezes at %.1f °C. "+
			"Check the strength and the temperatures' unit",
			name, min(inlet, outlet)-zeroCelsius, spec.FluidName, low-zeroCelsius)
	case (inlet+outlet)/2 > high && !spec.Has(description.Cp):
		notes.addf("the %s stream is at %.0f °C, but %s is built in only up to %.0f °C. "+
			"Give cp and density from the supplier's table",
			name, (inlet+outlet)/2-zeroCelsius, spec.FluidName, high-zeroCelsius)
	}
}

func (notes *list) doubtPressure(l readings.Log, stream int) {
	spec := &l.Exchanger.Streams[stream]
	q := &spec.Quantities[description.Inlet]
	pascal := spec.Line.Pressure(usualInlet(l, stream))
	// A low figure in kPa is a steam condenser's, and absolute. One in bar may as well be low-pressure steam's.
	mayBeGauge := spec.Fluid != description.Water || pascal > description.StandardAtmosphere
	switch name := strings.ToLower(strings.TrimSpace(q.UnitName)); {
	case spec.IsGauge() && spec.Barometer.Origin == description.Absent && !(pascal > 2*description.StandardAtmosphere):
		notes.addf("%s counts from air at 101.325 kPa, and at so low a pressure the site's height and the weather "+
			"matter. Add barometer, as a constant or a column", q.Key)
	case name == "bar", mayBeGauge && (name == "kpa" || name == "mpa"):
		notes.addf(`%s is taken as an absolute pressure. `+
			`Write its unit as "%[2]s abs" to confirm that, or as "%[2]s gauge"`,
			q.Key, q.UnitName)
	}
}
