package layout

import (
	"bytes"
	"slices"

	"github.com/foulcast/foulcast/datasets/internal/cell"
	"github.com/foulcast/foulcast/datasets/internal/frame"
	"github.com/foulcast/foulcast/datasets/internal/grid"
	"github.com/foulcast/foulcast/datasets/internal/limit"
)

// A track is columns that share a clock, or a plain table's.
type track struct {
	clock   *timeColumn
	stamps  frame.Buffer[cell.Stamp]
	columns []*column
	// explained says that a status column accounts for the blank cells.
	explained bool
	// lastDate is the last stamp stored.
	lastDate cell.Stamp
}

func (r *reader) readRows() error {
	for _, w := range r.head {
		if err := r.addRow(w.cells, w.line, w.filled); err != nil {
			return err
		}
	}
	r.head = nil
	for {
		cells, line, filled, err := r.next()
		if err != nil || filled == 0 {
			return err
		}
		if err := r.addRow(cells, line, filled); err != nil {
			return err
		}
	}
}

func (r *reader) addRow(cells [][]byte, line, filled int) error {
	isText := r.Grid.Format == grid.Text
	width := len(r.names)
	if isText && r.HeaderRow > 0 && r.Layout != Pairs {
		width = len(r.header.cells)
	}
	isFilled := func(b []byte) bool { return len(b) > 0 }
	if len(cells) > width && hasNumber(cells) && slices.ContainsFunc(cells[width:], isFilled) {
		if isText {
			return r.errorAt(line, "it has %d cells and the header has %d. "+
				"Put quotes around a cell that holds the delimiter, or give --delimiter or --header-row",
				len(cells), width)
		}
		r.beyond.add(line, nil)
	}
	before := r.Rows
	var err error
	switch r.Layout {
	case Long:
		err = r.addLong(cells, line)
	case Plain:
		err = r.addPlain(cells, line, filled)
	default:
		err = r.addTimed(cells, line)
	}
	if err != nil {
		return err
	}
	endsEarly := r.Rows > before && isText && r.Layout != Pairs && len(cells) < width
	if endsEarly && slices.ContainsFunc(r.names[len(cells):width], func(s string) bool { return s != "" }) {
		r.short.add(line, nil)
	}
	r.filled += filled
	if err := limit.Table(r.cells, r.filled); err != nil {
		return r.errorAt(line, "%v", err)
	}
	return nil
}

func hasNumber(cells [][]byte) bool {
	return slices.ContainsFunc(cells, func(b []byte) bool { _, ok := cell.Bare(b); return ok })
}

// repeats reports whether a row is the header, or its units, once more.
func (r *reader) repeats(cells [][]byte) bool {
	same := func(w *row) bool {
		for j := range max(len(cells), len(w.cells)) {
			if !bytes.Equal(at(cells, j), at(w.cells, j)) {
				return false
			}
		}
		return true
	}
	inHeader := slices.ContainsFunc(r.tiers.rows, func(w row) bool { return same(&w) })
	return r.Grid.Format != grid.JSON && (inHeader || same(&r.header) || same(&r.above))
}

// checkNewHeader refuses a pasted block with other columns, which would be read under the wrong names.
func (r *reader) checkNewHeader(cells [][]byte, line int) error {
	if r.Rows == 0 || hasNumber(cells) {
		return nil
	}
	known := 0
	for _, b := range cells[:min(len(cells), 50)] {
		if len(b) > 0 && slices.ContainsFunc(r.header.cells, func(h []byte) bool { return bytes.Equal(h, b) }) {
			known++
		}
	}
	if known > 1 || known == 1 && len(at(cells, 1)) > 0 {
		return r.errorAt(line, "a new header starts here, with other columns than the first. "+
			"Save each block as a file of its own, and give them all")
	}
	return nil
}

func (r *reader) addPlain(cells [][]byte, line, filled int) error {
	first := cells[0]
	if _, ok := cell.Bare(first); !ok && r.Grid.Format != grid.JSON {
		switch {
		case r.repeats(cells):
			return nil
		case r.opts.KeepTotals:
		case r.isTotal(first), filled == 1 && len(first) > 0 && len(r.names) > 1 && r.columns[0].kind() == number:
			r.footers.add(line, first)
			return nil
		}
		if err := r.checkNewHeader(cells, line); err != nil {
			return err
		}
	}
	r.Rows++
	return r.addValues(r.tracks[0], cells, line)
}

// isTotal reports whether a plain table's row sums up those above it, by its first cell.
// Among names, "min" or "mean" may be one more, and is so if the table begins with such words.
func (r *reader) isTotal(first []byte) bool {
	const opening = 3
	if !totalWords[cell.Letters(cell.Text(first))] {
		return false
	}
	c := r.columns[0]
	if r.Rows > 0 && (c.kind() == number || c.kind() == date || c.filled() <= opening && c.filled() < r.Rows) {
		return true
	}
	r.totalsAreNames = r.totalsAreNames || r.Rows < opening
	return !r.totalsAreNames
}

// time reads a row's time. A row without one is left out if it is no reading.
func (r *reader) time(c *timeColumn, cells [][]byte, line int) (s cell.Stamp, ok bool, err error) {
	b := at(cells, c.column)
	if s, ok = c.read(cells); ok {
		if !r.seenDate && cell.Unordered(s) {
			r.seenDate, r.dotted = true, bytes.Count(b[:min(len(b), len("25.10."))], []byte(".")) == 2
		}
		if cell.Named(s) {
			s, err = r.applyZoneName(s, c, cells)
		}
		return s, err == nil, err
	}
	if r.repeats(cells) {
		return 0, false, nil
	}
	if r.Layout != Pairs {
		if err := r.checkNewHeader(cells, line); err != nil {
			return 0, false, err
		}
	}
	// A number alone there is a count of rows or the like; digits beside values are a damaged time.
	hasDigits := len(b) > 0 && b[0]-'0' < 10
	if r.Grid.Format == grid.JSON || hasDigits && (hasNumber(cells[c.column+1:]) || hasNumber(cells[:c.column])) {
		if c.clock >= 0 {
			b = slices.Concat(b, []byte(" "), at(cells, c.clock))
		}
		return 0, false, r.notATime(line, b)
	}
	if len(b) == 0 {
		b = bytes.Join(cells, []byte(" "))
	}
	r.untimed.add(line, b)
	return 0, false, nil
}

func (r *reader) addTimed(cells [][]byte, line int) error {
	added := 0
	for _, t := range r.tracks {
		// Pairs end at different rows.
		hasValue := func(c *column) bool { return len(at(cells, c.at)) > 0 }
		if r.Layout == Pairs && len(at(cells, t.clock.column)) == 0 && !slices.ContainsFunc(t.columns, hasValue) {
			continue
		}
		s, ok, err := r.time(t.clock, cells, line)
		if ok {
			added = 1
			t.stamps.Add(s)
			r.cells++
			err = r.addValues(t, cells, line)
		}
		if err != nil {
			return err
		}
	}
	r.Rows += added
	return nil
}

func (r *reader) addLong(cells [][]byte, line int) error {
	tag := at(cells, r.long.tag)
	if len(tag) > 2 && tag[0] == '$' && tag[len(tag)-1] == '$' {
		// A logger's own entries, such as WinCC's $RT_OFF$.
		r.entries.add(line, tag)
		return nil
	}
	s, ok, err := r.time(&r.long.clock, cells, line)
	if !ok {
		return err
	}
	if len(tag) == 0 {
		return r.errorAt(line, "there is no tag in column %q. Fill it in, or delete the row", r.names[r.long.tag])
	}
	t := r.tags[string(tag)]
	if t == nil {
		if len(r.tags) == limit.Columns {
			return r.errorAt(line, "%v", limit.ErrColumns)
		}
		c := r.newColumn(cell.Text(tag), r.long.value)
		r.nameStream(c)
		if c.unitAt, c.qualities = r.long.unit, r.long.qualities; c.Unit == "" {
			c.Unit = cell.ParseHeader(r.names[r.long.value]).Unit
		}
		if c.unwanted = !r.wants(c); c.unwanted {
			r.Skipped = append(r.Skipped, c.Name)
		}
		t = &track{clock: &r.long.clock, columns: []*column{c}}
		r.tags[string(tag)], r.tracks = t, append(r.tracks, t)
	}
	r.Rows++
	// The dates of other tags still help to settle the order.
	if !t.columns[0].unwanted || cell.Unordered(s) && !cell.SameDate(s, t.lastDate) {
		t.stamps.Add(s)
		t.lastDate = s
		r.cells++
	}
	return r.addValues(t, cells, line)
}

func (r *reader) addValues(t *track, cells [][]byte, line int) error {
	for _, c := range t.columns {
		b := at(cells, c.at)
		if c.unwanted {
			// Its numbers count only as long as the decimal mark is open.
			if r.marks[cell.Point].count+r.marks[cell.Comma].count < 100 {
				if _, mark, rest, ok := cell.Number(b); ok && len(rest) == 0 {
					r.marks[mark].add(line, b)
				}
			}
			continue
		}
		r.cells++
		if against := c.objection(cells, line); against != nil {
			if _, ok := cell.Bare(b); ok || len(b) == 0 {
				b = append([]byte("quality "), against...)
			}
			c.addGap(b, line, false)
			continue
		}
		if err := r.addCell(c, b, at(cells, c.unitAt), line); err != nil {
			return err
		}
	}
	return nil
}
