package nn

import (
	"math"
	"testing"
)

func TestSensitivitiesByHand(t *testing.T) {
	// y = 3·tanh(2a − b + 0.5) + 1
	net := &Network{Sizes: []int{2, 1, 1}, Weights: []float64{2, -1, 0.5, 3, 1}}
	for _, x := range [][]float64{{0.1, 0.2}, {0.1, 0.2, -0.4, 0.3, 0, 0}} {
		got, err := net.Sensitivities(x)
		if err != nil {
			t.Fatal(err)
		}
		for i := 0; i < len(x); i += 2 {
			slope := 3 / math.Pow(math.Cosh(2*x[i]-x[i+1]+0.5), 2)
			if math.Abs(got[i]-2*slope)+math.Abs(got[i+1]+slope) > 1e-12 {
				t.Errorf("at %v: got %v, want %g and %g", x[i:i+2], got[i:i+2], 2*slope, -slope)
			}
		}
	}
}
