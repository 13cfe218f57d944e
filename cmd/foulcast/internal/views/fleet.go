package views

import (
	"fmt"
	"slices"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/output"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/models/forecast"
)

// Fleet has a row for each exchanger, as programs get it.
func Fleet(standings []plant.Standing) output.Table {
	columns := output.Columns("folder", "name", "urgency_rank", "loss_rank", "time", "rf_m2k_w", "limit_m2k_w", "verdict",
		"days_to_limit", "date", "date_early", "date_late", "lost_duty_w", "loss_per_day", "currency", "best", "error")
	var rows [][]output.Cell
	for _, s := range standings {
		row := append([]output.Cell{output.Str(s.Folder), output.Str(s.Name)}, slices.Repeat([]output.Cell{none}, len(columns)-3)...)
		if o := s.Outlook; o != nil {
			perDay, currency := none, none
			if o.Cost != nil {
				perDay, currency = output.Num(o.Cost.PerDay), output.Str(o.Cost.Currency)
			}
			row = append(row[:2], output.Int(s.Urgency), output.Int(s.Loss), moment(o, o.Now), output.Num(o.Rf), output.Num(float64(orNull(o.Limit))),
				output.Str(string(o.Verdict)), output.Num(DaysLeft(o)), moment(o, o.Date), moment(o, o.Early), moment(o, o.Late),
				output.Num(o.LostDuty), perDay, currency, output.Str(o.Best))
		}
		if row = append(row, none); s.Problem != "" {
			row[len(row)-1] = output.Str(s.Problem)
		}
		rows = append(rows, row)
	}
	return rowsOf(columns, rows)
}

// A Brief is an outlook in a few words for each thing that a manager asks.
type Brief struct {
	// Share is Rf as a percentage of the limit, or "" if there is no limit.
	Rf, Limit, Share, AsOf string
	Due, DueIn, Range      string
	// Early and Late are the ends of Range, where it has two.
	Early, Late      string
	LostDuty, PerDay string
	Cheapest, Best   string
	// Tone is "past", "soon" (within 30 days) or "calm".
	Tone string
}

// BriefOf words an outlook.
func BriefOf(o *forecast.Outlook, units output.System) Brief {
	b := Brief{Rf: units.Show(output.Resistance, o.Rf), AsOf: When(o, o.Now), LostDuty: units.Show(output.Power, o.LostDuty), Best: o.Best, Tone: "calm"}
	if o.Limit > 0 {
		b.Limit, b.Share = units.Show(output.Resistance, o.Limit), fmt.Sprintf("%.0f", max(0, 100*o.Rf/o.Limit))
	}
	switch o.Verdict {
	case forecast.Past:
		b.Due, b.DueIn, b.Tone = "now", "the limit is past", "past"
	case forecast.Reached:
		if b.Due, b.DueIn, b.Range = When(o, o.Date), "in "+Span(DaysLeft(o)), Range(o); DaysLeft(o) <= 30 {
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
		if b.PerDay = Money(c.PerDay, c.Currency); !c.Cheapest.IsZero() {
			b.Cheapest = When(o, c.Cheapest)
		}
	}
	return b
}

// FleetInBrief has a row for each exchanger, as people get it.
func FleetInBrief(standings []plant.Standing, units output.System) output.Table {
	var rows [][]output.Cell
	for _, s := range standings {
		if s.Outlook == nil {
			blank := output.Str("")
			rows = append(rows, []output.Cell{none, output.Str(s.Folder), blank, none, blank, output.Str("failed"), blank, none, blank, none, blank})
			continue
		}
		b := BriefOf(s.Outlook, units)
		if b.Share != "" {
			b.Share += "%"
		}
		rows = append(rows, []output.Cell{
			output.Int(s.Urgency), output.Str(s.Folder), output.Str(b.AsOf), output.Num(s.Outlook.Rf), output.Str(b.Share), output.Str(b.Due), output.Str(b.Range),
			output.Num(s.Outlook.LostDuty), output.Str(b.PerDay), output.Int(s.Loss), output.Str(b.Best),
		})
	}
	return rowsOf(output.Columns("urgency", "exchanger", "as of", "Rf_m2k_w", "of limit", "clean", "range", "lost_w", "cost a day", "loss rank", "model"), rows)
}
