package figures

import (
	"math/rand/v2"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/trust"
	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/datasets/series"
)

// Link draws Rf against a factor, before the baseline and after.
func Link(l trust.Link, units tabular.System) Figure {
	const mostDots = 450
	// Evenly spaced readings could all fall at one hour of the day.
	picked := rand.New(rand.NewPCG(1, 0)).Perm(len(l.Change))[:min(mostDots, len(l.Change))]
	dots := func(name string, style int, r trust.Response) Series {
		s, usualX, usualY := Series{Name: name, Mark: Dots, Style: style}, usual(l.Change), usual(r.Change)
		for _, i := range picked {
			if usualX(l.Change[i]) && usualY(r.Change[i]) {
				s.X, s.Y = append(s.X, 100*l.Change[i]), append(s.Y, units.Convert(tabular.Resistance, r.Change[i]))
			}
		}
		return s
	}
	change := "Rf less its trend"
	if units.IsRelative() {
		change = "less its trend"
	}
	return Figure{
		Title:  units.Worded("Rf against " + l.Factor),
		XLabel: l.Factor + " less its trend, %", YLabel: Label(change, tabular.Resistance, units),
		Series: []Series{dots("before the baseline", Orange, l.Before), dots("after", Blue, l.After)},
	}
}

// usual returns a test that leaves out the few values that would squeeze the rest into a corner.
func usual(values []float64) func(float64) bool {
	const tail = 0.005
	low, high := series.Quantile(values, tail), series.Quantile(values, 1-tail)
	return func(v float64) bool { return low <= v && v <= high }
}

// Balance draws the heat balance over time.
func Balance(b *trust.Balance, clock datasets.Clock) Figure {
	f := Figure{YLabel: "hot duty less cold, %", Dates: clock.Unit == 0}
	f.Series = []Series{{Mark: Level, Style: Black, Y: []float64{0}}}
	add := func(name string, style int, shares []float64) {
		s := Series{Name: name, Style: style}
		for i, share := range shares {
			s.X, s.Y = append(s.X, b.Times[i]), append(s.Y, 100*share)
		}
		f.addOverTime(s, clock)
	}
	if b.Changed() {
		add("as metered", Vermilion, b.Metered)
		add("as corrected", Blue, b.Corrected)
	} else {
		add("as metered", Blue, b.Metered)
	}
	return f
}
