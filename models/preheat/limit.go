package preheat

import (
	"cmp"
	"sort"
)

// limitOf turns a unit's limit into an Rf at today's inlets. It is 0 if there is none, or none that can be met.
func (t *Train) limitOf(unit int) (float64, error) {
	u, in := t.plant.Units[unit], t.today.Units[unit].Inlets
	limit := u.Limit
	var cleanU float64
	approach := func(rf float64) float64 {
		return in.Hot - in.Cold - t.dutyAt(unit, rf)/min(in.HotCapacity, in.ColdCapacity)
	}
	if u.Constants != nil {
		cleanU = u.Constants.CleanU
	} else {
		e := t.fitted[unit].History.Exchanger
		limit = cmp.Or(limit, e.Limit)
		if err := e.CheckLimit(limit); err != nil {
			return 0, err
		}
		cleanU = cmp.Or(e.NominalU(), e.Rate(t.pointOf(unit), t.losses.Units[unit].Rf).CleanU)
		approach = func(rf float64) float64 {
			_, atReference := e.AtReference(rf)
			return atReference
		}
	}
	var rf float64
	switch {
	case limit.Loss > 0:
		rf = limit.Loss / (1 - limit.Loss) / cleanU
	case limit.Duty > 0:
		rf = lowestRf(func(rf float64) bool { return t.dutyAt(unit, rf) <= limit.Duty })
	case limit.Approach > 0:
		rf = lowestRf(func(rf float64) bool { return approach(rf) >= limit.Approach })
	case limit.Rf > 0:
		rf = limit.Rf
	default:
		return 0, nil
	}
	if rf <= t.restart[unit] {
		t.notef("%s is past its limit even just after a cleaning, so the schedule ignores that limit", u.Name)
		return 0, nil
	}
	return rf, nil
}

// lowestRf finds the first Rf that fails, up to 1 m²K/W, which stops any exchanger.
func lowestRf(fails func(rf float64) bool) float64 {
	const parts = 1e9
	return float64(sort.Search(parts, func(n int) bool { return fails(float64(n) / parts) })) / parts
}
