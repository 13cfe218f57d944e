package htmlparts

import (
	"fmt"
	"html/template"
	"math"
	"strings"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/figures"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/trust"
	"github.com/foulcast/foulcast/datasets"
)

// A Trust fills the "trust" template.
type Trust struct {
	Verdict string
	// Measure is what the page shows, and Subject what the checks are of.
	Measure, Subject       string
	Doubt                  bool
	TrendDays, BalanceText string
	Links                  Table
	Scatters               []template.HTML
	Balance                *Wide
	Adjustments            []string
}

// TrustOf draws the evidence of a check.
func TrustOf(c trust.Check, clock datasets.Clock, units tabular.System) (Trust, error) {
	t := Trust{
		Subject: strings.TrimSpace(units.Worded(" Rf")), TrendDays: tabular.Short(c.TrendDays, 2),
		BalanceText: c.Balance.Text(), Adjustments: units.AllWorded(c.Adjustments),
	}
	if t.Measure = "Rf"; units.IsRelative() {
		t.Measure = "cleanliness"
	}
	t.Verdict, t.Doubt = c.Verdict()
	t.Verdict = units.Worded(t.Verdict)
	t.Links.Head = []Cell{
		{Text: "against"}, {Text: "before", Unit: "correlation", Number: true},
		{Text: "after", Unit: "correlation", Number: true},
		{Text: "moves " + t.Subject + " by", Unit: units.Unit(tabular.Resistance), Number: true}, {Text: "finding"},
	}
	effect := "%+.4f"
	if units.IsRelative() {
		effect = "%+.2f"
	}
	var d Drawer
	for _, l := range c.Links {
		number := func(format string, v float64) Cell {
			if l.Finding == trust.TooSteady || math.IsNaN(v) {
				return Cell{Text: "–", Number: true}
			}
			return Cell{Text: fmt.Sprintf(format, v), Number: true}
		}
		t.Links.Rows = append(t.Links.Rows, []Cell{
			{Text: l.Factor}, number("%+.2f", l.Before.Correlation), number("%+.2f", l.After.Correlation),
			number(effect, units.Convert(tabular.Resistance, l.After.Effect)),
			{Text: units.Worded(string(l.Finding))},
		})
		if l.Finding != trust.TooSteady {
			t.Scatters = append(t.Scatters, d.SVG(figures.Link(l, units), 280, 230))
		}
	}
	if c.Balance != nil && len(c.Balance.Times) > 1 {
		t.Balance = d.Wide(figures.Balance(c.Balance, clock), 190)
	}
	return t, d.Err
}
