package units

import "fmt"

// Dimension is the kind of quantity that a unit measures.
type Dimension int

// The dimensions, each with its SI unit.
const (
	Temperature           Dimension = iota + 1 // K
	TemperatureDifference                      // K
	MassFlow                                   // kg/s
	VolumeFlow                                 // m³/s
	SpecificHeat                               // J/(kg·K)
	Density                                    // kg/m³
	Viscosity                                  // Pa·s
	KinematicViscosity                         // m²/s
	Conductivity                               // W/(m·K)
	Length                                     // m
	Area                                       // m²
	Coefficient                                // W/(m²·K)
	Resistance                                 // m²·K/W
	Power                                      // W
	Energy                                     // J
	Velocity                                   // m/s
	Pressure                                   // Pa
	Time                                       // s
	Fraction                                   // 1
	MolarEnergy                                // J/mol
)

var dimensions = map[Dimension]struct{ name, examples string }{
	Temperature:           {"temperature", "degC, degF, K"},
	TemperatureDifference: {"temperature difference", "K, degC, degF"},
	MassFlow:              {"mass flow", "kg/s, kg/h, t/h, lb/h"},
	VolumeFlow:            {"volume flow", "m3/h, l/min, gpm, bbl/d"},
	SpecificHeat:          {"specific heat", "kJ/kgK, kcal/kgC, Btu/lb-F"},
	Density:               {"density", "kg/m3, g/cm3, lb/ft3"},
	Viscosity:             {"viscosity", "cP, Pa.s, lb/ft-h"},
	KinematicViscosity:    {"kinematic viscosity", "cSt, m2/s"},
	Conductivity:          {"thermal conductivity", "W/mK, kcal/h-m-C, Btu/h-ft-F"},
	Length:                {"length", "mm, m, in, ft"},
	Area:                  {"area", "m2, ft2"},
	Coefficient:           {"heat transfer coefficient", "W/m2K, kcal/h-m2-C, Btu/h-ft2-F"},
	Resistance:            {"fouling resistance", "m2K/W, m2K/kW, h-ft2-F/Btu"},
	Power:                 {"power", "kW, MW, Gcal/h, MMBtu/h"},
	Energy:                {"energy", "kWh, MWh, GJ, MMBtu"},
	Velocity:              {"velocity", "m/s, ft/s"},
	Pressure:              {"pressure", "kPa, bar, psi"},
	Time:                  {"time", "s, min, h, days"},
	Fraction:              {"fraction", "%, mol%, ppm"},
	MolarEnergy:           {"molar energy", "kJ/mol, kcal/mol, Btu/lbmol"},
}

// String returns the name of the dimension in lower case, such as "mass flow".
func (d Dimension) String() string {
	if about, ok := dimensions[d]; ok {
		return about.name
	}
	return fmt.Sprintf("Dimension(%d)", int(d))
}

// Unit converts the values of one dimension. Offset is zero except for
// temperatures and gauge pressures.
type Unit struct {
	Dimension     Dimension
	Scale, Offset float64
}

// ToSI converts a value in this unit to SI.
func (u Unit) ToSI(v float64) float64 { return v*u.Scale + u.Offset }

// FromSI converts a value in SI to this unit.
func (u Unit) FromSI(v float64) float64 { return (v - u.Offset) / u.Scale }
