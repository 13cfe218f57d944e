package cell

import (
	"math"
	"strings"
	"unicode"

	"github.com/foulcast/foulcast/thermal/units"
)

// A Header is a column's heading, taken apart.
type Header struct{ Path, Name, Unit string }

// ParseHeader finds the tag in `\\server\TAG`, `[default]TAG`, `TAG [degC]` or `TAG (t/h)`.
func ParseHeader(text string) Header {
	h := Header{Name: text}
	if n := len(text) - 1; n > 0 && (text[n] == ']' || text[n] == ')') {
		depth, at := 0, n
		for ; at >= 0; at-- {
			if text[at] == ']' || text[at] == ')' {
				depth++
			} else if text[at] == '[' || text[at] == '(' {
				if depth--; depth == 0 {
					break
				}
			}
		}
		if at > 0 {
			// Square brackets hold a unit or an index; round ones may hold anything.
			unit := strings.TrimSpace(text[at+1 : n])
			if text[n] == ']' && strings.Trim(unit, "0123456789,") != "" || IsUnit(unit) {
				h.Name, h.Unit = strings.TrimSpace(text[:at]), unit
			}
		}
	}
	at := -1
	if strings.HasPrefix(h.Name, `\\`) {
		at = strings.LastIndexByte(h.Name, '\\')
	} else if strings.HasPrefix(h.Name, "[") {
		at = strings.IndexByte(h.Name, ']')
	}
	if at >= 0 && at+1 < len(h.Name) {
		h.Path, h.Name = h.Name[:at+1], strings.TrimSpace(h.Name[at+1:])
	}
	return h
}

// Set makes a set of the words in a list.
func Set(list string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(list) {
		set[word] = true
	}
	return set
}

// otherUnits are those of instruments that package units has no use for.
var otherUnits = Set(`% - °c °f °k oc of degc degf
	bar barg bara mbar pa kpa kpag mpa psi psig psia atm mmhg mmh2o inh2o kg/cm2
	ppm ppmw ppmv ppb mg/l g/l wt% vol% mol% rpm hz v kv mv ma amp kwh mwh kg t lb l m3 ph ntu µs/cm us/cm ms/cm api cst
	nm3/h sm3/h nm³/h sm³/h sm3/d knm3/h scfm scfh mmscfd bpcd kbpsd
	ms s sec seconds min minutes h hr hrs hours d day days`)

// IsUnit reports whether text is a unit of measure.
func IsUnit(text string) bool {
	if text == "" || len(text) > 32 || isDigit(text[0]) && !strings.HasPrefix(text, "1/") {
		return false
	}
	if otherUnits[strings.ToLower(text)] {
		return true
	}
	_, err := units.Parse(text)
	return err == nil
}

// SameUnit reports whether two spellings may stand for one unit. An absent one agrees with any.
func SameUnit(a, b string) bool {
	if a == "" || b == "" || Fold(a) == Fold(b) {
		return true
	}
	x, errX := units.Parse(a)
	y, errY := units.Parse(b)
	if errX != nil || errY != nil || x.Dimension != y.Dimension {
		return false
	}
	const rounding = 1e-9
	return math.Abs(x.Scale/y.Scale-1) < rounding && math.Abs(x.Offset-y.Offset) < rounding
}

// Fold makes names equal that differ in case and spacing.
func Fold(name string) string {
	return strings.ToLower(strings.Join(strings.Fields(name), " "))
}

// Letters returns a name's letters and digits in lower case, so that Tag_Name and TagName are one word.
func Letters(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// Leaf returns the folded last step of a name such as Unit1/E101/Flow.
func Leaf(name string) string {
	return Fold(name[strings.LastIndexAny(name, `/\|`)+1:])
}

// TimeUnit returns the milliseconds in a unit of time, or 0.
func TimeUnit(word string) float64 {
	switch strings.ToLower(word) {
	case "ms", "msec", "milliseconds":
		return 1
	case "s", "sec", "secs", "second", "seconds":
		return Second
	case "min", "mins", "minute", "minutes":
		return Minute
	case "h", "hr", "hrs", "hour", "hours":
		return Hour
	case "d", "day", "days":
		return Day
	}
	return 0
}

var elapsedWords = Set("time elapsed t run on stream operating zeit temps tiempo in since start")

// Elapsed reports whether a column is named as time since a start, such as
// time_h, Elapsed (min) or days, and the milliseconds in its unit if it gives one.
func Elapsed(name, unit string) (scale float64, ok bool) {
	scale = TimeUnit(unit)
	partsWords := func(r rune) bool { return strings.ContainsRune(" _-./,()", r) }
	for word := range strings.FieldsFuncSeq(strings.ToLower(name), partsWords) {
		if s := TimeUnit(word); s > 0 {
			scale, ok = s, ok || len(word) > 2 && word != "min"
		} else if word == "elapsedtime" || word == "runtime" || elapsedWords[word] {
			// A capital T is a temperature.
			timeSymbol := word == "t" && name[0] == 't' && (scale > 0 || name == "t_h" || name == "t_s")
			ok = ok || timeSymbol || len(word) > len("run") && word != "start"
		} else {
			return 0, false
		}
	}
	return scale, ok && (unit == "" || scale > 0)
}

// TwinMark parts a repeated name from its number.
const TwinMark = " #"
