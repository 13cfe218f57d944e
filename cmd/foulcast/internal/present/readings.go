package present

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models"
)

// place returns the first column of a table of readings and its cells: the
// time, the seconds since its run began, or the row's number.
func place(t *datasets.Table) (string, func(row int) tabular.Cell) {
	switch {
	case t.Times == nil:
		return "row", func(row int) tabular.Cell { return tabular.Int(row + 1) }
	case t.Elapsed:
		return "elapsed_s", func(row int) tabular.Cell { return dateOrSeconds(t.Time(row), t.Clock()) }
	}
	return "time", func(row int) tabular.Cell { return tabular.At(t.Time(row)) }
}

// Derived has a row for each reading, with Q, U, Rf and the other network inputs.
func Derived(h *features.History) tabular.Table {
	first, cell := place(h.Table)
	names := []string{first, "status", "cycle",
		"q_w", "lmtd_k", "f_correction", "u_w_m2k", "u_clean_w_m2k", "rf_m2k_w", "rf_sigma_m2k_w"}
	inputs, _ := h.Exchanger.Inputs() // The defaults always exist.
	inputs = slices.DeleteFunc(inputs, func(in features.Input) bool { return slices.Contains(names, in.Name) })
	if steam, err := h.Exchanger.Inputs("steam_flow_kg_s"); err == nil {
		inputs = append(inputs, steam...)
	}
	for _, in := range inputs {
		names = append(names, in.Name)
	}
	clock := h.Table.Clock()
	if clock.Runs() > 1 {
		names = append(names, "run")
	}
	added, cleanliness := cleanlinessColumns(h.Exchanger, names)
	names = append(names, added...)
	// A reading that is handed to the inputs cannot stay on the stack, and a long history has millions.
	spare := sync.Pool{New: func() any { return new(features.Reading) }}
	fill := func(row int, cells []tabular.Cell) []tabular.Cell {
		r := spare.Get().(*features.Reading)
		defer spare.Put(r)
		*r = h.Reading(row)
		cells = append(cells, cell(row), tabular.Str(r.Status.String()), tabular.Int(r.Cycle),
			tabular.Num(r.Duty), tabular.Num(r.LMTD), tabular.Num(r.F),
			tabular.Num(r.U), tabular.Num(r.CleanU), tabular.Num(r.Rf), tabular.Num(r.RfSigma))
		for _, in := range inputs {
			cells = append(cells, tabular.Num(in.Value(r)))
		}
		if clock.Runs() > 1 {
			run, _ := clock.Run(h.Table.Time(row))
			cells = append(cells, tabular.Int(run))
		}
		return cleanliness(r, cells)
	}
	table := withoutNominal(tabular.Table{Columns: tabular.Columns(names...), Rows: h.Len(), Row: fill}, h.Exchanger)
	return withRatios(table, h.Hydraulics)
}

// TargetQuantity is a resistance for an exchanger; a plain table's target keeps its own unit.
func TargetQuantity(e *features.Exchanger) tabular.Quantity {
	if e == nil {
		return tabular.Plain
	}
	return tabular.Resistance
}

// Predicted has a row for each reading, with a column for each model.
func Predicted(m *models.Model, t *datasets.Table, p *models.Predictions) tabular.Table {
	first, cell := place(t)
	columns := []tabular.Column{{Name: first}, {Name: "status"}}
	for _, c := range p.Columns {
		columns = append(columns, tabular.Column{Name: c.Name, Quantity: TargetQuantity(m.Exchanger())})
	}
	columns = append(columns, tabular.Column{Name: "outside"})
	fill := func(row int, cells []tabular.Cell) []tabular.Cell {
		cells = append(cells, cell(row), tabular.Str(p.Status[row]))
		for _, c := range p.Columns {
			cells = append(cells, tabular.Num(c.Values[row]))
		}
		return append(cells, tabular.Str(p.Outside[row]))
	}
	return asCleanliness(tabular.Table{Columns: columns, Rows: t.Len(), Row: fill}, m.Exchanger().NominalU())
}

// Summary counts a history's readings by status, and its cycles.
func Summary(h *features.History) string {
	var parts []string
	for status, n := range h.Counts() {
		if n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", n, features.Status(status)))
		}
	}
	return fmt.Sprintf("%s: %s; %s",
		Count(h.Len(), "reading"), strings.Join(parts, ", "), Count(len(h.Cleanings)+1, "cycle"))
}

// Count writes a number with its noun.
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
