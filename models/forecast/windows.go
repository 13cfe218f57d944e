package forecast

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/nn"
)

// fixedInputs come before the drivers: Rf, the logarithm of the flow, and the film temperature.
const fixedInputs = 3

func inputsOf(s *state, x []float64) []float64 {
	x = append(x, s.rf, math.Log(s.surface.Flow), (s.surface.Bulk+s.surface.Temperature)/2)
	return append(x, s.point.Drivers...)
}

// stretches splits the cycles where operation jumps. A rate measured across a
// jump would belong to no one set of conditions.
func (p *past) stretches() (stretches [][]step) {
	width := fixedInputs + len(p.current.point.Drivers)
	limits := make([]float64, width)
	for j := 1; j < width; j++ {
		values := p.values(func(s *step) float64 { return inputsOf(&s.state, nil)[j] })
		limits[j] = max(0.4*stat.PopStdDev(values, nil), 10*scatter(values))
	}
	for _, cycle := range p.cycles {
		from := 0
		for k := 1; k < len(cycle); k++ {
			before, after := inputsOf(&cycle[k-1].state, nil), inputsOf(&cycle[k].state, nil)
			for j := 1; j < width; j++ {
				if math.Abs(after[j]-before[j]) > limits[j] && from < k {
					stretches, from = append(stretches, cycle[from:k]), k
				}
			}
		}
		stretches = append(stretches, cycle[from:])
	}
	return stretches
}

// rates cuts stretches into windows of about so many steps. For each it gives
// the mean inputs, and the slope per hour of what base leaves unexplained.
// Windows do not overlap, since Bayesian training takes its rows as independent.
func rates(stretches [][]step, length int, base law) (data nn.Data) {
	for _, stretch := range stretches {
		count := (len(stretch) + length/2) / length
		for w := range count {
			window := stretch[w*len(stretch)/count : (w+1)*len(stretch)/count]
			if len(window) < shortestWindow {
				continue
			}
			left := make([]float64, len(window))
			if base != nil {
				retrace(base.grow, window, max(window[0].rf, 0), left)
			}
			var ages, weights, mean []float64
			for k := range window {
				s := &window[k]
				ages, weights, left[k] = append(ages, s.age), append(weights, s.weight), s.rf-left[k]
				x := inputsOf(&s.state, nil)
				if k == 0 {
					mean = make([]float64, len(x))
				}
				floats.AddScaled(mean, 1/float64(len(window)), x)
			}
			if _, slope := stat.LinearRegression(ages, left, weights, false); !math.IsNaN(slope + floats.Sum(mean)) {
				data.X, data.Y = append(data.X, mean...), append(data.Y, slope)
			}
		}
	}
	// A deposit that flakes off in one window must not set the scale for all the others.
	centre, reach := series.Median(data.Y), 6*series.Spread(data.Y)
	for i, y := range slices.Clone(data.Y) {
		data.Y[i] = max(centre-reach, min(centre+reach, y))
	}
	return data
}

const shortestWindow = 6
