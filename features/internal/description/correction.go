package description

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features/internal/tomlfile"
	"github.com/foulcast/foulcast/thermal/units"
)

// A Correction is what the engineer knows of a column over a period. It wins over what is found.
type Correction struct {
	// Key is its place in the description, such as "correction[2]".
	Key string
	// Column is empty for a period in which all readings are ignored.
	Column string
	// From and Until are zero where the period is open. Until itself lies outside it.
	From, Until time.Time
	// The true value is Factor times the reading, plus Offset in SI.
	Factor, Offset float64
	// OffsetDimension is 0 for a bare number, which is in the column's own unit instead.
	OffsetDimension units.Dimension
	// OffsetText is the offset as it was written.
	OffsetText string
	// Ignore says that the readings are of no use.
	Ignore bool
}

// Covers reports whether a time, in Unix milliseconds, lies in the period.
func (c *Correction) Covers(at int64) bool {
	return (c.From.IsZero() || at >= c.From.UnixMilli()) && (c.Until.IsZero() || at < c.Until.UnixMilli())
}

// Overlaps reports whether the period has any part between two times, in Unix milliseconds.
func (c *Correction) Overlaps(from, to int64) bool {
	return (c.From.IsZero() || to > c.From.UnixMilli()) && (c.Until.IsZero() || from < c.Until.UnixMilli())
}

// Vouches reports whether the correction only says that the instrument is right.
func (c *Correction) Vouches() bool { return !c.Ignore && c.Factor == 1 && c.Offset == 0 }

func (e *Exchanger) readCorrections(root tomlfile.Section) {
	zone, columns := cmp.Or(e.Location, time.UTC), e.Columns()
	for _, s := range root.Sections("correction", "column", "from", "until", "offset", "factor", "ignore", "accept") {
		c := Correction{Key: s.Path(""), Column: s.Text("column"), Factor: 1}
		// Without an end, it would leave out every new reading.
		if excludes := !s.Has("column") && s.Has("ignore") && s.Has("until"); !excludes {
			checkCorrected(s, c.Column, columns)
		}
		c.From, c.Until = ReadDate(s, "from", s.Value("from"), zone), ReadDate(s, "until", s.Value("until"), zone)
		if s.Has("until") && !c.Until.After(c.From) {
			s.Fail("until", "should come after from. The period ends just before it, so for one day give the next")
		}
		if c.readChange(s); s.Has("accept") {
			e.Accepted = append(e.Accepted, c)
		} else {
			e.Corrections = append(e.Corrections, c)
		}
	}
}

func checkCorrected(s tomlfile.Section, column string, columns []string) {
	if !s.Has("column") {
		s.Fail("column", `is missing. Name the instrument, as in column = "TI-104". `+
			"To leave out all readings of a period, give ignore = true and until")
	}
	if slices.Contains(columns, column) {
		return
	}
	if nearest := datasets.Nearest(column, columns); nearest != "" {
		s.Fail("column", "the description does not read %q. Did you mean %q?", column, nearest)
	}
	s.Fail("column", "the description does not read %q. Choose from %q", column, columns)
}

func (c *Correction) readChange(s tomlfile.Section) {
	switch {
	case s.Given("offset", "factor", "ignore", "accept") != 1:
		s.Fail("", `give one of offset = "-2.5 K", factor = 1.08, ignore = true or accept = true`)
	case s.Has("accept"):
		if !tomlfile.Typed[bool](s, "accept", "true") {
			s.Fail("accept", "can only be true. To overrule a finding, write factor = 1")
		}
	case s.Has("offset"):
		c.readOffset(s)
	case s.Has("factor"):
		if c.Factor = s.Number("factor"); c.Factor == 0 {
			s.Fail("factor", "should be more than zero. To leave the readings out, write ignore = true")
		}
	default:
		if c.Ignore = tomlfile.Typed[bool](s, "ignore", "true"); !c.Ignore {
			s.Fail("ignore", "can only be true. To say that the instrument is right, write factor = 1")
		}
	}
}

func (c *Correction) readOffset(s tomlfile.Section) {
	c.OffsetText = fmt.Sprint(s.Value("offset"))
	if n, bare := s.Signed("offset"); bare {
		c.Offset = n
		return
	}
	text := s.Text("offset")
	offset, unit, isStandard := standardConstant(text)
	if !isStandard {
		var err error
		if offset, unit.Unit, err = units.Quantity(text); err != nil {
			s.Fail("offset", "%v", err)
		}
	}
	// An offset is a difference: it counts from no zero, and raises the reading whichever way the scale runs.
	if c.Offset, c.OffsetDimension = offset-unit.Offset, unit.Dimension; unit.Scale < 0 {
		c.Offset = -c.Offset
	}
}
