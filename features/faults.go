package features

import (
	"fmt"
	"math"

	"github.com/foulcast/foulcast/datasets/series"
)

// instruments calls f for each measured temperature and flow.
func (h *History) instruments(f func(q *quantity, values []float64, isFlow bool)) {
	for i := range h.sampler.columns {
		for k, values := range h.sampler.columns[i][:cp] {
			if values != nil {
				f(&h.Exchanger.streams[i].q[k], values, k == flow)
			}
		}
	}
}

// markFrozen flags a value that repeats for far longer than the same
// instrument's resolution and habits would explain.
func (h *History) markFrozen() {
	const fewest, shortest = 5, 2 * hour
	runs, times := h.runs(), h.Table.Times
	h.instruments(func(q *quantity, values []float64, _ bool) {
		lengths, readings := map[int]int{}, 0
		resolution, previous := math.Inf(1), math.NaN()
		repeats(values, runs, func(first, _, count int) {
			lengths[count]++
			readings += count
			if step := math.Abs(values[first] - previous); step > 0 {
				resolution = min(resolution, step)
			}
			previous = values[first]
		})
		// A coarse instrument rests on one value for as long as the process does. If it
		// then moves on by a single count, it was not stuck, or it made no difference.
		stretches := 0
		for _, n := range lengths {
			stretches += n
		}
		coarse := 10*lengths[1] < 8*stretches
		rested := func(last int) bool {
			return coarse && (last+1 == len(values) || !(math.Abs(values[last+1]-values[last]) > 2.5*resolution))
		}
		needed, duration := max(fewest, improbableRepeat(lengths, stretches, readings)), shortest
		if set := h.Exchanger.screening.frozenAfter; set > 0 {
			needed, duration, coarse = 2, set, false
		}
		if len(lengths) == 1 && lengths[readings] == 1 && readings >= 2*fewest {
			h.Notes = append(h.Notes, fmt.Sprintf("column %q (%s) never changes; check that its transmitter works", q.column, q.key))
		}
		repeats(values, runs, func(first, last, count int) {
			if count >= needed && times[last]-times[first] >= duration && !rested(last) {
				// The first of them was still a live value.
				for row := first + 1; row <= last; row++ {
					h.flag(row, Frozen)
				}
			}
		})
	})
}

// repeats calls f for every stretch of equal values, passing over gaps.
func repeats(values []float64, runs []run, f func(first, last, count int)) {
	for _, r := range runs {
		first, last, count := 0, 0, 0
		for row := r.from; row < r.to; row++ {
			switch {
			case math.IsNaN(values[row]):
			case count > 0 && values[row] == values[first]:
				last, count = row, count+1
			default:
				if count > 0 {
					f(first, last, count)
				}
				first, last, count = row, row, 1
			}
		}
		if count > 0 {
			f(first, last, count)
		}
	}
}

// improbableRepeat returns the length of a repeat that chance would not produce
// once in a hundred such histories. lengths counts the stretches of each length.
func improbableRepeat(lengths map[int]int, stretches, readings int) int {
	// The longest tenth is left out of the estimate, since the frozen ones are among them.
	usual, seen, covered := 0, 0, 0
	for 10*seen < 9*stretches {
		usual++
		seen += lengths[usual]
		covered += usual * lengths[usual]
	}
	covered += (usual + 1) * (stretches - seen)
	chance := max(0.02, 1-float64(stretches)/float64(max(1, covered)))
	return max(4*usual, 1+int(math.Ceil(math.Log(0.01/float64(max(1, readings)))/math.Log(chance))))
}

// markSpikes flags readings at which an instrument jumps away and back. The
// first and last of a run cannot be told from a real change, and are left to be
// judged by their Rf.
func (h *History) markSpikes() {
	var spikes []int
	h.instruments(func(q *quantity, values []float64, isFlow bool) {
		// A jump within what the instrument is good for is never a spike.
		floor := 3 * q.sigma / q.unit.Scale
		if isFlow {
			floor = 3 * q.sigma * series.Median(h.sample(h.ifSound(values)))
		}
		spikes = append(spikes, h.outliers(values, floor, false)...)
	})
	for _, row := range spikes {
		h.flag(row, Spike)
	}
}

// markRfSpikes catches the faults that no single instrument shows.
func (h *History) markRfSpikes() {
	const smallest = 0.06
	resistance := series.Quantile(h.sample(func(row int) float64 {
		if h.Status[row] != OK {
			return math.NaN()
		}
		return 1 / h.Exchanger.measure(h.sampler.point(row)).U
	}), 0.9)
	for _, row := range h.outliers(h.Rf, smallest*resistance, true) {
		h.flag(row, Spike)
	}
}

func (h *History) ifSound(values []float64) func(row int) float64 {
	return func(row int) float64 {
		if h.Status[row] != OK {
			return math.NaN()
		}
		return values[row]
	}
}

// outliers returns the sound rows that lie far from the median of their seven
// nearest. A step or a ramp passes, because a median follows both.
func (h *History) outliers(values []float64, floor float64, edges bool) (found []int) {
	const reach, fewest = 3, 8
	if h.interval == 0 || h.Len() < fewest {
		return nil
	}
	sound := h.ifSound(values)
	noise := series.Spread(h.sample(func(row int) float64 { return sound(row) - sound(max(0, row-1)) })) / math.Sqrt2
	limit := max(floor, h.Exchanger.screening.spikeSigmas*noise)
	var rows []int32
	for _, r := range h.runs() {
		rows = rows[:0]
		for row := r.from; row < r.to; row++ {
			if h.Status[row] == OK {
				rows = append(rows, int32(row))
			}
		}
		for i, row := range rows {
			v, half := values[row], min(reach, i, len(rows)-1-i)
			above, below := 0, 0
			for _, other := range rows[i-half : i+half+1] {
				if d := values[other] - v; d > limit {
					above++
				} else if d < -limit {
					below++
				}
			}
			isOutlier := max(above, below) > half
			if half == 0 && edges && len(rows) > 2 {
				inward := 1 - 2*min(i, 1)
				next, after := values[rows[i+inward]], values[rows[i+2*inward]]
				isOutlier = math.Abs(v-next) > 2*limit+2*math.Abs(next-after)
			}
			if isOutlier {
				found = append(found, int(row))
			}
		}
	}
	return found
}
