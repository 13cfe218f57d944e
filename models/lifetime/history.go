package lifetime

import (
	"slices"

	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/features"
)

// reach is how many steps either side go into the running median: a day, at six-hour steps.
const reach = 4

// FromHistory returns the days in service in which each cycle reached an Rf limit.
// A cycle that was cleaned first, or that the history cuts off, is censored.
// With a limit of 0 a run lasts from cleaning to cleaning.
//
// A first cycle that was already fouled when the history began is censored too.
// A cycle that starts above the limit is left out.
func FromHistory(h *features.History, limit float64) []Run {
	if h.Interval() == 0 {
		return nil
	}
	cycles := make([]cycle, len(h.Cleanings)+1)
	for _, s := range h.Steps(h.StepWidth()) {
		c := &cycles[s.Cycle-1]
		c.days, c.rf = append(c.days, s.Age/86400), append(c.rf, s.Rf)
	}
	var runs []Run
	for i, c := range cycles {
		if len(c.days) == 0 {
			continue
		}
		run := Run{Days: c.days[len(c.days)-1], Censored: limit > 0 || i == len(cycles)-1}
		if limit > 0 {
			if days, reached := c.crossing(limit); reached {
				run = Run{Days: days}
			}
		}
		if run.Censored = run.Censored || i == 0 && beganEarlier(cycles); run.Days > 0 {
			runs = append(runs, run)
		}
	}
	return runs
}

type cycle struct{ days, rf []float64 }

// smoothed is a running median. Its window shrinks evenly at the ends, where a lopsided one would lag.
func (c cycle) smoothed() []float64 {
	out := make([]float64, len(c.rf))
	for i := range out {
		half := max(1, min(reach, i, len(out)-1-i))
		out[i] = series.Median(c.rf[max(0, i-half):min(len(out), i+half+1)])
	}
	return out
}

func (c cycle) crossing(limit float64) (days float64, reached bool) {
	rf := c.smoothed()
	i := slices.IndexFunc(rf, func(v float64) bool { return v >= limit })
	if i <= 0 {
		return 0, i == 0
	}
	return c.days[i-1] + (c.days[i]-c.days[i-1])*(limit-rf[i-1])/(rf[i]-rf[i-1]), true
}

func (c cycle) start() float64 { return series.Median(c.rf[:min(reach+1, len(c.rf))]) }

// beganEarlier reports whether the first cycle starts well above where cleanings leave the others.
func beganEarlier(cycles []cycle) bool {
	var starts []float64
	for _, c := range cycles[1:] {
		if len(c.rf) > 0 {
			starts = append(starts, c.start())
		}
	}
	clean := 0.0
	if len(starts) > 0 {
		clean = series.Median(starts)
	}
	return cycles[0].start()-clean > 0.1*(slices.Max(cycles[0].smoothed())-clean)
}

// UsableLimit returns the description's Rf limit if enough cycles reached it
// for a fit, and otherwise 0, with which runs last from cleaning to cleaning.
func UsableLimit(h *features.History) float64 {
	limit := h.Exchanger.Limit.Rf
	completed := slices.DeleteFunc(FromHistory(h, limit), func(r Run) bool { return r.Censored })
	if len(completed) < fewest {
		return 0
	}
	return limit
}
