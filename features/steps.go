package features

import (
	"time"
)

// A Step is the mean of the sound readings in a slice of time. It never spans
// a stop or a cleaning.
type Step struct {
	Time time.Time
	// Age is the time on line, in seconds, since the cycle began or the history did.
	Age   float64
	Cycle int
	Count int
	Rf    float64
	Point

	first, last, run int
	// flux is set only while the clean U is learned.
	flux float64
}

// Steps condenses the sound readings into slices of the given width. The slices
// are fixed to the clock, so that more history does not change the earlier ones.
func (h *History) Steps(width time.Duration) (steps []Step) {
	times, span := h.Table.Times, max(1, width.Milliseconds())
	var sum stepSum
	age, cycle, previous := 0.0, 0, -1
	for n, r := range h.runs() {
		for row := r.from; row < r.to; row++ {
			if c := h.Cycle(row); c != cycle {
				age, cycle = 0, c
			} else if previous == row-1 {
				age += float64(times[row]-times[previous]) / 1000
			}
			if previous = row; h.Status[row] != OK {
				continue
			}
			if sum.Count > 0 && (sum.run != n || sum.Cycle != cycle || times[row]/span != times[sum.first]/span) {
				steps, sum = append(steps, sum.mean(times)), stepSum{}
			}
			if sum.Count == 0 {
				sum.first, sum.run, sum.Cycle = row, n, cycle
			}
			sum.add(h, row, age)
		}
	}
	if sum.Count > 0 {
		steps = append(steps, sum.mean(times))
	}
	return steps
}

// StepWidth returns a width for [History.Steps] that follows changes of
// operation yet averages the noise: six hours, or less in a short history.
func (h *History) StepWidth() time.Duration {
	const fewest = 100
	if h.interval == 0 {
		return 0
	}
	span := h.Table.Times[h.Len()-1] - h.Table.Times[0]
	return time.Duration(max(1, min(6*hour, span/fewest))) * time.Millisecond
}

type stepSum struct {
	Step
	points pointSum
	offset float64
}

func (s *stepSum) add(h *History, row int, age float64) {
	p := h.sampler.point(row)
	if e := h.Exchanger; e.balanced() && e.measuresDuty(hot) != e.measuresDuty(cold) {
		p = e.measure(p).Point
	}
	p.Drivers = h.sampler.driversAt(row)
	s.points.add(p)
	s.last, s.Count, s.Age, s.Rf = row, s.Count+1, s.Age+age, s.Rf+h.Rf[row]
	s.offset += float64(h.Table.Times[row] - h.Table.Times[s.first])
}

func (s *stepSum) mean(times []int64) Step {
	n := float64(s.Count)
	s.Time = time.UnixMilli(times[s.first] + int64(s.offset/n)).UTC()
	s.Age, s.Rf, s.Point = s.Age/n, s.Rf/n, s.points.mean()
	return s.Step
}
