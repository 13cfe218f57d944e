package datasets

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/foulcast/foulcast/datasets/internal/cell"
)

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
		return fmt.Sprintf("%s: column %q%s could be any of %q. Give its name exactly.",
			e.Source, e.Name, use, e.Matches)
	}
	nearest := ""
	if e.Nearest != "" {
		nearest = fmt.Sprintf(" Nearest: %q.", e.Nearest)
	}
	return fmt.Sprintf("%s: no column %q%s.%s Run foulcast inspect on the file to list them.",
		e.Source, e.Name, use, nearest)
}

// Column finds a column by its name or its whole heading. An exact match wins
// over one that ignores case and spacing. use goes into the error, which is a *ColumnError.
func (t *Table) Column(name, use string) (*Column, error) {
	found := matches(t.Columns, name)
	if len(found) == 1 {
		return &t.Columns[found[0]], nil
	}
	var names []string
	for _, c := range t.Columns {
		names = append(names, c.Name)
	}
	err := &ColumnError{Source: t.Source, Name: name, Use: use, Nearest: Nearest(name, append(names, t.skipped...))}
	for _, i := range found {
		err.Matches = append(err.Matches, names[i])
	}
	return nil, err
}

// matches returns the columns that answer to a name in the strictest way that any does.
func matches(columns []Column, name string) (found []int) {
	for i := range columns {
		if columns[i].Name == name {
			return []int{i}
		}
	}
	asked, folded := cell.ParseHeader(name), cell.Fold(name)
	// A path or a unit in the name must not contradict the column's own.
	bare := func(c *Column, same func(a, b string) bool) bool {
		h := cell.ParseHeader(cmp.Or(c.heading, c.Name))
		return (same(h.Name, asked.Name) || same(c.Name, asked.Name)) && cell.SameUnit(c.Unit, asked.Unit) &&
			(h.Path == "" || asked.Path == "" || strings.EqualFold(h.Path, asked.Path))
	}
	for _, match := range []func(c *Column) bool{
		func(c *Column) bool { return c.heading == name && name != "" },
		func(c *Column) bool { return bare(c, func(a, b string) bool { return a == b }) },
		func(c *Column) bool {
			sameFolded := func(a, b string) bool { return cell.Fold(a) == cell.Fold(b) }
			return cell.Fold(c.Name) == folded || bare(c, sameFolded)
		},
		func(c *Column) bool {
			return cell.ParseHeader(c.heading).Path != "" && cell.Leaf(c.Name) == folded
		},
	} {
		for i := range columns {
			if match(&columns[i]) {
				found = append(found, i)
			}
		}
		if found != nil {
			break
		}
	}
	return found
}

// Nearest returns the known name that was most likely meant, or "" if none is
// similar enough to suggest.
func Nearest(name string, known []string) string {
	// Anything shorter is part of too many names to suggest one.
	const shortestPart = 3
	asked := cell.Fold(name)
	best, bestDistance := "", 2*max(2, len(name)/2)+1
	for _, k := range known {
		other := cell.Fold(k)
		// Doubled, so that containing the other name can break a tie.
		d := 2 * levenshtein.ComputeDistance(asked, other)
		if min(len(name), len(k)) >= shortestPart && (strings.Contains(asked, other) || strings.Contains(other, asked)) {
			d = min(d-1, 3)
		}
		if d < bestDistance {
			best, bestDistance = k, d
		}
	}
	return best
}
