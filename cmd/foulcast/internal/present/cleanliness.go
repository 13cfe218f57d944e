package present

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/forecast"
)

// cleanlinessColumns follow those already named in a table of readings.
// It returns the names to add, and a function that appends a reading's cells.
func cleanlinessColumns(e *features.Exchanger, names []string) ([]string, cellsOf) {
	added := []string{"cleanliness"}
	needsApproach := !slices.Contains(names, "approach_k")
	if needsApproach {
		added = append(added, "approach_k")
	}
	// It takes a rating for each row, so it is given only where it stands in for Rf or has a limit.
	atReference := e.NominalU() > 0 || e.Limit.Approach > 0
	if atReference {
		added = append(added, "reference_approach_k")
	}
	return added, func(r *features.Reading, cells []tabular.Cell) []tabular.Cell {
		cells = append(cells, tabular.Num(r.Cleanliness()))
		if needsApproach {
			cells = append(cells, ifValid(r, r.Approach()))
		}
		if atReference {
			_, approach := e.AtReference(r.Rf)
			cells = append(cells, tabular.Num(approach))
		}
		return cells
	}
}

type cellsOf func(r *features.Reading, cells []tabular.Cell) []tabular.Cell

func ifValid(r *features.Reading, v float64) tabular.Cell {
	if r.Status != features.OK {
		return none
	}
	return tabular.Num(v)
}

// withoutNominal empties the columns that rest on a flow or an area that nobody knows.
func withoutNominal(t tabular.Table, e *features.Exchanger) tabular.Table {
	if e.NominalU() == 0 {
		return t
	}
	return t.Unknown(func(c tabular.Column) bool {
		if c.Name == "q_w" {
			return !e.KnowsDuty()
		}
		return strings.HasPrefix(c.Name, "u_") && c.Quantity == tabular.Coefficient ||
			strings.HasPrefix(c.Name, "rf_") && c.Quantity == tabular.Resistance
	})
}

// asCleanliness empties a table's columns of nominal Rf, and adds the cleanliness of each.
func asCleanliness(t tabular.Table, nominalU float64) tabular.Table {
	if nominalU == 0 {
		return t
	}
	isRf := func(c tabular.Column) bool { return c.Quantity == tabular.Resistance }
	columns, sources := slices.Clone(t.Columns), []int{}
	for _, c := range t.Columns {
		if isRf(c) {
			columns = append(columns, tabular.Column{Name: c.Name + "_cleanliness"})
			source := func(other tabular.Column) bool { return other.Name == otherBound(c.Name) }
			sources = append(sources, slices.IndexFunc(t.Columns, source))
		}
	}
	row := func(i int, cells []tabular.Cell) []tabular.Cell {
		cells = t.Row(i, cells)
		for _, j := range sources {
			cells = append(cells, tabular.Num(tabular.Cleanliness(cells[j].Number(), nominalU)))
		}
		return cells
	}
	return tabular.Table{Columns: columns, Rows: t.Rows, Row: row}.Unknown(isRf)
}

// otherBound swaps the ends of an interval, since the most Rf is the least cleanliness.
func otherBound(name string) string {
	if model, ok := strings.CutSuffix(name, "_lo"); ok {
		return model + "_hi"
	}
	if model, ok := strings.CutSuffix(name, "_hi"); ok {
		return model + "_lo"
	}
	return name
}

// KnownRf returns an Rf of an outlook, or NaN if it is only nominal.
func KnownRf(o *forecast.Outlook, rf float64) float64 {
	if o.NominalU > 0 {
		return math.NaN()
	}
	return rf
}

// standing says how fouled the exchanger is today.
func standing(o *forecast.Outlook, units tabular.System) string {
	rf, limit := units.Show(tabular.Fouling, o.Rf), units.Show(tabular.Fouling, o.Limit)
	line := fmt.Sprintf("%s is %s %s", units.FoulingName(), rf, o.Clock.On(o.Now))
	switch {
	case o.Limit <= 0:
	case units.IsRelative():
		line += ", against a limit of " + limit
	default:
		line += fmt.Sprintf(", %.0f%% of the limit of %s", 100*o.Rf/o.Limit, limit)
	}
	if units.IsRelative() || o.ByApproach {
		return line + ". " + approachLine(o, units)
	}
	return line + "."
}

func approachLine(o *forecast.Outlook, units tabular.System) string {
	line := "At the reference load the approach is " + units.Show(tabular.TemperatureDifference, o.Approach)
	if o.Limit > 0 {
		line += ", and " + units.Show(tabular.TemperatureDifference, o.LimitApproach) + " at the limit"
	}
	return line + "."
}

// spellSize is in the outlook's own Rf, whether that is known or nominal.
func spellSize(o *forecast.Outlook) float64 {
	if o.NominalU > 0 {
		return o.Spell.Size / 100 / o.NominalU
	}
	return o.Spell.Size
}
