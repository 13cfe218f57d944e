package series_test

import (
	"fmt"
	"math"

	"github.com/foulcast/foulcast/datasets/series"
)

func ExampleMedian() {
	fmt.Println(series.Median([]float64{281, math.NaN(), 283, 9999, 282, 280}))
	// Output: 282
}
