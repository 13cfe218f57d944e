package units

import (
	"fmt"
	"regexp"
	"strings"
)

// prefixes capture the start of a unit, and then the unit that it multiplies. The first that fits is taken.
// A scale of zero marks the M that is a thousand in US and oilfield units, and a million elsewhere.
var prefixes = []struct {
	pattern *regexp.Regexp
	scale   float64
}{
	{regexp.MustCompile(`^(?i:kilo|thousand|k) ?(.+)`), 1e3},
	{regexp.MustCompile(`^(?i:mega|million) ?(.+)`), 1e6},
	{regexp.MustCompile(`^(?i:giga) ?(.+)`), 1e9},
	{regexp.MustCompile(`^(?i:milli) ?(.+)`), 1e-3},
	{regexp.MustCompile(`^(?i)mm ?((?:` + customary + `|m\^?[3³]).*)`), 1e6},
	{regexp.MustCompile(`^(?i)m ?((?:` + customary + `|m\^?[3³]).*)`), 0},
	// In capitals throughout, mega cannot be told from milli.
	{regexp.MustCompile(`^M([WJ].*|g/.*|[lL]/[a-z].*)`), 1e6},
	{regexp.MustCompile(`^G([WJ].*|Pa.*|g/.*|[lL]/.*)`), 1e9},
	{regexp.MustCompile(`^m([lL]/.*)`), 1e-3},
}

// customary matches the start of a US unit of mass, volume or energy.
const customary = `us ?g|gal|gp[mh]|bbl|barrel|bp[hd]|lb|pph|btu|ft\^?[3³]|cu ?ft|cfm`

// prefixed reads a unit that has a prefix at its start, or after its slash. It is tried only on
// what has no other reading, so that kg, min and MT keep theirs. The zero Unit means that none fits.
func prefixed(text string) (Unit, error) {
	bare := strings.Trim(text, "[] ")
	if strings.HasPrefix(bare, "(") && strings.HasSuffix(bare, ")") {
		bare = bare[1 : len(bare)-1]
	}
	starts := []int{0}
	// After the slash, a capital K is a kelvin.
	if slash := strings.IndexByte(bare, '/'); slash >= 0 && !strings.HasPrefix(bare[slash:], "/K") {
		starts = append(starts, slash+1)
	}
	for _, start := range starts {
		for _, p := range prefixes {
			m := p.pattern.FindStringSubmatch(bare[start:])
			if m == nil {
				continue
			}
			u, ok := spelled(normalize(bare[:start] + m[1]))
			switch {
			case !ok || !takesPrefix(u.Dimension):
				continue
			case p.scale == 0:
				return Unit{}, fmt.Errorf("unit %q is ambiguous: M is a thousand or a million; "+
					"write %sk%s or %[2]sMM%[3]s",
					text, bare[:start], m[1])
			case start == 0:
				u.Scale *= p.scale
			default:
				u.Scale /= p.scale
			}
			return u, nil
		}
	}
	return Unit{}, nil
}

// takesPrefix leaves out areas, as km2 is not a thousand m2, and the units
// of one or two letters that a prefix would make of ordinary words.
func takesPrefix(d Dimension) bool {
	switch d {
	case Area, Temperature, Time, Fraction, Viscosity, KinematicViscosity:
		return false
	}
	return true
}
