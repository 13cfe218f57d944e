package thermal_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/foulcast/foulcast/thermal/internal/tabulated"
)

func TestTabulatedFunctionsAreRightToTheLastPlaces(t *testing.T) {
	const tolerance = 2e-15
	arguments := []float64{0, 1, -1, 2, 0x1p32, 0x1p-32, 699.9, -699.9, 5e-324, math.MaxFloat64,
		math.Nextafter(1, 0), math.Nextafter(2, 0), math.Inf(1), math.Inf(-1), math.NaN()}
	random := rand.New(rand.NewPCG(1, 2))
	for range 700 {
		arguments = append(arguments, math.Exp2(100*random.Float64()-60), 4*random.Float64(), 20*random.NormFloat64())
	}
	compare := func(name string, ours, theirs func(float64) float64) {
		for _, x := range arguments {
			got, want := ours(x), theirs(x)
			same := got == want || math.IsNaN(got) && math.IsNaN(want)
			if !same && !(math.Abs(got/want-1) < tolerance) {
				t.Fatalf("%s of %v is %v, want %v", name, x, got, want)
			}
		}
	}
	compare("Exp", tabulated.Exp, math.Exp)
	compare("Log1p", tabulated.Log1p, math.Log1p)
	for _, y := range []float64{-0.42, 0.14, 1.0 / 3, 0.55, 0.8} {
		compare(fmt.Sprint("power ", y), tabulated.NewPower(y).Of, func(x float64) float64 {
			if x >= 0x1p-32 && x < 0x1p32 {
				return longPower(x, y)
			}
			return math.Pow(x, y)
		})
	}
}

// longPower multiplies the repeated square roots that the binary digits of y pick.
// math.Pow is no judge: far from 1 it is itself off by more than the tolerance.
func longPower(x, y float64) float64 {
	const precision = 80
	root, product := big.NewFloat(x).SetPrec(precision), big.NewFloat(1).SetPrec(precision)
	for rest := math.Abs(y); rest > 0; {
		var digit float64
		digit, rest = math.Modf(2 * rest)
		switch root.Sqrt(root); {
		case digit == 0:
		case y > 0:
			product.Mul(product, root)
		default:
			product.Quo(product, root)
		}
	}
	power, _ := product.Float64()
	return power
}
