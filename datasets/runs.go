package datasets

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/foulcast/foulcast/datasets/internal/cell"
	"github.com/foulcast/foulcast/datasets/internal/frame"
	"github.com/foulcast/foulcast/datasets/internal/layout"
)

// A run is a log of elapsed time whose clock started afresh. From start on, the table's times are its own plus shift.
type run struct{ start, shift int64 }

// A part is the rows of one file in a stack of plain tables.
type part struct {
	source string
	rows   int
}

// A piece is blocks whose times count from one start.
type piece struct {
	source      string
	blocks      []frame.Block
	first, last int64
}

func newPiece(source string, blocks ...frame.Block) piece {
	p := piece{source, blocks, math.MaxInt64, math.MinInt64}
	for _, b := range blocks {
		if len(b.Times) > 0 {
			p.first, p.last = min(p.first, slices.Min(b.Times)), max(p.last, slices.Max(b.Times))
		}
	}
	return p
}

func piecesOfFiles(files []*layout.File) (pieces []piece) {
	for _, f := range files {
		if p := newPiece(f.Name, f.Blocks...); p.first <= p.last {
			pieces = append(pieces, p)
		}
	}
	return pieces
}

// piecesOfFile cuts a file's rows where its time goes back, unless they are just out of order.
func piecesOfFile(source string, b frame.Block) (pieces []piece) {
	const fewestRows = 3
	from := 0
	for to := 1; to <= len(b.Times); to++ {
		if to < len(b.Times) && b.Times[to] >= b.Times[to-1] {
			continue
		}
		if to-from < fewestRows {
			return []piece{newPiece(source, b)}
		}
		pieces, from = append(pieces, newPiece(source, rowsOf(b, from, to))), to
	}
	return pieces
}

func rowsOf(b frame.Block, from, to int) frame.Block {
	b.Times, b.Columns = b.Times[from:to], slices.Clone(b.Columns)
	for k := range b.Columns {
		b.Columns[k].Values = b.Columns[k].Values[from:to]
	}
	return b
}

// restarts reports whether a piece goes over the times of another again, with other readings of the same tags.
func (p piece) restarts(before piece) bool {
	overlap := min(p.last, before.last) - max(p.first, before.first)
	if overlap <= 0 || 2*overlap < min(p.last-p.first, before.last-before.first) {
		return false
	}
	// One stray time is no restart.
	const fewestShared = 2
	if p.rowsWithin(before) < fewestShared || before.rowsWithin(p) < fewestShared {
		return false
	}
	for _, b := range p.blocks {
		if slices.ContainsFunc(before.blocks, func(a frame.Block) bool { return differ(a, b) }) {
			return true
		}
	}
	return false
}

func (p piece) rowsWithin(other piece) (rows int) {
	for _, b := range p.blocks {
		for _, ms := range b.Times {
			if other.first <= ms && ms <= other.last {
				rows++
			}
		}
	}
	return rows
}

// differ reports whether two blocks have a tag in common, and are not two exports of the same readings.
func differ(a, b frame.Block) bool {
	sameTag := func(x, y frame.Column) bool { return x.Name == y.Name }
	if !slices.EqualFunc(a.Columns, b.Columns, sameTag) {
		return false
	}
	rows := make(map[int64]int, len(a.Times))
	for row, ms := range a.Times {
		rows[ms] = row
	}
	shared, equal := 0, 0
	for row, ms := range b.Times {
		other, ok := rows[ms]
		if !ok {
			continue
		}
		agree := func(x, y frame.Column) bool { return !(math.Abs(x.Values[other]-y.Values[row]) > 0) }
		if shared++; slices.EqualFunc(a.Columns, b.Columns, agree) {
			equal++
		}
	}
	return 2*equal <= shared
}

func (p piece) shift(ms int64) {
	for _, b := range p.blocks {
		for row := range b.Times {
			b.Times[row] += ms
		}
	}
}

// groupRuns puts each piece in the run of those before it, unless it restarts one of them.
func groupRuns(pieces []piece) (runs [][]piece) {
	const mostCompared = 100
	for _, p := range pieces {
		last := len(runs) - 1
		if last >= 0 && !slices.ContainsFunc(runs[last][:min(len(runs[last]), mostCompared)], p.restarts) {
			runs[last] = append(runs[last], p)
		} else {
			runs = append(runs, []piece{p})
		}
	}
	return runs
}

// placeInTime shifts elapsed times, in place: to the date that --start gives, or so that separate runs lie end to end.
func (t *Table) placeInTime(pieces []piece, source string, opts Options) error {
	runs := groupRuns(pieces)
	if len(runs) > 1 && opts.Start != "" {
		return fmt.Errorf("%s: the time starts again, so there are %d runs, and --start can date only one. "+
			"Give one run at a time, or leave out --start", source, len(runs))
	}
	if len(runs) > 1 {
		t.layEndToEnd(runs, source, opts.Resample)
	}
	if opts.Start == "" {
		return nil
	}
	start, err := opts.start()
	for _, p := range pieces {
		p.shift(start)
	}
	t.Elapsed, t.clock = false, Clock{}
	return err
}

func (t *Table) layEndToEnd(runs [][]piece, source string, period time.Duration) {
	// Shifts are whole periods, so that no average takes in two runs.
	width := max(1, period.Milliseconds())
	floor := func(ms int64) int64 { return ms - (ms%width+width)%width }
	var names []string
	var free int64
	for k, pieces := range runs {
		first, last := pieces[0].first, pieces[0].last
		for _, p := range pieces {
			first, last = min(first, p.first), max(last, p.last)
		}
		r := run{start: floor(first)}
		if k > 0 {
			r = run{start: free, shift: free - floor(first)}
		}
		for _, p := range pieces {
			p.shift(r.shift)
		}
		step := (pieces[0].last - pieces[0].first) / int64(max(1, len(pieces[0].blocks[0].Times)-1))
		free = floor(last + r.shift + max(1, step) + width - 1)
		t.clock.runs = append(t.clock.runs, r)
		names = append(names, fmt.Sprintf("run %d is in %s", k+1, pieces[0].source))
	}
	const mostNamed = 4
	named := strings.Join(names[:min(len(names), mostNamed)], ", ")
	t.Notes = append(t.Notes, fmt.Sprintf("%s: the time starts again, so there are %d separate runs, "+
		"which are taken one after another (%s)", source, len(runs), named))
}

// start returns --start in Unix milliseconds.
func (o Options) start() (int64, error) {
	s, ok := cell.Time([]byte(strings.TrimSpace(o.Start)))
	if !ok || cell.Unordered(s) || cell.Named(s) {
		return 0, fmt.Errorf("--start %q: give a date such as 2024-03-05, "+
			`"2024-03-05 14:30" or 2024-03-05T14:30+01:00`, o.Start)
	}
	ms, _ := cell.Millis(s, cell.YMD)
	if cell.Zoned(s) || o.Location == nil {
		return ms, nil
	}
	w := time.UnixMilli(ms).UTC()
	local := time.Date(w.Year(), w.Month(), w.Day(), w.Hour(), w.Minute(), w.Second(), w.Nanosecond(), o.Location)
	return local.UnixMilli(), nil
}

// passMidnights adds a day wherever times of day step from one day into the next, and reports whether any did.
func passMidnights(times []int64) (passed bool) {
	const longestStep = 2 * cell.Hour
	if len(times) == 0 || slices.Max(times) >= cell.Day {
		return false
	}
	var days int64
	for row := 1; row < len(times); row++ {
		if times[row]+days+cell.Day-times[row-1] <= longestStep {
			days += cell.Day
		}
		times[row] += days
	}
	return days > 0
}
