package tabular

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// A note is a row of the sheet that says how to read the results.
type note struct {
	label, text string
	isHeading   bool
}

func (b Workbook) notes(seen []contents) []note {
	const about = "Written by foulcast. Times are UTC, an empty cell is a missing value, and the units are below."
	notes := []note{{"About", about, true}}
	add := func(label string, lines []string) {
		for _, line := range lines {
			notes = append(notes, note{label: label, text: line})
		}
	}
	add("Summary", b.Summary)
	add("Warning", slices.Concat(b.Warnings, b.Table.losses(seen)))
	add("Assumption", b.Assumptions)
	notes = append(notes, note{}, note{"Column", "Unit", true})
	for j, c := range b.Table.Columns {
		notes = append(notes, note{label: c.Name, text: c.storedUnit(seen[j])})
	}
	return notes
}

func (s *sheets) writeNotes(notes []note) error {
	const (
		labelWidth, textWidth = 32, 120
		// A row is given the height, in points, that its wrapped text needs.
		lineHeight, perLine = 15, 110
	)
	out, err := s.stream(notesSheet, len(notes), []int{labelWidth, textWidth})
	if err != nil {
		return err
	}
	for i, n := range notes {
		style := s.wrapped
		if n.isHeading {
			style = s.heading
		}
		lines := strings.Count(n.text, "\n") + 1 + utf8.RuneCountInString(n.text)/perLine
		height := excelize.RowOpts{Height: float64(min(lines*lineHeight, excelize.MaxRowHeight))}
		values := []any{styled(n.label, style), styled(n.text, style)}
		if err := out.SetRow("A"+strconv.Itoa(i+1), values, height); err != nil {
			return err
		}
	}
	return out.Flush()
}

// losses tells of the cells that a sheet cannot hold as they are.
func (t Table) losses(seen []contents) (notes []string) {
	for j, c := range t.Columns {
		if seen[j].textTimes {
			notes = append(notes, c.Name+" has dates before March 1900 or after 9999. Excel has none, so they are text")
		}
		if seen[j].cut {
			notes = append(notes, fmt.Sprintf("%s has text that was cut to the %d characters that a cell holds. "+
				"CSV has all of it", c.Name, excelize.TotalCellChars))
		}
	}
	return notes
}

// storedUnits are the units of CSV and JSON, where they differ from those of an SI table.
var storedUnits = map[Quantity]string{Power: "W", Temperature: "K", BackPressure: "Pa"}

// plainUnits are those of the columns that no system converts, by the last words of their names.
// The longest ending that fits decides.
var plainUnits = []struct {
	unit    string
	endings []string
}{
	{"1/day", []string{"hazard_per_day"}},
	{"money a day, in the currency named", []string{"per_day"}},
	{"money, in the currency of the prices", []string{"cost"}},
	{"days", []string{"day", "days", "days_to_limit"}},
	{"s", []string{"s"}},
	{"m", []string{"m"}},
	{"J/(kg·K)", []string{"j_kgk"}},
	{"that in the column unit", []string{"size"}},
	{"none: a count", []string{
		"row", "rows", "cycle", "run", "rank", "origins", "good", "missing",
		"dates", "early", "late", "no_date", "ranges", "in_range", "unmet",
	}},
	{"none: a ratio", []string{
		"cleanliness", "effectiveness", "f_correction", "ratio", "ratio_lo", "ratio_hi", "hydraulic_limit",
		"r2", "skill", "risk", "re_shell", "re_tube", "pr_shell", "pr_tube", "purity",
		"ks", "reliability", "cumulative_hazard",
	}},
}

// storedUnit words the unit of a column's numbers as programs get them.
func (c Column) storedUnit(seen contents) string {
	switch {
	case seen.times && seen.numbers:
		return "date and time in UTC, or s since the start of a log without dates"
	case seen.times:
		return "date and time in UTC"
	case seen.texts && !seen.numbers:
		return "text"
	case c.unknown:
		return "empty: it cannot be known for this exchanger"
	case c.unit != "":
		return c.unit
	case c.Quantity != Plain:
		return cmp.Or(storedUnits[c.Quantity], SI.Unit(c.Quantity))
	case !seen.numbers:
		return "empty"
	case slices.Contains([]string{"elapsed_s", "time", "start", "end", "date", "date_early", "date_late"}, c.Name):
		return "s since the start of the log"
	}
	unit, matched := "none, or that of the file that was read", 0
	for _, plain := range plainUnits {
		for _, ending := range plain.endings {
			if len(ending) > matched && strings.HasSuffix("_"+c.Name, "_"+ending) {
				unit, matched = plain.unit, len(ending)
			}
		}
	}
	return unit
}
