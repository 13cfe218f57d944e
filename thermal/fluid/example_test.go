package fluid_test

import (
	"fmt"

	"github.com/foulcast/foulcast/thermal/fluid"
)

func ExampleWater() {
	p := fluid.Water(298.15)
	fmt.Printf("%.0f kg/m³, %.2f cP\n", p.Density, p.Viscosity*1e3)
	// Output: 997 kg/m³, 0.89 cP
}

func ExampleNewCurve() {
	cp, err := fluid.NewCurve([]float64{400, 500}, []float64{2400, 2800})
	fmt.Println(cp.At(425), cp.Covers(550), err)
	// Output: 2500 false <nil>
}
