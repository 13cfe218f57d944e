package backtest

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/foulcast/foulcast/models/forecast/internal/law"
)

// leastVariance keeps the errors of a perfect forecast from dividing by zero.
const leastVariance = 1e-30

const (
	// A model's weight falls as this power of its error, for each stretch of future and each cycle seen.
	perStretch = 2
	// A lag of up to chanceSigmas standard errors is put down to chance.
	chanceSigmas = 1.5
	// No backtest counts as fewer independent stretches than this.
	fewestIndependent = 2
	// A model with less than leastWeight is left out of the combination.
	leastWeight = 0.03
	// However near a forecast comes to the noise, it is taken to miss by this share of its variance.
	leastMiss = 0.05
	// Growth is forecast only if the backtest's error is under clearlyBelow that of assuming none.
	clearlyBelow = 0.9
	// In a plain table it is enough that the growth over the horizon is plainGrowth times the noise.
	plainGrowth = 2
)

// Overall is a model's error over all trials and leads, on a scale common to the models.
func (b *Result) Overall(m Mode, model int) float64 {
	return overall(b.trials, func(t *trial) []float64 { return t.forecasts[m][model] })
}

func overall(trials []*trial, forecast func(*trial) []float64) float64 {
	sum := 0.0
	for _, t := range trials {
		sum += t.weight * t.squares(forecast(t))
	}
	return math.Sqrt(sum)
}

// Weights gives each model's share in the best forecast. They add to 1.
func (b *Result) Weights(m Mode) []float64 { return b.weights[m] }

func (b *Result) weighToday() {
	today := standingOf(b.Past, b.Models, b.Horizons.Long)
	for m := range Mode(modes) {
		b.weights[m] = b.weigh(m, b.trials, today)
	}
}

// bestAt returns the combination's forecast for a trial, with the weights that were known at its origin.
func (b *Result) bestAt(t *trial, m Mode) []float64 {
	return t.combined(m, b.weigh(m, b.knownAt(t.origin), t.standing))
}

// knownAt returns the trials as far as they had come out by a time.
func (b *Result) knownAt(time int64) (known []*trial) {
	for _, t := range b.trials {
		if part := t.until(time); len(part.actual) > 0 {
			known = append(known, part)
		}
	}
	return known
}

// weigh starts from each model's prior, and cuts it by how far the model clearly lags, times the evidence.
// A backtest inside one cycle shows little of what comes next, and each further cycle adds as much again.
func (b *Result) weigh(m Mode, trials []*trial, s standing) []float64 {
	stretches := covered(trials, b.Horizons.Long)
	evidence := perStretch * stretches * float64(s.cycles)
	weights := lags(trials, m, s.models, max(fewestIndependent, stretches))
	for i, model := range s.models {
		if model.Law == nil {
			weights[i] = math.Inf(-1)
		} else {
			weights[i] = math.Log(model.Prior) - evidence*weights[i]
		}
	}
	total := floats.LogSumExp(weights)
	for i, logWeight := range weights {
		if weights[i] = math.Exp(logWeight - total); weights[i] < leastWeight {
			weights[i] = 0
		}
	}
	floats.Scale(1/floats.Sum(weights), weights)
	if !growthShows(trials, m, weights, s) {
		clear(weights)
		weights[benchmark] = 1
	}
	return weights
}

// lags returns the logarithm of each model's error over the least, less what chance explains of that.
// The error is the mean of the trials' own, so that one wild trial does not decide it.
func lags(trials []*trial, m Mode, models []law.Model, independent float64) []float64 {
	lag := make([]float64, len(models))
	if len(trials) == 0 {
		return lag
	}
	var weights []float64
	for _, t := range trials {
		weights = append(weights, t.weight*t.readings())
	}
	misses, means, leader := make([][]float64, len(models)), make([]float64, len(models)), benchmark
	for i, model := range models {
		for _, t := range trials {
			misses[i] = append(misses[i], t.beyondNoise(t.forecasts[m][i]))
		}
		means[i] = stat.Mean(misses[i], weights)
		floats.Scale(1/means[i], misses[i])
		if model.Law != nil && means[i] < means[leader] {
			leader = i
		}
	}
	for i := range models {
		unsteady := stat.PopStdDev(floats.SubTo(make([]float64, len(trials)), misses[i], misses[leader]), weights)
		lag[i] = max(0, math.Log(means[i]/means[leader])-chanceSigmas*unsteady/math.Sqrt(independent))
	}
	return lag
}

// beyondNoise is a forecast's root mean square error, less the noise of the readings.
func (t *trial) beyondNoise(forecast []float64) float64 {
	noise := t.standing.noise * t.standing.noise
	return math.Sqrt(max(t.squares(forecast)/t.readings()-noise, leastMiss*noise, leastVariance))
}

// growthShows reports whether there is ground to forecast anything but no change. An exchanger's
// Rf wanders with its operation, so only the backtest can give it. A test rig's curve may just have taken off.
func growthShows(trials []*trial, m Mode, weights []float64, s standing) bool {
	if s.plain && floats.Dot(weights, s.growth) > plainGrowth*s.noise {
		return true
	}
	if len(trials) < fewestTrials {
		return floats.Dot(weights, s.growth) > s.noise
	}
	unchanged := overall(trials, func(t *trial) []float64 { return t.forecasts[m][benchmark] })
	return overall(trials, func(t *trial) []float64 { return t.combined(m, weights) }) < clearlyBelow*unchanged
}

// covered is the number of separate stretches of future, a horizon long, that the trials cover.
func covered(trials []*trial, horizon int64) float64 {
	length, reached := 0.0, int64(math.MinInt64)
	for _, t := range trials {
		start := max(reached, t.origin)
		end := t.actual[len(t.actual)-1].Time
		length += float64(max(0, end-start))
		reached = max(reached, end)
	}
	return length / float64(max(1, horizon))
}

// independent is the degrees of freedom of the backtest's errors.
func (b *Result) independent() float64 {
	return max(fewestIndependent, covered(b.trials, b.Horizons.Long))
}

// Combination returns the models that have a weight as one.
func (b *Result) Combination(m Mode) (parts law.Combination) {
	for i, weight := range b.Weights(m) {
		if weight > 0 {
			parts = append(parts, law.Part{Model: b.Models[i], Weight: weight})
		}
	}
	slices.SortStableFunc(parts, func(a, b law.Part) int { return cmp.Compare(b.Weight, a.Weight) })
	return parts
}
