package datasets

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/foulcast/foulcast/datasets/internal/cell"
	"github.com/foulcast/foulcast/datasets/internal/grid"
	"github.com/foulcast/foulcast/datasets/internal/layout"
)

// Options settle what a file does not say about itself. Whatever is left at
// its zero value is detected. Messages name them as the command's flags.
type Options struct {
	// Location is the zone of times that carry no offset. Nil means UTC, but a
	// file that repeats an autumn hour is then refused.
	Location *time.Location
	// Stdin is read for the path "-".
	Stdin io.Reader
	// Tags are the columns of a history that the caller will use; nil means all.
	// Only they are kept, and only their times make rows.
	Tags []string

	// DateOrder is dmy, mdy or ymd, and Decimal is point or comma.
	DateOrder, Decimal string
	// Delimiter is one character, or comma, semicolon, tab, pipe or space.
	Delimiter string
	// Encoding is a name such as windows-1251. A byte-order mark wins over it.
	Encoding string
	// Sheet and TimeColumn are names, or numbers from 1.
	Sheet, TimeColumn string
	// HeaderRow counts the file's lines from 1.
	HeaderRow int
	// Layout is wide, long, pairs or plain, which keeps rows in their order and takes dates for text.
	Layout string
	// TimeUnit is that of times written as numbers: s, ms, min, h, d or excel.
	TimeUnit string
	// TimeFormat says how times are written, as in "dd/MM/yyyy HH:mm" or "%d/%m/%Y %H:%M".
	TimeFormat string
	// Start dates a log of elapsed time: it is when the log's clock read zero, as in "2024-03-05 14:30".
	Start string
	// GoodQuality lists the good quality codes, parted by commas, or is opc, opc-da or opc-ua.
	GoodQuality string

	// Resample averages a history over periods of this length.
	Resample time.Duration
	// MaxGap is the longest gap that alignment may bridge.
	MaxGap time.Duration
	// Lenient reads an ambiguous file on an assumption, which a note states, in place of refusing it.
	Lenient bool
	// KeepTotals keeps the rows of a plain table that look like totals or remarks, such as one named "max".
	KeepTotals bool

	// Except holds, by path, the options of files that are written otherwise than the rest.
	Except map[string]Options
}

// Or returns the options with whatever they leave open on the form of the files taken from others.
func (o Options) Or(others Options) Options {
	o.DateOrder, o.Decimal = cmp.Or(o.DateOrder, others.DateOrder), cmp.Or(o.Decimal, others.Decimal)
	o.Delimiter, o.Encoding = cmp.Or(o.Delimiter, others.Delimiter), cmp.Or(o.Encoding, others.Encoding)
	o.Sheet, o.HeaderRow = cmp.Or(o.Sheet, others.Sheet), cmp.Or(o.HeaderRow, others.HeaderRow)
	o.Layout, o.TimeColumn = cmp.Or(o.Layout, others.Layout), cmp.Or(o.TimeColumn, others.TimeColumn)
	o.TimeUnit, o.TimeFormat = cmp.Or(o.TimeUnit, others.TimeUnit), cmp.Or(o.TimeFormat, others.TimeFormat)
	o.Start, o.GoodQuality = cmp.Or(o.Start, others.Start), cmp.Or(o.GoodQuality, others.GoodQuality)
	o.Resample, o.MaxGap = cmp.Or(o.Resample, others.Resample), cmp.Or(o.MaxGap, others.MaxGap)
	o.KeepTotals = o.KeepTotals || others.KeepTotals
	return o
}

var delimiterNames = map[string]byte{"comma": ',', "semicolon": ';', "tab": '\t', `\t`: '\t', "pipe": '|', "space": ' '}

// Check reports an option that has no meaning.
func (o Options) Check() error {
	for _, c := range [...]struct{ flag, value, choices string }{
		{"date-order", o.DateOrder, "dmy mdy ymd"},
		{"decimal", o.Decimal, "point comma"},
		{"layout", o.Layout, "wide long pairs plain"},
		{"time-unit", o.TimeUnit, "s ms min h d excel"},
	} {
		if c.value != "" && !slices.Contains(strings.Fields(c.choices), c.value) {
			return fmt.Errorf("--%s %q: give one of %s", c.flag, c.value, c.choices)
		}
	}
	if _, err := cell.ParseFormat(o.TimeFormat); o.TimeFormat != "" && err != nil {
		return fmt.Errorf("--time-format %q: %w", o.TimeFormat, err)
	}
	if _, err := o.start(); o.Start != "" && err != nil {
		return err
	}
	if o.Encoding != "" {
		if _, err := grid.Encoding(o.Encoding); err != nil {
			return err
		}
	}
	switch {
	case o.Delimiter != "" && o.delimiter() == 0:
		return fmt.Errorf("--delimiter %q: give one character, or comma, semicolon, tab, pipe or space", o.Delimiter)
	case o.HeaderRow < 0:
		return errors.New("--header-row counts from 1")
	case o.Resample != 0 && o.Resample < time.Millisecond || o.MaxGap != 0 && o.MaxGap < time.Millisecond:
		return errors.New("--resample and --max-gap must be at least a millisecond")
	}
	return nil
}

func (o Options) delimiter() byte {
	if len(o.Delimiter) == 1 && !strings.ContainsAny(o.Delimiter, "\"\r\n") {
		return o.Delimiter[0]
	}
	return delimiterNames[strings.ToLower(o.Delimiter)]
}

func (o Options) layout() layout.Options {
	l := layout.Options{
		Grid:       grid.Options{Encoding: o.Encoding, Sheet: o.Sheet, Delimiter: o.delimiter()},
		KeepTotals: o.KeepTotals,
		Location:   o.Location, DateOrder: o.DateOrder, Decimal: o.Decimal, Layout: o.Layout, HeaderRow: o.HeaderRow,
		TimeColumn: o.TimeColumn, TimeUnit: o.TimeUnit, GoodCodes: o.GoodQuality, Lenient: o.Lenient,
	}
	if o.TimeFormat != "" {
		l.TimeFormat, _ = cell.ParseFormat(o.TimeFormat) // Check has passed it.
	}
	if o.Tags != nil {
		// Generous, as the names of all files are not known yet; assemble narrows it.
		key := func(name string) string {
			name, _, _ = strings.Cut(name, cell.TwinMark)
			return cell.Leaf(cell.ParseHeader(name).Name)
		}
		wanted := make([]string, len(o.Tags))
		for i, tag := range o.Tags {
			wanted[i] = key(tag)
		}
		l.Wanted = func(name string) bool { return slices.Contains(o.Tags, name) || slices.Contains(wanted, key(name)) }
	}
	return l
}
