package fluid

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"strconv"
	"testing"

	"github.com/foulcast/foulcast/thermal"
	"github.com/foulcast/foulcast/thermal/internal/approx"
)

// The values are IAPWS-IF97, another formulation than the table's, midway
// between its rows, where interpolation is at its worst.
func TestWater(t *testing.T) {
	for _, c := range []struct{ celsius, cp, density, viscosity, conductivity float64 }{
		{5, 4205.4, 999.92, 1518.3e-6, 0.5677},
		{25, 4182.2, 997.00, 890.04e-6, 0.6065},
		{55, 4181.1, 985.67, 503.61e-6, 0.6460},
		{95, 4210.6, 961.89, 297.09e-6, 0.6752},
		{155, 4323.6, 912.28, 176.31e-6, 0.6799},
		{225, 4645.5, 833.75, 118.92e-6, 0.6411},
		{285, 5383.2, 741.25, 91.589e-6, 0.5743},
		{325, 6833.1, 654.32, 76.386e-6, 0.5111},
		{345, 9002.3, 593.61, 68.139e-6, 0.4715},
	} {
		p, at := Water(c.celsius+273.15), fmt.Sprint(" at ", c.celsius)
		approx.Equal(t, "cp"+at, p.Cp, c.cp, 0.01)
		approx.Equal(t, "density"+at, p.Density, c.density, 0.01)
		approx.Equal(t, "viscosity"+at, p.Viscosity, c.viscosity, 0.01)
		approx.Equal(t, "conductivity"+at, p.Conductivity, c.conductivity, 0.01)
	}
	if Water(0) != Water(WaterMin) || Water(math.Inf(1)) != Water(WaterMax) {
		t.Error("the temperature is not clamped")
	}
}

func TestPetroleum(t *testing.T) {
	// Kern's example 7.3: 42 °API kerosene at 280 °F and 34 °API crude at 129 °F.
	kerosene, crude := Petroleum(42, 410.9), Petroleum(34, 327)
	approx.Equal(t, "kerosene cp", kerosene.Cp, 0.605*4186.8, 0.07)
	approx.Equal(t, "crude cp", crude.Cp, 0.49*4186.8, 0.07)
	approx.Equal(t, "kerosene k", kerosene.Conductivity, 0.0765*1.7307, 0.02)
	approx.Equal(t, "crude k", crude.Conductivity, 0.077*1.7307, 0.02)
	approx.Equal(t, "kerosene viscosity", kerosene.Viscosity, 0.40e-3, 0.5)
	approx.Equal(t, "crude viscosity", crude.Viscosity, 3.6e-3, 0.5)

	// The first example of API MPMS 11.1 has 17.785 °API at 60 °F as 946.92 kg/m³.
	approx.Equal(t, "density at 60 °F", Petroleum(17.785, 288.7056).Density, 946.92, 1e-5)
	// Its second has a volume correction of 0.938051 for −10 °API at 301.93 °F.
	approx.Equal(t, "expansion", Petroleum(-10, 423.1111).Density, 1163.463*0.938051, 1e-4)
}

func TestPetroleumStaysSane(t *testing.T) {
	for api := 0.0; api <= 80; api += 5 {
		last := Petroleum(api, 273.15)
		for kelvin := 283.0; kelvin < 674; kelvin += 10 {
			p := Petroleum(api, kelvin)
			trends := p.Cp > last.Cp && p.Density < last.Density && p.Viscosity < last.Viscosity && p.Conductivity < last.Conductivity
			bounds := p.Cp < 4000 && p.Density > 250 && p.Viscosity > 2e-5 && p.Conductivity > 0.08
			if !trends || !bounds {
				t.Fatalf("%g °API at %g K: %+v after %+v", api, kelvin, p, last)
			}
			last = p
		}
	}
}

func TestMissingTemperatureStaysMissing(t *testing.T) {
	for _, p := range []thermal.Properties{Water(math.NaN()), Petroleum(30, math.NaN())} {
		if !math.IsNaN(p.Cp) || !math.IsNaN(p.Density) || !math.IsNaN(p.Viscosity) || !math.IsNaN(p.Conductivity) {
			t.Errorf("got %+v", p)
		}
	}
}

func TestNaphthaHydrogenAgainstTheStudy(t *testing.T) {
	file, err := os.Open("../../datasets/homs/duty.csv")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	records, err := csv.NewReader(file).ReadAll()
	if err != nil || len(records) != 36 {
		t.Fatalf("%d lines, error %v", len(records), err)
	}
	for i, record := range records[1:] {
		v, row := map[string]float64{}, fmt.Sprint(" in row ", i+1)
		for j, name := range records[0] {
			if v[name], err = strconv.ParseFloat(record[j], 64); err != nil {
				t.Fatal(err)
			}
		}
		mean := (v["t1"]+v["t2"])/2 + 273.15
		approx.Equal(t, "Cp1"+row, NaphthaCp(mean)/1e3, v["Cp1"], 0.005)
		approx.Equal(t, "Cp2"+row, RecycleGasCp(mean, v["N"], v["M"])/1e3, v["Cp2"], 0.005)
		if i < 27 { // the later rows do not follow the study's own equation
			kgPerHour := (v["m1"] + v["m2"]) * 1000 / 24
			cp := NaphthaHydrogenCp(mean, v["m1"], v["m2"], v["N"], v["M"]) / 1e3
			approx.Equal(t, "Q"+row, kgPerHour*cp*(v["t2"]-v["t1"]), v["Q"], 0.01)
		}
	}
	approx.Equal(t, "cp with no gas", NaphthaHydrogenCp(273.15, 10, 0, math.NaN(), 0), 2068.7, 1e-12)
}
