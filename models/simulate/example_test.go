package simulate_test

import (
	"context"
	"fmt"
	"log"

	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/features/simulated"
	"github.com/foulcast/foulcast/models/simulate"
	"github.com/foulcast/foulcast/models/threshold"
)

func ExampleCase_Run() {
	export, err := simulated.Plant{Kind: simulated.Crude, Days: 1}.Generate()
	if err != nil {
		log.Fatal(err)
	}
	c := simulate.Case{Days: 30, Model: threshold.Model{Form: threshold.EbertPanchal, Alpha: 50.3, Energy: 42e3, Gamma: 3e-8}}
	if c.Exchanger, err = features.Parse(export.Description, "exchanger.toml"); err != nil {
		log.Fatal(err)
	}
	c.Point = c.Exchanger.Nominal()
	c.Point.Hot.Inlet, c.Point.Hot.Flow, c.Point.Cold.Inlet, c.Point.Cold.Flow = 550, 66, 474, 59
	states, err := c.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	last := states[len(states)-1]
	fmt.Println("day", last.Day, "passes", len(last.PassRf), "duty fell:", last.Duty < states[0].Duty)
	// Output: day 30 passes 4 duty fell: true
}
