package units_test

import (
	"fmt"

	"github.com/foulcast/foulcast/thermal/units"
)

func ExampleQuantity() {
	si, u, err := units.Quantity("1 1/4 in")
	fmt.Printf("%v of %.5f m, %v\n", u.Dimension, si, err)
	// Output: length of 0.03175 m, <nil>
}

func ExampleParse() {
	u, _ := units.Parse("°F", units.Temperature)
	fmt.Printf("%.2f K\n", u.ToSI(212))
	_, err := units.Parse("kg/h", units.Area)
	fmt.Println(err)
	// Output:
	// 373.15 K
	// "kg/h" is a unit of mass flow: write a unit of area (such as m2, ft2)
}
