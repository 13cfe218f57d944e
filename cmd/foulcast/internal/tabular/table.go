package tabular

import (
	"bufio"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// A Format is a way of printing results.
type Format string

// The formats.
const (
	Text Format = "table"
	CSV  Format = "csv"
	JSON Format = "json"
	// XLSX is written by [Workbook.Write].
	XLSX Format = "xlsx"
)

// A Column is named as CSV and JSON have it.
type Column struct {
	Name     string
	Quantity Quantity
	// unit is set by [SetUnit].
	unit    string
	unknown bool
}

// Columns makes columns whose names end in their SI unit, or that have none.
func Columns(names ...string) []Column {
	columns := make([]Column, len(names))
	for i, name := range names {
		columns[i] = Column{Name: name, Quantity: QuantityOf(name)}
	}
	return columns
}

// SetUnit words the unit of some columns for a workbook, where neither name nor quantity tells it.
func SetUnit(columns []Column, unit string, names ...string) {
	for j, c := range columns {
		if slices.Contains(names, c.Name) {
			columns[j].unit = unit
		}
	}
}

type cellKind uint8

const (
	numberCell cellKind = iota
	textCell
	timeCell
)

// A Cell holds a number, a text or a time.
type Cell struct {
	kind   cellKind
	number float64
	text   string
}

// Num makes a cell of a number; NaN is a missing one.
func Num(v float64) Cell { return Cell{number: v} }

// Int makes a cell of a count.
func Int(n int) Cell { return Cell{number: float64(n)} }

// Str makes a cell of text.
func Str(s string) Cell { return Cell{kind: textCell, text: s} }

// At makes a cell of a time; the zero time is a missing one.
func At(t time.Time) Cell {
	if t.IsZero() {
		return Num(math.NaN())
	}
	return Cell{kind: timeCell, number: float64(t.UnixMilli())}
}

// IsNumber reports whether the cell is a number, missing or not.
func (c Cell) IsNumber() bool { return c.kind == numberCell }

// Number returns a number cell's value.
func (c Cell) Number() float64 { return c.number }

func (c Cell) time() time.Time { return time.UnixMilli(int64(c.number)).UTC() }

// A Table produces its rows on demand, so that a long one is never held whole.
type Table struct {
	Columns []Column
	Rows    int
	// Row appends a row's cells. It is called from several goroutines.
	Row func(i int, cells []Cell) []Cell
}

// Write prints the table. JSON is an array with an object for each row.
func (t Table) Write(w io.Writer, format Format, system System) error {
	switch format {
	case CSV:
		return t.writeCSV(w)
	case JSON:
		return t.writeJSON(w)
	}
	return t.Known().writeText(w, system)
}

// Shown returns a cell as people see it.
func (t Table) Shown(column int, c Cell, system System) string {
	switch c.kind {
	case textCell:
		return Printable(c.text)
	case timeCell:
		return c.time().Format("2006-01-02 15:04")
	}
	q := t.Columns[column].Quantity
	v := system.Convert(q, c.number)
	isRf := (q == Resistance || q == Fouling) && !system.IsRelative()
	switch {
	case !system.onPage || math.IsNaN(v):
	case isRf:
		return fixed(v)
	case q == Amount:
		return Grouped(v)
	case system.isPageRf(q) && math.Abs(v) < 1:
		// A small share of the clean 1/U.
		return fixed(v)
	}
	if size := math.Abs(v); size > 0 && (size < 1e-3 || isRf) {
		// One notation down a column lets the eye compare.
		return strconv.FormatFloat(v, 'e', 3, 64)
	}
	if exact := strconv.FormatFloat(v, 'f', -1, 64); len(exact) <= len("-0.12") && !math.IsNaN(v) {
		return exact
	}
	return Short(v, 4)
}

// Title returns a column's name without the SI unit at its end, and its unit in the system.
func (c Column) Title(system System) (name, unit string) {
	name = Printable(c.Name)
	if c.Quantity == Plain {
		return name, ""
	}
	for _, suffix := range []string{"_m2k_w", "_w_m2k", "_kg_m2s", "_kg_s", "_m_s", "_w", "_k"} {
		if short, ok := strings.CutSuffix(name, suffix); ok {
			return short, system.Unit(c.Quantity)
		}
	}
	return name, system.Unit(c.Quantity)
}

// Printable keeps a user's text from moving a terminal's cursor or breaking its lines.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

func (t Table) writeText(w io.Writer, system System) error {
	// Widths come from the first rows, so that a long table can stream.
	const measured = 2000
	names, units := make([]string, len(t.Columns)), make([]string, len(t.Columns))
	for j, c := range t.Columns {
		names[j], units[j] = c.Title(system)
	}
	lines := [][]string{names}
	if strings.Join(units, "") != "" {
		lines = append(lines, units)
	}
	left := make([]bool, len(t.Columns))
	shown := func(i int) (line []string) {
		for j, c := range t.Row(i, nil) {
			line, left[j] = append(line, t.Shown(j, c, system)), left[j] || c.kind != numberCell
		}
		return line
	}
	for i := range min(t.Rows, measured) {
		lines = append(lines, shown(i))
	}
	widths := make([]int, len(t.Columns))
	for _, line := range lines {
		for j, text := range line {
			widths[j] = max(widths[j], utf8.RuneCountInString(text))
		}
	}
	out := bufio.NewWriter(w)
	print := func(line []string) error {
		for j, text := range line {
			pad := strings.Repeat(" ", max(0, widths[j]-utf8.RuneCountInString(text)))
			if line[j] = pad + text; left[j] {
				line[j] = text + pad
			}
		}
		_, err := out.WriteString(strings.TrimRight(strings.Join(line, "  "), " ") + "\n")
		return err
	}
	for _, line := range lines {
		if err := print(line); err != nil {
			return err
		}
	}
	for i := measured; i < t.Rows; i++ {
		if err := print(shown(i)); err != nil {
			return err
		}
	}
	return out.Flush()
}
