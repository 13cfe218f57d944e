package models

import (
	"strings"
	"testing"

	"github.com/foulcast/foulcast/datasets"
)

func TestMisprintsAreNamed(t *testing.T) {
	typos := func(name string) (notes []string) {
		for _, note := range must(FromTable(must(datasets.Homs(name)), Columns{Target: "f"})).Notes {
			if strings.Contains(note, "mistyped") {
				notes = append(notes, note)
			}
		}
		return notes
	}
	if notes := typos("fouling"); len(notes) > 0 {
		t.Errorf("the mended table is accused: %q", notes)
	}
	notes, want := typos("fouling-as-printed"), []string{"row 4 looks mistyped: Gt", "row 17 looks mistyped: Q", "row 30 looks mistyped: Ret"}
	if len(notes) != len(want) {
		t.Fatalf("got %q", notes)
	}
	for i := range want {
		if !strings.Contains(notes[i], want[i]) {
			t.Errorf("got %q, want %q", notes[i], want[i])
		}
	}
}

func TestALoneSlipOfThePoint(t *testing.T) {
	table := noisyTable(200, 1, 0.1, wave)
	table.Columns[0].Values[41] *= 10
	if notes := must(FromTable(table, Columns{Target: "y"})).Notes; len(notes) != 1 || !strings.Contains(notes[0], "row 42 looks mistyped: a") {
		t.Errorf("got %q", notes)
	}
}
