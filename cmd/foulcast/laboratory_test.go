package main

import (
	"flag"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/foulcast/foulcast/datasets/series"
)

var (
	labSplits = flag.Int("splits", 0, "random fifths of the laboratory data for TestReferenceLaboratory")
	labFlags  = flag.String("train", "", "further flags of train for that test")
)

// A few lone, wild rows decide the R² of any one split, so this takes the median of several.
func TestReferenceLaboratory(t *testing.T) {
	if *labSplits == 0 {
		t.Skip("give -splits N to run it")
	}
	lines := slices.Collect(strings.Lines(readFile(t, reference(t, "measured/ubc/runs.csv"))))
	var scores, shares []float64
	for seed := range *labSplits {
		rows := slices.Clone(lines[1:])
		rand.New(rand.NewPCG(uint64(seed), 0)).Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
		test, model := lines[0]+strings.Join(rows[:len(rows)/5], ""), filepath.Join(t.TempDir(), "m.json")
		foulcast(t, append([]string{
			"train", tempFile(t, "train.csv", lines[0]+strings.Join(rows[len(rows)/5:], "")), "-o", model, "--target", "rf_m2k_kw",
			"--inputs", "density_kg_m3,time_h,surface_degC,fluid_degC,velocity_m_s,diameter_m,oxygen_ppmw",
		}, strings.Fields(*labFlags)...)...)
		var predicted, actual []float64
		held, truth := 0.0, records(t, test)
		for i, r := range csvOf(t, "predict", tempFile(t, "test.csv", test), "-m", model) {
			y := truth[i].number("rf_m2k_kw")
			if predicted, actual = append(predicted, r.number("ann")), append(actual, y); r.number("ann_lo") <= y && y <= r.number("ann_hi") {
				held++
			}
		}
		scores, shares = append(scores, stat.RSquaredFrom(predicted, actual, nil)), append(shares, held/float64(len(actual)))
	}
	t.Logf("R² %.4f", scores)
	atLeast(t, "median R²", series.Median(scores), 0.97)
	if strings.HasSuffix(*labFlags, "--validation 0") {
		return // Such a model has no intervals.
	}
	t.Logf("intervals held %.3f", shares)
	atLeast(t, "least share held", slices.Min(shares), 0.85)
	atMost(t, "greatest share held", slices.Max(shares), 0.95)
}
