package layout

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/foulcast/foulcast/datasets/internal/cell"
)

// A timeColumn is where a row's time stands, and how it is written.
type timeColumn struct {
	// clock is a second column with the time of day, or -1.
	column, clock int
	// unit is --time-unit's milliseconds, where numbers are not told by their size.
	unit                float64
	excel, utc, elapsed bool
}

func (c *timeColumn) read(cells [][]byte) (s cell.Stamp, ok bool) {
	b := at(cells, c.column)
	if s, ok = cell.Time(b); !ok {
		s, ok = c.counted(b)
	}
	if clock := at(cells, c.clock); ok && len(clock) > 0 {
		if share, isShare := cell.Bare(clock); isShare {
			s, ok = cell.AddFraction(s, share, clock), share >= 0 && share <= 1
		} else {
			s, ok = cell.AddClock(s, clock)
		}
	}
	if c.utc {
		s = cell.InUTC(s)
	}
	return s, ok
}

func (c *timeColumn) counted(b []byte) (cell.Stamp, bool) {
	if !c.excel && c.unit == 0 {
		s, count := cell.Counted(b)
		return s, count != cell.NoCount
	}
	v, ok := cell.Bare(b)
	if c.excel {
		return cell.Excel(v, b), ok && v > 0 && v < 110000
	}
	return cell.Instant(int64(math.Round(v * c.unit))), ok && math.Abs(v*c.unit) < 1e13
}

// counts reports whether a column's numbers are dates, and returns their count.
func (r *reader) counts(j int) cell.Count {
	found, dates := cell.NoCount, 0
	for _, w := range r.head {
		if w.kind(j) != number {
			continue
		}
		if _, count := cell.Counted(w.cells[j]); count != cell.NoCount && (count == found || dates == 0) {
			found, dates = count, dates+1
		}
	}
	// A footer may hold a number that is no date.
	if 10*dates < 9*r.columns[j][number]-9 || 2*dates <= r.columns[j][number] {
		return cell.NoCount
	}
	return found
}

// rising reports whether a column's numbers run one way.
func (r *reader) rising(j int) bool {
	var values []float64
	for _, w := range r.head {
		if v, ok := cell.Bare(at(w.cells, j)); ok {
			values = append(values, v)
		}
	}
	if len(values) > 1 && values[0] > values[len(values)-1] {
		slices.Reverse(values)
	}
	return len(values) > 2 && slices.IsSorted(values) && values[0] < values[len(values)-1]
}

// holdsCounts reports whether a column of numbers is the time. Its name must
// agree with its size, for a flow can be as large as a day number.
func (r *reader) holdsCounts(j int, chosen bool) bool {
	name := r.names[j]
	named := chosen || isTimeName(name) && len(cell.Letters(name)) > 1 || name == "t"
	if !named && (j > 0 && (name != "" || !r.isSpacer(j-1)) || r.columns[j][number] < 3) {
		return false
	}
	h := cell.ParseHeader(name)
	scale, _ := cell.Elapsed(h.Name, h.Unit)
	if r.opts.TimeUnit == "excel" {
		return named || name == ""
	} else if r.opts.TimeUnit != "" {
		scale = cell.TimeUnit(r.opts.TimeUnit)
	}
	switch count := r.counts(j); {
	case count == cell.NoCount:
		return false
	case scale > 0 && count == cell.Epoch:
		return scale <= cell.Second && r.isEpochIn(j, scale)
	case scale > 0:
		return count == cell.ExcelMicrodays && r.opts.TimeUnit == ""
	case named:
		return count == cell.Epoch || chosen || j == 0 || r.rising(j) || len(cell.Letters(h.Name)) <= len("timestamp")
	default:
		return (count == cell.Epoch || name == "") && r.rising(j)
	}
}

// isEpochIn tells milliseconds since 1970 from those of a long test.
func (r *reader) isEpochIn(j int, scale float64) bool {
	i := slices.IndexFunc(r.head, func(w row) bool { return w.kind(j) == number })
	v, _ := cell.Bare(r.head[i].cells[j])
	return v*scale >= 3e11
}

// findClocks returns the columns that give rows their time, the likeliest first.
func (r *reader) findClocks() ([]timeColumn, error) {
	if r.opts.Layout == Plain {
		return nil, nil
	}
	var found []int
	if r.opts.TimeColumn != "" {
		j, err := r.find("--time-column", r.opts.TimeColumn)
		if err != nil {
			return nil, err
		}
		switch k := r.columns[j].kind(); {
		case k == date || k == text || k == blank || k == number && r.holdsCounts(j, true):
			found = []int{j}
		case k == timeOfDay && j > 0 && r.columns[j-1].kind() == date:
			found = []int{j - 1}
		}
	} else {
		for j, p := range r.columns {
			if p.kind() == date {
				found = append(found, j)
			}
		}
		for j, written := 0, len(found) > 0; j < len(r.columns) && !written; j++ {
			if r.columns[j].kind() == number && r.holdsCounts(j, false) {
				found = append(found, j)
			}
		}
		if len(found) == 0 {
			return nil, r.checkUnreadTimes()
		}
	}
	clocks := make([]timeColumn, len(found))
	for i, j := range found {
		name := strings.ToLower(r.names[j] + " " + cell.Text(at(r.units.cells, j)))
		namesUTC := strings.Contains(name, "utc") || strings.Contains(name, "gmt")
		hasOffset := strings.ContainsAny(name, "123456789")
		clocks[i] = timeColumn{column: j, clock: r.clockBeside(j, len(found) == 1), excel: r.opts.TimeUnit == "excel",
			utc: namesUTC && !hasOffset}
	}
	// A remark such as the last cleaning's date may stand before the time.
	if len(clocks) > 1 && !r.paired(clocks) {
		isMain := func(c timeColumn) bool { return isTimeName(r.names[c.column]) || r.names[c.column] == "" }
		if i := slices.IndexFunc(clocks, isMain); i > 0 {
			clocks[0], clocks[i] = clocks[i], clocks[0]
		}
	}
	return clocks, nil
}

// checkUnreadTimes keeps a history whose times are not understood from passing as a plain table.
func (r *reader) checkUnreadTimes() error {
	for j, name := range r.names {
		if r.columns[j].kind() != text || !timeWords[cell.Letters(name)] {
			continue
		}
		for _, w := range r.head {
			if w.kind(j) == text {
				return r.notATime(w.line, w.cells[j])
			}
		}
	}
	return nil
}

var timeWords = cell.Set("time date datetime timestamp tstamp zeit datum")

func (r *reader) notATime(line int, b []byte) error {
	if r.formatted != nil {
		return r.notInFormat(line, b)
	}
	return r.errorAt(line, "%q is not a time. Write it as 2024-03-05 14:30:00, say how it is written, as in "+
		`--time-format "dd/MM/yyyy HH:mm", or name another column with --time-column`, cell.Brief(b))
}

// clockBeside finds the time of day for a column of bare dates.
func (r *reader) clockBeside(j int, anywhere bool) int {
	for _, w := range r.head {
		if w.kind(j) == date && bytes.ContainsRune(w.cells[j], ':') {
			s, _ := cell.Time(w.cells[j])
			if ms, _ := cell.Millis(s, cell.DMY); ms%cell.Day != 0 || cell.Zoned(s) || cell.Named(s) {
				return -1
			}
		}
	}
	if next := j + 1; next < len(r.columns) && (r.columns[next].kind() == timeOfDay || r.holdsClocks(next)) {
		return next
	}
	if anywhere {
		return slices.IndexFunc(r.columns, func(p profile) bool { return p.kind() == timeOfDay })
	}
	return -1
}

// holdsClocks reports whether a column named Time has shares of a day, or clock times such as 2 PM or 14.30.00.
func (r *reader) holdsClocks(j int) bool {
	if word := cell.Letters(r.names[j]); word != "time" && word != "zeit" && word != "uhrzeit" {
		return false
	}
	clocks := 0
	for _, w := range r.head {
		if v, isNumber := cell.Bare(at(w.cells, j)); isNumber && v > 1 {
			return false
		} else if _, isClock := cell.AddClock(0, at(w.cells, j)); isNumber || isClock {
			clocks++
		}
	}
	return 2*clocks > len(r.head)
}

// elapsedClock finds the hours, or other time since a start, of a long file without dates.
func (r *reader) elapsedClock() (timeColumn, bool) {
	for j, name := range r.names {
		h := cell.ParseHeader(name)
		scale, ok := cell.Elapsed(h.Name, h.Unit)
		if r.opts.TimeColumn != "" {
			chosen, _ := r.find("", r.opts.TimeColumn)
			ok = chosen == j
		}
		if r.opts.TimeUnit != "" {
			scale = cell.TimeUnit(r.opts.TimeUnit)
		}
		if ok && r.columns[j].kind() == number {
			return timeColumn{column: j, clock: -1, unit: scale, elapsed: true}, true
		}
	}
	return timeColumn{}, false
}

func (r *reader) useClock(c *timeColumn) {
	r.TimeColumn = r.heading(c.column, nil, 0)
	if c.clock >= 0 {
		r.TimeColumn += " and " + r.heading(c.clock, nil, 0)
	}
	if c.elapsed && c.unit == 0 {
		c.unit = cell.Hour
		r.notef("column %q is taken as hours. If it is not, give --time-unit", r.TimeColumn)
	}
	if c.elapsed {
		r.Elapsed = time.Duration(c.unit) * time.Millisecond
	}
	r.witness = r.witnessedOrder(c)
}

// witnessedOrder returns the date order shown by a second time column, such as WinCC's Time_ms.
func (r *reader) witnessedOrder(c *timeColumn) string {
	for _, w := range r.head {
		s, ok := c.read(w.cells)
		if !ok || !cell.Unordered(s) {
			continue
		}
		for j, b := range w.cells {
			other, count := cell.Counted(b)
			if iso, ok := cell.Time(b); ok && !cell.Unordered(iso) {
				other, count = iso, cell.Digits
			}
			if count == cell.NoCount || !isTimeName(r.names[j]) {
				continue
			}
			known, _ := cell.Millis(other, cell.YMD)
			for order := range cell.Orders {
				if ms, ok := cell.Millis(s, order); ok && max(ms-known, known-ms) < cell.Day && !cell.Symmetric(s) {
					return order.String()
				}
			}
		}
	}
	return ""
}
