package forecast

import (
	"cmp"
	"math"
	"time"
)

// A Cost prices the fouling, at the typical operation to come.
type Cost struct {
	Currency string
	// PerDay is the price of today's lost duty.
	PerDay float64
	// Cheapest is the date to clean that costs least in the long run. It is
	// zero if the cost of a cleaning is not known or if none pays.
	Cheapest time.Time
	// CycleDays is the cheapest length of later cycles, and AveragePerDay what
	// fouling, cleaning and downtime then cost.
	CycleDays, AveragePerDay float64
}

func (a *Analysis) cost(q Question, best Model, c curve, f *future, o *Outlook) {
	p := a.past
	if p.exchanger == nil {
		if q.Costs.EnergyPrice > 0 {
			o.Notes = append(o.Notes, "costs need the exchanger's description, to turn Rf into lost duty")
		}
		return
	}
	costs := p.exchanger.Costs
	if q.Costs.EnergyPrice > 0 {
		costs.EnergyPrice, costs.Currency = q.Costs.EnergyPrice, q.Costs.Currency
	}
	costs.Cleaning, costs.Downtime = cmp.Or(q.Costs.Cleaning, costs.Cleaning), cmp.Or(q.Costs.Downtime, costs.Downtime)
	const secondsPerDay = 86400
	clean, price := p.exchanger.Rate(f.typical, 0).Duty, costs.EnergyPrice*secondsPerDay
	lostDuty := func(rf float64) float64 { return clean - p.exchanger.Rate(f.typical, max(0, rf)).Duty }
	if o.LostDuty = lostDuty(o.Rf); price == 0 {
		return
	}
	loss := func(rf float64) float64 { return price * lostDuty(rf) }
	o.Cost = &Cost{Currency: costs.Currency, PerDay: loss(o.Rf)}
	switch {
	case costs.Cleaning == 0 && costs.Downtime == 0:
		return
	case best.Name == persistenceName:
		o.Notes = append(o.Notes, "there is no cheapest date, because no model tells how soon the exchanger would foul again")
		return
	}
	down := costs.Downtime / secondsPerDay
	fresh := run(best.law, p.exchanger, state{rf: p.fresh}, p.now, f.legs[len(f.legs)-1:], f.longest)
	// While it is being cleaned the exchanger recovers nothing.
	cycle, average, pays := cheapestCycle(fresh, loss, costs.Cleaning+down*price*clean, down)
	if t, ok := cheapestTime(c, loss, average); ok {
		o.Cost.Cheapest = at(t)
	} else {
		o.Notes = append(o.Notes, "no cleaning pays for itself within the period searched")
	}
	if pays {
		o.Cost.CycleDays, o.Cost.AveragePerDay = cycle, average
	}
}

// accumulate calls f at each knot with the days gone and the integral of the daily loss.
func accumulate(c curve, loss func(rf float64) float64, f func(k int, days, total float64)) {
	total, previous := 0.0, loss(c.rf[0])
	for k := 1; k < len(c.times); k++ {
		current := loss(c.rf[k])
		total += (previous + current) / 2 * float64(c.times[k]-c.times[k-1]) / float64(day)
		previous = current
		f(k, float64(c.times[k]-c.times[0])/float64(day), total)
	}
}

// cheapestCycle minimises the cost per day of running from clean and then cleaning.
// pays is false if the longest cycle tried is the cheapest.
func cheapestCycle(fresh curve, loss func(rf float64) float64, cleaning, downDays float64) (length, average float64, pays bool) {
	average = math.Inf(1)
	accumulate(fresh, loss, func(k int, days, total float64) {
		if perDay := (cleaning + total) / (days + downDays); perDay < average {
			length, average, pays = days, perDay, k < len(fresh.times)-1
		}
	})
	return length, average, pays
}

// cheapestTime goes on with the present cycle for as long as that is cheaper
// than the average day of the cycles to follow. What it has cost so far is sunk.
func cheapestTime(c curve, loss func(rf float64) float64, average float64) (t int64, ok bool) {
	best, least := 0, 0.0
	accumulate(c, loss, func(k int, days, total float64) {
		if excess := total - average*days; excess < least {
			best, least = k, excess
		}
	})
	return c.times[best], best < len(c.times)-1
}
