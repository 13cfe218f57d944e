package grid

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/foulcast/foulcast/datasets/internal/cell"
	"github.com/foulcast/foulcast/datasets/internal/limit"
)

// surveyed is how many rows of each sheet are looked at to choose one.
const surveyed = 300

// A Sheet is one of a workbook's, and what its first rows show.
type Sheet struct {
	Name   string
	Hidden bool
	// Rows counts those with numbers; score also weighs their width and dates.
	Rows, score int

	book    *book
	part    string
	columns []surveyedColumn
	// results says that foulcast wrote it.
	results bool
}

// A surveyedColumn counts its cells by what they are.
type surveyedColumn struct {
	used                   bool
	numbers, dates, clocks int
}

func (g *Grid) openWorkbook(s stream, wanted string) error {
	raw, err := s.all("the workbook", g.size, limit.Workbook)
	if err != nil {
		return err
	}
	b, err := unpack(raw)
	if err != nil {
		return err
	}
	if err := b.load(); err != nil {
		return damagedWorkbook(err)
	}
	var chosen *Sheet
	switch {
	case wanted != "":
		chosen, err = b.named(wanted)
	case b.isResults():
		chosen = b.sheets[0]
	default:
		chosen, err = b.likeliest()
		g.Sheets = b.sheets
	}
	if err != nil {
		return err
	}
	opened, err := chosen.Open()
	if err != nil {
		return err
	}
	g.Format, g.Sheet, g.Next = Workbook, chosen.Name, opened.Next
	return nil
}

func (b *book) named(wanted string) (*Sheet, error) {
	var names []string
	for _, s := range b.sheets {
		names = append(names, s.Name)
	}
	i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, wanted) })
	if n, ok := cell.Bare([]byte(wanted)); i < 0 && ok && n >= 1 && n <= float64(len(names)) {
		i = int(n) - 1
	}
	if i < 0 {
		return nil, fmt.Errorf("there is no sheet %q. Give --sheet one of %q", wanted, names)
	}
	return b.sheets[i], b.sheets[i].survey()
}

// likeliest returns the sheet that looks most like readings.
func (b *book) likeliest() (*Sheet, error) {
	if len(b.sheets) == 0 {
		return nil, damagedWorkbook(errors.New("it has no sheets"))
	}
	for _, s := range b.sheets {
		// A sheet for a macro may have no part.
		if s.part == "" {
			continue
		}
		if err := s.survey(); err != nil {
			return nil, fmt.Errorf("sheet %q: %w", s.Name, err)
		}
		if s.Hidden {
			s.score = min(s.score, 1)
		}
	}
	return slices.MaxFunc(b.sheets, func(a, b *Sheet) int { return a.score - b.score }), nil
}

func (s *Sheet) survey() error {
	rows, err := s.stream()
	for n := 0; n < surveyed && err == nil; n++ {
		if err = rows.next(); err == nil {
			s.surveyRow(rows.cells)
		}
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return damagedWorkbook(err)
	}
	return nil
}

func (s *Sheet) surveyRow(cells []stored) {
	// A row scores for being there, for its first few numbers, and several times over for a date.
	const perRow, mostNumbers, forDate = 10, 6, 3
	numbers, weight := 0, 1
	for _, c := range cells {
		for len(s.columns) <= c.column {
			s.columns = append(s.columns, surveyedColumn{})
		}
		column := &s.columns[c.column]
		column.used = true
		_, readsAsNumber := cell.Bare(c.text)
		_, isDate := cell.Time(c.text)
		switch {
		case isDate && !c.isNumber:
			weight = forDate
		case c.style >= calendar && c.value >= earliestDay:
			column.dates, weight = column.dates+1, forDate
		case c.style == clock:
			column.clocks++
		case c.isNumber:
			column.numbers, numbers = column.numbers+1, numbers+1
		case readsAsNumber:
			numbers++
		}
	}
	if numbers > 0 {
		s.Rows, s.score = s.Rows+1, s.score+weight*(perRow+min(numbers, mostNumbers))
	}
}

// styleIn returns a number's style. A time that lost its format is one still among other
// times, and a reading that was given a date's format by mistake is a reading.
func (s *Sheet) styleIn(c stored) style {
	if c.column >= len(s.columns) || c.style == percent {
		return c.style
	}
	switch column := s.columns[c.column]; {
	case column.numbers > column.dates+column.clocks:
		return plain
	case c.style != plain:
		return c.style
	case column.clocks > column.dates:
		return clock
	case column.dates > 0:
		return calendar
	}
	return plain
}
