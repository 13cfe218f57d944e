package layout

import (
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/foulcast/foulcast/datasets/internal/cell"
	"github.com/foulcast/foulcast/datasets/internal/frame"
)

// A zone converts clock times, and remembers the period in which its offset holds.
type zone struct {
	location         *time.Location
	from, to, offset int64
}

func (z *zone) offsetAt(ms int64) int64 {
	_, seconds := time.UnixMilli(ms).In(z.location).Zone()
	return int64(seconds) * cell.Second
}

// instants returns when clocks showed a time. The two differ in the hour that
// autumn repeats; exists is false in the hour that spring skips.
func (z *zone) instants(wall int64) (early, late int64, exists bool) {
	if wall >= z.from && wall < z.to {
		return wall - z.offset, wall - z.offset, true
	}
	before, after := z.offsetAt(wall-cell.Day), z.offsetAt(wall+cell.Day)
	early, late = wall-before, wall-after
	if before == after {
		start, end := time.UnixMilli(wall).In(z.location).ZoneBounds()
		z.from, z.to, z.offset = math.MinInt64, math.MaxInt64, before
		if !start.IsZero() {
			z.from = start.UnixMilli() + cell.Day
		}
		if !end.IsZero() {
			z.to = end.UnixMilli() - cell.Day
		}
		return early, late, true
	}
	switch isEarly, isLate := z.offsetAt(early) == before, z.offsetAt(late) == after; {
	case isEarly && isLate:
		return early, late, true
	case isLate:
		return late, late, true
	default:
		return early, early, isEarly
	}
}

func millis(s cell.Stamp) int64 {
	ms, _ := cell.Millis(s, cell.YMD)
	return ms
}

// newestFirst reports whether most steps go back in time.
func newestFirst(stamps []cell.Stamp) bool {
	balance := 0
	for i := 1; i < len(stamps); i++ {
		if stamps[i] < stamps[i-1] {
			balance++
		} else if stamps[i] > stamps[i-1] {
			balance--
		}
	}
	return balance > 0
}

// zoneDoubts are the first clock times that do not exist, and that could be either of two.
type zoneDoubts struct{ skipped, lone, repeated string }

// toUTC turns stamps in the file's order into Unix milliseconds, in place.
func (r *reader) toUTC(stamps []cell.Stamp, doubts *zoneDoubts) {
	z := zone{location: r.opts.Location}
	if z.location == nil && doubts.repeated == "" {
		doubts.repeated = repeatedHour(stamps)
	}
	for i := 0; i < len(stamps); i++ {
		wall := millis(stamps[i])
		if cell.Zoned(stamps[i]) {
			stamps[i] = wall
			continue
		}
		if z.location == nil {
			r.Zone, stamps[i] = "UTC, as none is given", wall
			continue
		}
		r.Zone = z.location.String()
		early, late, exists := z.instants(wall)
		if !exists && doubts.skipped == "" {
			doubts.skipped = frame.When(wall)
		}
		if early == late {
			stamps[i] = early
			continue
		}
		end := i + 1
		for ; end < len(stamps) && !cell.Zoned(stamps[end]); end++ {
			if a, b, _ := z.instants(millis(stamps[end])); a == b || max(a-early, early-a) > cell.Day {
				break
			}
		}
		if !foldHour(stamps[i:end], wall-early, wall-late, i == 0 && end < len(stamps)) && doubts.lone == "" {
			doubts.lone = frame.When(wall)
		}
		i = end - 1
	}
}

// foldHour converts a run of rows in the repeated hour, and reports whether
// their order told its two passes apart. leads says that the run opens the file.
func foldHour(run []cell.Stamp, summer, winter int64, leads bool) bool {
	turn := len(run)
	for i := len(run) - 1; i > 0; i-- {
		if run[i] < run[i-1] {
			turn = i
		}
	}
	if turn < len(run) {
		for i, s := range run {
			if run[i] = millis(s) - summer; i >= turn {
				run[i] = millis(s) - winter
			}
		}
		return true
	}
	// Hourly rows, or rows sorted by the clock, have the two passes side by side.
	told := false
	for from, to := 0, 0; from < len(run); from = to {
		wall := millis(run[from])
		for to < len(run) && run[to] == run[from] {
			to++
		}
		for i := from; i < to; i++ {
			if run[i] = wall - summer; 2*(i-from) >= to-from || to-from == 1 && leads {
				run[i] = wall - winter
			}
		}
		told = told || to-from > 1
	}
	return told
}

// summerTimeZones has a zone for each rule by which clocks go back.
var summerTimeZones = sync.OnceValue(func() (zones []*time.Location) {
	for _, name := range []string{
		"Europe/Berlin", "Europe/London", "Europe/Athens",
		"America/New_York", "America/Mexico_City", "America/Santiago", "America/Sao_Paulo",
		"Australia/Sydney", "Pacific/Auckland", "Africa/Cairo",
		"Asia/Beirut", "Asia/Damascus", "Asia/Jerusalem", "Asia/Tehran",
	} {
		if location, err := time.LoadLocation(name); err == nil {
			zones = append(zones, location)
		}
	}
	return zones
})

// repeatedHour returns a time at which a file's clock went back as some zone's
// does. A file that repeats its stamps at other times too shows nothing by it.
func repeatedHour(stamps []cell.Stamp) string {
	const looked = 200
	var back, again string
	repeats, tried := 0, 0
	for i := 1; i < len(stamps); i++ {
		step := millis(stamps[i-1]) - millis(stamps[i])
		if step < 0 || step > cell.Hour || cell.Zoned(stamps[i]) {
			continue
		}
		if step == 0 {
			repeats++
		}
		wall := millis(stamps[i])
		if hour := wall % cell.Day / cell.Hour; hour > 3 && hour < 23 || step == 0 && repeats > looked {
			continue
		}
		if tried++; tried > 100*looked {
			break
		}
		for _, location := range summerTimeZones() {
			if early, late, _ := (&zone{location: location}).instants(wall); early == late {
				continue
			}
			if step > 0 {
				back = frame.When(wall)
			} else {
				again, repeats = frame.When(wall), repeats-1
			}
			break
		}
	}
	if back == "" && 20*repeats < len(stamps) {
		return again
	}
	return back
}

func (r *reader) reportZone(doubts zoneDoubts) error {
	if doubts.skipped != "" {
		r.notef("%s does not exist in %s, whose clocks skip that hour, so the file may be in another zone. "+
			"Check --timezone", doubts.skipped, r.Zone)
	}
	if doubts.lone != "" {
		r.notef("%s came twice in %s and is in the file once, so it may be placed an hour out. Check --timezone",
			doubts.lone, r.Zone)
	}
	if doubts.repeated == "" {
		return nil
	}
	cause := fmt.Sprintf("the hour at %s comes twice, as when summer time ends, and the times have no zone. "+
		"Give --timezone, as in --timezone Europe/Berlin, or timezone in the description", doubts.repeated)
	return r.ask("timezone", nil, cause, "the times are read as UTC")
}
