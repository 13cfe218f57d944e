package main

import (
	"github.com/spf13/cobra"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/forecast"
	"github.com/foulcast/foulcast/thermal/units"
)

// asking holds the flags that say what to forecast.
type asking struct {
	forecast.Question
	plan  string
	level *float64
}

// dearestCleaning is beyond any real cost, in any currency.
const dearestCleaning = 1e12

// costFlags are the part of a question that can apply to a whole plant.
func costFlags(cmd *cobra.Command) *asking {
	q := &asking{level: levelFlag(cmd)}
	parsed(cmd, "energy-price", "price", `price of making up lost duty, such as "35 EUR/MWh"`, q.Costs.SetEnergyPrice)
	parsed(cmd, "cleaning-cost", "amount", "cost of one cleaning, in the same currency",
		positive(&q.Costs.Cleaning, dearestCleaning))
	parsed(cmd, "downtime", "period", "time for which a cleaning takes the exchanger out, such as 3d",
		positiveQuantity(&q.Costs.Downtime, units.Time))
	return q
}

func questionFlags(cmd *cobra.Command) *asking {
	q := costFlags(cmd)
	cmd.Flags().StringVar(&q.plan, "plan", "", "`file` of future inlets, flows and drivers (default: recent operation)")
	parsed(cmd, "days", "number", "length of the curves without a plan (default 180, or less for a short history)",
		positive(&q.Days, forecast.MostDays))
	parsed(cmd, "limit", "limit",
		`when to clean, in place of the description's: "0.0012 m2K/W", a loss of U "25 %", `+
			`a duty "4 MW", or an approach "3 K"`,
		func(text string) (err error) {
			q.Limit, err = features.ParseLimit(text)
			return err
		})
	cmd.Flags().Var(share{&q.Risk}, "risk", "also give the date by which this share of cycles reach the limit")
	return q
}

func (q *asking) cleanUFlag(cmd *cobra.Command) {
	parsed(cmd, "u-clean", "coefficient", `clean U of a plain table whose limit is a loss of U, such as "800 W/m2K"`,
		positiveQuantity(&q.CleanU, units.Coefficient))
}

// asked is the question without its plan.
func (q *asking) asked() forecast.Question {
	question := q.Question
	question.Level = *q.level
	return question
}

// question reads the plan, if there is one. h is nil for a plain table.
func (q *asking) question(in *source, h *features.History) (forecast.Question, error) {
	question := q.asked()
	if q.plan == "" {
		return question, nil
	}
	if h == nil {
		return question, usagef("--plan needs the exchanger's description, -e")
	}
	if q.Days > 0 {
		in.say("warning: the curves have a row for each row of the plan, whatever --days says")
	}
	plans := *in
	plans.options = plant.PlanReading(plant.ReadingFor(h.Exchanger, in.options))
	var err error
	question.Plan, err = plans.table([]string{q.plan}, h.Exchanger)
	return question, err
}
