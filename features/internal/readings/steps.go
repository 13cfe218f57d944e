package readings

import (
	"slices"
	"time"

	"github.com/foulcast/foulcast/features/internal/physics"
)

// A Step is the mean of the valid readings in a slice of time. It never spans a stop or a cleaning.
type Step struct {
	Time time.Time
	// Age is the time in service, in seconds, since the cycle began or the history did.
	Age   float64
	Cycle int
	Count int
	// Value is the mean of the series that was given, such as Rf or 1/U.
	Value float64
	physics.Point
	// First and Last are its rows, and Run numbers the run that it lies in.
	First, Last, Run int
}

// Steps condenses the valid readings and a series of theirs into slices of the given width. The slices
// are fixed to the clock, so that more history does not change the earlier ones.
// cycleStarts are the first rows of the cycles after the first.
func (l Log) Steps(values []float64, cycleStarts []int, width time.Duration) (steps []Step) {
	times, span := l.Table.Times, max(1, width.Milliseconds())
	steps = slices.Grow(steps, l.slicesOf(span)+len(cycleStarts))
	var sum stepSum
	age, cycle, previous := 0.0, 1, -1
	for n, run := range l.Runs() {
		for row := run.From; row < run.To; row++ {
			if previous >= 0 && previous == row-1 {
				age += float64(times[row]-times[previous]) / 1000
			}
			previous = row
			for cycle <= len(cycleStarts) && cycleStarts[cycle-1] <= row {
				age, cycle = 0, cycle+1
			}
			if l.Status[row] != OK {
				continue
			}
			belongs := sum.Run == n && sum.Cycle == cycle && times[row]/span == times[sum.First]/span
			if sum.Count > 0 && !belongs {
				steps = append(steps, sum.mean(times))
				sum = stepSum{}
			}
			if sum.Count == 0 {
				sum.First, sum.Run, sum.Cycle = row, n, cycle
			}
			sum.add(l, row, age, values[row])
		}
	}
	if sum.Count > 0 {
		steps = append(steps, sum.mean(times))
	}
	return steps
}

// slicesOf returns about how many slices of time, of so many milliseconds, hold a reading.
func (l Log) slicesOf(span int64) int {
	if l.Interval == 0 {
		return 0
	}
	// A stop inside a slice makes two steps of it.
	const spare = 16
	whole := l.Table.Times[l.Len()-1] - l.Table.Times[0]
	return int(max(0, min(int64(l.Len()), whole/span+spare)))
}

// StepWidth returns a width for [Log.Steps] that follows changes of operation yet averages the noise.
func (l Log) StepWidth() time.Duration {
	const widest, fewestSteps = 6 * Hour, 100
	if l.Interval == 0 {
		return 0
	}
	span := l.Table.Times[l.Len()-1] - l.Table.Times[0]
	return time.Duration(max(1, min(widest, span/fewestSteps))) * time.Millisecond
}

// Values returns each step's value.
func Values(steps []Step) []float64 {
	values := make([]float64, len(steps))
	for i := range steps {
		values[i] = steps[i].Value
	}
	return values
}

type stepSum struct {
	Step
	points physics.Sum
	// offset adds up the milliseconds since the first row.
	offset float64
}

func (s *stepSum) add(l Log, row int, age, value float64) {
	p := l.Inferred(row)
	p.Drivers = l.DriversAt(row)
	s.points.Add(p)
	s.Last = row
	s.Count++
	s.Age += age
	s.Value += value
	s.offset += float64(l.Table.Times[row] - l.Table.Times[s.First])
}

func (s *stepSum) mean(times []int64) Step {
	n := float64(s.Count)
	s.Time = time.UnixMilli(times[s.First] + int64(s.offset/n)).UTC()
	s.Age /= n
	s.Value /= n
	s.Point = s.points.Mean()
	return s.Step
}
