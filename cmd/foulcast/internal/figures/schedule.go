package figures

import (
	"slices"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/models/preheat"
)

// overDays finishes a figure of a train, whose series count X in days from now.
func overDays(l *preheat.Losses, series ...Series) Figure {
	f := Figure{Dates: !l.Now.IsZero() && l.Clock.Unit == 0}
	if !f.Dates {
		f.XLabel = "days from now"
	}
	for _, s := range series {
		if len(s.X) == 0 {
			continue
		}
		if f.Dates {
			s.X = slices.Clone(s.X)
			for i, day := range s.X {
				s.X[i] = float64(l.Date(day).Unix())
			}
		}
		f.Series = append(f.Series, s)
	}
	return f
}

// addSpan adds a period to a unit's row.
func (s *Series) addSpan(a *preheat.Answer, unit string, from, to float64) {
	i := slices.IndexFunc(a.Units, func(u preheat.UnitLoss) bool { return u.Name == unit })
	row := float64(len(a.Units) - 1 - i)
	s.X, s.Y = append(s.X, from, to), append(s.Y, row, row)
}

// periods shades what lies within the horizon of the blocked periods, and of the turnarounds.
func periods(a *preheat.Answer) (blocked, turnarounds Series) {
	blocked = Series{Name: "blocked", Mark: Shade, Style: Grey}
	turnarounds = Series{Name: "turnaround", Mark: Shade, Style: Orange}
	for _, p := range a.Periods {
		from, to := max(0, p.From), min(a.Days, p.To)
		switch {
		case from > to:
		case p.Turnaround:
			turnarounds.X = append(turnarounds.X, from, to)
		default:
			for _, u := range a.Units {
				if p.Units == nil || slices.Contains(p.Units, u.Name) {
					blocked.addSpan(a, u.Name, from, to)
				}
			}
		}
	}
	return blocked, turnarounds
}

// Timeline has a row for each unit, with a bar for as long as each cleaning keeps it out.
func Timeline(a *preheat.Answer) Figure {
	var names []string
	for _, u := range a.Units {
		names = append(names, u.Name)
	}
	cleanings := Series{Name: "cleaning", Mark: Spans, Style: Blue}
	for _, c := range a.Cleanings {
		cleanings.addSpan(a, c.Unit, c.Day, c.Day+c.Downtime)
	}
	blocked, turnarounds := periods(a)
	horizon := Series{Name: "now, and the horizon", Mark: Rule, Style: Grey, X: []float64{0, a.Days}}
	f := overDays(&a.Losses, blocked, turnarounds, horizon, cleanings)
	f.Names = names
	return f
}

// FurnaceInlet shows the temperature so far, and to come with the cleanings and without.
func FurnaceInlet(a *preheat.Answer, units tabular.System) Figure {
	line := func(name string, style int, t preheat.Trace) Series {
		return Series{Name: name, Style: style, X: t.Days, Y: converted(t.Kelvin, tabular.Temperature, units)}
	}
	clean := preheat.Trace{Days: []float64{0, a.Days}, Kelvin: []float64{a.CleanInlet, a.CleanInlet}}
	_, turnarounds := periods(a)
	f := overDays(&a.Losses,
		turnarounds,
		line("from the readings", Grey, a.Past),
		line("all clean", Green, clean),
		line("with the cleanings", Blue, a.Plan.Inlet),
		line("without", Vermilion, a.Never.Inlet))
	f.YLabel = Label("furnace inlet", tabular.Temperature, units)
	return f
}
