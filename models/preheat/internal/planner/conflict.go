package planner

import (
	"fmt"
	"slices"
)

// conflict names what stands in the way, given the breaches of the best schedule found.
func (t *table) conflict(breaches []Breach) *Conflict {
	var stuck, fast, barred, limited []int
	for u, unit := range t.Units {
		breached := slices.ContainsFunc(breaches, func(b Breach) bool { return slices.Contains(b.Units, u) })
		switch {
		case unit.Limit == 0 || !breached:
		case unit.StaysIn:
			stuck = append(stuck, u)
		case !t.canHold(u, slices.Repeat([]bool{true}, t.steps())):
			fast = append(fast, u)
		case !t.canHold(u, t.open[u]):
			barred = append(barred, u)
		default:
			limited = append(limited, u)
		}
	}
	because := func(cause Cause, units []int, format string, values ...any) *Conflict {
		shown := slices.IndexFunc(breaches, func(b Breach) bool {
			return cause == OverDuty && b.Cause == OverDuty || len(units) > 0 && slices.Contains(b.Units, units[0])
		})
		text := fmt.Sprintf(format, values...) + ". In the nearest schedule, " + breaches[max(shown, 0)].Text
		return &Conflict{cause, t.names(units), text}
	}
	overDuty := slices.ContainsFunc(breaches, func(b Breach) bool { return b.Cause == OverDuty })
	switch {
	case len(stuck) > 0:
		return because(StaysIn, stuck, "the limit of %s cannot hold in a unit that cannot be taken out: "+
			"raise the limit, plan a turnaround or shorten the horizon", t.list(stuck))
	case len(fast) > 0:
		return because(OverLimit, fast, "the limit of %s cannot hold even with a cleaning at every step of %s days: "+
			"shorten the step or raise the limit", t.list(fast), days(t.Step))
	case len(barred) > 0:
		return because(Blocked, barred, "the limit of %s cannot hold through the blocked periods: "+
			"shorten them or raise the limit", t.list(barred))
	case overDuty || t.prices.strict && t.AtOnce == 0:
		return because(OverDuty, limited, "no schedule was found that keeps the furnace within its greatest duty: "+
			"raise that, or give a price for the throughput that is lost beyond it")
	case t.AtOnce > 0:
		rivals := slices.DeleteFunc(t.removable(), func(u int) bool { return !t.needsCleaning(u) })
		if len(rivals) == 0 {
			rivals = limited
		}
		return because(TooManyOut, rivals, "no schedule was found that holds the limits of %s with at_once = %d: "+
			"raise at_once or the limits, or shorten the step", t.list(rivals), t.AtOnce)
	}
	return because(OverLimit, limited, "no schedule was found that holds the limit of %s: "+
		"shorten the step or raise the limit", t.list(limited))
}

func (t *table) needsCleaning(u int) bool { return !t.canHold(u, make([]bool, t.steps())) }

// canHold reports whether a unit, alone, can be kept within its limit by cleanings at the open steps.
func (t *table) canHold(u int, open []bool) bool {
	reached := make([]bool, t.steps())
	for cleaned := uncleaned; cleaned < t.steps(); cleaned++ {
		first, earliest := 0, 0
		if cleaned != uncleaned {
			if !reached[cleaned] {
				continue
			}
			first, earliest = cleaned, cleaned+t.span(u)
		}
		c := t.course(u, cleaned)
		passes := slices.IndexFunc(c.strains, func(strain float64) bool { return strain > 0 })
		if passes < 0 && !c.neverCleaned {
			return true
		}
		for step := earliest; step < t.steps() && (passes < 0 || step <= first+passes); step++ {
			reached[step] = reached[step] || open[step]
		}
	}
	return false
}
