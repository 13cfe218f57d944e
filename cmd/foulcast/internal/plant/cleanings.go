package plant

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/width"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/models/preheat"
)

// An Agenda is an engineer's own list of cleanings, as its file has it.
type Agenda struct {
	source  string
	entries []entry
}

// An entry has a day, which is NaN otherwise, or a date, or both.
type entry struct {
	place, unit string
	day         float64
	date        time.Time
}

// ReadAgenda reads a file with the columns unit, and day or date. The path "-" is standard input.
func ReadAgenda(path string, options datasets.Options) (*Agenda, error) {
	a, r := &Agenda{source: "standard input"}, options.Stdin
	if path != "-" || r == nil {
		file, err := os.Open(path)
		if err != nil {
			return nil, fmt.Errorf("%w. Check its name and folder", err)
		}
		defer func() { _ = file.Close() }()
		a.source, r = path, io.Reader(file)
	}
	// The other options are about the exports, which are files of another form.
	sheets, err := datasets.Rows(r, a.source, datasets.Options{Encoding: options.Encoding})
	if err != nil {
		return nil, err
	}
	for _, rows := range sheets {
		for i, row := range rows {
			if h := headOf(row.Cells); h.unit >= 0 && max(h.day, h.date) >= 0 {
				return a, a.read(h, rows[i+1:], options)
			}
		}
	}
	return nil, fmt.Errorf("%s: no row names the columns. Begin with the line unit,day or unit,date", a.source)
}

// A head has the place of each column, or -1.
type head struct{ unit, day, date int }

func headOf(cells []string) head {
	find := func(names ...string) int {
		return slices.IndexFunc(cells, func(text string) bool {
			name, _, _ := strings.Cut(text, "(")
			return slices.Contains(names, wordOf(name))
		})
	}
	return head{find("unit", "exchanger"), find("day", "days"), find("date")}
}

// wordOf drops the case of a text, and the punctuation around it.
func wordOf(text string) string {
	around := func(r rune) bool { return unicode.IsPunct(r) || unicode.IsSpace(r) }
	return strings.ToLower(strings.TrimFunc(text, around))
}

func cellAt(row datasets.Row, column int) string {
	if column < 0 || column >= len(row.Cells) {
		return ""
	}
	return row.Cells[column]
}

func (a *Agenda) read(h head, rows []datasets.Row, options datasets.Options) error {
	rows = slices.DeleteFunc(rows, func(row datasets.Row) bool {
		// Rules, and the fences of a pasted list, count as blank.
		blank := strings.Trim(cellAt(row, h.unit)+cellAt(row, h.day)+cellAt(row, h.date), "`-") == ""
		return blank || headOf(row.Cells) == h
	})
	if len(rows) > 0 && slices.Contains([]string{"d", "day", "days"}, wordOf(cellAt(rows[0], h.day))) {
		rows = rows[1:] // It holds the columns' units.
	}
	texts := make([]string, len(rows))
	for i, row := range rows {
		texts[i] = cellAt(row, h.date)
	}
	dates, err := datasets.Dates(texts, options)
	if err != nil {
		return fmt.Errorf("%s: %w", a.source, err)
	}
	for i, row := range rows {
		e := entry{place: row.Place, unit: cellAt(row, h.unit), date: dates[i]}
		e.day, err = dayOf(width.Fold.String(cellAt(row, h.day)))
		switch {
		case err != nil:
			return a.wrong(e, err)
		case e.date.IsZero() && texts[i] != "":
			return a.wrong(e, fmt.Errorf("%q is no date. Write it as 2031-03-25", texts[i]))
		case e.date.IsZero() && math.IsNaN(e.day):
			return a.wrong(e, fmt.Errorf("%q has no day or date. Give one, or delete the row", e.unit))
		}
		a.entries = append(a.entries, e)
	}
	return nil
}

// dayOf is NaN for an empty cell.
func dayOf(text string) (float64, error) {
	const group = 3
	if text == "" {
		return math.NaN(), nil
	}
	whole, rest, marked := strings.Cut(strings.ReplaceAll(text, ",", "."), ".")
	if marked && len(rest) == group && len(whole) < group && whole != "0" {
		return 0, fmt.Errorf("the day %q may have a mark of thousands or of decimals. Write it without one", text)
	}
	day, err := strconv.ParseFloat(strings.ReplaceAll(text, ",", "."), 64)
	if err != nil || math.IsNaN(day) || math.IsInf(day, 0) {
		return 0, fmt.Errorf("the day %q is no number. Count days from 0, or name the column date", text)
	}
	return day, nil
}

func (a *Agenda) wrong(e entry, err error) error {
	return fmt.Errorf("%s %s: %w", a.source, e.place, err)
}

// Cleanings turns the agenda into a train's units and days, up to a horizon. They are never nil. The notes say what
// was left out.
func (a *Agenda) Cleanings(l preheat.Losses, horizon float64) (list []preheat.Cleaning, notes []string, err error) {
	list = []preheat.Cleaning{}
	for _, e := range a.entries {
		note := func(format string, args ...any) {
			notes = append(notes, a.wrong(e, fmt.Errorf(format, args...)).Error())
		}
		c := preheat.Cleaning{Day: e.day}
		c.Unit, err = unitOf(e.unit, l.Units)
		if err != nil && slices.Contains([]string{"total", "sum"}, wordOf(e.unit)) {
			note("it is a total, and is left out")
			continue
		}
		if err != nil {
			return nil, nil, a.wrong(e, err)
		}
		dated := !l.Now.IsZero() && l.Clock.Unit == 0
		switch {
		case !dated && math.IsNaN(e.day):
			return nil, nil, a.wrong(e, errors.New("the train has no date for day 0. Give a column named day"))
		case dated && !e.date.IsZero():
			// A list that is kept outlives its days, since day 0 moves with each new reading.
			if day := daysBetween(l.Now, e.date); !(math.Abs(day-e.day) < 1) {
				if c.Day = day; !math.IsNaN(e.day) {
					note("its date is day %g and not day %g; the date is used", day, e.day)
				}
			}
		}
		switch {
		case c.Day < 0:
			note("it lies before day 0, and is left out")
		case c.Day >= horizon:
			note("day %g is not within the %g days that are costed, and is left out. Raise --days", c.Day, horizon)
		case slices.Contains(list, c):
			return nil, nil, a.wrong(e, fmt.Errorf("%s is listed twice for day %g. Delete one row", c.Unit, c.Day))
		default:
			list = append(list, c)
		}
	}
	return list, notes, nil
}

// daysBetween counts calendar days.
func daysBetween(from, to time.Time) float64 {
	const day = 24 * time.Hour
	return float64(to.Truncate(day).Sub(from.Truncate(day)) / day)
}

func unitOf(text string, units []preheat.UnitLoss) (string, error) {
	var names, alike []string
	for _, u := range units {
		// CSV output puts an apostrophe before a name that looks like a formula.
		if text == u.Name || text == "'"+u.Name {
			return u.Name, nil
		}
		if names = append(names, u.Name); strings.EqualFold(text, u.Name) {
			alike = append(alike, u.Name)
		}
	}
	if len(alike) == 1 {
		return alike[0], nil
	}
	return "", fmt.Errorf("the train has no unit %q. Give one of %s", text, strings.Join(names, ", "))
}
