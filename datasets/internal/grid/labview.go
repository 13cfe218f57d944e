package grid

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/foulcast/foulcast/datasets/internal/cell"
)

const labVIEWMark = "LabVIEW Measurement"

func isLabVIEW(start []byte) bool {
	return bytes.HasPrefix(start, []byte(labVIEWMark)) && bytes.Contains(start, []byte("***End_of_Header***"))
}

// A labVIEW turns a measurement file (.lvm) into a table with dates and units. The file has a header, and then
// segments: each has a header of its own, a row of names that starts with X_Value, and rows of data.
type labVIEW struct {
	grid *Grid
	next func() ([][]byte, int, error)
	// tags are the latest rows of the headers, by their first cell. A channel's entry stands above its values.
	tags  map[string][]string
	axes  []axis
	width int
	// inHeader and inSpecial say that the rows are not data.
	inHeader, inSpecial bool
	row                 [][]byte
}

// An axis is a column of X values, which are seconds.
type axis struct {
	column int
	dated  bool
	// origin is the clock time, in milliseconds since 1970, at which X is zero.
	origin int64
	// due is the next X, for a file that writes none.
	due, step, last float64
	seen            bool
	text            []byte
}

func (g *Grid) openLabVIEW(s stream, opts Options) error {
	// The separator follows the first tag.
	var separator byte
	_, rest, _ := bytes.Cut(s.head, []byte(labVIEWMark))
	if len(rest) > 0 && strings.IndexByte(delimiters, rest[0]) >= 0 {
		separator = rest[0]
	}
	g.openText(s, cmp.Or(opts.Delimiter, separator))
	l := &labVIEW{grid: g, next: g.Next, tags: map[string][]string{}, inHeader: true}
	g.Next = l.nextRow
	return nil
}

func (l *labVIEW) nextRow() ([][]byte, int, error) {
	const mostTags = 100
	for {
		cells, line, err := l.next()
		if err != nil {
			return nil, line, err
		}
		if !slices.ContainsFunc(cells, func(b []byte) bool { return len(cell.Trim(b)) > 0 }) {
			continue
		}
		switch first := cell.Trim(cells[0]); {
		case string(first) == "***Start_Special***":
			l.inSpecial = true
		case l.inSpecial:
			l.inSpecial = string(first) != "***End_Special***"
		case string(first) == "X_Value":
			l.inHeader = false
			return l.names(texts(cells)), line, nil
		case l.inHeader || len(first) > 0 && first[0] >= 'A' && first[0] <= 'Z':
			if l.inHeader = true; len(l.tags) < mostTags {
				l.tags[string(first)] = texts(cells)
			}
		default:
			return l.data(cells), line, nil
		}
	}
}

func texts(cells [][]byte) (all []string) {
	for _, b := range cells {
		all = append(all, cell.Text(cell.Trim(b)))
	}
	return all
}

func (l *labVIEW) tag(name string, column int) string {
	if row := l.tags[name]; column < len(row) {
		return row[column]
	}
	return ""
}

func labVIEWNumber(text string) (float64, bool) {
	v, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	const farthest = 1e10
	return v, err == nil && math.Abs(v) < farthest
}

// names begins a segment, and returns its header.
func (l *labVIEW) names(names []string) (header [][]byte) {
	for last := len(names) - 1; names[last] == "" || names[last] == "Comment"; last-- {
		names = names[:last]
	}
	before := l.axes
	l.axes, l.width = nil, len(names)
	for j, name := range names {
		unit := l.tag("Y_Unit_Label", j)
		if name == "X_Value" {
			a := l.newAxis(j, before)
			l.axes, unit = append(l.axes, a), ""
			if l.isTime(j) {
				name = "Time"
			}
			if l.isTime(j) && !a.dated {
				unit = "s"
			}
		}
		if scale, ok := strings.CutPrefix(strings.ToLower(unit), "deg "); ok {
			unit = "deg" + strings.ToUpper(scale)
		}
		if unit != "" {
			name += " [" + unit + "]"
		}
		header = append(header, []byte(name))
	}
	return header
}

func (l *labVIEW) isTime(column int) bool {
	return cmp.Or(l.tag("X_Dimension", column+1), "Time") == "Time"
}

func (l *labVIEW) newAxis(column int, before []axis) axis {
	a, channel := axis{column: column}, column+1
	a.due, _ = labVIEWNumber(l.tag("X0", channel))
	a.step, _ = labVIEWNumber(l.tag("Delta_X", channel))
	start, ok := cell.Time([]byte(l.tag("Date", channel) + " " + l.tag("Time", channel)))
	// LabVIEW dates a signal without a time stamp at its epoch, 1904.
	a.origin, _ = cell.Millis(start, cell.YMD)
	a.dated = ok && !cell.Unordered(start) && a.origin > 0 && l.isTime(column)
	// Where X runs on from the segment before, it still counts from the first one's start.
	if k := len(l.axes); k < len(before) && before[k].seen && a.due > before[k].last {
		a.origin = before[k].origin
	}
	return a
}

func (l *labVIEW) data(cells [][]byte) [][]byte {
	l.row = append(l.row[:0], cells[:min(len(cells), l.width)]...)
	for len(l.row) < l.width {
		l.row = append(l.row, nil)
	}
	for k := range l.axes {
		a := &l.axes[k]
		written := cell.Trim(l.row[a.column])
		x, ok := labVIEWNumber(string(written))
		if len(written) == 0 && len(l.axes) == 1 {
			x, ok = a.due, true
		}
		if !ok {
			continue
		}
		if a.dated && a.seen && x < a.last {
			a.origin += int64(math.Round((a.last + a.step - x) * cell.Second))
			l.noteRestart()
		}
		a.last, a.due, a.seen = x, x+a.step, true
		l.row[a.column] = a.write(x)
	}
	return l.row
}

func (l *labVIEW) noteRestart() {
	const note = "X_Value starts again without a new header, so the later rows are dated as if they followed at once"
	if !slices.Contains(l.grid.Notes, note) {
		l.grid.Notes = append(l.grid.Notes, note)
	}
}

// write returns an X as a date, if it has one.
func (a *axis) write(x float64) []byte {
	const layout = "2006-01-02 15:04:05.000"
	// An absolute X counts from 1904 in UTC. No log is so long that a relative one could be as large.
	const leastAbsolute = 1e9
	since := time.Duration(math.Round(x*cell.Second)) * time.Millisecond
	switch {
	case x >= leastAbsolute:
		a.text = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC).Add(since).AppendFormat(a.text[:0], layout+"Z")
	case a.dated:
		a.text = time.UnixMilli(a.origin).UTC().Add(since).AppendFormat(a.text[:0], layout)
	default:
		// With an exponent, the point cannot clash with the decimal commas of the values.
		a.text = fmt.Appendf(a.text[:0], "%.0fe-3", x*cell.Second)
	}
	return a.text
}
