// Package events finds what happened to an exchanger in its screened readings.
package events

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"time"

	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/features/internal/physics"
	"github.com/foulcast/foulcast/features/internal/readings"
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

const (
	// sideSteps is how many steps on each side of a cleaning tell its before and after.
	sideSteps = 4
	// A cleaning found within sameWithinDays of a listed one is that one.
	sameWithinDays = 3
)

// Cleanings joins the listed cleanings with the lasting drops of Rf.
func Cleanings(l readings.Log, rf []float64, b physics.Baseline) (cleanings []Cleaning, notes []string) {
	if l.Interval == 0 || l.Len() < 2 {
		return nil, nil
	}
	e, steps := l.Exchanger, l.Steps(rf, nil, l.StepWidth())
	var found []Cleaning
	if !e.Screening.ListedCleaningsOnly {
		for _, k := range drops(e, steps, b) {
			found = append(found, Cleaning{Row: rowOfDrop(l, rf, &steps[k-1], &steps[k])})
		}
	}
	cleanings, found = placeListed(l, withoutRejected(l, found))
	if len(e.Cleanings) > 0 && len(found) > 0 {
		count := fmt.Sprintf("%d cleanings were found beyond those listed, the first", len(found))
		if len(found) == 1 {
			count = "a cleaning was found beyond those listed,"
		}
		notes = append(notes, fmt.Sprintf("%s %s; set find_cleanings = false under [screening] to use the list alone",
			count, l.Table.Clock().On(l.Table.Time(found[0].Row))))
	}
	cleanings = append(cleanings, found...)
	slices.SortFunc(cleanings, func(a, b Cleaning) int { return cmp.Compare(a.Row, b.Row) })
	for i := range cleanings {
		c := &cleanings[i]
		c.Time = l.Table.Time(c.Row)
		firstAfter := sort.Search(len(steps), func(k int) bool { return steps[k].Last >= c.Row })
		c.Before, c.After = sides(steps, firstAfter)
	}
	return cleanings, notes
}

// Rows returns the first row of each cleaning's cycle.
func Rows(cleanings []Cleaning) (rows []int) {
	for _, c := range cleanings {
		rows = append(rows, c.Row)
	}
	return rows
}

// withoutRejected drops the found cleaning that is nearest to each date of not_cleanings, if one is near.
func withoutRejected(l readings.Log, found []Cleaning) []Cleaning {
	times, near := l.Table.Times, sameWithinDays*max(readings.Day, l.Interval)
	for _, date := range l.Exchanger.NotCleanings {
		at := date.UnixMilli()
		// A backtest sees only the earlier readings, whose last cleaning is not the one that is meant.
		if len(found) == 0 || at > times[l.Len()-1] {
			break
		}
		// A date names the whole of its day.
		distance := func(c Cleaning) int64 { return max(0, at-times[c.Row], times[c.Row]-at-readings.Day) }
		nearest := slices.MinFunc(found, func(a, b Cleaning) int { return cmp.Compare(distance(a), distance(b)) })
		if distance(nearest) <= near {
			found = slices.DeleteFunc(found, func(c Cleaning) bool { return c.Row == nearest.Row })
		}
	}
	return found
}

// placeListed gives each listed date its row. A date names a day, so it goes to
// the stop or drop of that day, and replaces any cleaning found near it.
func placeListed(l readings.Log, found []Cleaning) (listed, others []Cleaning) {
	times, near := l.Table.Times, sameWithinDays*max(readings.Day, l.Interval)
	for _, date := range l.Exchanger.Cleanings {
		at := date.UnixMilli()
		row := sort.Search(l.Len(), func(i int) bool { return times[i] >= at })
		if row == 0 || row == l.Len() {
			continue
		}
		row = stopNear(l, row, at+readings.Day)
		found = slices.DeleteFunc(found, func(c Cleaning) bool {
			after := times[c.Row] - at
			if after >= 0 && after < readings.Day {
				row = c.Row
			}
			return c.Row == row || max(after, -after) <= near
		})
		if !slices.Contains(Rows(listed), row) {
			listed = append(listed, Cleaning{Row: row, Listed: true})
		}
	}
	return listed, found
}

// stopNear returns the first row of a stop under way between row and the time until, or row.
func stopNear(l readings.Log, row int, until int64) int {
	for i := row - 1; i < l.Len() && l.Table.Times[i] < until; i++ {
		if l.Status[i] != readings.Offline {
			continue
		}
		for i > 1 && l.Status[i-1] == readings.Offline {
			i--
		}
		return max(1, i)
	}
	return row
}

// sides returns the level of Rf just before step k and from it on.
func sides(steps []readings.Step, k int) (before, after float64) {
	before = series.Median(readings.Values(steps[max(0, k-sideSteps):k]))
	after = series.Median(readings.Values(steps[k:min(len(steps), k+sideSteps)]))
	return before, after
}

// rowOfDrop places a cleaning that lies in or between two steps.
func rowOfDrop(l readings.Log, rf []float64, before, after *readings.Step) int {
	if before.Run != after.Run {
		if i := slices.Index(l.Status[before.Last:after.First], readings.Offline); i >= 0 {
			return before.Last + i
		}
		return after.First
	}
	best, deepest, previous := after.First, 0.0, before.First
	for row := before.First + 1; row <= after.Last; row++ {
		if l.Status[row] != readings.OK {
			continue
		}
		if fall := rf[previous] - rf[row]; fall > deepest {
			best, deepest = row, fall
		}
		previous = row
	}
	return best
}
