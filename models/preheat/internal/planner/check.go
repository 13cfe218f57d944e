package planner

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"
)

// check refuses a problem that is malformed or too large.
func (p *Problem) check() error {
	switch {
	case p.Network == nil || len(p.Units) == 0 || p.Network.Units() != len(p.Units):
		return errors.New("the train needs at least one unit, and each on its network")
	case len(p.Units) > MaxUnits:
		return fmt.Errorf("the train has %d units, and at most %d can be planned: "+
			"join shells that are cleaned together", len(p.Units), MaxUnits)
	case p.Horizon <= 0 || p.Step <= 0:
		return errors.New("the horizon and the step must be above 0")
	case p.Horizon > MaxHorizon:
		return fmt.Errorf("the horizon is %s days, and at most %s can be planned", days(p.Horizon), days(MaxHorizon))
	case p.steps() > MaxSteps:
		return fmt.Errorf("the horizon holds %d steps, and at most %d can be planned: lengthen the step or shorten "+
			"the horizon", p.steps(), MaxSteps)
	case p.AtOnce < 0:
		return errors.New("at_once must not be negative")
	}
	for _, unit := range p.Units {
		if unit.Model == nil || math.IsNaN(unit.Start.Rf) {
			return fmt.Errorf("%s has no model of its fouling, or no Rf to start from", unit.Name)
		}
		if !amounts(unit.Cost, unit.Limit) || unit.Downtime < 0 || unit.Downtime > MaxHorizon {
			return fmt.Errorf("%s: its cost, downtime and limit must be 0 or more, and the downtime at most %s days",
				unit.Name, days(MaxHorizon))
		}
	}
	for _, block := range p.Blocks {
		if err := p.checkPeriod("a blocked period", block.From, block.To, block.Units); err != nil {
			return err
		}
	}
	for _, stop := range p.Turnarounds {
		if err := p.checkPeriod("a turnaround", stop.From, stop.To, stop.Units); err != nil {
			return err
		}
	}
	return p.Furnace.check()
}

func (p *Problem) checkPeriod(what string, from, to time.Duration, units []int) error {
	if to < from {
		return fmt.Errorf("%s ends on day %s, before it starts on day %s", what, days(to), days(from))
	}
	if slices.ContainsFunc(units, p.lacks) {
		return fmt.Errorf("%s names a unit that the train lacks", what)
	}
	return nil
}

func (f Furnace) check() error {
	switch {
	case !(f.Efficiency > 0 && f.Efficiency <= 1):
		return errors.New("the furnace's efficiency must be above 0 and at most 100%")
	case !amounts(f.FuelPrice, f.MaxDuty, f.Outlet, f.Flow, f.ThroughputPrice):
		return errors.New("the furnace's prices, duty, outlet and flow must be 0 or more")
	case f.MaxDuty > 0 && f.Outlet == 0:
		return errors.New("the furnace's greatest duty needs its outlet temperature")
	case f.MaxDuty > 0 && f.ThroughputPrice > 0 && f.Flow == 0:
		return errors.New("the price of lost throughput needs the flow through the furnace")
	}
	return nil
}

func (p *Problem) checkCleanings(cleanings []Cleaning) error {
	for _, c := range cleanings {
		if p.lacks(c.Unit) {
			return errors.New("a cleaning names a unit that the train lacks")
		}
		if c.At < 0 || c.At >= p.Horizon {
			return fmt.Errorf("%s is cleaned on day %s, outside the plan: give a day from 0 to before %s, or change "+
				"the horizon", p.Units[c.Unit].Name, days(c.At), days(p.Horizon))
		}
	}
	return nil
}

func (p *Problem) lacks(unit int) bool { return unit < 0 || unit >= len(p.Units) }

// amounts reports whether all the values are finite and not negative.
func amounts(values ...float64) bool {
	return !slices.ContainsFunc(values, func(x float64) bool { return !(x >= 0) || math.IsInf(x, 1) })
}

// days spells a time for a message, to a tenth of a day.
func days(d time.Duration) string {
	return strconv.FormatFloat(math.Round(10*float64(d)/float64(day))/10, 'f', -1, 64)
}
