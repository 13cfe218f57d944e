package description

import (
	"slices"

	"github.com/foulcast/foulcast/features/internal/tomlfile"
	"github.com/foulcast/foulcast/thermal/fluid"
	"github.com/foulcast/foulcast/thermal/units"
)

// A Role is one of the quantities that describe a stream.
type Role int

// The roles: first the instruments, then the fluid's properties, then what a naphtha-hydrogen mixture adds.
const (
	Inlet Role = iota
	Outlet
	Flow
	Cp
	Density
	Viscosity
	Conductivity
	GasFlow
	Purity
	MolecularWeight
	// Steam and Drain are a steam heater's inlet and outlet, since saturation takes the place of [Inlet].
	Steam
	Drain
	RoleCount

	// InstrumentCount is the number of roles that are instruments.
	InstrumentCount = Flow + 1
)

// IsProperty reports whether the role is a property of the fluid, which may vary with temperature.
func (r Role) IsProperty() bool { return r >= Cp && r <= Conductivity }

var roles = [RoleCount]struct {
	name       string
	dimensions []units.Dimension
}{
	Inlet:           {"inlet", []units.Dimension{units.Temperature}},
	Outlet:          {"outlet", []units.Dimension{units.Temperature}},
	Flow:            {"flow", []units.Dimension{units.MassFlow, units.VolumeFlow}},
	Cp:              {"cp", []units.Dimension{units.SpecificHeat}},
	Density:         {"density", []units.Dimension{units.Density}},
	Viscosity:       {"viscosity", []units.Dimension{units.Viscosity, units.KinematicViscosity}},
	Conductivity:    {"conductivity", []units.Dimension{units.Conductivity}},
	GasFlow:         {"gas_flow", []units.Dimension{units.MassFlow}},
	Purity:          {"purity", []units.Dimension{units.Fraction}},
	MolecularWeight: {"molecular_weight", nil},
	Steam:           {"inlet", []units.Dimension{units.Temperature}},
	Drain:           {"outlet", []units.Dimension{units.Temperature}},
}

// Key returns the full name of a stream's role, such as "hot.inlet".
func Key(stream int, role Role) string { return StreamNames[stream] + "." + roles[role].name }

// The sides on which a stream may flow.
const (
	Shell = "shell"
	Tube  = "tube"
)

const highestAPI = 100

// A Stream is the [hot] or [cold] table of a description.
type Stream struct {
	// Side is [Shell], [Tube], or empty if it is not known.
	Side string
	// Saturated streams boil or condense at the temperature that stands in the place of [Inlet].
	Saturated bool
	// Steady says that the flow is constant, but not measured.
	Steady bool
	// Film is a coefficient to use instead of the correlation, or 0.
	Film   float64
	Fluid  Fluid
	API    float64
	HasAPI bool
	// StandardDensity is that at the reference state of a standard volume, or 0.
	StandardDensity float64
	Quantities      [RoleCount]Quantity
	// FluidName is the fluid's usual name, and Brine its make-up if it is one.
	FluidName string
	Brine     fluid.Brine
	// Line is the saturation line, and OwnLine says that the description gives it as a table.
	Line    fluid.Saturation
	OwnLine bool
	// Barometer is the air's pressure, from which a gauge pressure counts.
	Barometer Quantity
}

// Has reports whether the description gives a quantity.
func (s *Stream) Has(role Role) bool { return s.Quantities[role].Origin != Absent }

// Knows reports whether a property is given or comes with the built-in fluid.
func (s *Stream) Knows(property Role) bool {
	switch s.Fluid {
	case Water, Petroleum, Air, Brine:
		return true
	case NaphthaHydrogen:
		return property == Cp || s.Has(property)
	}
	return s.Has(property)
}

// MeasuresDuty reports whether the stream's own instruments give the duty.
func (s *Stream) MeasuresDuty() bool { return s.Has(Inlet) && s.Has(Outlet) && s.Has(Flow) }

// followsFromDuty reports whether the duty would supply all that the stream lacks.
func (s *Stream) followsFromDuty() bool {
	return s.Has(Inlet) && (s.Saturated || s.Has(Outlet) || s.Has(Flow))
}

// ByVolume reports whether the flow is metered by volume.
func (s *Stream) ByVolume() bool { return s.Quantities[Flow].Unit.Dimension == units.VolumeFlow }

// NeedsDensity names a key that is in volumetric units while no density is known.
func (s *Stream) NeedsDensity() string {
	switch {
	case s.Knows(Density):
	case s.ByVolume() && !s.ByStandardVolume():
		return "flow"
	case s.Quantities[Viscosity].Unit.Dimension == units.KinematicViscosity:
		return "viscosity"
	}
	return ""
}

// DensityRemedy follows the key that [Stream.NeedsDensity] names.
const DensityRemedy = `is given by volume, which needs the stream's density. Add density = "850 kg/m3"`

// Columns lists the columns behind some roles.
func (s *Stream) Columns(roles ...Role) (names []string) {
	for _, role := range roles {
		names = append(names, s.Quantities[role].Columns()...)
		if role == Inlet {
			names = append(names, s.Barometer.Columns()...)
		}
	}
	return names
}

// OutletColumns lists the columns that tell of the outlet alone.
func (s *Stream) OutletColumns() []string {
	inlet := s.Columns(Inlet, Steam)
	return slices.DeleteFunc(s.Columns(Outlet, Drain), func(name string) bool { return slices.Contains(inlet, name) })
}

// AllColumns lists the columns behind every role.
func (s *Stream) AllColumns() (names []string) {
	for role := range RoleCount {
		names = append(names, s.Columns(role)...)
	}
	return names
}

// FlowColumns lists what goes into the mass flow.
func (s *Stream) FlowColumns() []string {
	roles := []Role{Flow, GasFlow}
	if s.IsGas() || s.Quantities[GasFlow].Reference() > 0 {
		roles = append(roles, MolecularWeight)
	}
	atReference := s.ByStandardVolume() && s.KnowsStandardDensity()
	if s.ByVolume() && !atReference {
		roles = append(roles, Density, Inlet)
	}
	return s.Columns(roles...)
}

func readStream(root tomlfile.Section, name string) Stream {
	if !root.Has(name) {
		root.Fail(name, "the description needs a [%s] table with the stream's inlet, outlet, flow and cp", name)
	}
	known := []string{"side", "saturation", "barometer", "film", "api", "standard_density"}
	known = append(known, fluidKeys...)
	for _, role := range roles {
		known = append(known, role.name)
	}
	table := root.Section(name, distinct(known, pressureKeys)...)
	s := Stream{
		Side:            table.Choice("side", Shell, Tube),
		Film:            table.Positive("film", units.Coefficient),
		API:             table.Number("api"),
		HasAPI:          table.Has("api"),
		StandardDensity: table.Positive("standard_density", units.Density),
	}
	s.readFluid(table)
	for role := range RoleCount {
		key := roles[role].name
		if isSteady(table, role) {
			s.Steady, s.Quantities[role] = true, steadyFlow(table)
			continue
		}
		s.Quantities[role] = readQuantity(table, key, roles[role].dimensions...)
		if s.Quantities[role].Origin == FromCurve && !role.IsProperty() {
			table.Fail(key, "only a fluid property can be a table by temperature. Give a constant or a column")
		}
	}
	s.readZones(table, name)
	if table.Has("saturation") {
		s.readSaturation(table)
	} else {
		s.check(table)
	}
	return s
}

func (s *Stream) check(table tomlfile.Section) {
	if !table.Has("inlet") {
		table.Fail("inlet", `is missing. Add inlet = { column = "TAG", unit = "degC" }, `+
			"or saturation if the stream boils or condenses. In a train, a plant.toml one folder up can supply it")
	}
	if table.Has("barometer") {
		table.Fail("barometer", "serves only a saturation that is given as a gauge pressure. Remove this key")
	}
	if !s.Knows(Cp) {
		table.Fail("cp", `is missing. Add cp = "2.6 kJ/kgK", or name a fluid, as in fluid = "water"`)
	}
	if s.Fluid == Petroleum && !s.HasAPI || s.API > highestAPI {
		table.Fail("api", `goes with fluid = "petroleum", which needs it: an API gravity from 0 to 100, as in api = 34`)
	}
	for _, role := range []Role{GasFlow, Purity, MolecularWeight} {
		servesFlow := role == MolecularWeight && s.IsGas()
		if (s.Fluid == NaphthaHydrogen) != s.Has(role) && !servesFlow {
			table.Fail(roles[role].name,
				`goes with fluid = "naphtha-hydrogen", which needs gas_flow, purity and molecular_weight`)
		}
	}
	if s.Fluid == NaphthaHydrogen && !s.Has(Flow) {
		table.Fail("flow", "naphtha-hydrogen needs the liquid's flow")
	}
	s.checkFlow(table)
	if key := s.NeedsDensity(); key != "" {
		table.Fail(key, DensityRemedy)
	}
}
