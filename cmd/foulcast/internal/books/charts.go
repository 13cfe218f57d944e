package books

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/figures"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/forecast"
)

// Colours, as RRGGBB.
const blue, paleBlue, red = "0072B2", "56B4E9", "D55E00"

// mostPoints keeps a chart quick to draw, and is more than a screen is wide.
const mostPoints = 4000

// timeAxis names a clock's times, and makes a cell of one.
func timeAxis(clock datasets.Clock) (string, func(time.Time) tabular.Cell) {
	if clock.Unit == 0 {
		return "Time (UTC)", tabular.At
	}
	return "Elapsed time (" + clock.Symbol() + ")", func(t time.Time) tabular.Cell {
		_, elapsed := clock.Run(t)
		return tabular.Num(elapsed.Seconds() / clock.Unit.Seconds())
	}
}

func foulingAxis(units tabular.System) string {
	return fmt.Sprintf("%s (%s)", units.FoulingName(), units.Unit(tabular.Fouling))
}

// historyChart has a dot for each valid reading, so that nothing is drawn across a gap.
func historyChart(h *features.History) (_ *tabular.Chart, thinned bool) {
	units := tabular.SI.Relative(h.Exchanger.NominalU())
	name, place := timeAxis(h.Table.Clock())
	var times []int64
	var rf []float64
	for row, v := range h.Rf {
		if math.IsNaN(v) {
			continue
		}
		at := int64(row + 1)
		if h.Table.Times != nil {
			at = h.Table.Times[row]
		}
		times, rf = append(times, at), append(rf, v)
	}
	if h.Table.Times == nil {
		name, place = "Row", func(t time.Time) tabular.Cell { return tabular.Num(float64(t.UnixMilli())) }
	}
	title := h.Exchanger.Name + ": fouling over time"
	if thinned = len(rf) > mostPoints; thinned {
		title += " (lowest and highest in each slice of time)"
		times, rf = thin(times, rf)
	}
	row := func(i int, cells []tabular.Cell) []tabular.Cell {
		return append(cells, place(time.UnixMilli(times[i])), tabular.Num(units.Convert(tabular.Fouling, rf[i])))
	}
	return &tabular.Chart{
		Title:  title,
		YTitle: foulingAxis(units),
		Points: tabular.Table{Columns: tabular.Columns(name, foulingAxis(units)), Rows: len(rf), Row: row},
		Pens:   []tabular.Pen{{Colour: blue, Dots: true}},
	}, thinned
}

// thin keeps the lowest and the highest reading in each slice of time.
func thin(times []int64, rf []float64) (keptTimes []int64, kept []float64) {
	seconds, values := figures.Thin(times, rf, mostPoints/2)
	for i, v := range values {
		if !math.IsNaN(v) {
			keptTimes, kept = append(keptTimes, int64(math.Round(1000*seconds[i]))), append(kept, v)
		}
	}
	return keptTimes, kept
}

// forecastChart has the best forecast, the edges of its band and the limit.
func forecastChart(o *forecast.Outlook) *tabular.Chart {
	units := tabular.SI.Relative(o.NominalU)
	name, place := timeAxis(o.Clock)
	c := &tabular.Chart{Title: "Forecast", YTitle: foulingAxis(units)}
	names, curves := []string{name}, [][]float64{}
	add := func(name string, rf []float64, pen tabular.Pen) {
		if slices.ContainsFunc(rf, func(v float64) bool { return !math.IsNaN(v) }) {
			names, curves, c.Pens = append(names, name), append(curves, rf), append(c.Pens, pen)
		}
	}
	low, high := o.Low, o.High
	if units.IsRelative() {
		low, high = high, low
	}
	band := tabular.Short(100*o.Level, 2) + "% band"
	add("Best forecast", o.Curve.Rf, tabular.Pen{Colour: blue})
	add(band+", low", low, tabular.Pen{Colour: paleBlue, Dashed: true})
	add(band+", high", high, tabular.Pen{Colour: paleBlue, Dashed: true})
	if o.Limit > 0 {
		add("Limit", slices.Repeat([]float64{o.Limit}, len(o.Times)), tabular.Pen{Colour: red})
	}
	if len(curves) == 0 {
		return c
	}
	// A plan may have a row for each minute. The curves are smooth, so evenly spaced rows do.
	rows := min(len(o.Times), mostPoints)
	row := func(i int, cells []tabular.Cell) []tabular.Cell {
		i = i * (len(o.Times) - 1) / max(1, rows-1)
		cells = append(cells, place(o.Times[i]))
		for _, rf := range curves {
			cells = append(cells, tabular.Num(units.Convert(tabular.Fouling, rf[i])))
		}
		return cells
	}
	c.Points = tabular.Table{Columns: tabular.Columns(names...), Rows: rows, Row: row}
	return c
}
