package features

import (
	"math"

	"github.com/foulcast/foulcast/thermal"
	"github.com/foulcast/foulcast/thermal/fluid"
	"github.com/foulcast/foulcast/thermal/units"
)

// The quantities that describe a stream. The first three are its instruments.
const (
	inlet = iota
	outlet
	flow
	cp
	density
	viscosity
	conductivity
	gasFlow
	purity
	molecularWeight
	quantityCount
)

const (
	hot = iota
	cold
)

var streamNames = [2]string{"hot", "cold"}

var streamKeys = [quantityCount]struct {
	name       string
	dimensions []units.Dimension
}{
	inlet:           {"inlet", []units.Dimension{units.Temperature}},
	outlet:          {"outlet", []units.Dimension{units.Temperature}},
	flow:            {"flow", []units.Dimension{units.MassFlow, units.VolumeFlow}},
	cp:              {"cp", []units.Dimension{units.SpecificHeat}},
	density:         {"density", []units.Dimension{units.Density}},
	viscosity:       {"viscosity", []units.Dimension{units.Viscosity, units.KinematicViscosity}},
	conductivity:    {"conductivity", []units.Dimension{units.Conductivity}},
	gasFlow:         {"gas_flow", []units.Dimension{units.MassFlow}},
	purity:          {"purity", []units.Dimension{units.Fraction}},
	molecularWeight: {"molecular_weight", nil},
}

type builtIn uint8

const (
	noFluid builtIn = iota
	water
	petroleum
	naphthaHydrogen
)

// A streamSpec is the [hot] or [cold] table of a description.
type streamSpec struct {
	side string
	// saturated streams boil or condense at the temperature held in q[inlet].
	saturated bool
	film      float64
	fluid     builtIn
	api       float64
	q         [quantityCount]quantity
}

func readStream(root section, name string) streamSpec {
	if !root.has(name) {
		root.fail(name, "the description needs a [%s] table with the stream's inlet, outlet, flow and cp", name)
	}
	known := []string{"side", "saturation", "film", "fluid", "api"}
	for _, k := range streamKeys {
		known = append(known, k.name)
	}
	s := root.section(name, known...)
	spec := streamSpec{side: s.choice("side", "shell", "tube"), film: s.positive("film", units.Coefficient), api: s.number("api")}
	spec.fluid = map[string]builtIn{"water": water, "petroleum": petroleum, "naphtha-hydrogen": naphthaHydrogen}[s.choice("fluid", "water", "petroleum", "naphtha-hydrogen")]
	for i, k := range streamKeys {
		spec.q[i] = s.quantity(k.name, k.dimensions...)
		if spec.q[i].origin == fromCurve && (i < cp || i > conductivity) {
			s.fail(k.name, "only a fluid property can be a table by temperature. Give a constant or a column")
		}
	}
	if s.has("saturation") {
		for _, k := range streamKeys {
			if s.has(k.name) {
				s.fail(k.name, "a boiling or condensing stream gives saturation alone. Remove this key")
			}
		}
		spec.saturated, spec.q[inlet] = true, s.quantity("saturation", units.Temperature)
		if spec.q[inlet].origin == fromCurve {
			s.fail("saturation", "give a constant or a column")
		}
		return spec
	}
	spec.check(s)
	return spec
}

func (spec *streamSpec) check(s section) {
	if !s.has("inlet") {
		s.fail("inlet", `is missing. Add inlet = { column = "TAG", unit = "degC" }, or saturation if the stream boils or condenses`)
	}
	if !spec.knows(cp) {
		s.fail("cp", `is missing. Add cp = "2.6 kJ/kgK", or name a fluid: water, petroleum or naphtha-hydrogen`)
	}
	if (spec.fluid == petroleum) != s.has("api") || spec.api > 100 {
		s.fail("api", `goes with fluid = "petroleum", which needs it: an API gravity from 0 to 100, as in api = 34`)
	}
	for _, i := range []int{gasFlow, purity, molecularWeight} {
		if (spec.fluid == naphthaHydrogen) != spec.q[i].given() {
			s.fail(streamKeys[i].name, `goes with fluid = "naphtha-hydrogen", which needs gas_flow, purity and molecular_weight`)
		}
	}
	if spec.fluid == naphthaHydrogen && !spec.q[flow].given() {
		s.fail("flow", "naphtha-hydrogen needs the liquid's flow")
	}
	if key := spec.needsDensity(); key != "" {
		s.fail(key, `is given by volume, which needs the stream's density. Add density = "850 kg/m3"`)
	}
}

// needsDensity names a key that is in volumetric units while no density is known.
func (spec *streamSpec) needsDensity() string {
	switch {
	case spec.knows(density):
	case spec.byVolume():
		return "flow"
	case spec.q[viscosity].unit.Dimension == units.KinematicViscosity:
		return "viscosity"
	}
	return ""
}

func (spec *streamSpec) byVolume() bool { return spec.q[flow].unit.Dimension == units.VolumeFlow }

// knows reports whether a property is given or comes with the built-in fluid.
func (spec *streamSpec) knows(property int) bool {
	return spec.q[property].given() || spec.fluid == water || spec.fluid == petroleum ||
		spec.fluid == naphthaHydrogen && property == cp
}

// A Stream is the state of one stream at one moment.
type Stream struct {
	Inlet, Outlet float64
	// Flow is the whole mass flow, gas included.
	Flow float64
	// given holds the constants and columns from cp on, with gasFlow as a share of Flow.
	given [quantityCount - cp]float64
}

// A Point is the state of both streams. A boiling or condensing stream has its
// saturation temperature as inlet and outlet, and no flow.
type Point struct {
	Hot, Cold Stream
	// Drivers follow the order of the description's drivers.
	Drivers []float64
}

func (p *Point) stream(which int) *Stream {
	if which == hot {
		return &p.Hot
	}
	return &p.Cold
}

func (s *Stream) mean() float64 { return (s.Inlet + s.Outlet) / 2 }

// value returns the place of a quantity in the stream.
func (s *Stream) value(q int) *float64 {
	switch q {
	case inlet:
		return &s.Inlet
	case outlet:
		return &s.Outlet
	case flow:
		return &s.Flow
	}
	return &s.given[q-cp]
}

// property returns cp, density, dynamic viscosity or conductivity at a temperature.
func (spec *streamSpec) property(which int, s *Stream, kelvin float64) float64 {
	q := &spec.q[which]
	v := s.given[which-cp]
	switch q.origin {
	case fromCurve:
		v = q.curve.At(kelvin)
	case absent:
		return spec.builtInProperty(which, s, kelvin)
	}
	if q.unit.Dimension == units.KinematicViscosity {
		v *= spec.property(density, s, kelvin)
	}
	return v
}

func (spec *streamSpec) builtInProperty(which int, s *Stream, kelvin float64) float64 {
	var p thermal.Properties
	switch {
	case spec.fluid == water:
		p = fluid.Water(kelvin)
	case spec.fluid == petroleum:
		p = fluid.Petroleum(spec.api, kelvin)
	case spec.fluid == naphthaHydrogen && which == cp:
		gas := *s.value(gasFlow)
		return fluid.NaphthaHydrogenCp(kelvin, 1-gas, gas, 100**s.value(purity), *s.value(molecularWeight))
	default:
		return math.NaN()
	}
	return [...]float64{p.Cp, p.Density, p.Viscosity, p.Conductivity}[which-cp]
}

// properties returns the stream's properties at its mean temperature.
func (spec *streamSpec) properties(s *Stream) thermal.Properties {
	t := s.mean()
	return thermal.Properties{
		Cp: spec.property(cp, s, t), Density: spec.property(density, s, t),
		Viscosity: spec.property(viscosity, s, t), Conductivity: spec.property(conductivity, s, t),
	}
}

// capacity returns flow times specific heat, which is infinite for a saturated stream.
func (spec *streamSpec) capacity(s *Stream) float64 {
	if spec.saturated {
		return math.Inf(1)
	}
	return s.Flow * spec.property(cp, s, s.mean())
}
