package leastsquares

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/foulcast/foulcast/datasets/series"
)

// A Parameter is one unknown, scaled to be of order 1.
type Parameter struct {
	Start, Low, High float64
	// Optional ones go back to Start unless the data identify them; Fixed ones never leave it.
	Optional, Fixed bool
}

// Residuals fills out with the misfit of each observation at θ. It does not apply
// the weights, but may use them for unknowns of its own.
type Residuals func(θ, weights, out []float64)

// A Problem is a fit in progress.
type Problem struct {
	// Theta is the best found so far.
	Theta []float64
	// Weights weigh each residual by its readings and its credibility.
	Weights []float64

	parameters []Parameter
	residuals  Residuals
	counts     []float64
	// roots has the square root of each weight, and columns room for the Jacobian.
	roots   []float64
	columns [][]float64
	// r has the weighted residuals at Theta, and cost their sum of squares.
	r          []float64
	cost       float64
	covariance *mat.Dense
}

const (
	// nudge is the step of a numerical derivative.
	nudge = 1e-6
	// ridge, as a share of its trace, keeps JᵀJ from being singular.
	ridge = 1e-12
)

// New sets up a problem. counts has the number of readings behind each residual.
func New(counts []float64, parameters []Parameter, residuals Residuals) *Problem {
	p := &Problem{
		Weights:    slices.Clone(counts),
		parameters: slices.Clone(parameters),
		residuals:  residuals,
		counts:     counts,
		r:          make([]float64, len(counts)),
	}
	for _, q := range parameters {
		p.Theta = append(p.Theta, q.Start)
		p.columns = append(p.columns, make([]float64, len(counts)))
	}
	for _, count := range counts {
		p.roots = append(p.roots, math.Sqrt(count))
	}
	return p
}

// Solve alternates Levenberg-Marquardt with Huber's weights, going on from Theta.
func (p *Problem) Solve() {
	const reweighings = 2
	p.descend()
	for range reweighings {
		p.reweigh()
		p.descend()
	}
	p.estimateCovariance()
}

// Failed reports whether the fit has lost its way.
func (p *Problem) Failed() bool {
	return slices.ContainsFunc(p.Theta, math.IsNaN) || math.IsNaN(p.cost)
}

// reweigh lessens the weight of residuals that lie far out.
func (p *Problem) reweigh() {
	const huberSigmas = 3
	p.residuals(p.Theta, p.Weights, p.r)
	limit := huberSigmas * series.Spread(p.r)
	for i, r := range p.r {
		p.Weights[i] = p.counts[i]
		if math.Abs(r) > limit && limit > 0 {
			p.Weights[i] *= limit / math.Abs(r)
		}
		p.roots[i] = math.Sqrt(p.Weights[i])
	}
}

// evaluate fills out with the weighted residuals and returns their sum of squares.
func (p *Problem) evaluate(θ, out []float64) float64 {
	p.residuals(θ, p.Weights, out)
	floats.Mul(out, p.roots)
	return floats.Dot(out, out)
}

// normal returns JᵀJ and Jᵀr. A fixed parameter has a row of zeros.
func (p *Problem) normal() (jtj *mat.Dense, gradient []float64) {
	n := len(p.Theta)
	jtj, gradient = mat.NewDense(n, n, nil), make([]float64, n)
	moved := slices.Clone(p.Theta)
	for j, column := range p.columns {
		if p.parameters[j].Fixed {
			continue
		}
		h := nudge * max(1, math.Abs(p.Theta[j]))
		moved[j] += h
		p.evaluate(moved, column)
		moved[j] = p.Theta[j]
		floats.Sub(column, p.r)
		floats.Scale(1/h, column)

		gradient[j] = floats.Dot(column, p.r)
		for k, other := range p.columns[:j+1] {
			if !p.parameters[k].Fixed {
				product := floats.Dot(column, other)
				jtj.Set(j, k, product)
				jtj.Set(k, j, product)
			}
		}
	}
	return jtj, gradient
}

func (p *Problem) descend() {
	const (
		mostSteps = 60
		// The descent ends when a step gains less than this share of the cost.
		leastGain = 1e-6

		firstDamping, mostDamping = 1e-3, 1e8
		stiffen, relax            = 5, 10
	)
	p.cost = p.evaluate(p.Theta, p.r)
	trial := make([]float64, len(p.r))
	damping := firstDamping
	for range mostSteps {
		jtj, gradient := p.normal()
		before := p.cost
		for ; damping < mostDamping; damping *= stiffen {
			θ := p.propose(jtj, gradient, damping)
			if cost := p.evaluate(θ, trial); cost < p.cost {
				p.Theta, p.cost = θ, cost
				p.r, trial = trial, p.r
				damping /= relax
				break
			}
		}
		if gained := before-p.cost > leastGain*before; !gained {
			return
		}
	}
}

// propose takes a damped step in the parameters that are free to move, and clips it to the bounds.
func (p *Problem) propose(jtj *mat.Dense, gradient []float64, damping float64) []float64 {
	system := mat.DenseCopyOf(jtj)
	rhs := mat.NewVecDense(len(gradient), slices.Clone(gradient))
	size := mat.Trace(jtj)
	for j, q := range p.parameters {
		system.Set(j, j, jtj.At(j, j)*(1+damping)+ridge*size)
		heldLow := p.Theta[j] <= q.Low && gradient[j] > 0
		heldHigh := p.Theta[j] >= q.High && gradient[j] < 0
		if heldLow || heldHigh {
			zeros := make([]float64, len(gradient))
			system.SetRow(j, zeros)
			system.SetCol(j, zeros)
			system.Set(j, j, size)
			rhs.SetVec(j, 0)
		}
	}
	θ := slices.Clone(p.Theta)
	var step mat.VecDense
	if step.SolveVec(system, rhs) == nil {
		for j, q := range p.parameters {
			θ[j] = max(q.Low, min(q.High, θ[j]-step.AtVec(j)))
		}
	}
	return θ
}
