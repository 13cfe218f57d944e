package datasets

import (
	"fmt"
	"strings"
	"time"

	"github.com/agnivade/levenshtein"
)

// A Table holds columns of equal length. With Times it is a history, in time
// order; without, it is a plain table in the order of its file.
type Table struct {
	// Source names the files, for messages.
	Source string
	// Times are Unix milliseconds, or nil for a plain table.
	Times []int64
	// Elapsed says that Times count from the start of a test, not from 1970.
	Elapsed bool
	Columns []Column
	// Notes say what the user should know about how the files were read.
	Notes []string
}

// A Column is one tag or variable, in the unit of its file.
type Column struct {
	Name string
	// Unit is the file's own statement of it, if there is one.
	Unit string
	// Values are NaN where the file has no usable number.
	Values []float64
	// Labels are the cells of a column that holds text and no numbers.
	Labels []string
	// Gaps counts the cells without a usable number, by what stood there.
	Gaps []Gap
}

// A Gap is one kind of unusable cell in a column.
type Gap struct {
	// Text is empty for empty cells.
	Text  string `json:"text"`
	Count int    `json:"count"`
	// First is the place of the first one, such as "history.csv line 12".
	First string `json:"first"`
}

// Len returns the number of rows.
func (t *Table) Len() int {
	if len(t.Columns) == 0 {
		return len(t.Times)
	}
	return len(t.Columns[0].Values)
}

// Time returns the time of a row in UTC, or the zero time in a plain table.
func (t *Table) Time(row int) time.Time {
	if t.Times == nil {
		return time.Time{}
	}
	return time.UnixMilli(t.Times[row]).UTC()
}

// Slice returns rows from up to but not including to. It shares their memory.
func (t *Table) Slice(from, to int) *Table {
	part := &Table{Source: t.Source, Elapsed: t.Elapsed, Columns: make([]Column, len(t.Columns))}
	if t.Times != nil {
		part.Times = t.Times[from:to]
	}
	for i, c := range t.Columns {
		part.Columns[i] = Column{Name: c.Name, Unit: c.Unit, Values: c.Values[from:to]}
		if c.Labels != nil {
			part.Columns[i].Labels = c.Labels[from:to]
		}
	}
	return part
}

// A ColumnError reports a name that matches no column, or more than one.
type ColumnError struct {
	Source, Name string
	// Use says who asked for the column, such as "cold.inlet in exchanger.toml".
	Use string
	// Nearest is the most similar name, if any is similar.
	Nearest string
	// Matches lists the candidates of an ambiguous name.
	Matches []string
}

func (e *ColumnError) Error() string {
	use := ""
	if e.Use != "" {
		use = " (" + e.Use + ")"
	}
	if len(e.Matches) > 0 {
		return fmt.Sprintf("%s: column %q%s could be any of %q. Give its name exactly.", e.Source, e.Name, use, e.Matches)
	}
	nearest := ""
	if e.Nearest != "" {
		nearest = fmt.Sprintf(" Nearest: %q.", e.Nearest)
	}
	return fmt.Sprintf("%s: no column %q%s.%s Run foulcast inspect on the file to list them.", e.Source, e.Name, use, nearest)
}

// Column finds a column by name. An exact match wins over one that ignores
// case and spacing. use goes into the error, which is a *ColumnError.
func (t *Table) Column(name, use string) (*Column, error) {
	var loose []int
	names := make([]string, len(t.Columns))
	for i := range t.Columns {
		names[i] = t.Columns[i].Name
		if names[i] == name {
			return &t.Columns[i], nil
		}
		if fold(names[i]) == fold(name) {
			loose = append(loose, i)
		}
	}
	if len(loose) == 1 {
		return &t.Columns[loose[0]], nil
	}
	err := &ColumnError{Source: t.Source, Name: name, Use: use, Nearest: Nearest(name, names)}
	for _, i := range loose {
		err.Matches = append(err.Matches, names[i])
	}
	return nil, err
}

func fold(name string) string {
	return strings.ToLower(strings.Join(strings.Fields(name), " "))
}

// Nearest returns the known name that was most likely meant, or "" if none is
// similar enough to suggest.
func Nearest(name string, known []string) string {
	best, bestDistance := "", 2*max(2, len(name)/2)+1
	for _, k := range known {
		// Doubled, so that containing the other name can break a tie.
		d := 2 * levenshtein.ComputeDistance(fold(name), fold(k))
		if len(name) >= 3 && len(k) >= 3 && (strings.Contains(fold(k), fold(name)) || strings.Contains(fold(name), fold(k))) {
			d = min(d-1, 3)
		}
		if d < bestDistance {
			best, bestDistance = k, d
		}
	}
	return best
}
