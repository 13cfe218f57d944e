package series

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// The expected values come from sorting.
func TestQuantileAgreesWithSorting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	shapes := map[string]func(i, n int) float64{
		"noise":    func(int, int) float64 { return random.NormFloat64() },
		"rounded":  func(int, int) float64 { return math.Round(random.NormFloat64()) },
		"constant": func(int, int) float64 { return 7 },
		"rising":   func(i, _ int) float64 { return float64(i) },
		"falling":  func(i, _ int) float64 { return float64(-i) },
		"peaked":   func(i, n int) float64 { return float64(min(i, n-i)) },
		"sawtooth": func(i, _ int) float64 { return float64(i % 24) },
	}
	for name, shape := range shapes {
		for _, n := range []int{1, 2, 7, 8, 9, 31, 32, 33, 100, 1001, 4096} {
			var values []float64
			for i := range n {
				if values = append(values, shape(i, n)); i%5 == 4 {
					values = append(values, math.NaN())
				}
			}
			sorted := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
			slices.Sort(sorted)
			for _, p := range []float64{0, 0.002, 0.25, 0.5, 0.9, 1} {
				whole, part := math.Modf(p * float64(n-1))
				low, high := sorted[int(whole)], sorted[min(n-1, int(whole)+1)]
				if got, want := Quantile(values, p), low+part*(high-low); math.Abs(got-want) > 1e-12 {
					t.Errorf("%s, %d values, p = %g: got %g, want %g", name, n, p, got, want)
				}
			}
		}
	}
}
