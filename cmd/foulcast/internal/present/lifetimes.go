package present

import (
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/models/lifetime"
)

// Lifetimes has a row for each parameter of each fit.
func Lifetimes(fits []lifetime.Fit) tabular.Table {
	var rows [][]tabular.Cell
	for _, f := range fits {
		for _, p := range f.Parameters {
			rows = append(rows, []tabular.Cell{
				tabular.Str(string(f.Distribution)), tabular.Str(string(f.Method)), tabular.Str(p.Name),
				tabular.Num(p.Value), tabular.Num(p.Low), tabular.Num(p.High), tabular.Num(f.R2), tabular.Num(f.KS),
			})
		}
	}
	columns := tabular.Columns("distribution", "method", "parameter", "value", "lo", "hi", "r2", "ks")
	tabular.SetUnit(columns, "that of the row's parameter, with time in days", "value", "lo", "hi")
	return rowsOf(columns, rows)
}

// Reliability has a row for each fit at each of the days.
func Reliability(fits []lifetime.Fit, days []float64) tabular.Table {
	columns := tabular.Columns("distribution", "method", "day", "reliability", "hazard_per_day", "cumulative_hazard")
	row := func(i int, cells []tabular.Cell) []tabular.Cell {
		f, day := fits[i/len(days)], days[i%len(days)]
		return append(cells, tabular.Str(string(f.Distribution)), tabular.Str(string(f.Method)),
			tabular.Num(day),
			tabular.Num(f.Reliability(day)), tabular.Num(f.Hazard(day)), tabular.Num(f.CumulativeHazard(day)))
	}
	return tabular.Table{Columns: columns, Rows: len(fits) * len(days), Row: row}
}
