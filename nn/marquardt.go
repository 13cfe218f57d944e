package nn

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/foulcast/foulcast/nn/internal/kernel"
)

const (
	marquardtEpochs = 1000
	firstDamping    = 1e-3
	minDamping      = 1e-20 // keeps μ from underflowing to a zero it could never leave
	maxDamping      = 1e10
	minGradient     = 1e-7
)

// marquardt minimises SSE + decay·Σw² by Levenberg-Marquardt (Hagan and Menhaj
// 1994). Plain LM has no decay. The sum leaves out the output bias, the last
// weight, so that the fit does not depend on where the target's zero lies.
type marquardt struct {
	net   *Network
	data  Data
	mu    float64
	decay float64

	// The normal equations at the present weights. After a step, jtj and jte
	// are stale until needed, which spares forming them when training ends.
	jtj, jte []float64
	sse      float64
	stale    bool

	factor   *kernel.Cholesky
	downhill []float64
	trial    *Network
}

func newMarquardt(net *Network, data Data) *marquardt {
	p := len(net.Weights)
	m := &marquardt{
		net: net, data: data, mu: firstDamping, stale: true,
		jtj: make([]float64, p*p), jte: make([]float64, p),
		factor: kernel.NewCholesky(p), downhill: make([]float64, p),
		trial: &Network{Sizes: net.Sizes, Weights: make([]float64, p)},
	}
	m.linearise()
	return m
}

func (m *marquardt) linearise() {
	if m.stale {
		m.sse = kernel.Normal(m.net.Sizes, m.net.Weights, m.data.X, m.data.Y, m.jtj, m.jte)
		m.stale = false
	}
}

func (m *marquardt) fit() fit { return fit{mse: m.sse / float64(len(m.data.Y))} }

func (m *marquardt) objective() float64 { return m.sse + m.decay*squaredWeights(m.net) }

func (m *marquardt) step() (Stop, error) {
	m.linearise()
	w, p := m.net.Weights, len(m.net.Weights)
	copy(m.downhill, m.jte)
	floats.AddScaled(m.downhill[:p-1], -m.decay, w[:p-1])
	if 2*math.Sqrt(floats.Dot(m.downhill, m.downhill)) < minGradient {
		return StopGradient, nil
	}
	before := m.objective()
	for ; m.mu <= maxDamping; m.mu *= 10 {
		if !m.cholesky(m.mu) {
			continue
		}
		next := m.trial.Weights
		copy(next, m.downhill)
		m.factor.Solve(next)
		floats.Add(next, w)
		if sse := m.data.sse(m.trial); sse+m.decay*squaredWeights(m.trial) < before {
			copy(w, next)
			m.mu = max(m.mu/10, minDamping)
			m.sse, m.stale = sse, true
			return "", nil
		}
	}
	return StopDamping, nil
}

// cholesky factors JᵀJ, with the decay and mu on its diagonal, as UᵀU.
// The factor lasts until the next call.
func (m *marquardt) cholesky(mu float64) bool {
	return m.factor.Factor(m.jtj, m.decay+mu, mu)
}

// squaredWeights returns Σw² over all weights but the output bias.
func squaredWeights(net *Network) float64 {
	w := net.Weights[:len(net.Weights)-1]
	return floats.Dot(w, w)
}
