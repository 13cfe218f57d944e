package tabular

import (
	"math"
	"strconv"

	"github.com/foulcast/foulcast/thermal/units"
)

// OnPage returns the system as pages and reports use it: Rf is per kilowatt or per thousand Btu,
// which needs no exponent, and an [Amount] has its thousands marked.
func (s System) OnPage() System {
	s.onPage = true
	return s
}

// IsOnPage reports whether the system came from [System.OnPage].
func (s System) IsOnPage() bool { return s.onPage }

// IsUS reports whether the system is [US], in whatever variant.
func (s System) IsUS() bool { return s.Name == US.Name }

// The names go through the parser, so whatever a page shows can be typed back.
var pageRf = display(units.Resistance, "m²K/kW", "h·ft²·°F/kBtu")

// pageDecimals resolves Rf to 1e-7 m²K/W or finer, which is well below any plant's noise.
const pageDecimals = 4

func (s System) isPageRf(q Quantity) bool { return s.onPage && (q == Resistance || q == Fouling) }

// Digits writes an SI value in the system's unit, to about so many significant digits.
func (s System) Digits(q Quantity, v float64, digits int) string {
	v = s.Convert(q, v)
	if s.isPageRf(q) && math.Abs(v) < math.Pow10(-pageDecimals) {
		return "0"
	}
	return Short(v, digits)
}

// fixed writes a column's numbers with the same decimals, so that their points line up.
func fixed(v float64) string {
	if math.Abs(v) < math.Pow10(-pageDecimals)/2 {
		v = 0 // It would otherwise keep its sign.
	}
	return strconv.FormatFloat(v, 'f', pageDecimals, 64)
}

// Grouped writes a whole number with its thousands marked.
func Grouped(v float64) string {
	digits := strconv.FormatFloat(v, 'f', 0, 64)
	for at := len(digits) - 3; at > 0 && digits[at-1] != '-' && !math.IsInf(v, 0); at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}
