// Package readings sees a table through a description: a point and a status
// for each row, and the runs and steps that they form in time. It judges nothing.
package readings

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/features/internal/description"
)

// Lengths of time, in the milliseconds of a table's times.
const (
	Hour = int64(time.Hour / time.Millisecond)
	Day  = 24 * Hour
)

// A Log is the readings with their statuses so far. Stages pass it by value,
// and one that changes a status does so in a [Log.Clone].
type Log struct {
	*Sampler
	Status []Status
	// Interval is the usual time between readings in milliseconds, or 0 without times.
	Interval int64
}

// Open finds the description's columns in a table. Every status is [OK].
func Open(e *description.Exchanger, t *datasets.Table) (Log, error) {
	s, err := newSampler(e, t)
	if err != nil {
		return Log{}, err
	}
	if t.Len() == 0 {
		return Log{}, fmt.Errorf("%s: no readings", t.Source)
	}
	l := Log{Sampler: s, Status: make([]Status, t.Len())}
	if t.Times == nil {
		return l, nil
	}
	spacing := series.Median(l.Sample(func(row int) float64 {
		if row == 0 || t.Times[row] == t.Times[row-1] {
			return math.NaN()
		}
		return float64(t.Times[row] - t.Times[row-1])
	}))
	if spacing > 0 {
		l.Interval = int64(spacing)
	}
	return l, nil
}

// Len returns the number of readings.
func (l Log) Len() int { return len(l.Status) }

// Clone returns a log with statuses of its own.
func (l Log) Clone() Log {
	l.Status = slices.Clone(l.Status)
	return l
}

// Flag gives a status to a reading that has none yet.
func (l Log) Flag(row int, status Status) {
	if l.Status[row] == OK {
		l.Status[row] = status
	}
}

// Count returns the number of readings of each status, indexed by [Status].
func Count(statuses []Status) []int {
	counts := make([]int, StatusCount)
	for _, s := range statuses {
		counts[s]++
	}
	return counts
}

// Valid returns a function that gives a row's value, or NaN unless its status is [OK].
func (l Log) Valid(values []float64) func(row int) float64 {
	return func(row int) float64 {
		if l.Status[row] != OK {
			return math.NaN()
		}
		return values[row]
	}
}

// SampleSize is about the number of rows in a sample of a long history.
const SampleSize = 50_000

// Sample evaluates f on rows spread evenly over the history: enough of them for a quantile.
func (l Log) Sample(f func(row int) float64) []float64 { return sample(l.Len(), f) }

func sample(rows int, f func(row int) float64) []float64 {
	// An odd stride does not fall in step with daily or hourly patterns.
	stride := rows/SampleSize | 1
	values := make([]float64, 0, rows/stride+1)
	for row := 0; row < rows; row += stride {
		values = append(values, f(row))
	}
	return values
}

// InParallel covers the rows with calls of f on separate ranges.
func (l Log) InParallel(f func(from, to int)) {
	const leastRows = 4096
	n := l.Len()
	size := max(leastRows, n/runtime.GOMAXPROCS(0)+1)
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

// StepNoise estimates the scatter of a series from its successive differences,
// which a drift or a step does not inflate.
func StepNoise(values []float64) float64 {
	const fewest = 3
	if len(values) < fewest {
		return 0
	}
	differences := make([]float64, len(values)-1)
	for i := range differences {
		differences[i] = values[i+1] - values[i]
	}
	return series.Spread(differences) / math.Sqrt2
}
