package nn

import "math"

const (
	// The first decay is this share of the target's variance: what the evidence
	// would give for weights of order one and that share of noise. It errs low,
	// because a unit that decay has silenced does not come back.
	firstNoiseShare = 1e-3
	// The evidence formulas hold only near a minimum. Far from one they take
	// misfit for noise and can shrink every weight to zero, for good. So the
	// decay is held for some epochs, and then moves by a bounded factor.
	warmUpEpochs  = 5
	maxDecayRatio = 1.5
	minDecay      = 1e-12
	maxDecay      = 1e10
	minSpareRows  = 1e-6 // keeps N − γ from zero

	// Training has converged when, over a window of epochs, the objective has
	// fallen and the decay has moved by less than these fractions.
	settleEpochs    = 10
	settleObjective = 1e-3
	settleDecay     = 0.05
)

// bayes minimises β·SSE + α·Σw², and after each step re-estimates
//
//	α = γ/(2·Σw²)   β = (N − γ)²/(2·N·SSE)
//
// from the effective number of weights γ (Foresee and Hagan 1997). Only the
// ratio α/β moves the minimum, so that is what is kept, as the decay.
//
// The paper has β = (N − γ)/(2·SSE). With fewer rows than weights that can run
// away to γ = N and fit the noise exactly. The extra factor (N − γ)/N takes the
// noise from generalised cross-validation instead, and tends to 1 with many rows.
type bayes struct {
	*marquardt
	effective float64
	history   []bayesEpoch
}

type bayesEpoch struct {
	gain  float64 // relative fall of the objective
	decay float64
}

func newBayes(net *Network, data Data) *bayes {
	b := &bayes{marquardt: newMarquardt(net, data)}
	b.decay = max(firstNoiseShare*variance(data.Y), minDecay)
	b.countEffective()
	return b
}

func (b *bayes) fit() fit {
	f := b.marquardt.fit()
	f.effective = b.effective
	return f
}

func (b *bayes) step() (Stop, error) {
	if b.settled() {
		return StopConverged, nil
	}
	before := b.objective()
	stop, err := b.marquardt.step()
	if err != nil {
		return "", err
	}
	if stop != "" {
		// The weights are at a minimum for this decay, but the decay may still move.
		if math.Abs(b.nextDecay()/b.decay-1) < settleDecay/settleEpochs || b.effective < 1.001 {
			return StopConverged, nil
		}
		b.mu = firstDamping
	}
	b.history = append(b.history, bayesEpoch{gain: 1 - b.objective()/before, decay: b.decay})
	b.countEffective()
	if len(b.history) >= warmUpEpochs {
		b.decay = b.nextDecay()
	}
	return "", nil
}

// countEffective sets γ = P − decay·tr (JᵀJ + decay·I)⁻¹. The output bias has
// no decay, so it is left out of the trace and counts as one.
func (b *bayes) countEffective() {
	b.linearise()
	if !b.cholesky(0) {
		// The decay is lost in the rounding of JᵀJ; the last count stands.
		return
	}
	if gamma := float64(len(b.jte)) - b.decay*b.factor.InverseTrace(); !notFinite(gamma) {
		b.effective = min(max(gamma, 1), float64(len(b.data.Y)))
	}
}

func (b *bayes) nextDecay() float64 {
	rows := float64(len(b.data.Y))
	spare := max(rows-b.effective, minSpareRows)
	noise := b.sse * rows / (spare * spare)
	decay := noise * (b.effective - 1) / squaredWeights(b.net)
	if math.IsNaN(decay) {
		return b.decay
	}
	// Going half-way, on a log scale, keeps decay and weights from chasing each other.
	decay = math.Sqrt(decay * b.decay)
	return min(max(decay, b.decay/maxDecayRatio, minDecay), b.decay*maxDecayRatio, maxDecay)
}

func (b *bayes) settled() bool {
	if len(b.history) < warmUpEpochs+settleEpochs {
		return false
	}
	gain := 0.0
	for _, e := range b.history[len(b.history)-settleEpochs:] {
		if math.Abs(e.decay/b.decay-1) > settleDecay {
			return false
		}
		gain += e.gain
	}
	return gain < settleObjective
}

// variance sums in order: the vectorised sum under stat.Variance rounds
// differently with the slice's alignment, which would spoil repeatability.
func variance(y []float64) float64 {
	var mean, squares float64
	for i, v := range y {
		d := v - mean
		mean += d / float64(i+1)
		squares += d * (v - mean)
	}
	return squares / float64(len(y))
}
