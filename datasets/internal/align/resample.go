package align

import (
	"math"
	"slices"

	"github.com/foulcast/foulcast/datasets/internal/frame"
	"github.com/foulcast/foulcast/datasets/internal/limit"
)

// Resample averages every series over periods of width, and returns the starts
// of those in which any tag has a sample.
func Resample(all []Series, width, maxGap int64) ([]int64, error) {
	var starts []int64
	filled := 0
	for k, s := range all {
		if filled += len(s.Times); k == 0 || !SameTimes(s.Times, all[k-1].Times) {
			for i, t := range s.Times {
				if start := t - (t%width+width)%width; i == 0 || start != starts[len(starts)-1] {
					starts = append(starts, start)
				}
			}
			slices.Sort(starts)
			starts = slices.Compact(starts)
		}
		if err := limit.Table(len(starts)*(len(all)+1), filled); err != nil {
			return nil, err
		}
	}
	for k := range all {
		all[k].average(starts, width, maxGap)
	}
	return starts, nil
}

// average weighs each sample by how long it stood: until the next, or for one
// usual step before a long gap. Bad values have no weight.
func (s *Series) average(starts []int64, width, maxGap int64) {
	p, before := paceOf(s.Times, maxGap), len(s.Times)
	means, weights := make([]float64, len(starts)), make([]float64, len(starts))
	var labels []string
	if s.Labels != nil {
		labels = make([]string, len(starts))
	}
	period := 0
	for from, to := 0, 0; from < len(s.Times); from = to {
		t, sum, n := s.Times[from], 0.0, 0.0
		for ; to < len(s.Times) && s.Times[to] == t; to++ {
			if v := s.Values[to]; !math.IsNaN(v) {
				sum, n = sum+v, n+1
			}
		}
		end := t + max(1, min(p.step, p.gap))
		if to < len(s.Times) && (s.Times[to]-t <= p.gap || s.Times[to] < end) {
			end = s.Times[to]
		}
		for starts[period]+width <= t {
			period++
		}
		for k := period; k < len(starts) && starts[k] < end; k++ {
			if labels != nil && labels[k] == "" {
				labels[k] = s.Labels[from]
			}
			if n > 0 {
				weight := float64(min(end, starts[k]+width) - max(t, starts[k]))
				weights[k] += weight
				means[k] += (sum/n - means[k]) * (weight / weights[k])
			}
		}
	}
	for k, weight := range weights {
		if weight == 0 {
			means[k] = math.NaN()
		}
	}
	s.Times, s.Values, s.Labels = starts, means, labels
	frame.Release(before)
}
