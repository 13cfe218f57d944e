package datasets

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/foulcast/foulcast/datasets/internal/align"
	"github.com/foulcast/foulcast/datasets/internal/cell"
	"github.com/foulcast/foulcast/datasets/internal/frame"
)

// elapsedColumn returns the place of the time since a start, or -1, and the milliseconds in its unit, or 0.
func (t *Table) elapsedColumn(opts Options) (place int, scale float64, err error) {
	if opts.TimeColumn == "" {
		place = slices.IndexFunc(t.Columns, func(c Column) bool {
			_, ok := cell.Elapsed(c.Name, c.Unit)
			return ok && c.Labels == nil && !slices.Contains(opts.Tags, c.Name)
		})
	} else if found := matches(t.Columns, opts.TimeColumn); len(found) > 0 {
		place = found[0]
	} else if n, _ := strconv.Atoi(opts.TimeColumn); n >= 1 && n <= len(t.Columns) {
		place = n - 1
	} else {
		_, err = t.Column(opts.TimeColumn, "--time-column")
		return -1, 0, err
	}
	if scale = cell.TimeUnit(opts.TimeUnit); place >= 0 && scale == 0 {
		if scale, _ = cell.Elapsed(t.Columns[place].Name, t.Columns[place].Unit); scale == 0 {
			scale = cell.TimeUnit(t.Columns[place].Unit)
		}
	}
	return place, scale, nil
}

// Timeline makes a history of a plain table that has a column of elapsed time:
// opts.TimeColumn, or one named like time_h, hours or Elapsed (min). The history
// is sorted, with separate runs end to end, lacks that column, and has t's notes followed by its own. Any other
// table is returned as it is.
func (t *Table) Timeline(opts Options) (*Table, error) {
	if t.Times != nil || len(t.Columns) < 2 {
		return t, nil
	}
	place, scale, err := t.elapsedColumn(opts)
	if err != nil {
		return nil, err
	}
	if place < 0 {
		return t, nil
	}
	clock := t.Columns[place]
	h := &Table{Source: t.Source, Elapsed: true, Files: t.Files, Notes: slices.Clone(t.Notes)}
	notef := func(format string, args ...any) {
		h.Notes = append(h.Notes, t.Source+": "+fmt.Sprintf(format, args...))
	}
	if scale == 0 {
		// Twenty years: more than that many hours is likelier seconds.
		const mostHours = 175_000
		if slices.ContainsFunc(clock.Values, func(v float64) bool { return v > mostHours }) {
			return nil, fmt.Errorf("%s: column %q has no unit, and is too large for hours. Give --time-unit",
				t.Source, clock.Name)
		}
		scale = cell.Hour
		notef("column %q is taken as hours. If it is not, give --time-unit", clock.Name)
	}
	var b frame.Block
	var rows []int32
	for row, v := range clock.Values {
		if math.Abs(v*scale) > 1e15 {
			return nil, fmt.Errorf("%s row %d: %g in column %q is too large for a time. "+
				"Check --time-column and --time-unit", t.Source, row+1, v, clock.Name)
		} else if !math.IsNaN(v) {
			b.Times, rows = append(b.Times, int64(math.Round(v*scale))), append(rows, int32(row))
		}
	}
	if len(rows) == 0 {
		return nil, fmt.Errorf("%s: column %q holds no times. Name another with --time-column", t.Source, clock.Name)
	}
	if lost := len(clock.Values) - len(rows); lost > 0 {
		notef("rows without a time in column %q are left out (%d in all)", clock.Name, lost)
	}
	others := slices.Delete(slices.Clone(t.Columns), place, place+1)
	for _, c := range others {
		picked := frame.Column{Values: frame.Pick(c.Values, rows), Labels: frame.Pick(c.Labels, rows)}
		b.Columns = append(b.Columns, picked)
	}
	h.clock.Unit = time.Duration(scale) * time.Millisecond
	if clock.holdsClockTimes() {
		if passMidnights(b.Times) {
			notef("column %q is taken as the time of day, which passes midnight", clock.Name)
		}
		if slices.Max(b.Times) < cell.Hour {
			h.clock.Unit = time.Second
		}
	}
	pieces := t.pieces(b, rows)
	if err := h.placeInTime(pieces, t.Source, opts); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(pieces, isShuffled) || len(pieces) > max(len(t.parts), h.clock.Runs()) {
		notef("column %q goes back in places, and the rows are sorted by it. "+
			"If they are separate runs, give each as a file of its own", clock.Name)
	}
	var repeats align.Repeats
	align.Sort(&b, &repeats)
	h.Notes = append(h.Notes, repeats.Notes(t.Source, h.clock.stamp)...)
	all := make([]align.Series, len(others))
	for k, c := range b.Columns {
		all[k] = align.Series{Column: c, Times: b.Times}
	}
	if err := h.fill(all, t.Source, opts); err != nil {
		return nil, err
	}
	for k, c := range others {
		c.Values, c.Labels = h.Columns[k].Values, h.Columns[k].Labels
		h.Columns[k] = c
	}
	return h, nil
}

// holdsClockTimes reports whether a column's hours were written as h:mm:ss or the like, and not as numbers.
func (c *Column) holdsClockTimes() bool {
	h := cell.ParseHeader(c.heading)
	scale, _ := cell.Elapsed(h.Name, h.Unit)
	return c.Unit == "h" && scale == 0
}

// pieces parts a block by file, and where a file's time goes back. rows are the table's rows that the block has.
func (t *Table) pieces(b frame.Block, rows []int32) (pieces []piece) {
	parts := t.parts
	if parts == nil {
		parts = []part{{t.Source, t.Len()}}
	}
	from, end := 0, 0
	for _, p := range parts {
		end += p.rows
		to, _ := slices.BinarySearch(rows, int32(end))
		pieces, from = append(pieces, piecesOfFile(p.source, rowsOf(b, from, to))...), to
	}
	return pieces
}

func isShuffled(p piece) bool {
	times := p.blocks[0].Times
	return !slices.IsSorted(times) && !slices.IsSortedFunc(times, func(x, y int64) int { return cmp.Compare(y, x) })
}
