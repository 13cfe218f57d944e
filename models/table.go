package models

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/foulcast/foulcast/datasets"
)

// FromTable takes the complete rows of any table of numbers.
func FromTable(t *datasets.Table, roles Columns) (*Samples, error) {
	target, err := numbers(t, roles.Target, "the target")
	if err != nil {
		return nil, err
	}
	s := &Samples{source: t.Source, target: target.Name, timed: t.Times != nil}
	var group *datasets.Column
	if roles.Group != "" {
		if group, err = t.Column(roles.Group, "the group"); err != nil {
			return nil, err
		}
	}
	inputs, err := s.chooseInputs(t, roles.Inputs, target, group)
	if err != nil {
		return nil, err
	}
	used := append(slices.Clone(inputs), target)
	for _, c := range used {
		s.noteGaps(c)
	}
	s.addRows(used, len(inputs), dutyColumns(t))
	if s.Len() < fewestRows {
		notes := strings.Join(append([]string{""}, s.Notes...), "\n  ")
		return nil, fmt.Errorf("%s: only %d complete rows, and training needs at least %d. "+
			"Add rows, or leave out columns with gaps by listing the inputs%s", t.Source, s.Len(), fewestRows, notes)
	}
	if constant := s.constantInputs(); len(constant) > 0 {
		return nil, fmt.Errorf("%s: input %q is constant, so nothing can be learned from it. "+
			"Leave it out of the inputs", t.Source, constant[0])
	}
	if slices.Min(s.y) == slices.Max(s.y) {
		return nil, fmt.Errorf("%s: the target %q is constant, so there is nothing to predict. "+
			"Choose another column", t.Source, target.Name)
	}
	if group != nil {
		s.assignGroups(group)
	}
	s.noteTypos()
	return s, nil
}

// numbers finds a column and makes sure that it holds some.
func numbers(t *datasets.Table, name, use string) (*datasets.Column, error) {
	c, err := t.Column(name, use)
	if err != nil {
		return nil, err
	}
	if t.Len() > 0 && !c.HasNumbers() {
		if len(c.Gaps) > 0 && isHuge(c.Gaps[0].Text) {
			return nil, fmt.Errorf("%s: column %q (%s) holds numbers such as %s, so large that they are taken as "+
				`a historian's mark for "no value". Give them in a larger unit`, t.Source, c.Name, use, c.Gaps[0].Text)
		}
		return nil, fmt.Errorf("%s: column %q (%s) holds no numbers. "+
			"Choose another, or mend its cells; foulcast inspect shows what they hold", t.Source, c.Name, use)
	}
	return c, checkSize(t, c)
}

func isHuge(text string) bool {
	const beyondMeasurement = 1e20
	v, err := strconv.ParseFloat(text, 64)
	return err == nil && !math.IsInf(v, 0) && math.Abs(v) >= beyondMeasurement
}

// checkSize refuses numbers whose squares, and so every error, would overflow or vanish.
func checkSize(t *datasets.Table, c *datasets.Column) error {
	const smallest, largest = 1e-100, 1e100
	size := 0.0
	for _, v := range c.Values {
		if math.Abs(v) > size {
			size = math.Abs(v)
		}
	}
	if size == 0 || size >= smallest && size <= largest {
		return nil
	}
	return fmt.Errorf("%s: the numbers in column %q reach %.3g, and must lie between %g and %g in size. "+
		"Give them in another unit, or multiply them by 1e%.0f",
		t.Source, c.Name, size, smallest, largest, -math.Log10(size))
}

func (s *Samples) chooseInputs(
	t *datasets.Table, listed []string, target, group *datasets.Column,
) (inputs []*datasets.Column, err error) {
	for _, name := range listed {
		c, err := numbers(t, name, "an input")
		if err != nil {
			return nil, err
		}
		if c == target || slices.Contains(inputs, c) {
			return nil, fmt.Errorf("%s: %q is the target or is listed twice. "+
				"List each input once, and not the target", t.Source, c.Name)
		}
		inputs = append(inputs, c)
	}
	// Beside the study's fouling columns, its duty columns belong to the other network.
	var forDuty []*datasets.Column
	if _, err := t.Column("LMTD", ""); err == nil {
		forDuty = dutyColumns(t)
	}
	for i := range t.Columns {
		c := &t.Columns[i]
		if len(listed) > 0 || c == target || c == group || slices.Contains(forDuty, c) {
			continue
		}
		switch known := slices.DeleteFunc(slices.Clone(c.Values), math.IsNaN); {
		case len(known) == 0:
			s.notef("%s: column %q holds no numbers and is not an input", t.Source, c.Name)
		case len(known) > 1 && slices.Min(known) == slices.Max(known):
			s.notef("%s: column %q is constant and is not an input; list the inputs to choose them yourself",
				t.Source, c.Name)
		default:
			inputs = append(inputs, c)
		}
	}
	if len(inputs) == 0 {
		return nil, fmt.Errorf("%s: no column of varying numbers is left as an input for %q. Add one",
			t.Source, target.Name)
	}
	for _, c := range inputs {
		s.inputs = append(s.inputs, c.Name)
	}
	return inputs, nil
}

// addRows appends the rows at which all columns have numbers. Those from width on are the target.
func (s *Samples) addRows(columns []*datasets.Column, width int, duty []*datasets.Column) {
	for _, c := range duty {
		s.dutyInputs = append(s.dutyInputs, c.Name)
	}
	for row := range columns[0].Values {
		if slices.ContainsFunc(columns, func(c *datasets.Column) bool { return notFinite(c.Values[row]) }) {
			continue
		}
		for _, c := range columns[:width] {
			s.x = append(s.x, c.Values[row])
		}
		for _, c := range columns[width:] {
			s.y = append(s.y, c.Values[row])
		}
		for _, c := range duty {
			s.duty = append(s.duty, c.Values[row])
		}
		s.rows = append(s.rows, row)
	}
}

func (s *Samples) noteGaps(c *datasets.Column) {
	const mostNotes = 5
	for _, gap := range c.Gaps {
		if s.gapNotes++; s.gapNotes > mostNotes {
			if s.gapNotes == mostNotes+1 {
				s.notef("more cells lack a number; foulcast inspect counts them all")
			}
			continue
		}
		what := strconv.Quote(gap.Text) + " is not a number"
		if gap.Text == "" {
			what = "the cell is empty"
		}
		s.notef("%s: column %q: %s, so the row is left out (%d in all). Put a number there to use it",
			gap.First, c.Name, what, gap.Count)
	}
}
