package description

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/foulcast/foulcast/features/internal/tomlfile"
	"github.com/foulcast/foulcast/thermal/units"
)

// The temperatures, in K, at which standard volumes are stated. The pressure is a [StandardAtmosphere].
const (
	normalTemperature = 273.15
	metricTemperature = 288.15
	sixtyFahrenheit   = (60 + 459.67) / 1.8
)

// The bases of a volume.
const (
	Standard = "standard"
	Actual   = "actual"
)

// A standardUnit is a volume flow whose name says at which temperature it is stated.
type standardUnit struct {
	units.Unit
	reference float64
	// liquid is true of barrels.
	liquid bool
}

// standardNames match a name in lower case without spaces. They capture its multiple and its time.
var standardNames = []struct {
	pattern   *regexp.Regexp
	volume    string
	reference float64
}{
	{regexp.MustCompile(`^(k?)sm3/?([a-z]+)$`), "m3", metricTemperature},
	{regexp.MustCompile(`^(k?)nm3/?([a-z]+)$`), "m3", normalTemperature},
	{regexp.MustCompile(`^(k|mm|)scf/?([a-z]+)$`), "ft3", sixtyFahrenheit},
	{regexp.MustCompile(`^(k?)(?:bp|b/|bbl/)[sc](d)$`), "bbl", sixtyFahrenheit},
}

var (
	unspaced  = strings.NewReplacer(" ", "", "³", "3", "^", "", "(", "", ")", "", "[", "", "]", "", ".", "")
	multiples = map[string]float64{"": 1, "k": 1e3, "mm": 1e6}
	// customary matches the plain volumes whose standard is 60 °F.
	customary = regexp.MustCompile(`(?i)b|g|f`)
)

func standardByName(name string) (standardUnit, bool) {
	name = unspaced.Replace(strings.ToLower(name))
	for _, known := range standardNames {
		m := known.pattern.FindStringSubmatch(name)
		if m == nil {
			continue
		}
		multiple, time := m[1], m[2]
		if time == "m" {
			time = "min"
		}
		unit, err := units.Parse(known.volume+"/"+time, units.VolumeFlow)
		unit.Scale *= multiples[multiple]
		return standardUnit{unit, known.reference, known.volume == "bbl"}, err == nil
	}
	return standardUnit{}, false
}

// AnyUnit reads a unit of any dimension, standard volumes included.
func AnyUnit(name string) (units.Unit, bool) {
	if unit, ok := standardByName(name); ok {
		return unit.Unit, true
	}
	unit, err := units.Parse(name)
	return unit, err == nil
}

// standardConstant reads a number and a standard volume flow, and gives the volume in SI.
func standardConstant(text string) (float64, standardUnit, bool) {
	name := unitOf(text)
	unit, ok := standardByName(name)
	number, _, err := units.Quantity(strings.TrimSuffix(text, name), units.Fraction)
	return unit.ToSI(number), unit, ok && err == nil
}

// takes reports whether the quantity may be in a standard unit: a flow, or a gas flow that is not in barrels.
func (q *Quantity) takes(unit standardUnit) bool {
	takesMass := slices.Contains(q.Dimensions, units.MassFlow)
	return slices.Contains(q.Dimensions, units.VolumeFlow) || takesMass && !unit.liquid
}

// Reference returns the temperature at which a volume flow is stated, or 0 unless it is a standard volume.
func (q *Quantity) Reference() float64 {
	if q.Unit.Dimension != units.VolumeFlow || q.Basis == Actual {
		return 0
	}
	return q.reference
}

// StandardByName reports whether the unit's name says that it is a standard volume.
func (q *Quantity) StandardByName() bool {
	_, ok := standardByName(q.UnitName)
	return ok
}

// settleReference follows the unit and the basis.
func (q *Quantity) settleReference() {
	switch unit, byName := standardByName(q.UnitName); {
	case byName:
		q.reference = unit.reference
	case q.Basis != Standard:
		q.reference = 0
	case customary.MatchString(q.UnitName):
		q.reference = sixtyFahrenheit
	default:
		q.reference = metricTemperature
	}
}

// ByStandardVolume reports whether the flow is metered by volume at a reference state.
func (s *Stream) ByStandardVolume() bool { return s.Quantities[Flow].Reference() > 0 }

// IsGas reports whether the flow's standard density follows from a molecular weight.
func (s *Stream) IsGas() bool { return s.Fluid != NaphthaHydrogen && s.Has(MolecularWeight) }

// KnowsStandardDensity reports whether anything but the density in the exchanger gives it.
func (s *Stream) KnowsStandardDensity() bool {
	return s.StandardDensity > 0 || s.HasAPI || s.IsGas() || s.FluidFixesDensity()
}

// CheckFlow says what is wrong with a flow whose unit is known, and under which key.
func (s *Stream) CheckFlow() (key string, err error) {
	q := &s.Quantities[Flow]
	unit, byName := standardByName(q.UnitName)
	// Descriptions from before standard_density gave stream-day barrels a density alone, and must still open.
	makesDo := unit.liquid && q.Basis == "" && s.Knows(Density)
	asReleased := unit.liquid && q.ForcedActual
	switch {
	case q.Origin == Absent:
	case q.Basis != "" && !q.ForcedActual && !s.ByVolume():
		return "flow", errors.New("is a mass flow, which has no basis. Remove basis")
	case byName && q.Basis == Actual && !asReleased:
		return "flow", errors.New("is in a unit that is standard by name, and so no actual volume. " +
			`Write a plain unit, such as "m3/h" or "bbl/d", or remove basis`)
	case !s.ByStandardVolume():
		return s.spareStandard()
	case unit.liquid && s.IsGas():
		return "molecular_weight", errors.New("gives the density of a gas, and barrels hold a liquid. " +
			"Give api or standard_density")
	case !s.KnowsStandardDensity() && !makesDo:
		return "flow", errors.New("is a standard volume, which needs the density at that state. " +
			`Add standard_density = "880 kg/m3", or api = 34 for an oil, or molecular_weight = 18.5 for a gas`)
	}
	return "", nil
}

// spareStandard refuses a key that only a standard volume would use, since the flow is likely meant to be one.
func (s *Stream) spareStandard() (key string, err error) {
	switch {
	case s.StandardDensity > 0:
		key = "standard_density"
	case s.HasAPI && s.Fluid != Petroleum:
		key = "api"
	case s.IsGas():
		key = "molecular_weight"
	default:
		return "", nil
	}
	needs := map[string]string{"api": `fluid = "petroleum" or `, "molecular_weight": `fluid = "naphtha-hydrogen" or `}
	return key, errors.New("goes with " + needs[key] + "a flow in standard volumes. " +
		`If the flow is one, add basis = "standard" beside its unit; if not, remove this key`)
}

func (s *Stream) checkFlow(table tomlfile.Section) {
	if q := &s.Quantities[Flow]; q.Origin == FromColumn && !q.HasUnit {
		return
	}
	if key, err := s.CheckFlow(); err != nil {
		table.Fail(key, "%v", err)
	}
}

// AsFirstReleased returns the description as a model file of format 1 understood it, with every volume actual.
func (e *Exchanger) AsFirstReleased() *Exchanger {
	old := *e
	for i := range old.Streams {
		if q := &old.Streams[i].Quantities[Flow]; q.Basis == "" && (q.StandardByName() || !q.HasUnit) {
			q.Basis, q.ForcedActual = Actual, true
		}
	}
	return &old
}
