package features

import (
	"math"
	"time"

	"github.com/foulcast/foulcast/datasets"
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
	offset       float64
	driverCounts []int
}

func (s *stepSum) add(h *History, row int, age float64) {
	r := blankReading(h.sampler.point(row), OK)
	if e := h.Exchanger; e.balanced() && e.measuresDuty(hot) != e.measuresDuty(cold) {
		r = e.measure(r.Point)
	}
	s.last, s.Count, s.Age = row, s.Count+1, s.Age+age
	s.offset += float64(h.Table.Times[row] - h.Table.Times[s.first])
	if h.Rf != nil {
		s.Rf += h.Rf[row]
	}
	for i := range streamNames {
		for k := range quantityCount {
			*s.stream(i).value(k) += *r.stream(i).value(k)
		}
	}
	for k, v := range h.sampler.driversAt(row) {
		if k == len(s.Drivers) {
			s.Drivers, s.driverCounts = append(s.Drivers, 0), append(s.driverCounts, 0)
		}
		if !math.IsNaN(v) {
			s.Drivers[k] += v
			s.driverCounts[k]++
		}
	}
}

func (s *stepSum) mean(times []int64) Step {
	n := float64(s.Count)
	s.Time = time.UnixMilli(times[s.first] + int64(s.offset/n)).UTC()
	s.Age, s.Rf = s.Age/n, s.Rf/n
	for i := range streamNames {
		for k := range quantityCount {
			*s.stream(i).value(k) /= n
		}
	}
	for k, count := range s.driverCounts {
		s.Drivers[k] /= float64(count)
	}
	return s.Step
}

// Condense returns the history itself if it has at most the given number of
// readings. Otherwise it averages the sound ones over the shortest round
// interval that brings it within that number, and derives those afresh.
func (h *History) Condense(most int) (*History, error) {
	if h.Len() <= most || h.interval == 0 {
		return h, nil
	}
	times := h.Table.Times
	width := 5 * hour / 60
	for _, next := range []int64{hour / 4, hour, 2 * hour, 3 * hour, 6 * hour, 12 * hour, 24 * hour} {
		if (times[h.Len()-1]-times[0])/width >= int64(most) {
			width = next
		}
	}
	table := &datasets.Table{Source: h.Table.Source, Elapsed: h.Table.Elapsed}
	var sources [][]float64
	for _, name := range h.Exchanger.Columns() {
		c, err := h.Table.Column(name, "")
		if err != nil {
			return nil, err
		}
		table.Columns, sources = append(table.Columns, datasets.Column{Name: name, Unit: c.Unit}), append(sources, c.Values)
	}
	for from, to := 0, 0; from < h.Len(); from = to {
		// A slice with no sound reading stays off line if it was, and is a gap otherwise.
		counts := [statusCount]int{}
		for ; to < h.Len() && times[to]/width == times[from]/width; to++ {
			counts[h.Status[to]]++
		}
		keep := OK
		if counts[OK] < counts[Offline] {
			keep = Offline
		}
		table.Times = append(table.Times, times[to-1])
		for k, values := range sources {
			table.Columns[k].Values = append(table.Columns[k].Values, meanWhere(values[from:to], h.Status[from:to], keep))
		}
	}
	fresh := *h.Exchanger
	fresh.calibration = nil
	return Derive(&fresh, table)
}

func meanWhere(values []float64, status []Status, keep Status) float64 {
	sum, n := 0.0, 0.0
	for i, v := range values {
		if status[i] == keep && !math.IsNaN(v) {
			sum, n = sum+v, n+1
		}
	}
	return sum / n
}
