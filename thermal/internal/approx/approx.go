package approx

import (
	"math"
	"testing"
)

// Equal fails the test unless got is within a relative tolerance of want. NaN fails.
func Equal(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if off := math.Abs(got - want); math.IsNaN(off) || off > tolerance*math.Abs(want) {
		t.Errorf("%s = %.12g, want %.12g within %g", what, got, want, tolerance)
	}
}
