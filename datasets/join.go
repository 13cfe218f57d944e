package datasets

import (
	"fmt"
	"math"
	"slices"
)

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
					return nil, fmt.Errorf("%s row %d: column %q is %g here and %g in the file before. Tables without times are joined row by row, so their rows must match", t.Source, row+1, c.Name, v, *known)
				}
			}
		}
	}
	return joined, nil
}
