package present

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/models/preheat"
)

// total is what compares two schedules.
func total(o preheat.Outcome) float64 { return o.Cost + o.After }

// DayOf words a day of a train as a date, if one is known.
func DayOf(l preheat.Losses, day float64) string {
	if l.Now.IsZero() {
		return "day " + tabular.Short(day, 3)
	}
	return l.Clock.When(l.Date(day))
}

func onDay(l preheat.Losses, day float64) string {
	if l.Now.IsZero() {
		return "on " + DayOf(l, day)
	}
	return l.Clock.On(l.Date(day))
}

// ScheduleLines gives a schedule in a few sentences.
func ScheduleLines(a *preheat.Answer) []string {
	span, cleanings := tabular.Short(a.Days, 3)+" days", Count(len(a.Cleanings), "cleaning")
	if !a.Now.IsZero() {
		span += " from " + a.Clock.When(a.Now)
	}
	var head string
	switch {
	case a.Given:
		head = fmt.Sprintf("%s: your schedule has %s in %s.", a.Name, cleanings, span)
	case len(a.Cleanings) == 0:
		head = fmt.Sprintf("%s: no cleaning pays for itself in %s.", a.Name, span)
	default:
		first := a.Cleanings[0]
		var units []string
		for _, c := range a.Cleanings {
			if c.Day == first.Day {
				units = append(units, c.Unit)
			}
		}
		head = fmt.Sprintf("%s: %s in %s. Clean %s first, %s.",
			a.Name, cleanings, span, strings.Join(units, " and "), onDay(a.Losses, first.Day))
	}
	return append([]string{head, costLine(a)}, constraintLines(a)...)
}

func constraintLines(a *preheat.Answer) (lines []string) {
	if !a.Given && a.Interval == 0 && len(a.Cleanings) > 0 {
		lines = append(lines, "No fixed interval meets the constraints.")
	}
	if n := len(a.Plan.Broken); n > 0 {
		lines = append(lines, "It breaks "+Count(n, "constraint")+":")
		for _, text := range a.Plan.Broken {
			lines = append(lines, "  "+text)
		}
	} else if a.Given {
		lines = append(lines, "It breaks no constraint.")
	}
	return lines
}

// against compares the schedule's cost with another's.
func against(a *preheat.Answer, other preheat.Outcome, name string) string {
	saving, word := total(other)-total(a.Plan), "less"
	if saving < 0 {
		word = "more"
	}
	if other.Broken != nil {
		name += " (which breaks a constraint)"
	}
	if math.Round(saving) == 0 {
		return "the same as " + name
	}
	return fmt.Sprintf("%s %s than %s", Money(math.Abs(saving), a.Currency), word, name)
}

func costLine(a *preheat.Answer) string {
	line := "It costs " + Money(total(a.Plan), a.Currency)
	if len(a.Cleanings) > 0 {
		line += ": " + against(a, a.Never, "never cleaning")
		if a.Interval > 0 {
			line += ", and " + against(a, a.Fixed, "the best fixed interval")
		}
	}
	return line + "."
}

// Schedule has a row for each cleaning, as programs get it and as --cleanings reads it.
func Schedule(a *preheat.Answer) tabular.Table { return cleaningRows(a, a.Cleanings) }

func cleaningRows(a *preheat.Answer, cleanings []preheat.Cleaning) tabular.Table {
	var rows [][]tabular.Cell
	for _, c := range cleanings {
		date := none
		if a.Clock.Unit == 0 {
			date = tabular.At(a.Date(c.Day))
		}
		rows = append(rows, []tabular.Cell{
			tabular.Str(c.Unit), tabular.Num(c.Day), date,
			tabular.Num(c.Downtime), tabular.Num(c.Cost), tabular.Num(c.Rf),
		})
	}
	return rowsOf(tabular.Columns("unit", "day", "date", "downtime_days", "cost", "rf_m2k_w"), rows)
}

// ScheduleInBrief has a row for each unit that is cleaned, the soonest first.
func ScheduleInBrief(a *preheat.Answer) tabular.Table {
	var units []string
	days := map[string][]string{}
	for _, c := range a.Cleanings {
		if days[c.Unit] == nil {
			units = append(units, c.Unit)
		}
		days[c.Unit] = append(days[c.Unit], DayOf(a.Losses, c.Day))
	}
	var rows [][]tabular.Cell
	for _, unit := range units {
		text := strings.ReplaceAll(strings.Join(days[unit], ", "), ", day ", ", ")
		rows = append(rows, []tabular.Cell{tabular.Str(unit), tabular.Str(text)})
	}
	return rowsOf(tabular.Columns("unit", "clean on"), rows)
}

// Outcomes sets the schedule beside the best fixed interval and never cleaning, a column each.
func Outcomes(a *preheat.Answer, units tabular.System) tabular.Table {
	const (
		joulesPerMWh, joulesPerMMBtu = 3.6e9, 1.05505585262e9
		kilogramsPerTonne            = 1000
	)
	names, outcomes := []string{"", "this schedule"}, []preheat.Outcome{a.Plan}
	if a.Interval > 0 {
		names, outcomes = append(names, "every "+tabular.Short(a.Interval, 3)+" days"), append(outcomes, a.Fixed)
	}
	names, outcomes = append(names, "never"), append(outcomes, a.Never)
	energy, joules := "MWh", joulesPerMWh
	if units.IsUS() {
		energy, joules = "MMBtu", joulesPerMMBtu
	}
	var rows [][]tabular.Cell
	// A row that says nothing of any schedule is left out.
	add := func(name, unit string, of func(o preheat.Outcome) float64) {
		row, tells := []tabular.Cell{tabular.Str(strings.TrimSuffix(name+", "+unit, ", "))}, false
		for _, o := range outcomes {
			row, tells = append(row, tabular.Num(math.Round(of(o))+0)), tells || math.Abs(of(o)) > 0
		}
		if tells {
			rows = append(rows, row)
		}
	}
	add("cleanings", "", func(o preheat.Outcome) float64 { return float64(o.Count) })
	add("extra fuel", energy, func(o preheat.Outcome) float64 { return o.FuelEnergy / joules })
	add("extra CO2", "t", func(o preheat.Outcome) float64 { return o.CO2 / kilogramsPerTonne })
	add("lost throughput", "t", func(o preheat.Outcome) float64 { return o.LostMass / kilogramsPerTonne })
	add("extra fuel", cmp.Or(a.Currency, "cost"), func(o preheat.Outcome) float64 { return o.Fuel })
	cleaning := "cleaning"
	if slices.ContainsFunc(a.Periods, func(p preheat.Period) bool { return p.Turnaround && p.From < a.Days }) {
		cleaning = "cleaning and turnarounds"
	}
	add(cleaning, cmp.Or(a.Currency, "cost"), func(o preheat.Outcome) float64 { return o.Cleaning })
	add("lost throughput", cmp.Or(a.Currency, "cost"), func(o preheat.Outcome) float64 { return o.Throughput })
	add("fouling left at the end", cmp.Or(a.Currency, "cost"), func(o preheat.Outcome) float64 { return o.After })
	add("total", a.Currency, total)
	return rowsOf(append(tabular.Columns(names[0]), amounts(names[1:]...)...), rows)
}

func amounts(names ...string) (columns []tabular.Column) {
	for _, name := range names {
		columns = append(columns, tabular.Column{Name: name, Quantity: tabular.Amount})
	}
	return columns
}

func edgeName(e preheat.Edge) string {
	if e.Faster {
		return "faster"
	}
	return "slower"
}

// EdgeLines says whether the first cleanings hold at the edges of the forecast bands.
func EdgeLines(a *preheat.Answer) (lines []string) {
	for _, e := range a.Edges {
		var verdict string
		switch {
		case math.IsNaN(e.Regret):
			verdict = "no schedule was found that meets the constraints"
		case e.Holds && len(a.Cleanings) == 0:
			verdict = "still no cleaning pays"
		case e.Holds:
			verdict = "the first cleanings hold within a step"
		case len(e.Cleanings) == 0:
			verdict = "no cleaning pays"
		default:
			first := e.Cleanings[0]
			verdict = fmt.Sprintf("the first cleanings change, beginning with %s %s",
				first.Unit, onDay(a.Losses, first.Day))
		}
		kept := "Keeping this schedule would cost " + Money(e.Cost, a.Currency)
		if e.Broken != nil {
			kept += ", and break a constraint"
		} else if math.Round(e.Regret) > 0 {
			kept += ", " + Money(e.Regret, a.Currency) + " above the best"
		}
		lines = append(lines, fmt.Sprintf("At the %s edge of the 90%% bands, %s.", edgeName(e), verdict), kept+".")
	}
	return lines
}

// Edges has the first cleanings' dates as planned and at each edge. It has no rows without edges.
func Edges(a *preheat.Answer) tabular.Table {
	names := []string{"first cleaning", "planned"}
	for _, e := range a.Edges {
		names = append(names, "if "+edgeName(e))
	}
	var rows [][]tabular.Cell
	for _, c := range a.First() {
		row := []tabular.Cell{tabular.Str(c.Unit), tabular.Str(DayOf(a.Losses, c.Day))}
		for _, e := range a.Edges {
			when := "none"
			if math.IsNaN(e.Regret) {
				when = "no schedule"
			}
			if k := slices.IndexFunc(e.Cleanings, func(o preheat.Cleaning) bool { return o.Unit == c.Unit }); k >= 0 {
				when = DayOf(a.Losses, e.Cleanings[k].Day)
			}
			row = append(row, tabular.Str(when))
		}
		if a.Edges != nil {
			rows = append(rows, row)
		}
	}
	return rowsOf(tabular.Columns(names...), rows)
}

func isFouled(u preheat.UnitLoss) bool { return u.Rf > 0 }

// LossLines says what fouling costs a train today.
func LossLines(l preheat.Losses, units tabular.System) []string {
	degrees := func(kelvin float64) string {
		return fmt.Sprintf("%.1f %s", units.Convert(tabular.Temperature, kelvin), units.Unit(tabular.Temperature))
	}
	if !slices.ContainsFunc(l.Units, isFouled) {
		return []string{"Today every unit is clean, and the furnace inlet is " + degrees(l.Inlet) + "."}
	}
	lines := []string{fmt.Sprintf("Today's fouling lowers the furnace inlet from %s to %s: %s, or %s a day.",
		degrees(l.CleanInlet), degrees(l.Inlet), units.Show(tabular.Power, l.Duty), Money(l.PerDay, l.Currency))}
	if !math.IsNaN(l.MeasuredInlet) {
		lines = append(lines, "That is at the last month's mean operation. The last day's reading is "+
			degrees(l.MeasuredInlet)+".")
	}
	return lines
}

// UnitLosses has a row for each unit of a train that is not clean, the one most worth cleaning first.
func UnitLosses(l preheat.Losses) tabular.Table {
	byGain := func(a, b preheat.UnitLoss) int { return cmp.Compare(b.FurnaceGain, a.FurnaceGain) }
	var rows [][]tabular.Cell
	for _, u := range slices.SortedStableFunc(slices.Values(l.Units), byGain) {
		if isFouled(u) {
			rows = append(rows, []tabular.Cell{
				tabular.Str(u.Name), tabular.Num(u.Rf), tabular.Num(u.OwnLoss), tabular.Num(u.FurnaceGain),
				tabular.Num(math.Round(u.PerDay) + 0),
			})
		}
	}
	perDay := cmp.Or(l.Currency, "money") + " a day"
	columns := tabular.Columns("unit", "Rf_m2k_w", "own loss_w", "cleaning wins at furnace_w")
	return rowsOf(append(columns, amounts(perDay)...), rows)
}
