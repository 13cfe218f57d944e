package screen

import (
	"math"
	"slices"

	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/features/internal/physics"
	"github.com/foulcast/foulcast/features/internal/readings"
)

// A Balance says how the two duties usually compare. Model files keep it.
type Balance struct {
	// Imbalance is the usual excess of the hot duty over the cold, as a share, and ImbalanceNoise its scatter.
	Imbalance      float64 `json:"imbalance"`
	ImbalanceNoise float64 `json:"imbalance_noise"`
}

// Imbalances samples the heat imbalance of the readings that have no other fault.
func Imbalances(l readings.Log) []float64 {
	return l.Sample(func(row int) float64 {
		if s := l.Status[row]; s != readings.OK && s != readings.Imbalance {
			return math.NaN()
		}
		return l.Measure(row).Imbalance
	})
}

// LearnBalance returns the zero value if too few readings have two duties.
func LearnBalance(l readings.Log) Balance {
	const fewest = 8
	values := slices.DeleteFunc(Imbalances(l), math.IsNaN)
	if len(values) < fewest {
		return Balance{}
	}
	return Balance{Imbalance: series.Median(values), ImbalanceNoise: readings.StepNoise(values)}
}

// Measure flags the readings that their own physics rules out, and returns 1/U for the rest.
// Their heat balance is judged in balanced, where the faults that are not corrected have been allowed for.
func Measure(l, balanced readings.Log, usual Balance) (screened readings.Log, resistance []float64) {
	l, resistance = l.Clone(), make([]float64, l.Len())
	l.InParallel(func(from, to int) {
		for row := from; row < to; row++ {
			resistance[row] = math.NaN()
			if l.Status[row] != readings.OK {
				continue
			}
			m := balanced.Measure(row)
			if !m.Cross && usual.exceeded(&m, l.Exchanger.Screening.Imbalance) {
				l.Status[row] = readings.Imbalance
				continue
			}
			if !m.Cross && balanced.Sampler != l.Sampler {
				m = l.Measure(row)
			}
			if m.Cross {
				l.Status[row] = readings.Cross
			} else {
				resistance[row] = 1 / m.U
			}
		}
	})
	return l, resistance
}

// exceeded reports whether the two duties disagree by more than their instruments,
// the data's noise and a lasting bias can explain, or than a limit that is given.
func (b Balance) exceeded(m *physics.Measurement, given float64) bool {
	const instrumentSigmas, scatterSigmas, largestBias = 3, 5, 0.15
	if given > 0 {
		return math.Abs(m.Imbalance) > given
	}
	limit := max(instrumentSigmas*m.ImbalanceSigma, scatterSigmas*b.ImbalanceNoise)
	bias := max(-largestBias, min(largestBias, b.Imbalance))
	return math.Abs(m.Imbalance) > limit && math.Abs(m.Imbalance-bias) > limit
}
