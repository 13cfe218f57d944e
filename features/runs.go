package features

import (
	"math"
	"time"

	"github.com/foulcast/foulcast/datasets/series"
)

const hour = int64(time.Hour / time.Millisecond)

// A run is a range of rows with no stop and no long gap inside.
type run struct {
	from, to int
	// started and stopped say that the row before or after is off line.
	started, stopped bool
}

func (h *History) runs() (runs []run) {
	if h.interval == 0 {
		return nil
	}
	times, gap := h.Table.Times, max(5*h.interval, 6*hour)
	for row := 0; row < h.Len(); {
		if h.Status[row] == Offline {
			row++
			continue
		}
		// Rows that are missing for long count as a gap too: the unit may have stood.
		r, seen := run{from: row, started: row > 0 && h.Status[row-1] == Offline}, times[row]
		for row++; row < h.Len() && h.Status[row] != Offline; row++ {
			if h.Status[row] == Missing {
				continue
			}
			if times[row]-seen > gap {
				break
			}
			seen = times[row]
		}
		r.to, r.stopped = row, row < h.Len() && h.Status[row] == Offline
		runs = append(runs, r)
	}
	return runs
}

// markTransients flags the readings next to a stop that have not settled.
func (h *History) markTransients() {
	for _, r := range h.runs() {
		if r.started {
			h.markUnsettled(r.from, r.to, 1)
		}
		if r.stopped {
			h.markUnsettled(r.to-1, r.from-1, -1)
		}
	}
}

// markUnsettled walks away from a stop, from row edge towards end, and flags
// readings until they come near what holds a little further on.
func (h *History) markUnsettled(edge, end, step int) {
	const settled = 0.15
	e, times := h.Exchanger, h.Table.Times
	since := func(row int) int64 { return int64(step) * (times[row] - times[edge]) }
	if startup := e.screening.startup; startup > 0 && step > 0 {
		for row := edge; row != end && since(row) < startup; row++ {
			h.flag(row, Transient)
		}
		return
	}
	window := max(12*hour, 2*h.interval)
	signs := func(row int) [4]float64 {
		p := h.sampler.point(row)
		return [...]float64{p.Hot.Flow, p.Cold.Flow, driving(&p), e.roughDuty(&p)}
	}
	var later [4][]float64
	for row := edge; row != end && since(row) <= 2*window; row += step {
		if h.Status[row] == OK && since(row) >= window/2 {
			for k, v := range signs(row) {
				later[k] = append(later[k], v)
			}
		}
	}
	var level, tolerance [4]float64
	for k, values := range later {
		level[k] = series.Median(values)
		tolerance[k] = max(settled*level[k], min(level[k]/3, 4*stepNoise(values)))
	}
	if len(later[0]) == 0 {
		// Too short a run to have a level of its own: ordinary running stands in, loosely.
		c := e.calibration
		for k, typical := range [...]float64{c.Flows[hot], c.Flows[cold], c.Driving, c.Duty} {
			level[k], tolerance[k] = typical, typical/2
		}
	}
	for row := edge; row != end && since(row) < window; row += step {
		if h.Status[row] != OK {
			continue
		}
		// Heat going into or out of the metal shows as an imbalance.
		r := e.measure(h.sampler.point(row))
		unsettled := r.Status == Cross || math.Abs(r.imbalance) > 2*settled
		for k, v := range signs(row) {
			unsettled = unsettled || level[k] > 0 && level[k]-v > tolerance[k]
		}
		if !unsettled {
			return
		}
		h.Status[row] = Transient
	}
}

// flag gives a status to a reading that has none yet.
func (h *History) flag(row int, status Status) {
	if h.Status[row] == OK {
		h.Status[row] = status
		if h.Rf != nil {
			h.Rf[row] = math.NaN()
		}
	}
}
