package instruments

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/readings"
)

// A Witness is another unit's instrument that sees the same temperature or flow as one of this unit's.
type Witness struct {
	// Stream and Role are those of this unit's instrument, and Name is the other's column.
	Stream int
	Role   description.Role
	Name   string
	// Excess is by how much this unit's reads higher at the Times: in kelvin, or as a share of the flow.
	Times  []int64
	Excess []float64
	// Sigma is the standard uncertainty of that difference.
	Sigma float64
}

func (w Witness) instrument() instrument { return instrument{w.Stream, w.Role} }

// during returns the witness from one time up to just before another.
func (w Witness) during(from, to int64) Witness {
	first, _ := slices.BinarySearch(w.Times, from)
	end, _ := slices.BinarySearch(w.Times, max(from, to))
	w.Times, w.Excess = w.Times[first:end], w.Excess[first:end]
	return w
}

// within keeps to a log's own period, so that the past is never judged by what came later.
func (w Witness) within(l readings.Log) Witness {
	return w.during(l.Table.Times[0], l.Table.Times[l.Len()-1]+1)
}

// testimony is what it costs a suspect that the witnesses saw other changes than its error would have made.
func (s *survey) testimony(l readings.Log, e Error) (cost float64) {
	const (
		// The difference of two good instruments changes by about this share of its uncertainty.
		steadiness = 0.3
		// A witness may have a fault of its own, so it can do no more than clear a suspect twice over.
		mostCost       = 2 * clearMargin
		fewestReadings = 6
	)
	for _, w := range s.witnesses {
		w = w.within(l)
		before, during := w.during(math.MinInt64, e.from()), w.during(e.from(), e.last().To)
		if len(before.Times) < fewestReadings || len(during.Times) < fewestReadings {
			continue
		}
		unexplained := slices.Clone(during.Excess)
		for k, t := range during.Times {
			if w.instrument().key() == e.Key {
				unexplained[k] -= e.at(t)
			}
		}
		change := series.Median(unexplained) - series.Median(slices.Clone(before.Excess))
		cost += min(mostCost, square(change/(steadiness*w.Sigma)))
	}
	return cost
}

// A quarrel is a period in which two instruments disagree. Its end is zero while it lasts.
type quarrel struct {
	start, end int64
	size       float64
}

// daily returns the median excess of each day, and the time of its first reading.
func (w Witness) daily() (starts []int64, medians []float64) {
	for k := 0; k < len(w.Times); {
		day := w.during(w.Times[k], w.Times[k]+readings.Day)
		starts, medians = append(starts, w.Times[k]), append(medians, series.Median(slices.Clone(day.Excess)))
		k += len(day.Times)
	}
	return starts, medians
}

// quarrel returns the latest one, if there is any.
func (w Witness) quarrel() (q quarrel, found bool) {
	// It takes fewestDays in a row beyond outSigmas, and reaches as far as the difference stays beyond one.
	const outSigmas, fewestDays = 2, 3
	starts, medians := w.daily()
	for from := 0; from < len(medians); {
		sign, to, run, longest := math.Copysign(1, medians[from]), from, 0, 0
		for ; to < len(medians) && sign*medians[to] > w.Sigma; to++ {
			if run++; sign*medians[to] <= outSigmas*w.Sigma {
				run = 0
			}
			longest = max(longest, run)
		}
		if longest >= fewestDays {
			const lastDays = 7
			size := series.Median(slices.Clone(medians[max(from, to-lastDays):to]))
			around := w.during(starts[max(0, from-1)], starts[from+1])
			q, found = quarrel{start: around.onset(medians[from]), size: size}, true
			if to < len(medians) {
				q.end = starts[to]
			}
		}
		from = max(to, from+1)
	}
	return q, found
}

// onset is the time from which the excess is nearer to a level than to zero.
func (w Witness) onset(level float64) (start int64) {
	gain, most := 0.0, math.Inf(-1)
	for k, excess := range slices.Backward(w.Excess) {
		if gain += math.Abs(excess) - math.Abs(excess-level); gain > most {
			start, most = w.Times[k], gain
		}
	}
	return start
}

// Disagreements tells of each instrument that has been at odds with all of its witnesses.
func Disagreements(l readings.Log, witnesses []Witness) (notes []string) {
	for _, in := range all {
		var names []string
		var latest quarrel
		agrees := false
		for _, w := range witnesses {
			if w.instrument() != in || l.Table.Times == nil {
				continue
			}
			q, found := w.within(l).quarrel()
			if agrees = agrees || !found; names == nil || q.start > latest.start {
				latest = q
			}
			names = append(names, w.Name)
		}
		if names != nil && !agrees {
			notes = append(notes, latest.text(l, in, names))
		}
	}
	return notes
}

func (q quarrel) text(l readings.Log, in instrument, others []string) string {
	f := Finding{Fault: Fault{Start: time.UnixMilli(q.start)}}
	if q.end != 0 {
		f.End = time.UnixMilli(q.end)
	}
	quantity, remedy := "temperature", "Check both"
	if in.isMeter() {
		quantity = "flow"
	}
	if len(others) > 1 {
		remedy = "Check " + in.name(l.Exchanger) + " first"
	}
	return fmt.Sprintf("%s (%s) reads %s against %s %s, though by plant.toml they see the same %s. %s",
		in.name(l.Exchanger), in.key(), in.amount(q.size), strings.Join(others, " and "), f.period(l), quantity, remedy)
}
