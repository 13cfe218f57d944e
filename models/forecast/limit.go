package forecast

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/foulcast/foulcast/features"
)

// allowedRf is the resistance that costs a share loss of the clean U.
func allowedRf(cleanU, loss float64) float64 { return 1/(cleanU*(1-loss)) - 1/cleanU }

// limit turns the limit into an Rf at the typical operation to come. It reports whether there is one.
func (a *Analysis) limit(q Question, typical *features.Point, o *Outlook) (bool, error) {
	e, limit := a.past.exchanger, q.Limit
	if e != nil {
		limit, q.CleanU = cmp.Or(limit, e.Limit), e.Rate(*typical, o.Rf).CleanU
	}
	switch {
	case limit.Loss > 0 && q.CleanU > 0:
		o.Limit = allowedRf(q.CleanU, limit.Loss)
	case limit.Loss > 0:
		return false, errors.New("a loss of U needs the clean U. Give it with --u-clean, or give the limit as an Rf")
	case limit.Duty > 0 && e == nil:
		return false, errors.New("a duty as the limit needs the exchanger's description. Give it with -e, or give the limit as an Rf")
	case limit.Duty > 0:
		if clean := e.Rate(*typical, 0).Duty; clean <= limit.Duty {
			o.Notes = append(o.Notes, fmt.Sprintf("even when clean the exchanger gives only %.0f kW at this operation, so no cleaning will meet the limit", clean/1000))
			return true, nil
		}
		// Duty falls steadily with Rf, and 1 m²K/W stops any exchanger.
		low, high := 0.0, 1.0
		for range 50 {
			if o.Limit = (low + high) / 2; e.Rate(*typical, o.Limit).Duty > limit.Duty {
				low = o.Limit
			} else {
				high = o.Limit
			}
		}
	default:
		o.Limit = limit.Rf
	}
	return o.Limit > 0, nil
}
