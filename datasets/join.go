package datasets

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/foulcast/foulcast/datasets/internal/cell"
	"github.com/foulcast/foulcast/datasets/internal/frame"
	"github.com/foulcast/foulcast/datasets/internal/layout"
	"github.com/foulcast/foulcast/datasets/internal/limit"
)

// plainTable stacks the files that have the same columns, and joins the stacks.
func plainTable(files []*layout.File) (*Table, error) {
	var stacks []frame.Block
	var parts []part
	for _, f := range files {
		b := f.Blocks[0]
		parts = append(parts, part{f.Name, len(b.Columns[0].Values)})
		k := slices.IndexFunc(stacks, func(s frame.Block) bool { return slices.Equal(sortedNames(s), sortedNames(b)) })
		if k < 0 {
			stacks = append(stacks, b)
		} else if err := stack(stacks[k], b); err != nil {
			return nil, err
		}
	}
	tables := make([]*Table, len(stacks))
	rows, columns, filled := 0, 0, 0
	for k, s := range stacks {
		tables[k] = &Table{Source: s.Source}
		for _, c := range s.Columns {
			tables[k].Columns = append(tables[k].Columns, exported(c))
			rows, columns, filled = max(rows, len(c.Values)), columns+1, filled+len(c.Values)
		}
	}
	if len(tables) == 1 {
		tables[0].parts = parts
		return tables[0], nil
	}
	if err := limit.Table(rows*columns, filled); err != nil {
		return nil, fmt.Errorf("%s: %w", files[0].Name, err)
	}
	return joinRows(tables)
}

func sortedNames(b frame.Block) (names []string) {
	for _, c := range b.Columns {
		names = append(names, c.Name)
	}
	slices.Sort(names)
	return names
}

// stack appends a block's rows to the columns of the same name.
func stack(top, b frame.Block) error {
	for _, c := range b.Columns {
		place := slices.IndexFunc(top.Columns, func(other frame.Column) bool { return other.Name == c.Name })
		all := &top.Columns[place]
		if !cell.SameUnit(all.Unit, c.Unit) {
			return fmt.Errorf("%s: %q is in %s here and in %s in %s. Give it in one unit",
				b.Source, c.Name, c.Unit, all.Unit, top.Source)
		}
		if all.Labels != nil && c.Labels != nil {
			all.Labels = append(all.Labels, c.Labels...)
		} else {
			all.Labels = nil
		}
		all.Unit = cmp.Or(all.Unit, c.Unit)
		all.Values = append(all.Values, c.Values...)
		all.Gaps = frame.AddGaps(all.Gaps, c.Gaps)
	}
	return nil
}

// joinRows sets plain tables with different columns side by side, row by row.
// A column that two of them share must agree, which shows that the rows match.
func joinRows(tables []*Table) (*Table, error) {
	joined, rows := &Table{Source: tables[0].Source}, 0
	for _, t := range tables {
		rows = max(rows, t.Len())
	}
	for n, t := range tables {
		if n > 0 {
			joined.Source += ", " + t.Source
		}
		joined.Notes = append(joined.Notes, t.Notes...)
		for _, c := range t.Columns {
			c.Values = append(c.Values, slices.Repeat([]float64{math.NaN()}, rows-len(c.Values))...)
			if c.Labels != nil {
				c.Labels = append(c.Labels, make([]string, rows-len(c.Labels))...)
			}
			k := slices.IndexFunc(joined.Columns, func(other Column) bool { return other.Name == c.Name })
			if k < 0 {
				joined.Columns = append(joined.Columns, c)
				continue
			}
			for row, v := range c.Values {
				switch known := &joined.Columns[k].Values[row]; {
				case math.IsNaN(*known):
					*known = v
				case !math.IsNaN(v) && v != *known:
					return nil, fmt.Errorf("%s row %d: column %q is %g here and %g in the file before. "+
						"Tables without times are joined row by row, so their rows must match",
						t.Source, row+1, c.Name, v, *known)
				}
			}
		}
	}
	return joined, nil
}
