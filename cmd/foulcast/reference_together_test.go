package main

import (
	"path/filepath"
	"strconv"
	"testing"

	"github.com/foulcast/foulcast/datasets/series"
)

func TestReferenceTrainIsDerivedTogether(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	dir := reference(t, "trains/six")
	truth := records(t, readFile(t, filepath.Join(dir, "truth.csv")))
	var misses []float64
	for _, unit := range []string{"E1", "E2", "E3", "E4", "E5", "E6"} {
		var p referencePlant
		cycles := 1
		for i, r := range truth {
			p.truth = append(p.truth, record{"time": r["time"], "rf_m2k_w": r[unit]})
			if rf := r.number(unit); rf > p.peak {
				p.peak = rf
			}
			// The truth has no Rf while a unit is out.
			if i > 0 && r.number(unit) >= 0 && !(truth[i-1].number(unit) >= 0) {
				cycles++
			}
		}
		rows := csvOf(t, "derive", filepath.Join(dir, "plant", "history.csv"),
			"-e", filepath.Join(dir, "plant", unit, "exchanger.toml"))
		if got := rows[len(rows)-1]["cycle"]; got != strconv.Itoa(cycles) {
			t.Errorf("%s has %s cycles, want %d", unit, got, cycles)
		}
		misses = append(misses, p.dailyError(rows, "rf_m2k_w"))
		t.Logf("%s: daily Rf error %.4f of peak, %d cycles", unit, misses[len(misses)-1], cycles)
	}
	atMost(t, "median daily Rf error", series.Median(misses), 0.03)
}
