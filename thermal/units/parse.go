package units

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Parse reads a unit such as "t/h" or "Btu/(h·ft²·°F)" as the first wanted
// dimension that it fits. With none wanted it accepts any dimension, and takes
// a degree for a Temperature. Empty text and "-" are a plain Fraction.
func Parse(text string, want ...Dimension) (Unit, error) {
	text = strings.TrimSpace(text)
	plain := normalize(text)
	compact := strings.ReplaceAll(plain, " ", "")
	for _, d := range doubtful {
		if d.pattern.MatchString(compact) {
			return Unit{}, fmt.Errorf("unit %q is ambiguous: %s", text, d.advice)
		}
	}
	u, ok := spelled(plain)
	if !ok {
		var err error
		if u, err = prefixed(text); err != nil {
			return Unit{}, err
		} else if u == (Unit{}) {
			return Unit{}, fmt.Errorf("unknown unit %q: %s", text, suggest(want))
		}
	}
	if m := milli.FindStringSubmatch(text); m != nil && u.Dimension != Viscosity && u.Dimension != Conductivity {
		return Unit{}, fmt.Errorf("unit %q is ambiguous: a small m means milli; "+
			"write M%s for mega, or convert to %[2]s", text, m[1])
	}

	if len(want) == 0 {
		return u, nil
	}
	for _, d := range want {
		if d == u.Dimension {
			return u, nil
		}
		if d == TemperatureDifference && u.Dimension == Temperature {
			return Unit{d, u.Scale, 0}, nil
		}
	}
	if compact == "" {
		return Unit{}, fmt.Errorf("the unit is missing: %s", suggest(want))
	}
	return Unit{}, fmt.Errorf("%q is a unit of %s: %s", text, u.Dimension, suggest(want))
}

// spelled reads normalized text by the lists of spellings.
func spelled(plain string) (Unit, bool) {
	compact := strings.ReplaceAll(plain, " ", "")
	if compact == "" {
		return Unit{Fraction, 1, 0}, true
	}
	if u, ok := named[compact]; ok {
		return u, true
	}
	if u, ok := compose(plain); ok {
		return u, true
	}
	return pressureFrom(compact)
}

// datum matches a pressure followed by what it counts from.
var datum = regexp.MustCompile(`^(.+?)/?(?:(a|abs|absolute)|(g|ga|gauge|gage)|(belowatm|belowatmosphere))$`)

// pressureFrom reads a pressure that is said to be absolute, gauge, or below the atmosphere.
func pressureFrom(compact string) (Unit, bool) {
	m := datum.FindStringSubmatch(strings.NewReplacer("(", "", ")", "").Replace(compact))
	if m == nil {
		return Unit{}, false
	}
	u, ok := named[m[1]]
	if !ok {
		u, ok = compose(m[1])
	}
	if !ok || u.Dimension != Pressure || u.Offset != 0 {
		return Unit{}, false
	}
	switch gauge, below := m[3] != "", m[4] != ""; {
	case gauge:
		u.Offset = atmosphere
	case below:
		u.Scale, u.Offset = -u.Scale, atmosphere
	}
	return u, true
}

func suggest(want []Dimension) string {
	if len(want) == 0 {
		return "write one such as degC, kg/h, kJ/kgK or W/m2K"
	}
	choices := make([]string, len(want))
	for i, d := range want {
		choices[i] = fmt.Sprintf("%s (such as %s)", d, dimensions[d].examples)
	}
	return "write a unit of " + strings.Join(choices, " or ")
}

var (
	// milli finds a prefix that is written as milli but would be read as mega.
	milli = regexp.MustCompile(`^[(\[ ]*m(W|J|Pa)`)

	symbols = strings.NewReplacer(
		"°", " deg", "º", " deg", "˚", " deg", "℃", " degc", "℉", " degf", "degrees", "deg", "degree", "deg",
		"¹", "1", "²", "2", "³", "3", "⁻", "-", "−", "-", "–", "-", "^", "", "**", "",
		"µ", "u", "μ", "u", `"`, "in", "″", "in", "”", "in", "''", "in", "'", "ft", "′", "ft", " per ", "/",
	)
	negativePower = regexp.MustCompile(`([a-z]+)-(?:1|([23]))`)
	separators    = regexp.MustCompile(`[\s\p{Z}·⋅•∙×*._()\[\]-]+`)
	loosePrefix   = regexp.MustCompile(`(deg|\b(?:sq|cu|us)) `)
	looseMultiple = regexp.MustCompile(`^ ?(k|mm) (lb|btu|bbl|kcal)`)
	metricTon     = regexp.MustCompile(`metric ton(ne)?s?`)
)

// normalize returns the unit in lower-case ASCII with at most one slash, and a
// space wherever the writer set two symbols apart.
func normalize(text string) string {
	s := symbols.Replace(strings.ToLower(text))
	if !strings.Contains(s, "/") {
		// "W m-2 K-1" is "W/m2 K".
		for _, m := range negativePower.FindAllStringSubmatch(s, -1) {
			s = strings.Replace(s, m[0], "", 1) + "/" + m[1] + m[2]
		}
	}
	if above, below, ok := strings.Cut(s, "/"); ok {
		s = above + "/" + strings.ReplaceAll(below, "/", " ")
	}
	s = separators.ReplaceAllString(s, " ")
	s = loosePrefix.ReplaceAllString(s, "$1")
	s = looseMultiple.ReplaceAllString(s, "$1$2")
	return metricTon.ReplaceAllString(s, "t")
}

// compose reads normalized text as a ratio of factors.
func compose(plain string) (Unit, bool) {
	above, below, slash := strings.Cut(plain, "/")
	topKinds, top, topOK := product(above)
	bottomKinds, bottom, bottomOK := product(below)
	dimension, known := shapes[topKinds+"/"+bottomKinds]
	if !topOK || !bottomOK || !known || slash && bottomKinds == "" {
		return Unit{}, false
	}
	u := Unit{Dimension: dimension, Scale: top / bottom}
	if dimension == Temperature {
		u.Offset = factors[strings.TrimSpace(above)].offset
	}
	return u, true
}

// product splits text into factors and returns their sorted kinds and joint scale.
// It takes the longest symbol each time and never goes back: that would find an
// hour and a degree Rankine in the heat flux Btu/hr-ft2.
func product(text string) (kinds string, scale float64, ok bool) {
	const longestSymbol = len("degfahrenheit")
	var found []byte
	scale = 1
	for word := range strings.FieldsSeq(text) {
		for word != "" {
			n := min(len(word), longestSymbol)
			for n > 0 && factors[word[:n]].kind == 0 {
				n--
			}
			if n == 0 {
				return "", 0, false
			}
			f := factors[word[:n]]
			found, scale, word = append(found, f.kind), scale*f.scale, word[n:]
		}
	}
	slices.Sort(found)
	return string(found), scale, true
}
