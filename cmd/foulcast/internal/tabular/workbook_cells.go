package tabular

import (
	"context"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// contents says what a column turned out to hold.
type contents struct{ numbers, texts, times, textTimes, cut bool }

// writeTable fills a sheet, below a frozen row of names.
func (s *sheets) writeTable(ctx context.Context, name string, t Table) ([]contents, error) {
	out, err := s.stream(name, t.Rows+1, t.widths())
	if err != nil {
		return nil, err
	}
	frozen := excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}
	if err := out.SetPanes(&frozen); err != nil {
		return nil, err
	}
	values, seen := make([]any, len(t.Columns)), make([]contents, len(t.Columns))
	for j, c := range t.Columns {
		values[j] = styled(c.Name, s.heading)
	}
	if err := out.SetRow("A1", values); err != nil {
		return nil, err
	}
	var cells []Cell
	for i := range t.Rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		cells = t.Row(i, cells[:0])
		for j, c := range cells {
			values[j] = s.value(c, &seen[j])
		}
		if err := out.SetRow("A"+strconv.Itoa(i+2), values[:len(cells)]); err != nil {
			return nil, err
		}
	}
	return seen, out.Flush()
}

// widths come from rows spread over the table.
func (t Table) widths() []int {
	const (
		measured, margin, widest = 200, 3, 80
		forNumber, forTime       = len("-1.23456E-05"), len("2006-01-02 15:04:05")
	)
	widths := make([]int, len(t.Columns))
	for i := 0; i < t.Rows; i += t.Rows/measured + 1 {
		for j, c := range t.Row(i, nil) {
			width := utf8.RuneCountInString(c.text)
			switch {
			case c.kind == timeCell && c.time().Nanosecond() != 0:
				width = forTime + len(".000")
			case c.kind == timeCell:
				width = forTime
			case c.kind == numberCell:
				width = min(forNumber, len(appendNumber(nil, c.number, "")))
			}
			widths[j] = max(widths[j], width)
		}
	}
	for j, c := range t.Columns {
		widths[j] = min(widest, margin+max(widths[j], utf8.RuneCountInString(c.Name)))
	}
	return widths
}

// value is a cell as the library takes it: nil if it is missing.
func (s *sheets) value(c Cell, seen *contents) any {
	switch {
	case c.kind == textCell && c.text == "", math.IsNaN(c.number), math.IsInf(c.number, 0):
		return nil
	case c.kind == textCell:
		text, cut := fitted(c.text)
		seen.texts, seen.cut = true, seen.cut || cut
		return literal(text)
	case c.kind == numberCell:
		seen.numbers = true
		var room [32]byte
		asInCSV, _ := strconv.ParseFloat(string(appendNumber(room[:0], c.number, "")), 64) // It was just written.
		return asInCSV
	}
	seen.times = true
	day, ok := c.serial()
	switch {
	case !ok:
		seen.textTimes = true
		return c.time().Format(time.RFC3339Nano)
	case c.time().Nanosecond() != 0:
		return excelize.Cell{Value: day, StyleID: s.subseconds}
	}
	return excelize.Cell{Value: day, StyleID: s.seconds}
}

const millisecondsPerDay = 24 * 60 * 60 * 1000

// Excel takes 1900 for a leap year, so spreadsheets agree on a day's number only from that March.
var (
	dayZero  = time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	firstDay = time.Date(1900, time.March, 1, 0, 0, 0, 0, time.UTC)
	endOfAll = time.Date(10_000, time.January, 1, 0, 0, 0, 0, time.UTC)
)

// serial returns a time as a spreadsheet's count of days, and whether a spreadsheet can show it.
func (c Cell) serial() (float64, bool) {
	day := (c.number - float64(dayZero.UnixMilli())) / millisecondsPerDay
	return day, !c.time().Before(firstDay) && c.time().Before(endOfAll)
}

// fitted puts a space for each character that XML cannot hold, and cuts a text that no cell can.
func fitted(text string) (_ string, cut bool) {
	text = strings.Map(func(r rune) rune {
		if r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xFFFE || r == 0xFFFF {
			return ' '
		}
		return r
	}, text)
	length, end := 0, 0
	for at, r := range text {
		if length < excelize.TotalCellChars {
			end = at
		}
		if length += utf16.RuneLen(r); length > excelize.TotalCellChars {
			return text[:end] + "…", true
		}
	}
	return text, false
}

// codeLike matches the start of what a spreadsheet takes for a character's code, as in _x0041_.
var codeLike = regexp.MustCompile(`_x[0-9A-Fa-f]`)

// literal parts a text inside each such code. Not every reader undoes the escape that the format has for them.
func literal(text string) any {
	if !strings.Contains(text, "_x") {
		return text
	}
	var runs []excelize.RichTextRun
	from := 0
	for _, match := range codeLike.FindAllStringIndex(text, -1) {
		to := match[0] + len("_")
		runs, from = append(runs, excelize.RichTextRun{Text: text[from:to]}), to
	}
	return append(runs, excelize.RichTextRun{Text: text[from:]})
}

func styled(text string, style int) excelize.Cell {
	text, _ = fitted(text)
	return excelize.Cell{Value: literal(text), StyleID: style}
}
