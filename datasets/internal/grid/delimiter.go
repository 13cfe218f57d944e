package grid

import (
	"bytes"
	"slices"

	"github.com/foulcast/foulcast/datasets/internal/cell"
)

// delimiters are in the order that wins a tie: commas are often decimal marks.
const delimiters = "\t;|,"

// oneColumn is the delimiter of a file that has none.
const oneColumn = '\n'

// detectDelimiter picks the character that parts the most lines into equally many cells.
func detectDelimiter(head []byte) byte {
	const sampled = 200
	lines := make([][]byte, 0, 8)
	for line := range bytes.FieldsFuncSeq(head, func(r rune) bool { return r == '\n' || r == '\r' }) {
		if line = bytes.Trim(line, " "); len(line) > 0 {
			if lines = append(lines, line); len(lines) == sampled {
				break
			}
		}
	}
	best, bestScore := byte(oneColumn), 0
	for _, d := range []byte(delimiters) {
		score := agreement(lines, d)
		if d == ',' && 2*bestScore > score && decimalCommas(lines[len(lines)/2]) {
			break
		}
		if score > bestScore {
			best, bestScore = d, score
		}
	}
	if len(lines) < 2 {
		return best
	}
	numbers, spaced := 0, 0
	for _, line := range lines[1:] {
		if _, ok := cell.Bare(line); ok {
			numbers++
		} else if cells := splitBlanks(nil, line, false); len(cells) > 1 && bestScore < len(lines) {
			if _, ok := cell.Bare(cells[len(cells)-1]); ok {
				spaced++
			}
		}
	}
	switch {
	case best == ',' && bytes.IndexByte(lines[0], ',') < 0 && numbers == len(lines)-1:
		return oneColumn
	case 2*spaced < len(lines):
		return best
	case 2*bestScore < spaced:
		return ' '
	case best == ',' && decimalCommas(lines[len(lines)/2]) && !slices.ContainsFunc(lines, wordyCommas):
		return ' '
	}
	return best
}

// agreement counts the lines that have the commonest number of a delimiter, other than none.
func agreement(lines [][]byte, d byte) (most int) {
	counts := make([]int, 0, 8)
	for _, line := range lines {
		if bytes.IndexByte(line, d) < 0 {
			continue
		}
		n, quoted := 0, false
		for _, c := range line {
			if c == '"' {
				quoted = !quoted
			} else if c == d && !quoted {
				n++
			}
		}
		if n > 0 {
			counts = append(counts, n)
		}
	}
	slices.Sort(counts)
	for from, i := 0, 0; i < len(counts); i++ {
		if counts[i] != counts[from] {
			from = i
		}
		most = max(most, i-from+1)
	}
	return most
}

// decimalCommas reports whether every comma of a line stands between digits.
func decimalCommas(line []byte) bool { return !wordyCommas(line) }

func wordyCommas(line []byte) bool {
	for i, c := range line {
		if c == ',' && (i == 0 || i+1 == len(line) || line[i-1]-'0' > 9 || line[i+1]-'0' > 9) {
			return true
		}
	}
	return false
}

// splitBlanks parts a line at runs of blanks. A date keeps its time of day, a
// name its unit, and quotes their content. With wide set, one space parts nothing.
func splitBlanks(cells [][]byte, line []byte, wide bool) [][]byte {
	previous := 0
	for from := 0; from < len(line); {
		if line[from] == ' ' || line[from] == '\t' {
			from++
			continue
		}
		if line[from] == '"' {
			if n := bytes.IndexByte(line[from+1:], '"'); n >= 0 {
				cells, previous, from = append(cells, line[from+1:from+1+n]), from+1, from+n+2
				continue
			}
		}
		to := from
		for to < len(line) && line[to] != ' ' && line[to] != '\t' {
			to++
		}
		word := line[from:to]
		last := len(cells) - 1
		oneSpaceApart := last >= 0 && previous+len(cells[last]) == from-1 && line[from-1] == ' '
		if wide && oneSpaceApart || last >= 0 && continues(cells[last], word) {
			cells[last] = line[previous:to]
		} else {
			cells, previous = append(cells, word), from
		}
		from = to
	}
	return cells
}

func continues(before, word []byte) bool {
	is := func(b []byte, s string) bool { return bytes.EqualFold(b, []byte(s)) }
	if cell.IsClock(word) {
		_, isDate := cell.Time(before)
		return isDate
	}
	return is(word, "am") || is(word, "pm") || is(before, "date") && is(word, "time") ||
		(word[0] == '[' && word[len(word)-1] == ']' || word[0] == '(') && len(before) > 0 && before[0] != word[0]
}

// foreignHeadings splits the lines just above the data that lack its delimiter, but have as many
// cells by another. Loggers write such files: the header is typed with spaces, the rows get tabs.
func foreignHeadings(head []byte, delimiter byte) map[string][][]byte {
	first := bytes.IndexByte(head, delimiter)
	if first < 0 || delimiter == oneColumn {
		return nil
	}
	start := bytes.LastIndexAny(head[:first], "\r\n") + 1
	if start == 0 {
		return nil
	}
	isEnd := func(r rune) bool { return r == '\n' || r == '\r' }
	data := head[start:]
	if end := bytes.IndexFunc(data, isEnd); end >= 0 {
		data = data[:end]
	}
	values := bytes.Split(bytes.TrimRight(data, " "+string(delimiter)), []byte{delimiter})
	isNumber := func(b []byte) bool { _, ok := cell.Bare(cell.Trim(b)); return ok }
	if len(values) < 2 || isName(values[0]) || !slices.ContainsFunc(values, isNumber) {
		return nil
	}
	headings := map[string][][]byte{}
	for _, line := range slices.Backward(bytes.FieldsFunc(bytes.Clone(head[:start]), isEnd)) {
		cells := splitInto(line, len(values))
		if cells == nil {
			break
		}
		headings[string(line)] = cells
	}
	return headings
}

func isName(b []byte) bool {
	b = bytes.Trim(b, `" `)
	_, isNumber := cell.Bare(b)
	_, isDate := cell.Time(b)
	return !isNumber && !isDate && !cell.IsClock(b)
}

// splitInto parts a line into n names, if any delimiter does.
func splitInto(line []byte, n int) [][]byte {
	line = bytes.TrimPrefix(line, []byte("# "))
	var ways [][][]byte
	for _, d := range []byte(delimiters) {
		ways = append(ways, bytes.Split(line, []byte{d}))
	}
	ways = append(ways, splitBlanks(nil, line, true), splitBlanks(nil, line, false), bytes.Fields(line))
	for _, cells := range ways {
		if len(cells) == n && !slices.ContainsFunc(cells, func(b []byte) bool { return !isName(b) }) {
			return cells
		}
	}
	return nil
}
