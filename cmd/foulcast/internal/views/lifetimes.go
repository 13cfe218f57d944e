package views

import (
	"github.com/foulcast/foulcast/cmd/foulcast/internal/output"
	"github.com/foulcast/foulcast/models/lifetime"
)

// Lifetimes has a row for each parameter of each fit.
func Lifetimes(fits []lifetime.Fit) output.Table {
	var rows [][]output.Cell
	for _, f := range fits {
		for _, p := range f.Parameters {
			rows = append(rows, []output.Cell{
				output.Str(string(f.Distribution)), output.Str(string(f.Method)), output.Str(p.Name),
				output.Num(p.Value), output.Num(p.Low), output.Num(p.High), output.Num(f.R2), output.Num(f.KS),
			})
		}
	}
	columns := output.Columns("distribution", "method", "parameter", "value", "lo", "hi", "r2", "ks")
	return output.Table{Columns: columns, Rows: len(rows), Row: func(i int, cells []output.Cell) []output.Cell { return append(cells, rows[i]...) }}
}

// Reliability has a row for each fit at each of the days.
func Reliability(fits []lifetime.Fit, days []float64) output.Table {
	columns := output.Columns("distribution", "method", "day", "reliability", "hazard_per_day", "cumulative_hazard")
	return output.Table{Columns: columns, Rows: len(fits) * len(days), Row: func(i int, cells []output.Cell) []output.Cell {
		f, day := fits[i/len(days)], days[i%len(days)]
		return append(cells, output.Str(string(f.Distribution)), output.Str(string(f.Method)),
			output.Num(day), output.Num(f.Reliability(day)), output.Num(f.Hazard(day)), output.Num(f.CumulativeHazard(day)))
	}}
}
