package threshold

import (
	"math"
	"testing"

	"github.com/foulcast/foulcast/features"
)

// crudeAt is a fluid of 750 kg/m³ and 0.75 cP in a 15 mm tube, all at one temperature.
func crudeAt(velocity, kelvin float64) features.Surface {
	re := 15000 * velocity
	shear := (0.0035 + 0.264*math.Pow(re, -0.42)) * 750 * velocity * velocity / 2
	return features.Surface{Velocity: velocity, Reynolds: re, Prandtl: 15, Shear: shear, Bulk: kelvin, Temperature: kelvin}
}

func TestRatesBalanceAtOnset(t *testing.T) {
	for _, m := range []Model{{EbertPanchal, 50.3, 42e3, 3e-8}, {Polley, 1000, 48e3, 1.5e-9}} {
		last := 0.0
		for _, velocity := range []float64{0.5, 1, 2, 4} {
			onset := m.Onset(crudeAt(1.5, 500), velocity)
			deposition, suppression := m.Rates(crudeAt(velocity, onset))
			if !(math.Abs(deposition/suppression-1) < 1e-9 && onset > last) {
				t.Errorf("%s at %g m/s: onset %g K after %g, rates %g and %g", m.Form, velocity, onset, last, deposition, suppression)
			}
			last = onset
		}
	}
}

func TestOnsetLimits(t *testing.T) {
	if got := (Model{EbertPanchal, 50, 42e3, 0}).Onset(crudeAt(1, 500), 2); got != 0 {
		t.Errorf("without suppression: got %g, want 0", got)
	}
	if got := (Model{EbertPanchal, 1e-9, 42e3, 1}).Onset(crudeAt(1, 500), 2); !math.IsInf(got, 1) {
		t.Errorf("with suppression always ahead: got %g, want +Inf", got)
	}
}
