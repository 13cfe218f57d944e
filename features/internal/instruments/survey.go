package instruments

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/physics"
	"github.com/foulcast/foulcast/features/internal/readings"
)

const (
	// A fault matters if it moves the balance by leastImbalance, and by wanderSigmas of the plant's own wander.
	leastImbalance = 0.025
	wanderSigmas   = 8
	// A fault lasts at least shortest steps, and so does the sound period that it is measured from.
	shortest = 8
	// A shorter history cannot show what its balance usually does.
	fewestSteps = 5 * shortest
	// leastNoise keeps noiseless readings from making every rounding a fault.
	leastNoise = 0.001
)

// A survey is the heat balance of a history, step by step.
type survey struct {
	// witnesses are those of other units, if it is one of a train.
	witnesses []Witness

	e *description.Exchanger
	// Each step's Value is its imbalance.
	steps []readings.Step
	// noise is that of a step, raised to allow for wander. matters is the least imbalance that is a fault.
	noise, matters float64
}

// stepsOf returns the steps that have two duties.
func stepsOf(l readings.Log) []readings.Step {
	// So many readings give the steps of any history to well within its wander.
	const mostReadings = 200_000
	if stride := l.Len()/mostReadings | 1; stride > 1 {
		l = l.Clone()
		for row := range l.Status {
			if row%stride != 0 {
				l.Flag(row, readings.Spike)
			}
		}
	}
	steps := l.Steps(l.Channels[0].Values, nil, l.StepWidth())
	for k := range steps {
		steps[k].Value = imbalance(l.Exchanger, steps[k].Point)
	}
	return withoutStrays(slices.DeleteFunc(steps, func(s readings.Step) bool { return !finite(s.Value) }))
}

// withoutStrays leaves out a step that is like neither those before it nor those after:
// an excursion too short to be a fault, or the step in which an instrument jumped. It spends the steps.
func withoutStrays(steps []readings.Step) (kept []readings.Step) {
	const reach, straySigmas = 2 * (shortest - 1), 4
	values := readings.Values(steps)
	limit := straySigmas * max(leastNoise, readings.StepNoise(values))
	near := func(v float64, others []float64) bool { return math.Abs(v-series.Median(others)) <= limit }
	kept = steps[:0]
	for k, v := range values {
		before, after := values[max(0, k-reach):k], values[k+1:min(len(values), k+1+reach)]
		if near(v, before) || near(v, after) {
			kept = append(kept, steps[k])
		}
	}
	return kept
}

func (s *survey) time(k int) int64 { return s.steps[k].Time.UnixMilli() }

// blockMeans averages values in whole blocks.
func blockMeans(values []float64, size int) (means []float64) {
	for block := range slices.Chunk(values, size) {
		if len(block) == size {
			means = append(means, stat.Mean(block, nil))
		}
	}
	return means
}

// changes reports whether the balance has a lasting change that operation does not explain.
func (s *survey) changes() bool {
	// The usual terms take up a part of any fault, or stretch beyond mostStrain to take it all.
	const share, mostStrain = 0.8, 25
	a := s.fit(nil, nil)
	means := append(blockMeans(a.misses, 2*shortest), stat.Mean(a.misses[len(a.misses)-shortest:], nil))
	return a.strain > mostStrain || slices.Max(means)-slices.Min(means) > share*s.matters
}

// allowForWander measures how the balance strays over weeks. Second differences do not see a drift, and their
// median does not see a few jumps. A thermometer's error moves the balance with operation, which is no wander,
// so the instrument that leaves the least decides.
func (s *survey) allowForWander() {
	const longestLag, lagsInHistory = 7, 24
	lag := max(1, min(longestLag, len(s.steps)/shortest/lagsInHistory))
	wander, zeros := math.Inf(1), make([]float64, len(s.steps))
	for _, leverages := range s.leverages(account{usual: zeros, misses: zeros}) {
		sizes := readings.Values(s.steps)
		for k := range sizes {
			sizes[k] /= leverages[k]
		}
		means, scales := blockMeans(sizes, shortest), blockMeans(leverages, shortest)
		var bends []float64
		for k := lag; k+lag < len(means); k++ {
			bends = append(bends, scales[k]*(means[k-lag]-2*means[k]+means[k+lag])/math.Sqrt(6))
		}
		wander = min(wander, series.Spread(bends))
	}
	slow := max(0, square(wander)-square(s.noise)/shortest)
	s.matters = max(leastImbalance, wanderSigmas*math.Sqrt(slow))
	s.noise = math.Sqrt(square(s.noise) + slow*float64(lag*shortest))
}

// leverages is indexed by instrument and step. They are taken at what an account lays to faults, free of noise.
func (s *survey) leverages(a account) (leverages [len(all)][]float64) {
	for i, in := range all {
		leverages[i] = make([]float64, len(s.steps))
		for k := range s.steps {
			leverages[i][k] = in.leverage(s.e, s.steps[k].Point, s.steps[k].Value-a.usual[k]-a.misses[k])
		}
	}
	return leverages
}

// usualTerms are the ways in which a sound plant's balance follows its operation, each scaled to its likely size.
func (s *survey) usualTerms() [][]float64 {
	const (
		// A constant bias may be large: a wrong cp or density gives one.
		bias = 0.1
		// A pair of thermometers disagrees by offset kelvin, and the slope of cp is wrong by cpPerKelvin.
		offset, cpPerKelvin = 1.0, 0.001
	)
	terms := [][]float64{slices.Repeat([]float64{bias}, len(s.steps))}
	add := func(value func(step *readings.Step) float64) {
		term := make([]float64, len(s.steps))
		for k := range term {
			term[k] = value(&s.steps[k])
		}
		mean := stat.Mean(term, nil)
		for k := range term {
			term[k] -= mean
		}
		terms = append(terms, term)
	}
	for i := range description.StreamNames {
		add(func(step *readings.Step) float64 {
			// The changes are reconciled first, or together they could rebuild any imbalance.
			return offset / physics.Change(&step.Point, i) / math.Exp(physics.Direction[i]*step.Value/2)
		})
		add(func(step *readings.Step) float64 { return cpPerKelvin * physics.StreamOf(&step.Point, i).Inlet })
	}
	return terms
}

// remove takes an error out of the steps.
func (s *survey) remove(e Error) {
	in, _ := e.instrument()
	s.steps = slices.Clone(s.steps)
	for k := range s.steps {
		step := &s.steps[k]
		step.Point = in.without(step.Point, e.at(s.time(k)))
		step.Value = imbalance(s.e, step.Point)
	}
	s.steps = slices.DeleteFunc(s.steps, func(step readings.Step) bool { return !finite(step.Value) })
}
