package present

import (
	"fmt"
	"math"
	"slices"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/models/forecast"
)

// Fleet has a row for each exchanger, as programs get it.
func Fleet(standings []plant.Standing) tabular.Table {
	columns := tabular.Columns("folder", "name", "urgency_rank", "loss_rank",
		"time", "rf_m2k_w", "limit_m2k_w", "verdict", "days_to_limit", "date", "date_early", "date_late",
		"lost_duty_w", "loss_per_day", "currency", "best", "error", "spell", "cleanliness", "reference_approach_k")
	var rows [][]tabular.Cell
	for _, s := range standings {
		row := []tabular.Cell{tabular.Str(s.Folder), tabular.Str(s.Name)}
		if o := s.Outlook; o != nil {
			o = o.Due()
			perDay, currency := none, none
			if o.Cost != nil {
				perDay, currency = tabular.Num(o.Cost.PerDay), tabular.Str(o.Cost.Currency)
			}
			row = append(row,
				tabular.Int(s.Urgency), tabular.Int(s.Loss),
				moment(o, o.Now), tabular.Num(KnownRf(o, o.Rf)), tabular.Num(float64(orNull(KnownRf(o, o.Limit)))),
				tabular.Str(string(o.Verdict)), tabular.Num(DaysLeft(o)),
				moment(o, o.Date), moment(o, o.Early), moment(o, o.Late),
				tabular.Num(o.LostDuty), perDay, currency, tabular.Str(o.Best))
		}
		problem, spell := none, none
		if s.Problem != "" {
			problem = tabular.Str(s.Problem)
		}
		if s.Outlook != nil && s.Outlook.Spell != nil {
			spell = tabular.Str(string(s.Outlook.Spell.Kind))
		}
		cleanliness, approach := none, none
		if o := s.Outlook; o != nil {
			cleanliness, approach = tabular.Num(o.Cleanliness), tabular.Num(o.Approach)
		}
		last := []tabular.Cell{problem, spell, cleanliness, approach}
		for len(row)+len(last) < len(columns) {
			row = append(row, none)
		}
		rows = append(rows, slices.Concat(row, last, hydraulicCells(s.Outlook), []tabular.Cell{fittedUpTo(s)}))
	}
	columns = slices.Concat(columns, hydraulicColumns, tabular.Columns("fitted_up_to"))
	return withFurnace(rowsOf(columns, rows), standings, furnaceColumns, furnaceCells)
}

// A Brief is an outlook in a few words for each thing that a manager asks.
type Brief struct {
	// Share is Rf as a percentage of the limit, or "" if there is no limit.
	Rf, Limit, Share, AsOf string
	Due, DueIn, Range      string
	// Measure names what Rf and Limit hold. Approach is set where they hold cleanliness.
	Measure, Approach string
	// LimitLoss is a limit of cleanliness as a description has it: the loss of U.
	LimitLoss string
	// OfPower says that PerDay is the cost of a turbine's or a compressor's power, and not of LostDuty.
	OfPower bool
	// On is AsOf after its preposition.
	On string
	// Early and Late are the ends of Range, where it has two.
	Early, Late      string
	LostDuty, PerDay string
	Cheapest, Best   string
	// Spell names the one that is under way, if any is.
	Spell string
	// Tone is "past", "soon" or "calm".
	Tone string
	// Cause names the limit that sets the date, if there are two. Hydraulic is nil without a pressure drop.
	Cause     string
	Hydraulic *HydraulicBrief
}

// A cleaning that is due within this many days is shown as soon.
const soonDays = 30

// BriefOf words an outlook.
func BriefOf(o *forecast.Outlook, units tabular.System) Brief {
	units = units.Relative(o.NominalU)
	b := Brief{
		Measure:  units.FoulingName(),
		Rf:       units.Show(tabular.Fouling, o.Rf),
		AsOf:     When(o, o.Now),
		On:       o.Clock.On(o.Now),
		LostDuty: units.Show(tabular.Power, o.LostDuty),
		Best:     o.Best,
		Spell:    spellTitle(o),
		Tone:     "calm",
	}
	if units.IsRelative() {
		b.Approach = units.Show(tabular.TemperatureDifference, o.Approach)
	}
	if math.IsNaN(o.LostDuty) {
		b.LostDuty = ""
	}
	if o.Limit > 0 {
		b.Limit = units.Show(tabular.Fouling, o.Limit)
		b.Share = fmt.Sprintf("%.0f", max(0, 100*o.Rf/o.Limit))
	}
	if o.Limit > 0 && units.IsRelative() {
		b.LimitLoss = tabular.Short(100-units.Convert(tabular.Fouling, o.Limit), 3) + " %"
	}
	b.Cause, b.Hydraulic = cause(o), hydraulicBrief(o.Hydraulic, units)
	o = o.Due()
	switch o.Verdict {
	case forecast.Past:
		b.Due, b.DueIn, b.Tone = "now", "the limit is past", "past"
	case forecast.Reached:
		b.Due = When(o, o.Date)
		b.DueIn = "in " + Span(o.Clock, DaysLeft(o))
		b.Range = Range(o)
		if DaysLeft(o) <= soonDays {
			b.Tone = "soon"
		}
	case forecast.NoLimit:
		b.Due = "no limit set"
	case forecast.NoTrend:
		b.Due = "no trend"
	case forecast.Never:
		b.Due = "not reached"
	default:
		b.Due = When(o, o.Date)
	}
	if b.Range != "" && !o.Late.IsZero() {
		b.Early, b.Late = When(o, o.Early), When(o, o.Late)
	} else if o.Date.IsZero() && !o.Early.IsZero() {
		b.Range = Range(o)
	}
	if c := o.Cost; c != nil {
		b.PerDay, b.OfPower = Money(c.PerDay, c.Currency), c.OfPower
		if !c.Cheapest.IsZero() {
			b.Cheapest = When(o, c.Cheapest)
		}
	}
	return b
}

// FleetSpells has a line for each exchanger with a spell under way.
func FleetSpells(standings []plant.Standing, units tabular.System) (lines []string) {
	for _, s := range standings {
		if s.Outlook != nil && s.Outlook.Spell != nil {
			lines = append(lines, s.Folder+": "+spellLines(s.Outlook, units)[0])
		}
	}
	return lines
}

// FleetInBrief has a row for each exchanger, as people get it.
func FleetInBrief(standings []plant.Standing, units tabular.System) tabular.Table {
	var rows [][]tabular.Cell
	for _, s := range standings {
		if s.Outlook == nil {
			blank := tabular.Str("")
			rows = append(rows, []tabular.Cell{
				none, tabular.Str(s.Folder), blank, none, blank, tabular.Str("failed"), blank, none, blank, none, blank,
			})
			continue
		}
		b, rf := BriefOf(s.Outlook, units), tabular.Num(s.Outlook.Rf)
		if s.Outlook.NominalU > 0 {
			rf = tabular.Str(b.Rf + " clean")
		}
		if b.Share != "" {
			b.Share += "%"
		}
		if b.Cause != "" {
			b.Due += " (" + b.Cause + ")"
		}
		rows = append(rows, []tabular.Cell{
			tabular.Int(s.Urgency), tabular.Str(s.Folder), tabular.Str(b.AsOf), rf,
			tabular.Str(b.Share), tabular.Str(b.Due), tabular.Str(b.Range),
			tabular.Num(s.Outlook.LostDuty), tabular.Str(b.PerDay), tabular.Int(s.Loss), tabular.Str(b.Best),
		})
	}
	columns := tabular.Columns("urgency", "exchanger", "as of", "Rf_m2k_w", "of limit", "clean", "range",
		"lost_w", "cost a day", "loss rank", "model")
	return withFurnace(rowsOf(columns, rows), standings, briefFurnaceColumns, briefFurnaceCells)
}
