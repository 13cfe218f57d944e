package simulated_test

import (
	"fmt"
	"log"

	"github.com/foulcast/foulcast/features/simulated"
)

func ExamplePlant_Generate() {
	export, err := simulated.Plant{Kind: simulated.Water, Days: 10, PlanDays: 2}.Generate()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(export.History.Len(), "simulated readings and", export.Plan.Len(), "planned, from an Rf of", export.Truth[0].Rf)
	// Output: 240 simulated readings and 48 planned, from an Rf of 0
}
