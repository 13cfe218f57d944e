package present

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/models/forecast"
)

// Span writes a number of days as a clock counts time.
func Span(clock datasets.Clock, days float64) string {
	const longest = 1e5 // A Duration holds no more.
	if !(days < longest) {
		return strconv.FormatFloat(days, 'f', 0, 64) + " days"
	}
	return clock.Length(time.Duration(days * 24 * float64(time.Hour)))
}

// Money writes an amount to three significant digits, with thousands marked.
func Money(amount float64, currency string) string {
	step := math.Pow(10, max(0, math.Floor(math.Log10(math.Abs(amount)))-2))
	digits := tabular.Grouped(math.Round(amount/step) * step)
	if strings.ContainsAny(currency, "$£€¥") {
		return currency + digits
	}
	return strings.TrimSpace(digits + " " + currency)
}

// DaysLeft returns the days to the limit: 0 if it is past, and NaN if it is not reached.
func DaysLeft(o *forecast.Outlook) float64 {
	if o.Date.IsZero() {
		return math.NaN()
	}
	return o.Date.Sub(o.Now).Hours() / 24
}

// When writes a time of an outlook as a date, or in the unit of a log of elapsed time.
func When(o *forecast.Outlook, t time.Time) string {
	if t.IsZero() {
		return "after " + o.Clock.When(o.Searched)
	}
	return o.Clock.When(t)
}

// Range writes the early and late dates, or "" if there is no band.
func Range(o *forecast.Outlook) string {
	if o.Early.IsZero() {
		return ""
	}
	if o.Late.IsZero() {
		return When(o, o.Early) + " or later"
	}
	return When(o, o.Early) + " to " + When(o, o.Late)
}

// MadeOf names the best forecast by its parts, as in "70% trend and 30% linear".
func MadeOf(r forecast.Ranking) string {
	if len(r.Parts) <= 1 {
		return r.Best
	}
	var parts []string
	for _, p := range r.Parts {
		parts = append(parts, fmt.Sprintf("%.0f%% %s", 100*p.Weight, p.Model))
	}
	last := len(parts) - 1
	return strings.Join(parts[:last], ", ") + " and " + parts[last]
}

// Answer gives the outlook in words, a sentence or two for each line.
func Answer(o *forecast.Outlook, units tabular.System) []string {
	units = units.Relative(o.NominalU)
	model := fmt.Sprintf("The model is %s: %s.", MadeOf(o.Ranking), o.Why)
	if o.Curve.Responds {
		model += " It " + assumption(o)
	}
	lines := append(spellLines(o, units), standing(o, units), verdict(o, units), model)
	lines = append(lines, hydraulicLines(o, units)...)
	lines = append(lines, penaltyLines(o.Penalty, units)...)
	if o.Cost != nil {
		lines = append(lines, costs(o, units))
	}
	return units.AllWorded(append(lines, riskLines(o)...))
}

// assumption ends a sentence on a forecast that responds to operation.
func assumption(o *forecast.Outlook) string {
	assumed := "recent operation"
	if o.Planned {
		assumed = "the plan"
	}
	return fmt.Sprintf("assumes %s until %s, and then operation as over the last year.", assumed, When(o, o.Settled))
}

func riskLines(o *forecast.Outlook) []string {
	r := o.Risk
	if r == nil {
		return nil
	}
	return []string{fmt.Sprintf("Going by past cycles, there is a %g%% risk that the limit is reached by %s "+
		"(%s growth, median %s, scatter %.2f).",
		100*r.Level, When(o, r.Date), r.Law, Span(o.Clock, r.Median), r.Scatter)}
}

// costs says what fouling costs now, and when cleaning pays.
func costs(o *forecast.Outlook, units tabular.System) string {
	c := o.Cost
	line := fmt.Sprintf("Fouling takes %s off the duty, which costs %s a day.",
		units.Show(tabular.Power, o.LostDuty), Money(c.PerDay, c.Currency))
	if c.OfPower {
		line = fmt.Sprintf("That power costs %s a day.", Money(c.PerDay, c.Currency))
	}
	if c.Cheapest.Equal(o.Now) {
		line += " It is cheapest to clean now."
	} else if !c.Cheapest.IsZero() {
		line += fmt.Sprintf(" The cheapest date to clean is %s.", When(o, c.Cheapest))
	}
	if c.CycleDays > 0 {
		line += fmt.Sprintf(" Cleaning every %s after that costs %s a day in all.",
			Span(o.Clock, c.CycleDays), Money(c.AveragePerDay, c.Currency))
	}
	return line
}

// WhatIf words the part of an outlook that a change of operation moves.
// If nothing is changed it leaves out the dates, which the answer has.
func WhatIf(o *forecast.Outlook, changed bool, units tabular.System) (lines []string) {
	units = units.Relative(o.NominalU)
	name := "Rf"
	if units.IsRelative() {
		name = "cleanliness"
	}
	if last := len(o.Times) - 1; last >= 0 {
		lines = append(lines, fmt.Sprintf("By %s, the forecast %s is %s.",
			When(o, o.Times[last]), name, units.Show(tabular.Fouling, o.Curve.Rf[last])))
	}
	if changed && o.Verdict != forecast.NoLimit {
		lines = append(lines, verdict(o, units))
	}
	if changed {
		lines = append(lines, pressureVerdict(o)...)
	}
	if !o.Curve.Responds {
		lines = append(lines, "Operation hardly moves this forecast: it goes mostly by time, "+
			"as the models that follow flow and temperature did no better here.")
	}
	return units.AllWorded(lines)
}

func verdict(o *forecast.Outlook, units tabular.System) string {
	level, early := tabular.Short(100*o.Level, 2), ""
	if !o.Early.IsZero() {
		early = fmt.Sprintf(" The upper end of the %s%% band reaches it %s.", level, o.Clock.On(o.Early))
	}
	switch o.Verdict {
	case forecast.NoLimit:
		if hasPressureLimit(o) {
			return "Rf has no limit of its own."
		}
		if units.IsOnPage() {
			return "There is no date to clean without a limit. Give the exchanger one, such as a loss of 25 % of U."
		}
		if o.NominalU > 0 {
			return `There is no date to clean without a limit: add limit = "25 %" or "3 K" to the description.`
		}
		return `There is no date to clean without a limit: ` +
			`add limit = "0.001 m2K/W" or "25 %" to the description, or give --limit to forecast or report.`
	case forecast.Past:
		if o.Limit == 0 {
			return "The limit is already past, and even a clean exchanger would not meet it."
		}
		return "The limit is already past: clean now."
	case forecast.Never:
		return "The limit is never reached: Rf levels off below it." + early
	case forecast.NoTrend:
		if !o.AtMeanRate.IsZero() {
			early += fmt.Sprintf(" At the mean rate of past fouling it would be reached %s.", o.Clock.On(o.AtMeanRate))
		}
		return "No model predicts growth from this history, " +
			"so the limit is not reached in the forecast; that does not rule it out." + early
	case forecast.Later:
		return fmt.Sprintf("The limit is not reached by %s, where the search ends.", When(o, o.Searched)) + early
	}
	line := fmt.Sprintf("The limit is reached %s, in %s", o.Clock.On(o.Date), Span(o.Clock, DaysLeft(o)))
	if bounds := Range(o); bounds != "" {
		line += fmt.Sprintf(" (%s%% range: %s)", level, bounds)
	}
	return line + "."
}

// moment is a cell of time, which for a test is the seconds since it began.
func moment(o *forecast.Outlook, t time.Time) tabular.Cell { return dateOrSeconds(t, o.Clock) }

func dateOrSeconds(t time.Time, clock datasets.Clock) tabular.Cell {
	if clock.Unit != 0 && !t.IsZero() {
		_, elapsed := clock.Run(t)
		return tabular.Num(float64(elapsed.Milliseconds()) / 1000)
	}
	return tabular.At(t)
}

// dateOrWords is a cell of time for people to read.
func dateOrWords(t time.Time, clock datasets.Clock) tabular.Cell {
	if clock.Unit != 0 && !t.IsZero() {
		return tabular.Str(clock.When(t))
	}
	return tabular.At(t)
}

// Curves has a row for each time of the outlook, and a column for each model.
func Curves(o *forecast.Outlook) tabular.Table {
	columns := tabular.Columns("time")
	if o.Elapsed {
		columns[0].Name = "elapsed_s"
	}
	curves := []forecast.Curve{
		{Model: "best", Rf: o.Curve.Rf},
		{Model: "best_lo", Rf: o.Low},
		{Model: "best_hi", Rf: o.High},
	}
	curves = append(curves, o.Curves...)
	if o.Risk != nil {
		curves = append(curves, forecast.Curve{Model: "risk", Rf: o.Risk.Rf})
	}
	for _, c := range curves {
		columns = append(columns, tabular.Column{Name: c.Model, Quantity: tabular.Resistance})
	}
	row := func(i int, cells []tabular.Cell) []tabular.Cell {
		cells = append(cells, moment(o, o.Times[i]))
		for _, c := range curves {
			cells = append(cells, tabular.Num(c.Rf[i]))
		}
		return cells
	}
	table := asCleanliness(tabular.Table{Columns: columns, Rows: len(o.Times), Row: row}, o.NominalU)
	return withRatioCurves(table, o.Hydraulic)
}

// Dates has each model's own forecast in brief.
func Dates(o *forecast.Outlook) tabular.Table {
	last := len(o.Times) - 1
	columns := tabular.Columns("model")
	if last >= 0 {
		name := tabular.SI.Relative(o.NominalU).FoulingName() + " " + o.Clock.On(o.Times[last])
		columns = append(columns, tabular.Column{Name: name, Quantity: tabular.Fouling})
	}
	if o.Verdict != forecast.NoLimit {
		columns = append(columns, tabular.Column{Name: "limit reached"})
	}
	var rows [][]tabular.Cell
	for _, c := range o.Curves {
		row := []tabular.Cell{tabular.Str(c.Model)}
		if last >= 0 {
			row = append(row, tabular.Num(c.Rf[last]))
		}
		if o.Verdict != forecast.NoLimit {
			row = append(row, tabular.Str(When(o, c.Date)))
		}
		rows = append(rows, row)
	}
	return rowsOf(columns, rows)
}
