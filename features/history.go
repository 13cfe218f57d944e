package features

import (
	"fmt"
	"math"
	"runtime"
	"sort"
	"sync"
	"time"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/datasets/series"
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
	// Notes say what was assumed, inferred or found suspect.
	Notes []string

	sampler *sampler
	// interval is the usual time between readings in milliseconds, or 0 without times.
	interval int64
}

// Derive screens the readings, works out their Rf and finds the cleanings.
// Unless the exchanger is already calibrated, it calibrates it on these readings.
func Derive(e *Exchanger, t *datasets.Table) (*History, error) {
	h, err := newHistory(e, t)
	if err != nil {
		return nil, err
	}
	e = h.Exchanger
	learning := e.calibration == nil
	if learning {
		e.calibration = &calibration{}
		h.learnTypical()
	}
	h.markOffline()
	h.markTransients()
	h.markFrozen()
	h.markSpikes()
	if learning {
		h.learnImbalance()
	}
	if e.learnsCleanU() && learning {
		h.evaluate(false)
		h.learnClean()
	}
	h.noteRanges(h.evaluate(true))
	h.markRfSpikes()
	h.findCleanings()
	if e.learnsCleanU() && learning {
		h.fixZero()
	}
	if h.noteAssumptions(); learning {
		h.noteDoubts()
	}
	return h, nil
}

func newHistory(e *Exchanger, t *datasets.Table) (*History, error) {
	s, err := newSampler(e, t)
	if err != nil {
		return nil, err
	}
	if t.Len() == 0 {
		return nil, fmt.Errorf("%s: no readings", t.Source)
	}
	h := &History{Exchanger: s.e, Table: t, Status: make([]Status, t.Len()), sampler: s, Notes: s.notes}
	if t.Times != nil {
		spacing := series.Median(h.sample(func(row int) float64 {
			if row == 0 || t.Times[row] == t.Times[row-1] {
				return math.NaN()
			}
			return float64(t.Times[row] - t.Times[row-1])
		}))
		if spacing > 0 {
			h.interval = int64(spacing)
		}
	}
	h.markUnusable()
	return h, nil
}

// rangeCounts counts sound readings at which something was used beyond its range.
type rangeCounts struct{ shell, tube, properties int }

// evaluate sets Rf, and the statuses that follow from a reading's own physics.
// Without resolve it stores 1/U, from which the clean U is then learned.
func (h *History) evaluate(resolve bool) (total rangeCounts) {
	e := h.Exchanger
	if h.Rf == nil {
		h.Rf = make([]float64, h.Len())
	}
	var mu sync.Mutex
	inParallel(h.Len(), func(from, to int) {
		var counts rangeCounts
		for row := from; row < to; row++ {
			if h.Rf[row] = math.NaN(); h.Status[row] != OK {
				continue
			}
			r := e.measure(h.sampler.point(row))
			if r.Status == OK && e.imbalanced(&r) {
				r.Status = Imbalance
			}
			switch h.Status[row] = r.Status; {
			case r.Status != OK:
			case resolve:
				e.resolve(&r)
				h.Rf[row] = r.Rf
				counts.add(e, &r)
			default:
				h.Rf[row] = 1 / r.U
			}
		}
		mu.Lock()
		defer mu.Unlock()
		total = rangeCounts{total.shell + counts.shell, total.tube + counts.tube, total.properties + counts.properties}
	})
	return total
}

// Len returns the number of readings.
func (h *History) Len() int { return len(h.Status) }

// Reading returns a row with everything derived from it.
func (h *History) Reading(row int) Reading {
	p := h.sampler.point(row)
	r := blankReading(p, h.Status[row])
	if r.Status == OK {
		r = h.Exchanger.measure(p)
		h.Exchanger.resolve(&r)
		r.RfSigma = h.Exchanger.rfSigma(p, &r)
	}
	r.Cycle, r.Drivers = h.Cycle(row), h.sampler.driversAt(row)
	return r
}

// Cycle returns 1 plus the number of cleanings up to a row.
func (h *History) Cycle(row int) int {
	return 1 + sort.Search(len(h.Cleanings), func(i int) bool { return h.Cleanings[i].Row > row })
}

// Counts returns the number of readings of each status, indexed by [Status].
func (h *History) Counts() []int {
	counts := make([]int, statusCount)
	for _, s := range h.Status {
		counts[s]++
	}
	return counts
}

// Interval returns the usual time between readings, or 0 if they have no times.
func (h *History) Interval() time.Duration { return time.Duration(h.interval) * time.Millisecond }

// sample evaluates f on rows spread evenly over the history: enough of them for a quantile.
func (h *History) sample(f func(row int) float64) []float64 {
	const most = 50_000
	// An odd stride does not fall in step with daily or hourly patterns.
	stride := h.Len()/most | 1
	values := make([]float64, 0, h.Len()/stride+1)
	for row := 0; row < h.Len(); row += stride {
		values = append(values, f(row))
	}
	return values
}

// inParallel covers 0..n with calls of f on separate ranges.
func inParallel(n int, f func(from, to int)) {
	const least = 4096
	size := max(least, n/runtime.GOMAXPROCS(0)+1)
	if n <= size {
		f(0, n)
		return
	}
	var wg sync.WaitGroup
	for from := 0; from < n; from += size {
		wg.Go(func() { f(from, min(n, from+size)) })
	}
	wg.Wait()
}
