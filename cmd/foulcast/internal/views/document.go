package views

import (
	"math"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/output"
	"github.com/foulcast/foulcast/models/forecast"
)

// An OutlookJSON is a forecast as programs get it.
type OutlookJSON struct {
	Answer    []string         `json:"answer"`
	Time      output.Cell      `json:"time"`
	Rf        output.Number    `json:"rf_m2k_w"`
	Limit     output.Number    `json:"limit_m2k_w"`
	LostDuty  output.Number    `json:"lost_duty_w"`
	Verdict   forecast.Verdict `json:"verdict"`
	Date      output.Cell      `json:"date"`
	Early     output.Cell      `json:"date_early"`
	Late      output.Cell      `json:"date_late"`
	DaysLeft  output.Number    `json:"days_to_limit"`
	Level     float64          `json:"level"`
	Best      string           `json:"best"`
	Why       string           `json:"why"`
	Cost      *costJSON        `json:"cost"`
	Risk      *riskJSON        `json:"risk"`
	Models    []modelJSON      `json:"models"`
	Warnings  []string         `json:"warnings"`
	CurveRows output.Table     `json:"curves"`
}

type costJSON struct {
	Currency      string        `json:"currency"`
	PerDay        output.Number `json:"loss_per_day"`
	Cheapest      output.Cell   `json:"cheapest_date"`
	CycleDays     output.Number `json:"cheapest_cycle_days"`
	AveragePerDay output.Number `json:"cheapest_cycle_cost_per_day"`
}

type riskJSON struct {
	Level   float64       `json:"level"`
	Date    output.Cell   `json:"date"`
	Law     string        `json:"law"`
	Median  output.Number `json:"median_days"`
	Scatter output.Number `json:"scatter"`
}

type modelJSON struct {
	forecast.Model
	Date output.Cell `json:"date"`
}

// orNull is for numbers whose zero means that there is none.
func orNull(v float64) output.Number {
	if v == 0 {
		return output.Number(math.NaN())
	}
	return output.Number(v)
}

// Document gathers an outlook with the models behind it.
func Document(a *forecast.Analysis, o *forecast.Outlook) OutlookJSON {
	d := OutlookJSON{
		Answer: Answer(o, output.SI), Time: moment(o, o.Now), Rf: output.Number(o.Rf), Limit: orNull(o.Limit), Verdict: o.Verdict, LostDuty: output.Number(o.LostDuty),
		Date: moment(o, o.Date), Early: moment(o, o.Early), Late: moment(o, o.Late), DaysLeft: output.Number(DaysLeft(o)),
		Level: o.Level, Best: o.Best, Why: o.Why, Warnings: append([]string{}, o.Notes...), CurveRows: Curves(o),
	}
	if c := o.Cost; c != nil {
		d.Cost = &costJSON{c.Currency, output.Number(c.PerDay), moment(o, c.Cheapest), orNull(c.CycleDays), orNull(c.AveragePerDay)}
	}
	if r := o.Risk; r != nil {
		d.Risk = &riskJSON{r.Level, moment(o, r.Date), string(r.Law), output.Number(r.Median), output.Number(r.Scatter)}
	}
	for _, m := range a.Models {
		entry := modelJSON{m, none}
		for _, c := range o.Curves {
			if c.Model == m.Name {
				entry.Date = moment(o, c.Date)
			}
		}
		d.Models = append(d.Models, entry)
	}
	return d
}
