package present

import (
	"math"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/models/preheat"
)

// ScheduleJSON is a schedule as programs get it. docs/train.md lists its fields.
type ScheduleJSON struct {
	Name      string         `json:"name"`
	Answer    []string       `json:"answer"`
	Start     tabular.Cell   `json:"start"`
	Days      float64        `json:"days"`
	Step      float64        `json:"step_days"`
	After     string         `json:"after"`
	Currency  string         `json:"currency"`
	Cost      tabular.Number `json:"cost"`
	Without   tabular.Number `json:"cost_without_cleaning"`
	AtFixed   tabular.Number `json:"cost_at_fixed_interval"`
	Interval  tabular.Number `json:"fixed_interval_days"`
	Cleanings tabular.Table  `json:"cleanings"`
	Plan      *outcomeJSON   `json:"with_cleaning"`
	Never     *outcomeJSON   `json:"without_cleaning"`
	Fixed     *outcomeJSON   `json:"at_fixed_interval"`
	Edges     []edgeJSON     `json:"edges"`
	Today     todayJSON      `json:"today"`
	Periods   []periodJSON   `json:"periods"`
	Past      tabular.Table  `json:"past_furnace_inlet"`
	Warnings  []string       `json:"warnings"`
}

type outcomeJSON struct {
	Fuel       tabular.Number `json:"fuel_cost"`
	Cleaning   tabular.Number `json:"cleaning_cost"`
	Throughput tabular.Number `json:"throughput_cost"`
	After      tabular.Number `json:"cost_after"`
	FuelEnergy tabular.Number `json:"extra_fuel_j"`
	CO2        tabular.Number `json:"extra_co2_kg"`
	LostMass   tabular.Number `json:"lost_throughput_kg"`
	Broken     []string       `json:"broken"`
	Inlet      tabular.Table  `json:"furnace_inlet"`
}

type edgeJSON struct {
	Fouling   string         `json:"fouling"`
	Holds     bool           `json:"holds"`
	Cost      tabular.Number `json:"cost"`
	Regret    tabular.Number `json:"above_best"`
	Broken    []string       `json:"broken"`
	Cleanings tabular.Table  `json:"cleanings"`
}

type todayJSON struct {
	Inlet    tabular.Number `json:"furnace_inlet_k"`
	Clean    tabular.Number `json:"clean_furnace_inlet_k"`
	Measured tabular.Number `json:"measured_furnace_inlet_k"`
	Duty     tabular.Number `json:"furnace_loss_w"`
	PerDay   tabular.Number `json:"loss_per_day"`
	Units    tabular.Table  `json:"units"`
}

type periodJSON struct {
	Kind  string   `json:"kind"`
	From  float64  `json:"from_day"`
	To    float64  `json:"to_day"`
	Units []string `json:"units"`
}

// ScheduleDocument gathers a schedule with all that lies behind it.
func ScheduleDocument(a *preheat.Answer) ScheduleJSON {
	d := ScheduleJSON{
		Name: a.Name, Answer: append(ScheduleLines(a), EdgeLines(a)...), Start: dateOrSeconds(a.Now, a.Clock),
		Days: a.Days, Step: a.Step, After: "continue", Currency: a.Currency,
		Cost: tabular.Number(total(a.Plan)), Without: tabular.Number(total(a.Never)),
		AtFixed: tabular.Number(math.NaN()), Interval: orNull(a.Interval),
		Cleanings: Schedule(a), Plan: outcomeOf(a.Plan), Never: outcomeOf(a.Never),
		Edges: []edgeJSON{}, Today: todayOf(a.Losses), Periods: []periodJSON{}, Past: traceOf(a.Past),
		Warnings: append([]string{}, a.Notes...),
	}
	if a.IgnoreAfter {
		d.After = "ignore"
	}
	if a.Interval > 0 {
		d.AtFixed, d.Fixed = tabular.Number(total(a.Fixed)), outcomeOf(a.Fixed)
	}
	for _, e := range a.Edges {
		d.Edges = append(d.Edges, edgeJSON{
			Fouling: edgeName(e), Holds: e.Holds, Cost: tabular.Number(e.Cost), Regret: tabular.Number(e.Regret),
			Broken: append([]string{}, e.Broken...), Cleanings: cleaningRows(a, e.Cleanings),
		})
	}
	for _, p := range a.Periods {
		kind := "blocked"
		if p.Turnaround {
			kind = "turnaround"
		}
		d.Periods = append(d.Periods, periodJSON{kind, p.From, p.To, p.Units})
	}
	return d
}

func outcomeOf(o preheat.Outcome) *outcomeJSON {
	return &outcomeJSON{
		Fuel: tabular.Number(o.Fuel), Cleaning: tabular.Number(o.Cleaning), Throughput: tabular.Number(o.Throughput),
		After: tabular.Number(o.After), FuelEnergy: tabular.Number(o.FuelEnergy), CO2: tabular.Number(o.CO2),
		LostMass: tabular.Number(o.LostMass), Broken: append([]string{}, o.Broken...), Inlet: traceOf(o.Inlet),
	}
}

func traceOf(t preheat.Trace) tabular.Table {
	row := func(i int, cells []tabular.Cell) []tabular.Cell {
		return append(cells, tabular.Num(t.Days[i]), tabular.Num(t.Kelvin[i]))
	}
	return tabular.Table{Columns: tabular.Columns("day", "temperature_k"), Rows: len(t.Days), Row: row}
}

func todayOf(l preheat.Losses) todayJSON {
	var rows [][]tabular.Cell
	for _, u := range l.Units {
		row := []tabular.Cell{tabular.Str(u.Name)}
		for _, v := range []float64{
			u.Rf, float64(orNull(u.Limit)), u.Duty, u.OwnLoss, u.FurnaceGain, u.PerDay,
			u.HotInlet, u.HotOutlet, u.ColdInlet, u.ColdOutlet,
		} {
			row = append(row, tabular.Num(v))
		}
		rows = append(rows, row)
	}
	columns := tabular.Columns("unit", "rf_m2k_w", "limit_m2k_w", "duty_w", "lost_duty_w", "furnace_gain_w",
		"gain_per_day", "hot_in_k", "hot_out_k", "cold_in_k", "cold_out_k")
	return todayJSON{
		Inlet: tabular.Number(l.Inlet), Clean: tabular.Number(l.CleanInlet), Measured: tabular.Number(l.MeasuredInlet),
		Duty: tabular.Number(l.Duty), PerDay: tabular.Number(l.PerDay), Units: rowsOf(columns, rows),
	}
}
