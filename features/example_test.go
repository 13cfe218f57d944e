package features_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
)

func ExampleDerive() {
	exchanger, err := features.Parse(`
[hot]
inlet = { column = "T1", unit = "degC" }
outlet = { column = "T2", unit = "degC" }
flow = "36 t/h"
cp = "4 kJ/kgK"
[cold]
saturation = "50 degC"
[geometry]
area = "100 m2"
u_clean = "800 W/m2K"`, "exchanger.toml")
	if err != nil {
		log.Fatal(err)
	}
	table, err := datasets.ReadFrom(strings.NewReader("T1,T2\n100,60\n100,45\n"), "readings.csv", datasets.Options{})
	if err != nil {
		log.Fatal(err)
	}
	history, err := features.Derive(exchanger, table)
	if err != nil {
		log.Fatal(err)
	}
	r := history.Reading(0)
	fmt.Printf("%s: %.0f kW, Rf %.2e m²K/W\n", r.Status, r.Duty/1000, r.Rf)
	fmt.Println(history.Status[1])
	fmt.Printf("clean: %.0f kW\n", history.Exchanger.Rate(r.Point, 0).Duty/1000)
	// Output:
	// ok: 1600 kW, Rf 3.03e-04 m²K/W
	// cross
	// clean: 1729 kW
}
