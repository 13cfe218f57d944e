package tabular

import (
	"math"
	"regexp"
	"slices"
	"strings"
)

// Relative returns the system for an exchanger whose Rf is nominal, given its nominal clean U, or 0 if
// its Rf is known. A [Fouling] is then shown as cleanliness, and a [Resistance] as a share of the clean 1/U.
func (s System) Relative(nominalU float64) System {
	s.nominalU = nominalU
	return s
}

// IsRelative reports whether the system shows cleanliness in place of Rf.
func (s System) IsRelative() bool { return s.nominalU > 0 }

// FoulingName names what a [Fouling] is shown as.
func (s System) FoulingName() string {
	if s.IsRelative() {
		return "Cleanliness"
	}
	return "Rf"
}

// mentionOfRf finds the word, though not as part of a tag, with what tells a sentence's start or a denial.
var mentionOfRf = regexp.MustCompile(`(^|\. | )Rf\b( (is|are) not known|[^-]|$)`)

// Worded rewrites a text about Rf for a system that knows it only as a share of the clean 1/U.
// It cannot say cleanliness, which falls where Rf rises.
func (s System) Worded(text string) string {
	if !s.IsRelative() {
		return text
	}
	return mentionOfRf.ReplaceAllStringFunc(text, func(mention string) string {
		switch {
		case strings.HasSuffix(mention, "not known"):
			return mention
		case strings.HasPrefix(mention, " "):
			return strings.Replace(mention, "Rf", "apparent fouling", 1)
		}
		return strings.Replace(mention, "Rf", "Apparent fouling", 1)
	})
}

// AllWorded is [System.Worded] for each of some lines.
func (s System) AllWorded(lines []string) (worded []string) {
	for _, line := range lines {
		worded = append(worded, s.Worded(line))
	}
	return worded
}

var relativeUnits = map[Quantity]string{Fouling: "%", Resistance: "% of clean 1/U"}

// Cleanliness is U over clean U.
func Cleanliness(rf, cleanU float64) float64 {
	// A band's edge may lie far below zero, and must not turn U over: this share of the clean resistance stays.
	const leastResistance = 0.2
	return 1 / max(leastResistance, 1+rf*cleanU)
}

// InShares is for programs what [System.Relative] is for people. Columns that name
// m²K/W become unknown, and the other resistances shares of the clean 1/U.
func (t Table) InShares(nominalU float64) Table {
	if nominalU == 0 {
		return t
	}
	columns, row := slices.Clone(t.Columns), t.Row
	for j, c := range columns {
		if c.Quantity == Resistance {
			columns[j].unit = "share of the clean 1/U"
		}
	}
	t.Columns = columns
	t.Row = func(i int, cells []Cell) []Cell {
		cells = row(i, cells)
		for j, c := range columns {
			if c.Quantity == Resistance {
				cells[j].number *= nominalU
			}
		}
		return cells
	}
	return t.Unknown(func(c Column) bool { return strings.HasSuffix(c.Name, "_m2k_w") })
}

// Unknown empties some columns. Programs still find them, and people are not shown them.
func (t Table) Unknown(is func(Column) bool) Table {
	columns, row := slices.Clone(t.Columns), t.Row
	for j, c := range columns {
		columns[j].unknown = c.unknown || is(c)
	}
	return Table{Columns: columns, Rows: t.Rows, Row: func(i int, cells []Cell) []Cell {
		cells = row(i, cells)
		for j, c := range columns {
			if c.unknown {
				cells[j] = Num(math.NaN())
			}
		}
		return cells
	}}
}

// Known leaves out the columns that [Table.Unknown] has emptied.
func (t Table) Known() Table {
	known := slices.DeleteFunc(slices.Clone(t.Columns), func(c Column) bool { return c.unknown })
	if len(known) == len(t.Columns) {
		return t
	}
	return Table{Columns: known, Rows: t.Rows, Row: func(i int, cells []Cell) []Cell {
		for j, cell := range t.Row(i, nil) {
			if !t.Columns[j].unknown {
				cells = append(cells, cell)
			}
		}
		return cells
	}}
}
