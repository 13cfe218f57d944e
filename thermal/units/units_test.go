package units

import (
	"math"
	"strings"
	"testing"

	"github.com/foulcast/foulcast/thermal/internal/approx"
)

// Factors are from NIST Special Publication 811, appendix B, or follow from prefixes.
func TestSpellings(t *testing.T) {
	for _, c := range []struct {
		dimension Dimension
		scale     float64
		spellings string
	}{
		{Temperature, 1, "degC|°C|C|deg C|Deg. C|ºC|℃|oC|K|degrees Celsius|[°C]|DEG_C"},
		{Temperature, 0.5555556, "deg F|°F|F|degR|°R"},
		{TemperatureDifference, 0.5555556, "degF"},
		{MassFlow, 1, "kg/s|KG/SEC|kg s-1|kg·s⁻¹"},
		{MassFlow, 2.777778e-4, "kg/h|kg/hr|kg per hour|kg / h"},
		{MassFlow, 0.2777778, "t/h|tph|T/HR|MT/h|metric tons/h|tonnes/hr"},
		{MassFlow, 1.157407e-2, "t/d|tonne/day"},
		{MassFlow, 1.259979e-4, "lb/h|lbm/hr|lbs/hr"},
		{MassFlow, 0.1259979, "klb/h|k lb/hr|KPPH"},
		{VolumeFlow, 2.777778e-4, "m3/h|m³/hr|m^3/h|cu m/h"},
		{VolumeFlow, 1.666667e-5, "l/min|L/min|lpm"},
		{VolumeFlow, 6.309020e-5, "gpm|US gal/min|USGPM"},
		{VolumeFlow, 0.1589873 / 86400, "bbl/d|bpd|BPSD"},
		{VolumeFlow, 158.9873 / 86400, "kbpd|kbbl/d"},
		{SpecificHeat, 1e3, "kJ/kgK|kJ/(kg·°C)|KJ/KG/K|kJ/kg.C|J/gK|kJ kg^-1 K^-1"},
		{SpecificHeat, 1, "J/kg/K"},
		{SpecificHeat, 4186.8, "kcal/kg C|Btu/lb-F|BTU/lbF|Btu/(lbm·°R)"},
		{Density, 16.01846, "lb/ft3|lb/cu ft"},
		{Density, 1e3, "g/cm3|g/cc|g/mL|kg/l|t/m3"},
		{Viscosity, 1e-3, "cP|mPa.s|mPa·s|MPAS|mPa s"},
		{Viscosity, 1, "Pa*s|Pa-s|Pas|kg/ms|N·s/m²"},
		{Viscosity, 4.133789e-4, "lb/ft-h|lb/(hr ft)"},
		{KinematicViscosity, 1e-6, "cSt|mm2/s"},
		{Conductivity, 1, "W/mK|W/m/K|W/(m·°C)"},
		{Conductivity, 1e-3, "mW/mK|mW/(m K)"},
		{Conductivity, 1.163, "kcal/h m C|kcal/hmC|kcal/mh°C"},
		{Conductivity, 1.730735, "Btu/hr-ft-F|Btu·ft/(h·ft²·°F)"},
		{Conductivity, 0.1442279, "Btu in/h ft2 F"},
		{Length, 0.0254, `in|"|inches|in.`},
		{Area, 9.290304e-2, "ft2|sq ft|sq. ft.|ft^2"},
		{Coefficient, 1, "W/m2K|W m-2 K-1|W/°C m2|W/sq m K"},
		{Coefficient, 1.163, "kcal/hm2C|kcal/m2h°C"},
		{Coefficient, 5.678263, "Btu/(h·ft²·°F)|BTU/hrft2F"},
		{Coefficient, 0.2777778, "kJ/h m2 C"},
		{Resistance, 1, "m2K/W|m²·K·W⁻¹|K m2/W"},
		{Resistance, 1e-3, "m2K/kW"},
		{Resistance, 0.1761102, "h ft2 F/Btu|ft2-hr-°F/BTU"},
		{Resistance, 3.6, "h·m²·°C/kJ"},
		{Resistance, 1 / 1.163, "h m2 C/kcal"},
		{Power, 1e6, "MW|mw|MJ/s"},
		{Power, 0.2777778, "kJ/h"},
		{Power, 1.163e6, "Gcal/h|MMkcal/h"},
		{Power, 0.2930711, "Btu/h"},
		{Power, 0.2930711e6, "MMBtu/h|MM Btu/hr"},
		{Energy, 3.6e6, "kWh|kW·h"},
		{Energy, 3.6e9, "MWh"},
		{Energy, 1.055056e9, "MMBtu"},
		{Velocity, 0.3048, "ft/s|fps"},
		{Pressure, 6894.757, "psi|psig|lbf/in2"},
		{Pressure, 98066.5, "kgf/cm2|kg/cm²(g)"},
		{Pressure, 133.3224, "mmHg"},
		{Pressure, 249.0889, "in H2O"},
		{Time, 86400, "d|days"},
		{Time, 604800, "weeks"},
		{Fraction, 0.01, "%|mol%|mol %|wt.%"},
		{Fraction, 1, "|-|[-]"},
		{MolarEnergy, 1e3, "kJ/mol"},
		{MolarEnergy, 4184, "kcal/mol"},
		{MolarEnergy, 2.326, "Btu/lbmol"},
	} {
		for text := range strings.SplitSeq(c.spellings, "|") {
			u, err := Parse(text, c.dimension)
			if err != nil || u.Dimension != c.dimension {
				t.Errorf("%q: %v, error %v", text, u.Dimension, err)
				continue
			}
			approx.Equal(t, text, u.Scale, c.scale, 5e-7)
			approx.Equal(t, text+" and back", u.FromSI(u.ToSI(7)), 7, 1e-12)
		}
	}
}

func TestFirstWantedDimensionWins(t *testing.T) {
	for _, c := range []struct {
		text string
		want []Dimension
		si   float64
	}{
		{"9 degF", []Dimension{TemperatureDifference, Temperature}, 5},
		{"32 degF", []Dimension{Length, Temperature, TemperatureDifference}, 273.15},
		{"3600 m3/h", []Dimension{MassFlow, VolumeFlow}, 1},
	} {
		si, _, _ := Quantity(c.text, c.want...)
		approx.Equal(t, c.text, si, c.si, 1e-12)
	}
}

func TestQuantity(t *testing.T) {
	for text, want := range map[string]float64{
		"2.6 kJ/kgK": 2600, "19.05mm": 0.01905, "3/4 in": 0.01905, "¾ in": 0.01905, "1 1/4 in": 0.03175,
		`1-1/4"`: 0.03175, `1"`: 0.0254, "16'": 4.8768, "1e-3 m2K/W": 1e-3, ".5 h": 1800, "-40 °F": 233.15,
		"−40°C": 233.15, "491.67 degR": 273.15, "1 barg": 201325, "20 %": 0.2, "0.2": 0.2,
	} {
		got, _, err := Quantity(text)
		if err != nil {
			t.Error(err)
		}
		approx.Equal(t, text, got, want, 1e-12)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		text    string
		want    Dimension
		message string
	}{
		{"1 Mlb/h", MassFlow, "klb/h"},
		{"1 MBtu/h", Power, "MMBtu"},
		{"1 MBPD", VolumeFlow, "kbpd"},
		{"1 ton/h", MassFlow, "t/h"},
		{"1 Nm³/h", VolumeFlow, "reference state"},
		{"1 MMSCFD", VolumeFlow, "reference state"},
		{"1 mW", Power, "write MW"},
		{"1 mPa", Pressure, "write MPa"},
		{"90°", Temperature, "degC or degF"},
		{"1 Btu/hr-ft2", Coefficient, "unknown unit"}, // not h·R·ft2
		{"1 W/cm2", Coefficient, "unknown unit"},      // not C·m2
		{"1 kg/m", MassFlow, "unknown unit"},
		{"1 m/", Length, "unknown unit"},
		{"1 000 kg/h", MassFlow, "unknown unit"},
		{`5' 6"`, Length, "unknown unit"},
		{"1 kg/h", Temperature, "mass flow: write a unit of temperature (such as degC"},
		{"19", Length, "missing"},
		{"2,6 kJ/kgK", SpecificHeat, "use a point"},
		{"1,000 kg/h", MassFlow, "use a point"},
		{"NaN K", Temperature, "number"},
		{"Inf K", Temperature, "number"},
		{"1e999 K", Temperature, "finite"},
		{"1/0 in", Length, "finite"},
		{"", Fraction, "number"},
	} {
		if _, _, err := Quantity(c.text, c.want); err == nil || !strings.Contains(err.Error(), c.message) {
			t.Errorf("%q: error %v, want %q in it", c.text, err, c.message)
		}
	}
}

func TestSuggestedUnitsAreAccepted(t *testing.T) {
	for d := Temperature; d <= MolarEnergy; d++ {
		for text := range strings.SplitSeq(dimensions[d].examples, ", ") {
			if _, err := Parse(text, d); err != nil || text == "" {
				t.Errorf("%v: %q: %v", d, text, err)
			}
		}
	}
}

func FuzzQuantity(f *testing.F) {
	for _, seed := range []string{"1 1/4 in", "2 W m-2 K-1", "5 Btu/(h·ft²·°F)", "1 \xff/"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		si, u, err := Quantity(text)
		if err == nil && (math.IsNaN(si) || math.IsInf(si, 0) || u.Scale <= 0 || u.Dimension == 0) {
			t.Errorf("%q: %g, %+v", text, si, u)
		}
	})
}
