package layout

import (
	"bytes"
	"math"
	"slices"

	"github.com/foulcast/foulcast/datasets/internal/cell"
	"github.com/foulcast/foulcast/datasets/internal/frame"
)

// A column gathers one tag's cells.
type column struct {
	frame.Column
	// at is its place in a row, and unitAt that of its unit, or -1.
	at, unitAt          int
	qualities           []*quality
	runs                []codeRun
	unwanted, durations bool

	values frame.Buffer[float64]
	// numbers counts the cells that held one, usable or not.
	numbers int
	// labels is kept only until the first number, and shares equal texts.
	labels    frame.Buffer[string]
	labelText map[string]string
	gaps      []tally

	// marked has the rows of each doubtful decimal mark, and marks counts every kind.
	marked          [cell.Marks]rowSet
	marks           [cell.Marks]int
	blanks, yes, no rowSet
	// unitSeen is the last unit that was checked against the column's.
	unitSeen []byte
	// percents counts the numbers that have a percent sign.
	percents int
}

// A rowSet has a bit for each row.
type rowSet []uint64

func (s *rowSet) add(row int) {
	for len(*s) <= row/64 {
		*s = append(*s, 0)
	}
	(*s)[row/64] |= 1 << (row % 64)
}

func (s rowSet) has(row int) bool { return row/64 < len(s) && s[row/64]&(1<<(row%64)) != 0 }

func (r *reader) newColumn(heading string, at int) *column {
	place := at + len(r.tags)
	named := frame.Column{Header: cell.ParseHeader(heading), Heading: r.tiers.otherName(heading, at), Place: place}
	return &column{Column: named, at: at, unitAt: -1}
}

// addCell stores a cell, whose unit may be in a cell of its own.
func (r *reader) addCell(c *column, b, unit []byte, line int) error {
	v, mark, rest, ok := cell.Number(b)
	if len(rest) > 0 {
		if ok = bytes.Equal(rest, c.unitSeen) || !c.counted(b) && cell.IsUnit(cell.Text(rest)); ok {
			unit = rest
		}
	}
	if !ok && c.durations {
		v, ok = cell.Duration(b)
		mark, unit = cell.NoMark, []byte("h")
	}
	if !ok {
		c.addGap(b, line, true)
		return nil
	}
	if len(unit) > 0 && !bytes.Equal(unit, c.unitSeen) {
		if stated := cell.Text(unit); !cell.SameUnit(c.Unit, stated) {
			return r.errorAt(line, "%q is in %s here and in %s before. Export it in one unit", c.Name, stated, c.Unit)
		} else if c.Unit == "" {
			c.Unit = stated
		}
		c.unitSeen = append(c.unitSeen[:0], unit...)
	}
	if string(unit) == "%" {
		c.percents++
	}
	if c.numbers++; c.numbers == 1 {
		c.labels, c.labelText = frame.Buffer[string]{}, nil
	}
	if cell.Sentinel(v) && mark != cell.MaybePoint && mark != cell.MaybeComma {
		c.addGap(b, line, false)
		return nil
	}
	c.marks[mark]++
	r.marks[mark].add(line, b)
	if mark >= cell.MaybePoint {
		c.marked[mark].add(c.values.Len())
	}
	c.values.Add(v)
	return nil
}

// counted reports whether a text is known to be no number.
func (c *column) counted(b []byte) bool {
	return slices.ContainsFunc(c.gaps, func(g tally) bool { return g.text == string(b) })
}

// mostGaps is how many texts are counted apart.
const mostGaps = 30

const otherGaps = "(other text)"

// addGap stores a cell without a number. own says that b is what stood there, and not a verdict on it.
func (c *column) addGap(b []byte, line int, own bool) {
	row := c.values.Len()
	c.values.Add(math.NaN())
	if len(b) == 0 {
		c.blanks.add(row)
	} else if truth, ok := cell.Truth(b); ok && truth && own {
		c.yes.add(row)
	} else if ok && own {
		c.no.add(row)
	}
	if c.numbers == 0 && own && len(b) > 0 {
		for c.labels.Len() < row {
			c.labels.Add("")
		}
		c.labels.Add(c.label(b))
	}
	i := slices.IndexFunc(c.gaps, func(g tally) bool { return g.text == string(b) })
	if i < 0 {
		brief := cell.Brief(b)
		i = slices.IndexFunc(c.gaps, func(g tally) bool { return g.text == brief })
		if i < 0 && len(c.gaps) >= mostGaps {
			i, b = mostGaps, []byte(otherGaps)
		} else if i < 0 {
			i = len(c.gaps)
		}
	}
	if i == len(c.gaps) {
		c.gaps = append(c.gaps, tally{})
	}
	c.gaps[i].add(line, b)
}

func (c *column) label(b []byte) string {
	const shared = 1000
	label, ok := c.labelText[string(b)]
	if !ok {
		if label = cell.Text(b); c.labelText == nil {
			c.labelText = map[string]string{}
		}
		if len(c.labelText) < shared {
			c.labelText[string(b)] = label
		}
	}
	return label
}

// finishColumn moves what was gathered into c.Column.
func (r *reader) finishColumn(c *column) {
	c.Values = c.values.Take()
	r.notePercents(c)
	if c.settleTruths() {
		c.gaps = slices.DeleteFunc(c.gaps, func(g tally) bool { _, ok := cell.Truth([]byte(g.text)); return ok })
	} else if c.labels.Len() > 0 {
		for c.labels.Len() < len(c.Values) {
			c.labels.Add("")
		}
		c.Labels = c.labels.Take()
	}
	for _, g := range c.gaps {
		c.Gaps = append(c.Gaps, frame.Gap{Text: g.text, Count: g.count, First: r.place(g.line)})
	}
}

// settleTruths makes 1 and 0 of yes and no, unless they are stray words among readings or labels.
func (c *column) settleTruths() bool {
	balance := 0
	for _, g := range c.gaps {
		if _, ok := cell.Truth([]byte(g.text)); ok {
			balance += g.count
		} else if g.text != "" && c.numbers == 0 {
			balance -= g.count
		}
	}
	notAState := func(v float64) bool { return v != 0 && v != 1 && !math.IsNaN(v) }
	if balance <= 0 || slices.ContainsFunc(c.Values, notAState) {
		return false
	}
	for row := range c.Values {
		if c.yes.has(row) {
			c.Values[row] = 1
		} else if c.no.has(row) {
			c.Values[row] = 0
		}
	}
	return true
}
