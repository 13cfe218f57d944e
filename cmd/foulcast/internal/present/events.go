package present

import (
	"fmt"
	"strings"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
)

// Events are what happened to an exchanger.
type Events struct {
	List  []features.Event
	Clock datasets.Clock
}

// EventsOf lists those of a history.
func EventsOf(h *features.History) Events { return Events{h.Events(), h.Table.Clock()} }

// Rows has the events as programs get them.
func (e Events) Rows() tabular.Table { return e.table(dateOrSeconds) }

func (e Events) table(when func(time.Time, datasets.Clock) tabular.Cell) tabular.Table {
	var rows [][]tabular.Cell
	for _, event := range e.List {
		if run, _ := e.Clock.Run(event.Start); e.Clock.Runs() > 1 {
			event.Text += fmt.Sprintf(" (run %d)", run)
		}
		rows = append(rows, []tabular.Cell{
			tabular.Str(string(event.Kind)), when(event.Start, e.Clock), when(event.End, e.Clock),
			tabular.Str(event.Instrument), tabular.Num(event.Size), tabular.Str(event.Unit), tabular.Str(event.Text),
		})
	}
	return rowsOf(tabular.Columns("kind", "start", "end", "instrument", "size", "unit", "text"), rows)
}

var eventQuantities = map[string]tabular.Quantity{"m2K/W": tabular.Resistance, "K": tabular.TemperatureDifference}

// Shown is [Events.Rows] with the times and sizes in the reader's units.
func (e Events) Shown(units tabular.System) tabular.Table {
	converted := Events{Clock: e.Clock}
	for _, event := range e.List {
		if q, ok := eventQuantities[event.Unit]; ok {
			event.Size, event.Unit = units.Convert(q, event.Size), units.Unit(q)
		}
		converted.List = append(converted.List, event)
	}
	return converted.table(dateOrWords)
}

// Diary has the events for a page, newest first.
func (e Events) Diary(units tabular.System) tabular.Table {
	row := func(i int, cells []tabular.Cell) []tabular.Cell {
		event := e.List[len(e.List)-1-i]
		start, kind := dateOrWords(event.Start, e.Clock), strings.ReplaceAll(string(event.Kind), "_", " ")
		return append(cells, start, tabular.Str(kind), tabular.Str(units.Worded(event.Text)))
	}
	return tabular.Table{Columns: tabular.Columns("start", "event", "what happened"), Rows: len(e.List), Row: row}
}
