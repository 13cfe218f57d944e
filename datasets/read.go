package datasets

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"
	_ "time/tzdata" // Windows has no zone database.
)

// Options settle what a file does not say about itself.
type Options struct {
	// Location is the zone of times that carry no offset. Nil means UTC.
	Location *time.Location
	// Stdin is read for the path "-".
	Stdin io.Reader
}

// Read reads files into one table.
func Read(paths []string, opts Options) (*Table, error) {
	if len(paths) == 0 {
		return nil, errors.New("give at least one file")
	}
	if len(paths) > 1 {
		var tables []*Table
		for i := range paths {
			t, err := Read(paths[i:i+1], opts)
			if err != nil {
				return nil, err
			}
			if t.Times != nil {
				return nil, fmt.Errorf("%s: give a history as one file", t.Source)
			}
			tables = append(tables, t)
		}
		return joinRows(tables)
	}
	if paths[0] == "-" && opts.Stdin != nil {
		return ReadFrom(opts.Stdin, "standard input", opts)
	}
	f, err := os.Open(paths[0])
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	return ReadFrom(f, paths[0], opts)
}

// ReadFrom reads one file's content. name stands for it in messages.
func ReadFrom(r io.Reader, name string, opts Options) (*Table, error) {
	rows, err := csv.NewReader(r).ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if len(rows) < 2 {
		return nil, fmt.Errorf("%s: no data. It needs a header line and at least one row", name)
	}
	t := &Table{Source: name}
	for j, header := range rows[0] {
		if _, ok := parseTime(rows[1][j], opts.Location); ok && t.Times == nil {
			for i, row := range rows[1:] {
				ms, ok := parseTime(row[j], opts.Location)
				if !ok {
					return nil, fmt.Errorf("%s line %d: %q is not a time. Write it as 2024-03-05 14:30:00", name, i+2, row[j])
				}
				t.Times = append(t.Times, ms)
			}
			continue
		}
		c := Column{Name: strings.TrimSpace(header)}
		for i, row := range rows[1:] {
			cell := strings.TrimSpace(row[j])
			v, err := strconv.ParseFloat(cell, 64)
			if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
				v = math.NaN()
				k := slices.IndexFunc(c.Gaps, func(g Gap) bool { return g.Text == cell })
				if k < 0 {
					k, c.Gaps = len(c.Gaps), append(c.Gaps, Gap{Text: cell, First: fmt.Sprintf("%s line %d", name, i+2)})
				}
				c.Gaps[k].Count++
			}
			c.Values = append(c.Values, v)
		}
		t.Columns = append(t.Columns, c)
	}
	if !slices.IsSorted(t.Times) {
		return nil, fmt.Errorf("%s: the rows are not in time order. Sort them, oldest first", name)
	}
	return t, nil
}

func parseTime(text string, loc *time.Location) (int64, bool) {
	if loc == nil {
		loc = time.UTC
	}
	for _, layout := range []string{time.RFC3339, time.DateTime, time.DateOnly} {
		if t, err := time.ParseInLocation(layout, text, loc); err == nil {
			return t.UnixMilli(), true
		}
	}
	return 0, false
}

// Text decodes a small text file, dropping a byte-order mark.
func Text(raw []byte) string {
	return strings.TrimPrefix(string(raw), "\ufeff")
}
