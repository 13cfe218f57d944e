package features

import (
	"sort"
	"time"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features/internal/events"
	"github.com/foulcast/foulcast/features/internal/instruments"
	"github.com/foulcast/foulcast/features/internal/readings"
)

// A History is a table of readings understood through a description. It keeps
// only a status and an Rf for each; [History.Reading] works out the rest on
// demand, so that ten years of minutes fit in memory.
type History struct {
	// Exchanger is calibrated: it carries what was learned from the readings.
	Exchanger *Exchanger
	Table     *datasets.Table
	Status    []Status
	// Rf is NaN where the status is not OK.
	Rf        []float64
	Cleanings []Cleaning
	// Hydraulics is nil unless a pressure drop is measured.
	Hydraulics *Hydraulics
	// Notes say what was assumed, inferred or found suspect.
	Notes []string

	// opened has the readings with any faults corrected, and metered has them as the instruments gave them.
	opened  readings.Log
	metered *readings.Sampler
	// findings are those of the calibration that bear on these readings.
	findings *instruments.Findings
}

// A Cleaning ends one cycle and begins the next. Its Row and Time are those of the new cycle's first
// reading: the start of the stop, if there was one. Before and After are the Rf on either side, and
// Listed says that the description gives this date.
type Cleaning = events.Cleaning

// log returns the readings with the statuses as they now stand, which a caller may have changed.
func (h *History) log() readings.Log {
	l := h.opened
	l.Status = h.Status
	return l
}

// Len returns the number of readings.
func (h *History) Len() int { return len(h.Status) }

// Cycle returns 1 plus the number of cleanings up to a row.
func (h *History) Cycle(row int) int {
	return 1 + sort.Search(len(h.Cleanings), func(i int) bool { return h.Cleanings[i].Row > row })
}

// Counts returns the number of readings of each status, indexed by [Status].
func (h *History) Counts() []int { return readings.Count(h.Status) }

// Interval returns the usual time between readings, or 0 if they have no times.
func (h *History) Interval() time.Duration {
	return time.Duration(h.opened.Interval) * time.Millisecond
}

// A Step is the mean of the valid readings in a slice of time. It never spans
// a stop or a cleaning.
type Step struct {
	Time time.Time
	// Age is the time in service, in seconds, since the cycle began or the history did.
	Age   float64
	Cycle int
	Count int
	Rf    float64
	Point
}

// Steps condenses the valid readings into slices of the given width. The slices
// are fixed to the clock, so that more history does not change the earlier ones.
func (h *History) Steps(width time.Duration) (steps []Step) {
	for _, s := range h.log().Steps(h.Rf, events.Rows(h.Cleanings), width) {
		step := Step{Time: s.Time, Age: s.Age, Cycle: s.Cycle, Count: s.Count, Rf: s.Value, Point: s.Point}
		steps = append(steps, step)
	}
	return steps
}

// StepWidth returns a width for [History.Steps] that follows changes of
// operation yet averages the noise: six hours, or less in a short history.
func (h *History) StepWidth() time.Duration { return h.log().StepWidth() }
