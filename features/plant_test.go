package features_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/foulcast/foulcast/features"
)

const givenPlant = `name = "two and a loop"
timezone = "Europe/Berlin"

[furnace]
stream = "crude"
efficiency = "80 %"
fuel_price = "36 EUR/MWh"
max_duty = "50 MW"
outlet = "360 degC"
co2 = "0.18 t CO2/MWh"
throughput_price = "25 EUR/t"

[cleaning]
cost = 1000
downtime = "2 d"

[[stream]]
name = "loop"
path = ["A", "C"]

[[stream]]
name = "crude"
inlet = "50 degC"
path = [{ split = [["A"], [{ split = [["B"], []], shares = [0.9, 0.1] }]], shares = [0.4, 0.6] }, { drop = "9 degF" }]

[[stream]]
name = "residue"
path = ["B"]

[[stream]]
name = "water"
path = ["C"]

[[unit]]
name = "B"
cost = 0
can_bypass = false

[[blocked]]
from = 2027-06-01
until = "2027-09-01"
units = ["C"]

[[turnaround]]
start = "100 d"
length = "3 weeks"
`

// writeFiles makes a folder of files, by their paths within it.
func writeFiles(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func plantOf(t *testing.T, text string) (*features.Plant, error) {
	t.Helper()
	files := map[string]string{"plant.toml": text}
	for _, name := range []string{"A", "B", "C", "Spare"} {
		files[name+"/exchanger.toml"] = ""
	}
	return features.LoadPlant(filepath.Join(writeFiles(t, files), "plant.toml"))
}

func TestPlantIsReadInSI(t *testing.T) {
	p, err := plantOf(t, givenPlant+`
[[unit]]
name = "C"
area = "100 ft2"
u_clean = "500 W/m2K"
fouling = { law = "linear", rate = "8.64e-3 m2K/kW per day" }
`)
	if err == nil || !strings.Contains(err.Error(), `no unit of stream "water" has readings`) {
		t.Fatalf("a stream with neither constants nor readings gives %v, %v", p, err)
	}
	p, err = plantOf(t, givenPlant)
	if err != nil {
		t.Fatal(err)
	}
	crude := p.Streams[p.Furnace.Stream]
	start := time.Date(2027, 5, 30, 22, 0, 0, 0, time.UTC)
	for name, pair := range map[string][2]float64{
		"fuel":       {p.Furnace.FuelPrice, 36 / 3.6e9},
		"co2":        {p.Furnace.CO2, 180 / 3.6e9},
		"throughput": {p.Furnace.ThroughputPrice, 0.025},
		"drop":       {crude.Path[1].Drop, 5},
		"bypass":     {crude.Path[0].Branches[1][0].Shares[1], 0.1},
		"A's cost":   {p.Units[p.UnitNamed("A")].Cost, 1000},
		"B's cost":   {p.Units[p.UnitNamed("B")].Cost, 0},
		"blocked":    {p.Blocked[0].From.Since(start), 86400},
		"turnaround": {p.Turnarounds[0].Start.Since(start) + p.Turnarounds[0].Length, 121 * 86400},
	} {
		if math.Abs(pair[0]-pair[1]) > 1e-12*pair[1] {
			t.Errorf("%s is %g, want %g", name, pair[0], pair[1])
		}
	}
	c := p.Units[p.UnitNamed("C")]
	if p.Streams[c.Hot].Name != "loop" || !c.SidesGuessed ||
		!slices.Equal(p.Blocked[0].Units, []int{p.UnitNamed("C")}) {
		t.Errorf("C, which cools the stream that heats A, is %+v", c)
	}
	if len(p.Units) != 3 || !p.Units[p.UnitNamed("B")].StaysIn {
		t.Errorf("the units are %+v", p.Units)
	}
}

func TestPlantMistakesAreNamed(t *testing.T) {
	for _, c := range []struct{ old, mistake, want string }{
		{`["A", "C"]`, `["A"]`, `line 32: stream[4].path: C lies only on the path of "water"`},
		{`path = ["C"]`, `path = ["C", "A"]`, `A lies on three paths: "crude", "loop" and "water"`},
		{`["A", "C"]`, `["A", "C", "A"]`, `line 19: stream[1].path: A is twice on the path of "loop"`},
		{`path = ["B"]`, `path = ["Spar"]`, `Did you mean "Spare"?`},
		{`path = ["B"]`, `path = [4]`, `each item should be a unit's name`},
		{`[0.4, 0.6]`, `[0.4, 0.5]`, `line 24: stream[2].path.shares: [0.4, 0.5] add to 0.9`},
		{`[0.4, 0.6]`, `[1]`, `2 branches and 1 shares`},
		{`[["B"], []]`, `["B", "A"]`, `each branch is a list of its own`},
		{`stream = "crude"`, `stream = "crud"`, `Did you mean "crude"?`},
		{`"80 %"`, `80`, `at most 100 %`},
		{`outlet = "360 degC"`, ``, `Add outlet`},
		{`"25 EUR/t"`, `"$25/t"`, `one currency`},
		{`"25 EUR/t"`, `"4 EUR/bbl"`, `a mass of the stream`},
		{`name = "water"`, `name = "loop"`, `two streams are named "loop"`},
		{`name = "B"`, `name = "Spare"`, `Spare lies on no path`},
		{`cost = 0`, `area = "5 m2"`, `u_clean: is missing`},
		{`cost = 0`, `hot = "water"`, `Name one of them`},
		{`"2027-09-01"`, `2027-01-01`, `should come after from`},
		{`"100 d"`, `100`, `100 has no unit`},
		{`units = ["C"]`, `units = ["D"]`, `no unit of the train is named "D"`},
	} {
		_, err := plantOf(t, strings.Replace(givenPlant, c.old, c.mistake, 1))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %s for %s: %v, want %s", c.mistake, c.old, err, c.want)
		}
	}
}
