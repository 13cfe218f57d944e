package views

import (
	"fmt"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/output"
	"github.com/foulcast/foulcast/features"
)

var meanings = map[features.Status]string{
	features.OK: "used", features.Missing: "a number is lacking", features.Offline: "no flow, or no heat to transfer",
	features.Transient: "starting up or shutting down", features.Frozen: "a transmitter is stuck", features.Spike: "a jump away and back",
	features.OutOfRange: "an impossible value", features.Cross: "impossible temperatures", features.Imbalance: "the two duties disagree",
}

// Quality counts a history's readings by status.
func Quality(h *features.History) output.Table {
	var rows [][]output.Cell
	for i, n := range h.Counts() {
		if status := features.Status(i); n > 0 {
			rows = append(rows, []output.Cell{output.Str(status.String()), output.Int(n), output.Str(fmt.Sprintf("%.1f%%", 100*float64(n)/float64(h.Len()))), output.Str(meanings[status])})
		}
	}
	return rowsOf(output.Columns("status", "readings", "share", "meaning"), rows)
}

// Cleanings lists them with the Rf on either side.
func Cleanings(h *features.History) output.Table {
	_, when := place(h.Table)
	var rows [][]output.Cell
	for _, c := range h.Cleanings {
		source := "found"
		if c.Listed {
			source = "listed"
		}
		rows = append(rows, []output.Cell{when(c.Row), output.Num(c.Before), output.Num(c.After), output.Str(source)})
	}
	return rowsOf(output.Columns("cleaning", "before_m2k_w", "after_m2k_w", "source"), rows)
}
