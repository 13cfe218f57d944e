package screen

import (
	"math"
	"slices"

	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/readings"
)

// markSpikes flags readings at which an instrument jumps away and back. The
// first and last of a run cannot be told from a real change, and are left to be
// judged by their Rf.
func markSpikes(l readings.Log, _ Typical) []string {
	// A jump within what the instrument is good for is never a spike.
	const toleratedSigmas = 3
	var spikes []int
	runs := l.Runs()
	for _, c := range l.Instruments() {
		floor := toleratedSigmas * c.Sigma / c.Unit.Scale
		if c.Role == description.Flow {
			floor = toleratedSigmas * c.Sigma * series.Median(l.Sample(l.Valid(c.Values)))
		}
		spikes = append(spikes, outliers(l, runs, c.Values, floor, false)...)
	}
	for _, row := range spikes {
		l.Flag(row, readings.Spike)
	}
	return nil
}

// RfSpikes catches the faults that no single instrument shows, and takes them out of Rf. resistance is 1/U.
func RfSpikes(l readings.Log, rf, resistance []float64) (screened readings.Log, kept []float64) {
	// A spike is at least smallestShare of the resistance when fouled.
	const smallestShare, fouledQuantile = 0.06, 0.9
	fouled := series.Quantile(l.Sample(l.Valid(resistance)), fouledQuantile)
	screened, kept = l.Clone(), slices.Clone(rf)
	for _, row := range outliers(l, l.Runs(), rf, smallestShare*fouled, true) {
		screened.Flag(row, readings.Spike)
		kept[row] = math.NaN()
	}
	return screened, kept
}

// outliers returns the valid rows that lie far from the median of their seven
// nearest. A step or a ramp passes, because a median follows both.
func outliers(l readings.Log, runs []readings.Run, values []float64, floor float64, judgeEdges bool) (found []int) {
	const reach, fewestRows = 3, 8
	if l.Interval == 0 || l.Len() < fewestRows {
		return nil
	}
	valid := l.Valid(values)
	differences := l.Sample(func(row int) float64 { return valid(row) - valid(max(0, row-1)) })
	noise := series.Spread(differences) / math.Sqrt2
	limit := max(floor, l.Exchanger.Screening.SpikeSigmas*noise)
	var rows []int32
	for _, run := range runs {
		rows = slices.Grow(rows[:0], run.To-run.From)
		for row := run.From; row < run.To; row++ {
			if l.Status[row] == readings.OK {
				rows = append(rows, int32(row))
			}
		}
		for i, row := range rows {
			if i >= reach && i+reach < len(rows) && allNear(values, row, rows[i-reach:i], limit) {
				// With half of its window near it, so is the median.
				continue
			}
			half := min(reach, i, len(rows)-1-i)
			isOutlier := farFromMedian(values, row, rows[i-half:i+half+1], limit)
			if half == 0 && judgeEdges && len(rows) > 2 {
				inward := 1 - 2*min(i, 1)
				next, after := values[rows[i+inward]], values[rows[i+2*inward]]
				isOutlier = math.Abs(values[row]-next) > 2*limit+2*math.Abs(next-after)
			}
			if isOutlier && !(judgeEdges && endsRamp(values, rows, i, limit)) {
				found = append(found, int(row))
			}
		}
	}
	return found
}

func allNear(values []float64, row int32, others []int32, limit float64) bool {
	for _, other := range others {
		if math.Abs(values[other]-values[row]) > limit {
			return false
		}
	}
	return true
}

// farFromMedian reports whether most of a window lies beyond the limit, on one side of a row's value.
func farFromMedian(values []float64, row int32, window []int32, limit float64) bool {
	above, below := 0, 0
	for _, other := range window {
		if d := values[other] - values[row]; d > limit {
			above++
		} else if d < -limit {
			below++
		}
	}
	return max(above, below) > len(window)/2
}

// endsRamp reports whether a value lies on a straight line with the three on one side of it.
// So do the last Rf before a cleaning and the first after, which a median cuts off.
func endsRamp(values []float64, rows []int32, i int, limit float64) bool {
	const length = 3
	straight := func(at, step int) bool {
		bend := values[rows[at]] - 2*values[rows[at+step]] + values[rows[at+2*step]]
		return math.Abs(bend) < limit/2
	}
	return i >= length && straight(i, -1) && straight(i-1, -1) ||
		i+length < len(rows) && straight(i, 1) && straight(i+1, 1)
}
