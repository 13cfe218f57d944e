package main

import (
	"cmp"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/foulcast/foulcast/datasets/series"
)

// dataVariable names the folder of the data that may not be redistributed.
const dataVariable = "FOULCAST_DATA"

// dataPath returns a path within that folder. A relative folder counts from the top of the checkout.
func dataPath(name string) string {
	dir := cmp.Or(os.Getenv(dataVariable), "../shared/data")
	if !filepath.IsAbs(dir) {
		dir = filepath.Join("..", "..", dir)
	}
	return filepath.Join(dir, filepath.FromSlash(name))
}

// reference returns such a path, and skips the test if nothing is there.
func reference(t *testing.T, name string) string {
	t.Helper()
	path := dataPath(name)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("%v. Set %s to the folder that holds %s", err, dataVariable, name)
	}
	return path
}

// A referencePlant is a simulated plant made by a program other than ours, with its truth.
type referencePlant struct {
	history, description, plan string
	truth                      []record
	peak                       float64
}

func loadPlant(t *testing.T, name string) referencePlant { return loadPlantFrom(t, "plants/"+name) }

func loadPlantFrom(t *testing.T, folder string) referencePlant {
	t.Helper()
	dir := reference(t, folder)
	p := referencePlant{
		history: filepath.Join(dir, "history.csv"), description: filepath.Join(dir, "exchanger.toml"), plan: filepath.Join(dir, "plan.csv"),
		truth: records(t, readFile(t, filepath.Join(dir, "truth.csv"))),
	}
	for _, r := range p.truth {
		if r["state"] != "plan" {
			p.peak = max(p.peak, r.number("rf_m2k_w"))
		}
	}
	return p
}

// dailyError is the RMSE of a column's daily medians against the truth's, as a share of peak Rf.
func (p referencePlant) dailyError(rows []record, column string) float64 {
	truth := map[string]float64{}
	for _, r := range p.truth {
		truth[r["time"]] = r.number("rf_m2k_w")
	}
	got, want := map[string][]float64{}, map[string][]float64{}
	for _, r := range rows {
		if v := r.number(column); !math.IsNaN(v) {
			day := r["time"][:len("2006-01-02")]
			got[day], want[day] = append(got[day], v), append(want[day], truth[r["time"]])
		}
	}
	sum := 0.0
	for day := range got {
		sum += math.Pow(series.Median(got[day])-series.Median(want[day]), 2)
	}
	return math.Sqrt(sum/float64(len(got))) / p.peak
}

func atMost(t *testing.T, what string, got, limit float64) {
	t.Helper()
	t.Logf("%s: %.4g (at most %g)", what, got, limit)
	if !(got <= limit) {
		t.Errorf("%s is too high", what)
	}
}

func atLeast(t *testing.T, what string, got, limit float64) {
	t.Helper()
	t.Logf("%s: %.4g (at least %g)", what, got, limit)
	if !(got >= limit) {
		t.Errorf("%s is too low", what)
	}
}

func TestReferenceEstimates(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	p := loadPlant(t, "crude")
	lines := slices.Collect(strings.Lines(readFile(t, p.history)))
	var valid []string
	for i, line := range lines[1:] {
		if p.truth[i]["state"] == "good" {
			valid = append(valid, line)
		}
	}
	cut, model := len(valid)*7/10, filepath.Join(t.TempDir(), "model.json")
	foulcast(t, "train", tempFile(t, "first.csv", lines[0]+strings.Join(valid[:cut], "")), "-e", p.description, "-o", model)
	rows := csvOf(t, "predict", tempFile(t, "rest.csv", lines[0]+strings.Join(valid[cut:], "")), "-m", model)
	atMost(t, "ann, share of peak Rf", p.dailyError(rows, "ann"), 0.03)
	atMost(t, "kern, share of peak Rf", p.dailyError(rows, "kern"), 0.02)
}
