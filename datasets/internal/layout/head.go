package layout

import (
	"bytes"
	"slices"

	"github.com/foulcast/foulcast/datasets/internal/cell"
	"github.com/foulcast/foulcast/datasets/internal/grid"
)

// A kind is what a cell looks like.
type kind uint8

const (
	blank kind = iota
	text
	number
	date
	timeOfDay
	kinds
)

// A row is one of the file's first.
type row struct {
	cells        [][]byte
	kinds        []kind
	line, filled int
	// values counts the cells that are neither blank nor text.
	values int
}

func at(cells [][]byte, j int) []byte {
	if j >= 0 && j < len(cells) {
		return cells[j]
	}
	return nil
}

func (w *row) kind(j int) kind {
	if j < len(w.kinds) {
		return w.kinds[j]
	}
	return blank
}

// kindOf takes known as the units met so far.
func kindOf(b []byte, known map[string]bool) kind {
	if len(b) == 0 {
		return blank
	}
	_, _, rest, isNumber := cell.Number(b)
	if isNumber && len(rest) == 0 {
		return number
	}
	if _, ok := cell.Time(b); ok {
		return date
	}
	if _, ok := cell.Duration(b); ok || cell.IsClock(b) {
		return timeOfDay
	}
	if isNumber && (known[string(rest)] || cell.IsUnit(cell.Text(rest))) {
		known[string(rest)] = true
		return number
	}
	return text
}

// readHead keeps the rows from which the plan is made.
func (r *reader) readHead() error {
	const rows, size = 400, 8 << 20
	units := map[string]bool{}
	for kept, held := 0, 0; kept < rows && held < size; {
		cells, line, filled, err := r.next()
		if err != nil || filled == 0 {
			return err
		}
		if line < r.opts.HeaderRow && r.Grid.Format != grid.JSON {
			continue
		}
		w := row{cells: make([][]byte, len(cells)), kinds: make([]kind, len(cells)), line: line, filled: filled}
		all := bytes.Join(cells, nil)
		kept, held = kept+1, held+len(all)+16*len(cells)
		for j, c := range cells {
			w.cells[j], all = all[:len(c):len(c)], all[len(c):]
			if w.kinds[j] = kindOf(c, units); w.kinds[j] > text {
				w.values++
			}
		}
		r.head = append(r.head, w)
	}
	return nil
}

// A profile counts a column's cells by kind.
type profile [kinds]int

func profiles(rows []row, width int) []profile {
	for _, w := range rows {
		width = max(width, len(w.cells))
	}
	all := make([]profile, width)
	for _, w := range rows {
		for j, k := range w.kinds {
			all[j][k]++
		}
	}
	return all
}

func (p profile) filled() int { return p[text] + p[number] + p[date] + p[timeOfDay] }

// kind is that of a column's values; text is taken for bad values unless there is nothing else.
func (p profile) kind() kind {
	switch {
	case p[date] > 0 && 3*p[date] >= p.filled():
		return date
	case p[timeOfDay] > p[number]:
		return timeOfDay
	case p[number] > 0 && 10*p[number] >= p[text]:
		return number
	case p[text] > 0:
		return text
	}
	return blank
}

// body returns the rows that look like data, without the "name, value" lines above a wider table.
func (r *reader) body() []row {
	var rows []row
	for _, w := range r.head {
		if w.values > 0 {
			rows = append(rows, w)
		}
	}
	wide := slices.IndexFunc(rows, func(w row) bool { return w.filled > 2 })
	if wide > 0 && (rows[0].kind(0) == text || rows[0].isLoneDate()) {
		return rows[wide:]
	}
	return rows
}

// isLoneDate is true of the line on which a logger gives its start, above the header.
func (w *row) isLoneDate() bool { return w.filled == 1 && w.kind(0) == date }

// fits reports whether a row has the values that the columns lead one to expect.
func (w *row) fits(columns []profile) bool {
	var dated bool
	var numbers, texts int
	first := blank
	for j, p := range columns {
		switch k := w.kind(j); p.kind() {
		case date:
			if dated = true; k == date {
				return true
			} else if k == number {
				if _, count := cell.Counted(w.cells[j]); count != cell.NoCount {
					return true
				}
			}
		case number, timeOfDay:
			if first == blank {
				first = max(k, text)
			}
			if k > text {
				numbers++
			} else if k == text {
				texts++
			}
		}
	}
	if w.isLoneDate() {
		return false
	}
	// A header may have numbers for names, but hardly a name like "time" among its values.
	return !dated && (first > text || numbers > texts && !isTimeName(cell.Text(w.cells[0])))
}

// headerScore ranks the rows above the data: the fullest wins, then one that names the time.
func (w *row) headerScore(columns []profile, merges bool) int {
	score, timed := 0, 0
	for j, c := range w.cells {
		isDate := j < len(columns) && columns[j].kind() == date
		// A merged cell counts once.
		spread := merges && j > 0 && bytes.Equal(c, w.cells[j-1])
		if len(c) > 0 && !spread && !isDate && j < len(columns) && w.kinds[j] != date {
			if score += 2; w.kinds[j] == text {
				score += 2
			}
		}
		if isDate && len(c) == 0 || len(c) > 0 && w.kinds[j] == text && isTimeName(cell.Text(c)) && (isDate || j == 0) {
			timed = 1
		}
	}
	if len(w.cells[0]) > 0 && w.cells[0][0] == '#' && w.filled == 1 {
		return 0
	}
	return score + timed
}

// followsTitle breaks a tie between two rows: a title is set off by a blank
// line or, in a single column, is a phrase above a name.
func (w *row) followsTitle(before *row) bool {
	const notInName = " /#`0123456789"
	if w.values > 0 || len(w.cells) != 1 && isUnitsRow(*w) {
		return false
	}
	afterBlankLine := w.line > before.line+1
	if afterBlankLine && w.distinct() == w.filled && !isTimeName(cell.Text(before.cells[0])) {
		return true
	}
	return len(w.cells) == 1 && bytes.ContainsAny(before.cells[0], notInName) &&
		!bytes.ContainsAny(w.cells[0], notInName)
}

func (w *row) distinct() int {
	names := make([][]byte, 0, len(w.cells))
	for j, c := range w.cells {
		if w.kinds[j] == text {
			names = append(names, c)
		}
	}
	slices.SortFunc(names, bytes.Compare)
	return len(slices.CompactFunc(names, bytes.Equal))
}

// findHeader parts the head into titles, the header, a row of units and data.
func (r *reader) findHeader() error {
	if len(r.head) == 0 {
		return r.noData()
	}
	header := 0
	body := r.body()
	switch {
	case r.Grid.Format == grid.JSON:
	case r.opts.HeaderRow > 0:
		if r.head[0].line != r.opts.HeaderRow {
			return r.errorAt(r.opts.HeaderRow, "this is blank. Give --header-row the row with the names")
		}
	case len(body) > 0:
		header = r.bestHeader(profiles(body, 0))
	case r.head[0].filled == 1:
		header = max(0, slices.IndexFunc(r.head, func(w row) bool { return w.filled > 1 }))
	}
	if header < 0 {
		r.notef("there is no header, so the columns are named by their place. If there is one, give its --header-row")
		return nil
	}
	r.header = r.head[header]
	if r.opts.HeaderRow == 0 && r.Grid.Format != grid.JSON {
		header = r.joinHeader(header, profiles(body, 0))
	}
	r.HeaderRow = r.head[header].line
	if header > 0 {
		r.above = r.head[header-1]
	}
	r.head = r.head[header+1:]
	// Units may come after a row of descriptions.
	for i := 0; i < min(3, len(r.head)-1) && r.head[i].values == 0 && r.Grid.Format != grid.JSON; i++ {
		if units := r.head[i].without(&r.tiers.lowest); isUnitsRow(units) {
			r.units, r.tiers.rows = units, append(r.tiers.rows, r.head[i])
			r.head = slices.Delete(r.head, i, i+1)
			break
		}
	}
	if len(r.head) == 0 {
		return r.noData()
	}
	return nil
}

// bestHeader returns the place of the header in the head, or -1.
func (r *reader) bestHeader(columns []profile) int {
	// More rows of data than this are not part of a title.
	const longestTitle = 25
	best, bestNames, skipped, data := -1, 0, 0, 0
	candidate, candidateScore := -1, -1
	for i := range r.head {
		w := &r.head[i]
		if !w.fits(columns) {
			score := w.headerScore(columns, r.Grid.Format == grid.Workbook)
			if score > candidateScore || score == candidateScore && w.followsTitle(&r.head[i-1]) {
				candidate, candidateScore = i, score
			}
			continue
		}
		if candidate >= 0 {
			c := &r.head[candidate]
			names := c.distinct()
			fuller := best < 0 || c.filled > r.head[best].filled
			if data == 0 || names > max(1, bestNames) && c.values == 0 && fuller {
				best, bestNames, skipped = candidate, names, data
			}
		}
		candidate, candidateScore = -1, -1
		if data++; data > longestTitle {
			break
		}
	}
	if data == 0 {
		return 0
	}
	if skipped > 0 {
		r.notef("the header is taken to be %s, and %s above it that could be data left out. "+
			"If it is not, give --header-row", r.Grid.Place(r.head[best].line), count(skipped, "row"))
	}
	return best
}

func unitText(b []byte) string {
	if n := len(b); n >= 2 && (b[0] == '[' && b[n-1] == ']' || b[0] == '(' && b[n-1] == ')') {
		b = b[1 : n-1]
	}
	return cell.Text(cell.Trim(b))
}

func isUnitsRow(w row) bool {
	units, others := 0, 0
	for j, c := range w.cells {
		// Beside "out", this is no inch.
		if bytes.EqualFold(c, []byte("in")) {
			continue
		}
		if unit := unitText(c); cell.IsUnit(unit) || len(unit) > 0 && len(unit) == len(c)-2 {
			units++
		} else if j == 0 && unitWords[cell.Letters(unit)] {
			return true
		} else if j > 0 && len(c) > 0 {
			others++
		}
	}
	return units > 0 && units >= others
}
