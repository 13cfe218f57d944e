package features

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"
	"time"

	"github.com/foulcast/foulcast/datasets/series"
)

// A Cleaning ends one cycle and begins the next.
type Cleaning struct {
	// Row is the first reading of the new cycle: the start of the stop, if there was one.
	Row  int
	Time time.Time
	// Before and After are the Rf on either side. A partial cleaning leaves After well above zero.
	Before, After float64
	// Listed says that the description gives this date.
	Listed bool
}

// sideSteps is how many steps on each side of a cleaning tell its before and after.
const sideSteps = 4

// findCleanings joins the listed cleanings with the lasting drops of Rf.
func (h *History) findCleanings() {
	const day = 24 * hour
	if h.interval == 0 || h.Len() < 2 {
		return
	}
	steps, times := h.Steps(h.StepWidth()), h.Table.Times
	var found, cleanings []Cleaning
	if !h.Exchanger.screening.listedCleaningsOnly {
		found = h.drops(steps)
	}
	for _, date := range h.Exchanger.cleanings {
		at := date.UnixMilli()
		row := sort.Search(h.Len(), func(i int) bool { return times[i] >= at })
		if row == 0 || row == h.Len() {
			continue
		}
		// A date names a day, so it goes to the stop or drop of that day, and replaces any found near it.
		row = h.stopNear(row, at+day)
		found = slices.DeleteFunc(found, func(c Cleaning) bool {
			after := times[c.Row] - at
			if after >= 0 && after < day {
				row = c.Row
			}
			return c.Row == row || max(after, -after) <= 3*max(day, h.interval)
		})
		if !slices.ContainsFunc(cleanings, func(c Cleaning) bool { return c.Row == row }) {
			cleanings = append(cleanings, Cleaning{Row: row, Listed: true})
		}
	}
	if len(h.Exchanger.cleanings) > 0 && len(found) > 0 {
		h.Notes = append(h.Notes, fmt.Sprintf("%d cleanings were found beyond those listed, the first on %s; set find_cleanings = false under [screening] to use the list alone",
			len(found), h.Table.Time(found[0].Row).Format(time.DateOnly)))
	}
	cleanings = append(cleanings, found...)
	slices.SortFunc(cleanings, func(a, b Cleaning) int { return cmp.Compare(a.Row, b.Row) })
	for i := range cleanings {
		c := &cleanings[i]
		c.Time = h.Table.Time(c.Row)
		c.Before, c.After = sides(steps, sort.Search(len(steps), func(k int) bool { return steps[k].last >= c.Row }))
	}
	h.Cleanings = cleanings
}

// stopNear returns the first row of a stop under way between row and the time until, or row.
func (h *History) stopNear(row int, until int64) int {
	for i := row - 1; i < h.Len() && h.Table.Times[i] < until; i++ {
		if h.Status[i] == Offline {
			for i > 1 && h.Status[i-1] == Offline {
				i--
			}
			return max(1, i)
		}
	}
	return row
}

func rfOf(steps []Step) []float64 {
	rf := make([]float64, len(steps))
	for i := range steps {
		rf[i] = steps[i].Rf
	}
	return rf
}

// sides returns the level of Rf just before step k and from it on.
func sides(steps []Step, k int) (before, after float64) {
	return series.Median(rfOf(steps[max(0, k-sideSteps):k])), series.Median(rfOf(steps[k:min(len(steps), k+sideSteps)]))
}

// drops finds where Rf falls at once, stays down, and loses a fair share of
// what had built up. Away from a stop it asks for more, since deposits also flake off.
func (h *History) drops(steps []Step) (found []Cleaning) {
	if len(steps) < 3 {
		return nil
	}
	rf := rfOf(steps)
	noise, lowest, highest := stepNoise(rf), series.Quantile(rf, 0.02), series.Quantile(rf, 0.98)
	zero := min(0, lowest)
	if h.Exchanger.learnsCleanU() {
		zero = lowest
	}
	type candidate struct {
		step int
		fall float64
	}
	var candidates []candidate
	for k := 1; k < len(steps); k++ {
		fall, strictness := rf[k-1]-rf[k], 2.0
		if !(fall > 0) {
			continue
		}
		if steps[k].run != steps[k-1].run {
			strictness = 1
		}
		before, after := sides(steps, k)
		counts := 1/float64(min(k, sideSteps)) + 1/float64(min(len(steps)-k, sideSteps))
		resistance := 1/h.Exchanger.clean(&steps[k].Point).CleanU + after
		needed := strictness * max(
			min(0.9/strictness, h.Exchanger.screening.cleaningDrop)*(before-zero),
			5*noise*math.Sqrt(counts),
			strictness*0.04*max(highest-zero, resistance))
		// A cleaning inside a step of many readings shows as two smaller falls.
		sudden := fall > needed || fall > needed/2 && max(steps[k-1].Count, steps[k].Count) > 1
		if drop := before - after; drop > needed && sudden && fall > 0.4*drop {
			candidates = append(candidates, candidate{k, fall / strictness})
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.fall, a.fall) })
	var taken []int
	for _, c := range candidates {
		if !slices.ContainsFunc(taken, func(k int) bool { return max(k-c.step, c.step-k) < sideSteps }) {
			taken = append(taken, c.step)
		}
	}
	slices.Sort(taken)
	for _, k := range taken {
		found = append(found, Cleaning{Row: h.cleaningRow(&steps[k-1], &steps[k])})
	}
	return found
}

// cleaningRow places a cleaning that lies in or between two steps.
func (h *History) cleaningRow(before, after *Step) int {
	if before.run != after.run {
		if i := slices.Index(h.Status[before.last:after.first], Offline); i >= 0 {
			return before.last + i
		}
		return after.first
	}
	best, deepest, previous := after.first, 0.0, before.first
	for row := before.first + 1; row <= after.last; row++ {
		if h.Status[row] == OK {
			if fall := h.Rf[previous] - h.Rf[row]; fall > deepest {
				best, deepest = row, fall
			}
			previous = row
		}
	}
	return best
}
