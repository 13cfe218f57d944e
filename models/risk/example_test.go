package risk_test

import (
	"fmt"

	"github.com/foulcast/foulcast/models/risk"
)

// One cycle in ten reaches the limit within 100/(1 + 0.3·1.2816) days.
func ExampleGrowth_Days() {
	growth := risk.Growth{Law: risk.Linear, Critical: 2.55e-3, Median: 100, Scatter: 0.3}
	fmt.Printf("%.1f days\n", growth.Days(growth.Critical, 0.1))
	// Output: 72.2 days
}
