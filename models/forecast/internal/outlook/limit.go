package outlook

import (
	"cmp"
	"errors"
)

// setLimit turns the limit, if there is one, into an Rf at the typical operation to come.
func (d *draft) setLimit() error {
	const wattsPerKilowatt = 1000
	e := d.past.Exchanger
	limit, cleanU := d.question.Limit, d.question.CleanU
	if e != nil {
		limit = cmp.Or(limit, e.Limit)
		cleanU = cmp.Or(e.NominalU(), d.rate(d.Rf).CleanU)
		if err := e.CheckLimit(limit); err != nil {
			return err
		}
	}
	switch {
	case limit.Loss > 0 && cleanU > 0:
		d.Limit = rfAtLoss(cleanU, limit.Loss)
	case limit.Loss > 0:
		return errors.New("a loss of U needs the clean U. Give it with --u-clean, or give the limit as an Rf")
	case limit.Duty+limit.Approach > 0 && e == nil:
		return errors.New("a duty or an approach as the limit needs the exchanger's description. " +
			"Give it with -e, or give the limit as an Rf")
	case limit.Duty > 0:
		if clean := d.rate(0).Duty; clean <= limit.Duty {
			d.notef("even when clean the exchanger gives only %.0f kW at this operation, "+
				"so no cleaning will meet the limit", clean/wattsPerKilowatt)
			d.hasLimit = true
			return nil
		}
		d.Limit = highestRf(func(rf float64) bool { return d.rate(rf).Duty > limit.Duty })
	case limit.Approach > 0:
		d.ByApproach = true
		if clean := d.approach(0); clean >= limit.Approach {
			d.notef("even when clean the approach is %.1f K at the reference load, so no cleaning will meet the limit",
				clean)
			d.hasLimit = true
			return nil
		}
		d.Limit = highestRf(func(rf float64) bool { return d.approach(rf) < limit.Approach })
	default:
		d.Limit = limit.Rf
	}
	d.hasLimit = d.Limit > 0
	return nil
}

// rfAtLoss is the resistance that costs a share loss of the clean U.
func rfAtLoss(cleanU, loss float64) float64 { return 1/(cleanU*(1-loss)) - 1/cleanU }

// approach is that at the reference load.
func (d *draft) approach(rf float64) float64 {
	_, approach := d.past.Exchanger.AtReference(rf)
	return approach
}

// setCleanliness restates today's Rf and the limit at the reference load.
func (d *draft) setCleanliness() {
	e := d.past.Exchanger
	if e == nil {
		return
	}
	d.NominalU = e.NominalU()
	d.Cleanliness, d.Approach = e.AtReference(d.Rf)
	if d.Limit > 0 {
		d.LimitApproach = d.approach(d.Limit)
	}
}

// highestRf bisects for the last Rf that will do, since performance falls steadily with it.
func highestRf(willDo func(rf float64) bool) (rf float64) {
	const (
		// This Rf, in m²K/W, stops any exchanger.
		blocked  = 1.0
		halvings = 50
	)
	low, high := 0.0, blocked
	for range halvings {
		rf = (low + high) / 2
		if willDo(rf) {
			low = rf
		} else {
			high = rf
		}
	}
	return rf
}
