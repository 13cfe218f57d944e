package tabular

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/xuri/excelize/v2"
)

// A Chart draws each further column of Points against the first. They get a sheet of their own.
type Chart struct {
	Title, YTitle string
	Points        Table
	// Pens has one for each column but the first.
	Pens []Pen
}

// A Pen is a way of drawing a column.
type Pen struct {
	// Colour is written as RRGGBB.
	Colour       string
	Dots, Dashed bool
}

func (s *sheets) writeChart(ctx context.Context, c Chart) error {
	points := c.Points.withDrawableTimes()
	chart := excelize.Chart{
		Type: excelize.Scatter, Title: title(c.Title), ShowBlanksAs: "gap",
		Legend: excelize.ChartLegend{Position: "bottom"},
		XAxis:  points.axis(),
		YAxis:  excelize.ChartAxis{Title: title(c.YTitle), MajorGridLines: true, Font: axisFont},
	}
	if len(c.Pens) == 1 {
		chart.Legend.Position = "none"
	}
	for k, pen := range c.Pens {
		column, err := excelize.ColumnNumberToName(k + 2)
		if err != nil {
			return err
		}
		// One point makes no line.
		pen.Dots = pen.Dots || points.Rows == 1
		chart.Series = append(chart.Series, pen.series(column, points.Rows))
	}
	if err := s.file.AddChartSheet(chartSheet, &chart); err != nil {
		return err
	}
	_, err := s.writeTable(ctx, pointsSheet, points)
	return err
}

var axisFont = excelize.Font{Color: "333333", Size: 10}

func title(text string) excelize.ChartTitle {
	text, _ = fitted(text)
	font := excelize.Font{Color: axisFont.Color, Size: 12}
	return excelize.ChartTitle{Paragraph: []excelize.RichTextRun{{Text: text, Font: &font}}}
}

func (p Pen) series(column string, rows int) excelize.ChartSeries {
	cells := func(column string) string { return fmt.Sprintf("'%s'!$%s$2:$%[2]s$%d", pointsSheet, column, rows+1) }
	series := excelize.ChartSeries{
		Name: fmt.Sprintf("'%s'!$%s$1", pointsSheet, column), Categories: cells("A"), Values: cells(column),
		Fill:   solid(p.Colour),
		Line:   excelize.LineOptions{Type: excelize.LineSolid, Width: 2},
		Marker: excelize.ChartMarker{Symbol: "none"},
	}
	switch {
	case p.Dots:
		series.Line.Type = excelize.LineNone
		series.Marker = excelize.ChartMarker{
			Symbol: "circle", Size: 3, Fill: solid(p.Colour), Border: excelize.LineOptions{Type: excelize.LineNone},
		}
	case p.Dashed:
		series.Line.Dash, series.Line.Width = excelize.LineDashDash, 1.25
	}
	return series
}

// axis spans the first column. Left to itself, a spreadsheet may start it in 1900.
func (t Table) axis() excelize.ChartAxis {
	// Below so many days, several labels would show one date.
	const shortSpan = 10
	low, high, dated := math.Inf(1), math.Inf(-1), false
	for i := range t.Rows {
		c := t.Row(i, nil)[0]
		x := c.number
		if dated = c.kind == timeCell; dated {
			x, _ = c.serial()
		}
		low, high = min(low, x), max(high, x)
	}
	axis := excelize.ChartAxis{
		Title: title(t.Columns[0].Name), Font: axisFont, TickLabelPosition: excelize.ChartTickLabelLow,
	}
	switch {
	case !dated:
		return axis
	case high-low < shortSpan:
		axis.NumFmt.CustomNumFmt = "yyyy-mm-dd hh:mm"
	default:
		axis.NumFmt.CustomNumFmt = "yyyy-mm-dd"
		low, high = math.Floor(low), math.Ceil(high)
	}
	if low < high {
		axis.Minimum, axis.Maximum = &low, &high
	}
	return axis
}

// withDrawableTimes counts days from the first row, if a spreadsheet has no date for the first or the last.
func (t Table) withDrawableTimes() Table {
	first, last := t.Row(0, nil)[0], t.Row(t.Rows-1, nil)[0]
	_, firstFits := first.serial()
	_, lastFits := last.serial()
	if first.kind != timeCell || firstFits && lastFits {
		return t
	}
	columns := slices.Clone(t.Columns)
	columns[0].Name = "Days since " + t.Shown(0, first, SI) + " UTC"
	return Table{Columns: columns, Rows: t.Rows, Row: func(i int, cells []Cell) []Cell {
		cells = t.Row(i, cells)
		cells[0] = Num((cells[0].number - first.number) / millisecondsPerDay)
		return cells
	}}
}
