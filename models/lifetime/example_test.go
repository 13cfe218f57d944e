package lifetime_test

import (
	"fmt"
	"log"

	"github.com/foulcast/foulcast/models/lifetime"
)

// The ten runs of Mohanty and Singru, whose Weibull fit has shape 3.362 and scale 124.4.
func ExampleFitAll() {
	var runs []lifetime.Run
	for _, days := range []float64{40, 64, 87, 93, 102, 129, 142, 145, 148, 164} {
		runs = append(runs, lifetime.Run{Days: days})
	}
	fits, err := lifetime.FitAll(runs, 0.9)
	if err != nil {
		log.Fatal(err)
	}
	for _, fit := range fits {
		if fit.Distribution == lifetime.Weibull && fit.Method == lifetime.MLE {
			fmt.Printf("%.0f%% of runs outlast 90 days\n", 100*fit.Reliability(90))
		}
	}
	// Output: 71% of runs outlast 90 days
}
