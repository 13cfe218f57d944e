package main

import (
	"encoding/json"
	"math"
	"path/filepath"
	"testing"
)

type scheduleCosts struct {
	Cost    float64 `json:"cost"`
	Without float64 `json:"cost_without_cleaning"`
}

func costsOf(t *testing.T, args ...string) (costs scheduleCosts) {
	t.Helper()
	stdout, _ := foulcast(t, append([]string{"schedule", "--after", "ignore", "--format", "json"}, args...)...)
	if err := json.Unmarshal([]byte(stdout), &costs); err != nil {
		t.Fatal(err)
	}
	return costs
}

// The costs come with the trains, from another program.
func TestScheduleMeetsTheExactOptima(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		train, days string
		want        scheduleCosts
	}{
		{"one-linear", "720", scheduleCosts{102_063, 202_599}},
		{"one-asymptotic", "720", scheduleCosts{224_650, 316_135}},
		{"four", "360", scheduleCosts{106_059, 134_471}},
		{"four", "540", scheduleCosts{178_311, 288_732}},
	} {
		got := costsOf(t, reference(t, "trains/"+c.train), "--days", c.days)
		if math.Abs(got.Cost/c.want.Cost-1) > 0.001 || math.Abs(got.Without/c.want.Without-1) > 0.001 {
			t.Errorf("%s over %s days: %+v, want %+v", c.train, c.days, got, c.want)
		}
	}
}

func TestScheduleOfFourteenUnits(t *testing.T) {
	const bestKnown, without = 3_289_343, 5_116_701
	t.Parallel()
	dir := reference(t, "trains/fourteen")
	given := costsOf(t, dir, "--cleanings", filepath.Join(dir, "cleanings.csv"))
	if math.Abs(given.Cost/bestKnown-1) > 0.001 || math.Abs(given.Without/without-1) > 0.001 {
		t.Errorf("the best known schedule gives %+v", given)
	}
	skipIfShort(t)
	if found := costsOf(t, dir); found.Cost > 1.003*bestKnown {
		t.Errorf("the search finds %+v", found)
	}
}
