package tabular

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestNumbersAreWrittenAsStrconvWritesThem(t *testing.T) {
	values := []float64{0.5, 0.1, 59.26, 1.5e-5, 1e-4, 1e-5, 5e-324, 0.99999999995, 1234567890.5, 1234567891.5}
	for power := -20; power < 12; power++ {
		ten := math.Pow10(power)
		values = append(values, ten, math.Nextafter(ten, 0), math.Nextafter(ten, 1e99), ten*(1-4e-11), ten*(1-6e-11))
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 30_000 {
		size := math.Pow10(random.IntN(34) - 20)
		tie := (float64(random.Int64N(1e10)) + 0.5) / 1e10
		values = append(values, size*random.NormFloat64(), size*float64(random.IntN(2000)), size*tie)
	}
	for _, v := range values {
		if v == math.Trunc(v) {
			continue
		}
		if got, want := string(appendNumber(nil, v, "")), strconv.FormatFloat(v, 'g', digits, 64); got != want {
			t.Fatalf("%v is written as %s, want %s", v, got, want)
		}
	}
}
