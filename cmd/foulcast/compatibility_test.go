package main

import (
	"encoding/json"
	"errors"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/models"
)

func formatOne(names ...string) string {
	return filepath.Join(append([]string{"testdata", "format1"}, names...)...)
}

// sameRows allows new columns, and the rounding of another processor.
func sameRows(t *testing.T, got []record, path string) {
	t.Helper()
	want := records(t, readFile(t, path))
	if len(got) != len(want) {
		t.Fatalf("%s: %d rows, want %d", path, len(got), len(want))
	}
	for i := range want {
		for name, text := range want[i] {
			if now, ok := got[i][name]; !ok || now != text && !(math.Abs(got[i].number(name)/want[i].number(name)-1) < 1e-6) {
				t.Errorf("%s row %d: %s is %q, and was %q", path, i+1, name, now, text)
			}
		}
	}
}

func TestFormatOneStillOpens(t *testing.T) {
	for _, name := range []string{"datasheet", "learned", "table", "saturated", "barrels", "drivers", "study"} {
		got := csvOf(t, "predict", formatOne(name, "readings.csv"), "-m", formatOne(name, "model.json"))
		sameRows(t, got, formatOne(name, "predictions.csv"))
	}
	for _, name := range []string{"datasheet", "saturated", "barrels", "drivers", "study"} {
		got := csvOf(t, "derive", formatOne(name, "readings.csv"), "-e", formatOne(name, "exchanger.toml"))
		sameRows(t, got, formatOne(name, "derived.csv"))
	}
}

func formatTwo(names ...string) string {
	return filepath.Join(append([]string{"testdata", "format2"}, names...)...)
}

func TestFormatTwoStillOpens(t *testing.T) {
	described := []string{"air", "chiller", "condenser", "heater", "keys", "plates", "steady", "thermometer"}
	for _, name := range append(described, "datasheet", "lost", "table") {
		got := csvOf(t, "predict", formatTwo(name, "readings.csv"), "-m", formatTwo(name, "model.json"))
		sameRows(t, got, formatTwo(name, "predictions.csv"))
	}
	for _, name := range described {
		got := csvOf(t, "derive", formatTwo(name, "readings.csv"), "-e", formatTwo(name, "exchanger.toml"))
		sameRows(t, got, formatTwo(name, "derived.csv"))
	}
	pulled := csvOf(t, "derive", formatTwo("thermometer", "pulled-*.csv"), "-e", formatTwo("thermometer", "exchanger.toml"))
	sameRows(t, pulled, formatTwo("thermometer", "derived.csv"))
}

func TestAReleasedTrainStillCostsTheSame(t *testing.T) {
	type outcome struct {
		Fuel       float64  `json:"fuel_cost"`
		Cleaning   float64  `json:"cleaning_cost"`
		Throughput float64  `json:"throughput_cost"`
		CO2        float64  `json:"extra_co2_kg"`
		Broken     []string `json:"broken"`
	}
	var got, want struct {
		With outcome `json:"with_cleaning"`
	}
	out, _ := foulcast(t, "schedule", formatTwo("train"), "--cleanings", formatTwo("train", "cleanings.csv"),
		"--days", "360", "--after", "ignore", "--format", "json")
	released := readFile(t, formatTwo("costs.json"))
	if err := errors.Join(json.Unmarshal([]byte(out), &got), json.Unmarshal([]byte(released), &want)); err != nil {
		t.Fatal(err)
	}
	// A later release may integrate in other steps.
	const tolerance = 1e-3
	atMost(t, "the change in fuel", math.Abs(got.With.Fuel/want.With.Fuel-1), tolerance)
	atMost(t, "the change in cleaning", math.Abs(got.With.Cleaning/want.With.Cleaning-1), tolerance)
	atMost(t, "the change in throughput", math.Abs(got.With.Throughput/want.With.Throughput-1), tolerance)
	atMost(t, "the change in CO2", math.Abs(got.With.CO2/want.With.CO2-1), tolerance)
	if len(got.With.Broken) != len(want.With.Broken) {
		t.Errorf("it breaks %q, and broke %q", got.With.Broken, want.With.Broken)
	}
}

// The first release read BPSD just as bbl/d, so its predictions for the one are those for the other.
func TestFormatOneKeepsItsMeaningOfBarrels(t *testing.T) {
	released := readFile(t, formatOne("barrels", "model.json"))
	old, err := models.Decode([]byte(strings.Replace(released, "bbl/d", "BPSD", 1)), "m.json")
	if err != nil {
		t.Fatal(err)
	}
	// Saving it again must not change what it means.
	path := filepath.Join(t.TempDir(), "m.json")
	if err := old.Save(path); err != nil {
		t.Fatal(err)
	}
	readings := formatOne("barrels", "readings.csv")
	sameRows(t, csvOf(t, "predict", readings, "-m", path), formatOne("barrels", "predictions.csv"))

	table, err := datasets.ReadFrom(strings.NewReader(readFile(t, readings)), readings, datasets.Options{})
	if err != nil {
		t.Fatal(err)
	}
	p, err := old.Predict(table, 0.9)
	if err != nil || !strings.Contains(strings.Join(p.Notes, "\n"), "hot.flow in BPSD as the volume at the inlet") {
		t.Errorf("no warning in %v: %v", p, err)
	}
	newer := strings.NewReplacer("bbl/d", "BPSD", `"format": 1`, `"format": 2`).Replace(released)
	m, err := models.Decode([]byte(newer), "m.json")
	if err != nil {
		t.Fatal(err)
	}
	if p, err = m.Predict(table, 0.9); err != nil || strings.Contains(strings.Join(p.Notes, "\n"), "format 1") {
		t.Errorf("format 2 is migrated too: %v", err)
	}
}

// This works the network out from the file as docs/model-file.md describes it, with none of our code.
func TestTheModelFileIsAsDocumented(t *testing.T) {
	type scale struct{ Pivot, Knee, Centre, Half float64 }
	var file struct {
		Inputs     []string
		Estimators []struct{ Fit json.RawMessage }
	}
	var ann struct {
		Inputs  []scale
		Target  scale
		Members []struct {
			Sizes   []int
			Weights []float64
		}
	}
	if json.Unmarshal([]byte(readFile(t, formatOne("datasheet", "model.json"))), &file) != nil || json.Unmarshal(file.Estimators[0].Fit, &ann) != nil {
		t.Fatal("the file is not as documented")
	}
	reading, z := records(t, readFile(t, formatOne("datasheet", "derived.csv")))[0], 0.0
	for _, member := range ann.Members {
		var layer []float64
		for j, s := range ann.Inputs {
			v := reading.number(file.Inputs[j])
			if s.Knee > 0 {
				v = math.Asinh((v - s.Pivot) / s.Knee)
			}
			layer = append(layer, (v-s.Centre)/s.Half)
		}
		weights := member.Weights
		for l, units := range member.Sizes[1:] {
			next := make([]float64, units)
			for u := range next {
				for i, x := range append(layer, 1) {
					next[u] += weights[i] * x
				}
				if weights = weights[len(layer)+1:]; l < len(member.Sizes)-2 {
					next[u] = math.Tanh(next[u])
				}
			}
			layer = next
		}
		z += layer[0] / float64(len(ann.Members))
	}
	y := ann.Target.Centre + ann.Target.Half*z
	if ann.Target.Knee > 0 {
		y = ann.Target.Pivot + ann.Target.Knee*math.Sinh(y)
	}
	atMost(t, "the difference from ann", math.Abs(y/records(t, readFile(t, formatOne("datasheet", "predictions.csv")))[0].number("ann")-1), 1e-6)
}
