package align

import (
	"fmt"
	"math"
	"slices"

	"github.com/foulcast/foulcast/datasets/internal/cell"
	"github.com/foulcast/foulcast/datasets/internal/frame"
	"github.com/foulcast/foulcast/datasets/internal/limit"
)

// A pace is a tag's usual step, and the longest gap that may be bridged.
type pace struct{ step, gap int64 }

// paceOf allows four usual steps. A compressed tag is silent for as long as it
// is steady, so it is allowed four of its longer steps, up to a shift.
func paceOf(times []int64, maxGap int64) pace {
	const sampled, shift = 20_000, 8 * cell.Hour
	var steps []int64
	for i := 1; i < len(times); i += 1 + len(times)/sampled {
		if step := times[i] - times[i-1]; step > 0 {
			steps = append(steps, step)
		}
	}
	if len(steps) == 0 {
		return pace{gap: maxGap}
	}
	slices.Sort(steps)
	p := pace{step: steps[(len(steps)-1)/2], gap: maxGap}
	if maxGap == 0 {
		p.gap = max(4*p.step, min(shift, 4*steps[(len(steps)-1)*9/10]))
	}
	return p
}

// Align puts every series on the same times, and returns those and notes.
func Align(all []Series, maxGap int64) (times []int64, notes []string, err error) {
	if !slices.ContainsFunc(all, func(s Series) bool { return !SameTimes(s.Times, all[0].Times) }) {
		return all[0].Times, nil, nil
	}
	byDensity, filled := make([]*Series, len(all)), 0
	for k := range all {
		byDensity[k], filled = &all[k], filled+len(all[k].Times)
	}
	slices.SortStableFunc(byDensity, func(a, b *Series) int { return len(b.Times) - len(a.Times) })
	times = byDensity[0].Times
	p := paceOf(times, maxGap)
	for _, s := range byDensity {
		times = widen(times, s.Times, p, len(byDensity[0].Times))
		if err := limit.Table(len(times)*(len(all)+1), filled); err != nil {
			return nil, nil, err
		}
	}
	between, missing := 0, 0
	for k := range all {
		b, m := all[k].onto(times, maxGap)
		between, missing = between+b, missing+m
	}
	return times, []string{fmt.Sprintf("the tags have different times and are aligned on those of %q. "+
		"Values interpolated: %d; left missing beside a bad value, in a long gap or past a tag's ends: %d. "+
		"See --max-gap and --resample",
		byDensity[0].Name, between, missing)}, nil
}

// widen adds a tag's times to the grid: all of them if it keeps the grid's
// clock, and otherwise those where the grid has nothing, so that no period vanishes.
func widen(grid, times []int64, p pace, densest int) []int64 {
	if SameTimes(grid, times) {
		return grid
	}
	// A time counts as a step of its own from three quarters of the usual one.
	ownStep := func(distance int64) bool { return 4*distance > 3*p.step }
	var absent, uncovered []int64
	g := 0
	for _, t := range times {
		for g < len(grid) && grid[g] < t {
			g++
		}
		if g < len(grid) && grid[g] == t {
			g++
			continue
		}
		absent = append(absent, t)
		before, after := int64(math.MaxInt64/4), int64(math.MaxInt64/4)
		if g > 0 {
			before = t - grid[g-1]
		}
		if g < len(grid) {
			after = grid[g] - t
		}
		inGap := before+after > p.gap && ownStep(min(before, after))
		if inGap && (uncovered == nil || ownStep(t-uncovered[len(uncovered)-1])) {
			uncovered = append(uncovered, t)
		}
	}
	if 5*len(absent) > len(times) && (len(absent) > 2 || 2*len(absent) > len(times)) || len(grid) > 2*densest {
		absent = uncovered
	}
	if len(absent) == 0 {
		return grid
	}
	wider := make([]int64, 0, len(grid)+len(absent))
	for _, t := range absent {
		n, _ := slices.BinarySearch(grid, t)
		wider, grid = append(append(wider, grid[:n]...), t), grid[n:]
	}
	return append(wider, grid...)
}

// onto moves a series to other times, and counts the values interpolated and those left missing.
func (s *Series) onto(grid []int64, maxGap int64) (between, missing int) {
	if SameTimes(s.Times, grid) {
		s.Times = grid
		return 0, 0
	}
	p := paceOf(s.Times, maxGap)
	// Tags of one scan are stamped moments apart.
	moment := min(p.step/10, cell.Minute, p.gap)
	values := make([]float64, len(grid))
	var labels []string
	if s.Labels != nil {
		labels = make([]string, len(grid))
	}
	i, n := 0, len(s.Times)
	for row, t := range grid {
		for i < n && s.Times[i] < t {
			i++
		}
		from := -1
		switch inside := i > 0 && i < n && s.Times[i]-s.Times[i-1] <= p.gap; {
		case i < n && s.Times[i] == t:
			from, i = i, i+1
		case i > 0 && s.Times[i-1] == t:
			from = i - 1
		case inside && !math.IsNaN(s.Values[i-1]+s.Values[i]):
			share := float64(t-s.Times[i-1]) / float64(s.Times[i]-s.Times[i-1])
			values[row] = s.Values[i-1] + share*(s.Values[i]-s.Values[i-1])
			between++
			continue
		case i > 0 && (t-s.Times[i-1] <= moment || inside && labels != nil):
			from = i - 1
		case i < n && s.Times[i]-t <= moment:
			from = i
		}
		if from < 0 {
			values[row] = math.NaN()
			missing++
		} else if values[row] = s.Values[from]; labels != nil {
			labels[row] = s.Labels[from]
		}
	}
	s.Times, s.Values, s.Labels = grid, values, labels
	frame.Release(len(grid))
	return between, missing
}
