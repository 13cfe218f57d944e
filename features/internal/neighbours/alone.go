package neighbours

import (
	"slices"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/readings"
)

// Alone adds to a table the supplied columns that a description names and the table lacks, as far as the
// unit's own heat balance gives them. It serves readings that come without the neighbours'.
func Alone(e *description.Exchanger, t *datasets.Table) (completed *datasets.Table, notes []string) {
	var supplies []supply
	var names []string
	for i := range e.Streams {
		for role := range description.InstrumentCount {
			s := description.Supplied{Stream: i, Role: role}
			if e.Streams[i].Quantities[role].Column != s.Column() {
				continue
			}
			if _, err := t.Column(s.Column(), ""); err != nil {
				supplies, names = append(supplies, supply{Supplied: s}), append(names, s.Column())
			}
		}
	}
	if supplies == nil {
		return t, nil
	}
	log, err := readings.Open(e.Without(names...), t)
	if err != nil {
		// Whoever reads the table next names what else it lacks.
		return t, nil
	}
	u := unit{log: &log}
	for row := range t.Len() {
		u.forget()
		u.readRow(row)
		for k := range supplies {
			supplies[k].take(&u, 0, 0)
		}
	}
	own := *t
	own.Columns = slices.Clone(t.Columns)
	for _, s := range supplies {
		if s.fromOwn > 0 {
			own.Columns = append(own.Columns, s.column())
			notes = append(notes, description.Key(s.Stream, s.Role)+" came from the neighbours' readings in training. "+
				"Here it comes from this unit's own heat balance, which is less accurate")
		}
	}
	return &own, notes
}
