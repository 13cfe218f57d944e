package present

import (
	"fmt"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/features"
)

var meanings = map[features.Status]string{
	features.OK:         "used",
	features.Missing:    "a number is lacking, or left out",
	features.Offline:    "no flow, or no heat to transfer",
	features.Transient:  "starting up or shutting down",
	features.Frozen:     "a transmitter is stuck",
	features.Spike:      "a jump away and back",
	features.OutOfRange: "an impossible value",
	features.Cross:      "impossible temperatures",
	features.Imbalance:  "the two duties disagree",
}

// Quality counts a history's readings by status.
func Quality(h *features.History) tabular.Table {
	var rows [][]tabular.Cell
	for i, n := range h.Counts() {
		if status := features.Status(i); n > 0 {
			share := fmt.Sprintf("%.1f%%", 100*float64(n)/float64(h.Len()))
			rows = append(rows, []tabular.Cell{
				tabular.Str(status.String()), tabular.Int(n), tabular.Str(share), tabular.Str(meanings[status]),
			})
		}
	}
	return rowsOf(tabular.Columns("status", "readings", "share", "meaning"), rows)
}

// Cleanings lists them with the Rf on either side.
func Cleanings(h *features.History) tabular.Table {
	var rows [][]tabular.Cell
	for _, c := range h.Cleanings {
		source := "found"
		if c.Listed {
			source = "listed"
		}
		when := dateOrWords(c.Time, h.Table.Clock())
		row := []tabular.Cell{when, tabular.Num(c.Before), tabular.Num(c.After), tabular.Str(source)}
		rows = append(rows, row)
	}
	columns := tabular.Columns("cleaning", "before_m2k_w", "after_m2k_w", "source")
	columns[1].Quantity, columns[2].Quantity = tabular.Fouling, tabular.Fouling
	return rowsOf(columns, rows)
}
