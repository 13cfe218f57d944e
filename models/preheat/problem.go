package preheat

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/foulcast/foulcast/models/preheat/internal/planner"
)

// seconds keeps a far date from overflowing: no plan reaches a century.
func seconds(s float64) time.Duration {
	const century = 36525 * secondsPerDay
	return time.Duration(math.Round(max(-century, min(century, s)))) * time.Second
}

func days(d float64) time.Duration { return seconds(d * secondsPerDay) }

// problem states the answer's question in the planner's terms, and adds its notes and periods to the answer.
func (t *Train) problem(ctx context.Context, a *Answer) (*planner.Problem, error) {
	furnace := t.plant.Furnace
	p := &planner.Problem{
		Network: t.network, Horizon: days(a.Days), Step: days(a.Step), AtOnce: t.plant.Cleaning.AtOnce,
		Furnace: planner.Furnace{
			Efficiency: furnace.Efficiency, FuelPrice: furnace.FuelPrice,
			MaxDuty: furnace.MaxDuty, Outlet: furnace.Outlet, Flow: t.feed, ThroughputPrice: furnace.ThroughputPrice,
		},
	}
	if a.IgnoreAfter {
		p.After = planner.Ignore
	}
	if err := t.addUnits(p, a); err != nil {
		return nil, err
	}
	if err := t.addCalendar(p, a); err != nil {
		return nil, err
	}
	models, err := t.models(ctx, a.Days)
	for i, m := range models {
		p.Units[i].Model = m
	}
	return p, err
}

func (t *Train) addUnits(p *planner.Problem, a *Answer) error {
	var instant []string
	for i, u := range t.plant.Units {
		if h := t.fitted[i].History; h != nil {
			own := h.Exchanger.Costs
			if !u.HasCost && own.Cleaning > 0 {
				u.Cost, u.HasCost = own.Cleaning, true
				if own.Currency != "" && a.Currency != "" && !strings.EqualFold(own.Currency, a.Currency) {
					return fmt.Errorf("the costs of %s are in %s, and fuel_price is in %s. "+
						"Give its cost in a [[unit]], or under [cleaning]", u.Name, own.Currency, a.Currency)
				}
			}
			if !u.HasDowntime && own.Downtime > 0 {
				u.Downtime, u.HasDowntime = own.Downtime, true
			}
		}
		if !u.HasCost && !u.StaysIn {
			return fmt.Errorf("the cost of cleaning %s is not known. Add its cost under [cleaning]", u.Name)
		}
		if !u.HasDowntime && !u.StaysIn {
			instant = append(instant, u.Name)
		}
		p.Units = append(p.Units, planner.Unit{
			Name: u.Name, Start: planner.State{Rf: a.Units[i].Rf}, Limit: a.Units[i].Limit,
			Cost: u.Cost, Downtime: seconds(u.Downtime), StaysIn: u.StaysIn,
		})
	}
	if instant != nil {
		a.Notes = append(a.Notes, fmt.Sprintf("no downtime is given for %s, so a cleaning takes no time. "+
			"Add downtime under [cleaning]", strings.Join(instant, ", ")))
	}
	return nil
}

// addCalendar leaves out what is over by day 0.
func (t *Train) addCalendar(p *planner.Problem, a *Answer) error {
	dated := false
	for _, b := range t.plant.Blocked {
		dated = dated || !b.From.Date.IsZero() || !b.Until.Date.IsZero()
		from, to := max(0, seconds(b.From.Since(a.Now))), seconds(b.Until.Since(a.Now))
		if to > from {
			p.Blocks = append(p.Blocks, planner.Block{From: from, To: to, Units: b.Units})
			a.Periods = append(a.Periods, Period{From: inDays(from), To: inDays(to), Units: t.names(b.Units)})
		}
	}
	for _, stop := range t.plant.Turnarounds {
		dated = dated || !stop.Start.Date.IsZero()
		start := stop.Start.Since(a.Now)
		from, to := max(0, seconds(start)), seconds(start+stop.Length)
		if to > from {
			p.Turnarounds = append(p.Turnarounds,
				planner.Turnaround{From: from, To: to, Units: stop.Units, Cost: stop.Cost, UsualCost: !stop.HasCost})
			a.Periods = append(a.Periods,
				Period{From: inDays(from), To: inDays(to), Turnaround: true, Units: t.names(stop.Units)})
		}
	}
	if dated && (a.Now.IsZero() || a.Clock.Unit != 0) {
		return errors.New(`a blocked period or a turnaround has a date, but day 0 has none. ` +
			`Give it with --start, or write times from day 0, as in "90 d"`)
	}
	return nil
}

func (t *Train) names(units []int) (names []string) {
	for _, u := range units {
		names = append(names, t.plant.Units[u].Name)
	}
	return names
}
