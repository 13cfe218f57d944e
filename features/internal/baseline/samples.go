package baseline

import (
	"math"

	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/physics"
	"github.com/foulcast/foulcast/features/internal/readings"
	"github.com/foulcast/foulcast/features/internal/trend"
	"github.com/foulcast/foulcast/internal/order"
)

const (
	// Readings are averaged until there are about enoughSamples, but over no more
	// than longestSample, which still follows a load that swings every day.
	enoughSamples = 4000
	longestSample = 4 * readings.Hour
)

// A half is the mean of every other reading in a sample.
type half struct {
	physics.Point
	flux, resistance float64
}

// A sample is a short stretch of readings, split in two. What the halves do not share is noise.
type sample struct {
	halves [2]half
	hours  float64
	run    int
}

type samples []sample

// samplesOf returns none if the readings have no times.
func samplesOf(l readings.Log, resistance []float64) (all samples) {
	if l.Interval == 0 {
		return nil
	}
	size := 2 * max(1, min(l.Len()/(2*enoughSamples)+1, int(longestSample/(2*l.Interval))))
	all = make(samples, 0, readings.Count(l.Status)[readings.OK]/size)
	for n, run := range l.Runs() {
		rows := make([]int, 0, size)
		for row := run.From; row < run.To; row++ {
			if l.Status[row] == readings.OK && !math.IsNaN(resistance[row]) {
				rows = append(rows, row)
			}
			if len(rows) == size {
				all = append(all, sampleOf(l, resistance, rows, n))
				rows = rows[:0]
			}
		}
	}
	all.breakAtJumps(l.Exchanger)
	return all
}

// breakAtJumps ends a run where 1/U jumps by far more than operation could move it, as at a cleaning
// in service. The outlets jump with it, and a film that follows temperature would be fitted to that.
func (all samples) breakAtJumps(e *description.Exchanger) {
	const (
		// A jump is at least leastJump of 1/U, and noiseSigmas of its noise.
		leastJump, noiseSigmas = 0.02, 6
		// No trifle of operation moves 1/U by more than this share.
		perTrifle = 0.03
	)
	resistance := all.series(func(h *half) float64 { return math.Log(h.resistance) })
	least := max(leastJump, noiseSigmas*series.Spread(resistance.Noise))
	operation := streamVariables(e)
	if e.Streams[description.Hot].Saturated || e.Streams[description.Cold].Saturated {
		operation = append(operation, load)
	}
	explained := make([]float64, len(all))
	for _, v := range operation {
		values := all.series(v.of).Mean
		for k := 1; k < len(all); k++ {
			explained[k] += perTrifle * math.Abs(values[k]-values[k-1]) / v.trifle
		}
	}
	jumps := 0
	for k := 1; k < len(all); k++ {
		if math.Abs(resistance.Mean[k]-resistance.Mean[k-1]) > least+explained[k] {
			jumps++
		}
		all[k].run += jumps
	}
}

func sampleOf(l readings.Log, resistance []float64, rows []int, run int) sample {
	s := sample{run: run}
	var points [2]physics.Sum
	for i, row := range rows {
		points[i%2].Add(l.Inferred(row))
		s.halves[i%2].resistance += resistance[row] / float64(len(rows)/2)
		s.hours += float64(l.Table.Times[row]) / float64(readings.Hour) / float64(len(rows))
	}
	for i := range s.halves {
		h := &s.halves[i]
		h.Point = points[i].Mean()
		h.flux = physics.Flux(l.Exchanger, &h.Point)
	}
	return s
}

// series evaluates something on both halves of every sample.
func (all samples) series(value func(*half) float64) trend.Series {
	out := newSeries(len(all))
	for k := range all {
		setHalves(out, k, value(&all[k].halves[0]), value(&all[k].halves[1]))
	}
	return out
}

func newSeries(length int) trend.Series {
	return trend.Series{Mean: make([]float64, length), Noise: make([]float64, length)}
}

func setHalves(s trend.Series, k int, a, b float64) { s.Mean[k], s.Noise[k] = (a+b)/2, (a-b)/2 }

func (all samples) resistance() trend.Series {
	return all.series(func(h *half) float64 { return h.resistance })
}

// less returns what a baseline leaves of the resistance.
func (all samples) less(b physics.Baseline) trend.Series {
	return all.series(func(h *half) float64 { return h.resistance - 1/b.Clean(h.Point).CleanU })
}

func (all samples) span() float64 { return all[len(all)-1].hours - all[0].hours }

func (all samples) filter(memory float64) *trend.Filter {
	hours, runs := make([]float64, len(all)), make([]int, len(all))
	for k := range all {
		hours[k], runs[k] = all[k].hours, all[k].run
	}
	return trend.NewFilter(hours, runs, memory)
}

// shortestMemory is the least time, in hours, over which Rf is taken to be a straight line:
// a day, or less in a short test, and never under a few samples.
func (all samples) shortestMemory() float64 {
	const day, fewestSpans, fewestSamples, millisecond = 24, 20, 3, 1 / 3.6e6
	spacings := make([]float64, 0, len(all))
	for k := 1; k < len(all); k++ {
		spacings = append(spacings, all[k].hours-all[k-1].hours)
	}
	if len(spacings) == 0 {
		return day
	}
	order.Place(spacings, len(spacings)/2)
	return max(min(day, all.span()/fewestSpans), fewestSamples*spacings[len(spacings)/2], millisecond)
}
