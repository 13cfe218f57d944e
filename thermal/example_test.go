package thermal_test

import (
	"fmt"

	"github.com/foulcast/foulcast/thermal"
)

func ExampleArrangement_MeanDifference() {
	ends := thermal.Terminals{HotIn: 373.15, HotOut: 333.15, ColdIn: 303.15, ColdOut: 343.15}
	for shells := 1; shells <= 2; shells++ {
		lmtd, f, err := thermal.Arrangement{Shells: shells, TubePasses: 2}.MeanDifference(ends)
		fmt.Printf("LMTD %.1f K, F %.3f, %v\n", lmtd, f, err)
	}
	// Output:
	// LMTD 30.0 K, F 0.535, <nil>
	// LMTD 30.0 K, F 0.921, <nil>
}

func ExampleArrangement_Duty() {
	var counterCurrent thermal.Arrangement
	fmt.Printf("%.0f W\n", counterCurrent.Duty(2500, 20000, 20000, 363.15, 273.15))
	// Output: 200000 W
}
