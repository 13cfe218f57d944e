package features_test

import (
	"strings"
	"testing"

	"github.com/foulcast/foulcast/datasets"
)

func TestPlanFillsWhatItLacksAndSaysSo(t *testing.T) {
	h := derive(t, simple, header+"100,80,10,20,40,20\n")
	const plan = "time,Thi,Fh,Tci\n2024-01-13,110,12,\n2024-01-14,,11,\n"
	table, err := datasets.ReadFrom(strings.NewReader(plan), "plan.csv", datasets.Options{})
	if err != nil {
		t.Fatal(err)
	}
	rows, notes, err := h.Exchanger.Plan(table, h.Reading(0).Point, false)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "flow as planned", rows[1].Hot.Flow, 11, 1e-12)
	near(t, "inlet of the row before", rows[1].Hot.Inlet, 383.15, 1e-12)
	near(t, "usual inlet for an empty column", rows[1].Cold.Inlet, 293.15, 1e-12)
	near(t, "usual flow for an absent column", rows[1].Cold.Flow, 20, 1e-12)
	for _, want := range []string{"plan.csv has no Tci, Fc", "a gap"} {
		if !strings.Contains(strings.Join(notes, "\n"), want) {
			t.Errorf("no note with %q in %q", want, notes)
		}
	}
}
