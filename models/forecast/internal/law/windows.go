package law

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/models/forecast/internal/record"
	"github.com/foulcast/foulcast/models/forecast/internal/trajectory"
	"github.com/foulcast/foulcast/nn"
)

// steadyStretches splits the cycles where operation jumps. A rate measured across a
// jump would belong to no one set of conditions.
func steadyStretches(p *record.Past) (stretches [][]record.Step) {
	// A jump is large beside both a condition's spread over the history and its noise.
	const leastOfSpread, leastSigmas = 0.4, 10
	limits := make([]float64, p.InputCount())
	for j := record.FirstCondition; j < len(limits); j++ {
		values := p.Input(j)
		limits[j] = max(leastOfSpread*stat.PopStdDev(values, nil), leastSigmas*record.Scatter(values))
	}
	jumps := func(before, after []float64) bool {
		for j := record.FirstCondition; j < len(limits); j++ {
			if math.Abs(after[j]-before[j]) > limits[j] {
				return true
			}
		}
		return false
	}
	for _, cycle := range p.Cycles {
		from := 0
		var before, after []float64
		for k := range cycle {
			before, after = after, cycle[k].Inputs(before[:0])
			if k > 0 && jumps(before, after) {
				stretches = append(stretches, cycle[from:k])
				from = k
			}
		}
		stretches = append(stretches, cycle[from:])
	}
	return stretches
}

// rates cuts stretches into windows of about so many steps, and makes a row of each.
// Windows do not overlap, since Bayesian training takes its rows as independent.
func rates(stretches [][]record.Step, length int, base Law) (data nn.Data) {
	const shortestWindow = 6
	for _, stretch := range stretches {
		count := (len(stretch) + length/2) / length
		for w := range count {
			window := stretch[w*len(stretch)/count : (w+1)*len(stretch)/count]
			if len(window) < shortestWindow {
				continue
			}
			inputs, rate := meanInputs(window), rateBeyond(window, base)
			if !math.IsNaN(rate + floats.Sum(inputs)) {
				data.X = append(data.X, inputs...)
				data.Y = append(data.Y, rate)
			}
		}
	}
	clipOutliers(data.Y)
	return data
}

func meanInputs(window []record.Step) (mean []float64) {
	var x []float64
	for k := range window {
		x = window[k].Inputs(x[:0])
		if k == 0 {
			mean = make([]float64, len(x))
		}
		floats.AddScaled(mean, 1/float64(len(window)), x)
	}
	return mean
}

// rateBeyond is the slope per hour of the Rf that base, if any, leaves unexplained.
func rateBeyond(window []record.Step, base Law) float64 {
	left := make([]float64, len(window))
	if base != nil {
		trajectory.Retrace(base.Grow, window, max(window[0].Rf, 0), left)
	}
	ages, weights := make([]float64, len(window)), make([]float64, len(window))
	for k := range window {
		s := &window[k]
		ages[k], weights[k] = s.Age, s.Weight
		left[k] = s.Rf - left[k]
	}
	_, slope := stat.LinearRegression(ages, left, weights, false)
	return slope
}

// clipOutliers keeps a deposit that flakes off in one window from setting the scale for all the others.
func clipOutliers(rates []float64) {
	const mostSigmas = 6
	centre := series.Median(rates)
	reach := mostSigmas * series.Spread(rates)
	for i, rate := range rates {
		rates[i] = max(centre-reach, min(centre+reach, rate))
	}
}
