package screen

import (
	"fmt"
	"math"

	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/readings"
)

const (
	// A value is frozen only after so many equal readings, and so long.
	fewestRepeats  = 5
	shortestFreeze = 2 * readings.Hour
	// An instrument is coarse if under this many tenths of its values stand alone.
	coarseBelowTenths = 8
	// A move of up to oneCount times the resolution is a single count, rounding included.
	oneCount = 2.5
)

// A stretch is a range of rows in which an instrument gives count equal values.
type stretch struct{ first, last, count int }

// habits sum up how an instrument repeats itself.
type habits struct {
	// lengths counts the stretches of each length.
	lengths             map[int]int
	stretches, readings int
	resolution, last    float64
}

// markFrozen flags a value that repeats for far longer than the same
// instrument's resolution and habits would explain.
func markFrozen(l readings.Log, _ Typical) (notes []string) {
	runs := l.Runs()
	for _, c := range l.Instruments() {
		for _, tag := range c.Tags {
			h := habitsOf(tag.Values, runs)
			isSpare := spare(l, &c, tag)
			if h.stretches == 1 && h.readings >= 2*fewestRepeats && !isSpare(h.last) {
				notes = append(notes, fmt.Sprintf("column %q (%s) never changes; check that its transmitter works",
					tag.Name, c.Key))
			}
			h.mark(l, tag.Values, runs, isSpare)
		}
	}
	return notes
}

// spare returns a test for a value of a tag in a flow's formula: a line that is shut rests at next to zero.
func spare(l readings.Log, c *readings.Channel, tag readings.Tag) func(value float64) bool {
	const openQuantile = 0.99
	if c.Role != description.Flow || len(c.Tags) == 1 {
		return func(float64) bool { return false }
	}
	open := series.Quantile(l.Sample(l.Valid(tag.Values)), openQuantile)
	shut := l.Exchanger.Screening.OfflineBelow * math.Abs(open)
	return func(value float64) bool { return math.Abs(value) <= shut }
}

func (h *habits) mark(l readings.Log, values []float64, runs []readings.Run, isSpare func(float64) bool) {
	times := l.Table.Times
	needed, duration := max(fewestRepeats, h.improbableRepeat()), shortestFreeze
	coarse := 10*h.lengths[1] < coarseBelowTenths*h.stretches
	if set := l.Exchanger.Screening.FrozenAfter; set > 0 {
		needed, duration, coarse = 2, set, false
	}
	repeats(values, runs, func(s stretch) {
		long := s.count >= needed && times[s.last]-times[s.first] >= duration
		if !long || coarse && h.rested(values, s) || isSpare(values[s.first]) {
			return
		}
		// The first of them was still a live value.
		for row := s.first + 1; row <= s.last; row++ {
			l.Flag(row, readings.Frozen)
		}
	})
}

func habitsOf(values []float64, runs []readings.Run) habits {
	h := habits{lengths: map[int]int{}, resolution: math.Inf(1), last: math.NaN()}
	// Most values stand alone, and are counted without the map.
	alone := 0
	repeats(values, runs, func(s stretch) {
		if s.count == 1 {
			alone++
		} else {
			h.lengths[s.count]++
		}
		h.stretches++
		h.readings += s.count
		if step := math.Abs(values[s.first] - h.last); step > 0 && step < h.resolution {
			h.resolution = step
		}
		h.last = values[s.first]
	})
	h.lengths[1] = alone
	return h
}

// rested reports whether a stretch ends by a single count. A coarse instrument rests on one value
// for as long as the process does, so then it was not stuck, or it made no difference.
func (h *habits) rested(values []float64, s stretch) bool {
	if s.last+1 == len(values) {
		return true
	}
	jumps := math.Abs(values[s.last+1]-values[s.last]) > oneCount*h.resolution
	return !jumps
}

// improbableRepeat returns the length of a repeat that chance would hardly produce.
func (h *habits) improbableRepeat() int {
	const (
		// falseAlarms is the number allowed in one such history.
		falseAlarms = 0.01
		leastChance = 0.02
		timesUsual  = 4
		// The longest tenth is left out of the estimate, since the frozen ones are among them.
		usedTenths = 9
	)
	usual, seen, covered := 0, 0, 0
	for 10*seen < usedTenths*h.stretches {
		usual++
		seen += h.lengths[usual]
		covered += usual * h.lengths[usual]
	}
	covered += (usual + 1) * (h.stretches - seen)
	chance := max(leastChance, 1-float64(h.stretches)/float64(max(1, covered)))
	length := math.Log(falseAlarms/float64(max(1, h.readings))) / math.Log(chance)
	return max(timesUsual*usual, 1+int(math.Ceil(length)))
}

// repeats calls f for every stretch of equal values, passing over gaps.
func repeats(values []float64, runs []readings.Run, f func(stretch)) {
	for _, run := range runs {
		var s stretch
		for row := run.From; row < run.To; row++ {
			switch {
			case math.IsNaN(values[row]):
			case s.count > 0 && values[row] == values[s.first]:
				s.last = row
				s.count++
			default:
				if s.count > 0 {
					f(s)
				}
				s = stretch{first: row, last: row, count: 1}
			}
		}
		if s.count > 0 {
			f(s)
		}
	}
}
