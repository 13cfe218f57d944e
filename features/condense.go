package features

import (
	"math"

	"github.com/foulcast/foulcast/datasets"
)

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
