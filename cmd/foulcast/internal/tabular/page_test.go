package tabular

import (
	"math"
	"testing"

	"github.com/foulcast/foulcast/thermal/units"
)

// 1 h·ft²·°F/Btu is 0.1761102 m²K/W (NIST SP 811, appendix B).
func TestRfOnAPageCanBeTypedBack(t *testing.T) {
	const rf = 0.0008
	for system, want := range map[System]string{SI: "0.800 m²K/kW", US: "4.54 h·ft²·°F/kBtu"} {
		shown := system.OnPage().Show(Fouling, rf)
		typed, _, err := units.Quantity(shown, units.Resistance)
		if shown != want || err != nil || math.Abs(typed/rf-1) > 1e-3 {
			t.Errorf("%q is read back as %g, %v; want %q", shown, typed, err, want)
		}
	}
}

func TestCellsOnAPage(t *testing.T) {
	for _, c := range []struct {
		quantity Quantity
		value    float64
		want     string
	}{
		{Resistance, 1.23e-5, "0.0123"}, {Resistance, -1e-12, "0.0000"}, {Resistance, math.NaN(), "–"},
		{Amount, 1234567, "1,234,567"}, {Amount, -123456, "-123,456"}, {Amount, math.NaN(), "–"},
	} {
		table := Table{Columns: []Column{{Quantity: c.quantity}}}
		if got := table.Shown(0, Num(c.value), SI.OnPage()); got != c.want {
			t.Errorf("%g is shown as %q, want %q", c.value, got, c.want)
		}
	}
}

func TestWorded(t *testing.T) {
	for text, want := range map[string]string{
		"Rf grew. Rf fell; Rf held": "Apparent fouling grew. Apparent fouling fell; apparent fouling held",
		"U and Rf are not known":    "U and Rf are not known",
		"the column Rf_1 or Rf-2":   "the column Rf_1 or Rf-2",
	} {
		if got := SI.Relative(500).Worded(text); got != want || SI.Worded(text) != text {
			t.Errorf("%q becomes %q", text, got)
		}
	}
}
