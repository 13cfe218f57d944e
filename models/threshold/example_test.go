package threshold_test

import (
	"fmt"

	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/threshold"
)

func ExampleModel_Rates() {
	model := threshold.Model{Form: threshold.EbertPanchal, Alpha: 50.3, Energy: 42e3, Gamma: 3e-8}
	deposition, suppression := model.Rates(features.Surface{Reynolds: 25_000, Prandtl: 16, Shear: 5, Bulk: 490, Temperature: 510})
	fmt.Printf("%.2g less %.2g m²K/(W·h)\n", deposition, suppression)
	// Output: 1.1e-06 less 1.5e-07 m²K/(W·h)
}
