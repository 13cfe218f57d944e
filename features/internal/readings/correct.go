package readings

import (
	"fmt"
	"math"
	"slices"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features/internal/description"
)

// column finds a column that a key of the description names, and applies its corrections to a copy.
func (s *Sampler) column(name, key string) (*datasets.Column, error) {
	column, err := s.Table.Column(name, key+" in "+s.Exchanger.Source)
	if err != nil {
		return nil, err
	}
	for _, c := range s.Exchanger.Corrections {
		// Stops still count in a period that is left out.
		excludes := c.Column == "" && key != "running"
		if c.Column != name && !excludes || c.Vouches() {
			continue
		}
		if column, err = s.corrected(column, &c); err != nil {
			return nil, err
		}
	}
	return column, nil
}

func (s *Sampler) corrected(column *datasets.Column, c *description.Correction) (*datasets.Column, error) {
	offset, err := s.offsetIn(column, c)
	if err != nil {
		return nil, err
	}
	values := slices.Clone(column.Values)
	for row, v := range values {
		switch {
		case !s.covers(c, row):
		case c.Ignore:
			values[row] = math.NaN()
		case !isMark(v):
			values[row] = c.Factor*v + offset
		}
	}
	return &datasets.Column{Name: column.Name, Unit: column.Unit, Values: values}, nil
}

func (s *Sampler) hasDates() bool { return s.Table.Times != nil && !s.Table.Elapsed }

// covers takes a reading without a date for one of today.
func (s *Sampler) covers(c *description.Correction, row int) bool {
	if !s.hasDates() {
		return c.Until.IsZero()
	}
	return c.Covers(s.Table.Times[row])
}

// noteUndated says what becomes of corrections with dates in a table that has none.
func (s *Sampler) noteUndated() {
	isDated := func(c description.Correction) bool { return !c.Vouches() && (!c.From.IsZero() || !c.Until.IsZero()) }
	if !s.hasDates() && slices.ContainsFunc(s.Exchanger.Corrections, isDated) {
		s.Notes = append(s.Notes, fmt.Sprintf("%s has no dates, so only the corrections without an until apply to it",
			s.Table.Source))
	}
}

// offsetIn returns a correction's offset in the unit of its column.
func (s *Sampler) offsetIn(column *datasets.Column, c *description.Correction) (float64, error) {
	if c.OffsetDimension == 0 || c.Offset == 0 {
		return c.Offset, nil
	}
	// The description's unit wins over the export's, but a formula's is that of its result and only a fallback.
	name := column.Unit
	if q := s.Exchanger.Reader(c.Column); q != nil && q.HasUnit && (q.Formula == nil || name == "") {
		name = q.UnitName
	}
	if unit, ok := description.AnyUnit(name); ok && unit.Dimension == c.OffsetDimension {
		return c.Offset / math.Abs(unit.Scale), nil
	}
	return 0, fmt.Errorf("%s: %s.offset: %q is a %s, which column %q is not known to be. "+
		"Give the offset in the column's unit or as a bare number; for a share of the reading, give a factor",
		s.Exchanger.Source, c.Key, c.OffsetText, c.OffsetDimension, c.Column)
}
