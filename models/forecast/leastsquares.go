package forecast

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/foulcast/foulcast/datasets/series"
)

// A parameter is one unknown of an equation, scaled to be of order 1.
type parameter struct {
	start, low, high float64
	// optional ones go back to start unless the data identify them; fixed ones never leave it.
	optional, fixed bool
}

// A problem is robust least squares within bounds, which gonum's optimisers do not offer.
type problem struct {
	parameters []parameter
	residuals  func(θ, weights, out []float64)
	// counts weigh each residual by its readings, and weights also by its credibility.
	counts, weights []float64

	theta, r   []float64
	cost       float64
	covariance *mat.Dense
}

func newProblem(counts []float64, parameters []parameter, residuals func(θ, weights, out []float64)) *problem {
	p := &problem{parameters: parameters, residuals: residuals, counts: counts, weights: slices.Clone(counts), r: make([]float64, len(counts))}
	for _, q := range parameters {
		p.theta = append(p.theta, q.start)
	}
	return p
}

// evaluate fills out with the weighted residuals and returns their sum of squares.
func (p *problem) evaluate(θ, out []float64) float64 {
	p.residuals(θ, p.weights, out)
	for i, w := range p.weights {
		out[i] *= math.Sqrt(w)
	}
	return floats.Dot(out, out)
}

// normal returns JᵀJ and Jᵀr. A fixed parameter has a row of zeros.
func (p *problem) normal() (*mat.Dense, []float64) {
	n := len(p.theta)
	columns := make([][]float64, n)
	for j, q := range p.parameters {
		if columns[j] = make([]float64, len(p.r)); q.fixed {
			continue
		}
		moved, h := slices.Clone(p.theta), 1e-6*max(1, math.Abs(p.theta[j]))
		moved[j] += h
		p.evaluate(moved, columns[j])
		floats.Sub(columns[j], p.r)
		floats.Scale(1/h, columns[j])
	}
	jtj, gradient := mat.NewDense(n, n, nil), make([]float64, n)
	for j := range n {
		gradient[j] = floats.Dot(columns[j], p.r)
		for k := range n {
			jtj.Set(j, k, floats.Dot(columns[j], columns[k]))
		}
	}
	return jtj, gradient
}

// solve alternates Levenberg-Marquardt with Huber's weights.
func (p *problem) solve() {
	const rounds, huber = 3, 3
	for round := range rounds {
		if round > 0 {
			p.residuals(p.theta, p.weights, p.r)
			limit := huber * series.Spread(p.r)
			for i, r := range p.r {
				if p.weights[i] = p.counts[i]; math.Abs(r) > limit && limit > 0 {
					p.weights[i] *= limit / math.Abs(r)
				}
			}
		}
		p.descend()
	}
	p.estimateCovariance()
}

func (p *problem) descend() {
	const mostSteps, enough = 60, 1e-6
	p.cost = p.evaluate(p.theta, p.r)
	trial, damping := make([]float64, len(p.r)), 1e-3
	for range mostSteps {
		jtj, gradient := p.normal()
		before := p.cost
		for ; damping < 1e8; damping *= 5 {
			θ := p.propose(jtj, gradient, damping)
			if cost := p.evaluate(θ, trial); cost < p.cost {
				p.theta, p.cost, p.r, trial, damping = θ, cost, trial, p.r, damping/10
				break
			}
		}
		if !(before-p.cost > enough*before) {
			return
		}
	}
}

// propose takes a damped step in the parameters that are free to move, and clips it to the bounds.
func (p *problem) propose(jtj *mat.Dense, gradient []float64, damping float64) []float64 {
	system, rhs := mat.DenseCopyOf(jtj), mat.NewVecDense(len(gradient), slices.Clone(gradient))
	size := mat.Trace(jtj)
	for j, q := range p.parameters {
		system.Set(j, j, jtj.At(j, j)*(1+damping)+1e-12*size)
		if p.theta[j] <= q.low && gradient[j] > 0 || p.theta[j] >= q.high && gradient[j] < 0 {
			zeros := make([]float64, len(gradient))
			system.SetRow(j, zeros)
			system.SetCol(j, zeros)
			system.Set(j, j, size)
			rhs.SetVec(j, 0)
		}
	}
	θ := slices.Clone(p.theta)
	var step mat.VecDense
	if step.SolveVec(system, rhs) == nil {
		for j, q := range p.parameters {
			θ[j] = max(q.low, min(q.high, θ[j]-step.AtVec(j)))
		}
	}
	return θ
}

// estimateCovariance allows for the residuals of a slow process being far from independent.
func (p *problem) estimateCovariance() {
	n, alike := len(p.r), 1.0
	for lag := 1; lag < n/2; lag++ {
		correlation := floats.Dot(p.r[lag:], p.r[:n-lag]) / p.cost
		if !(correlation > 0) {
			break
		}
		alike += 2 * correlation
	}
	jtj, _ := p.normal()
	ridge := 1e-12*mat.Trace(jtj) + math.SmallestNonzeroFloat32
	for j := range p.theta {
		jtj.Set(j, j, jtj.At(j, j)+ridge)
	}
	p.covariance = &mat.Dense{}
	_ = p.covariance.Inverse(jtj) // Ill conditioning shows as large variances, which is the message.
	p.covariance.Scale(alike*p.cost/float64(max(1, n-len(p.theta))), p.covariance)
}

func (p *problem) atBound(j int) bool {
	return p.theta[j] <= p.parameters[j].low || p.theta[j] >= p.parameters[j].high
}

// identifiedBelow is the relative uncertainty at which a value is two sigmas from zero.
const identifiedBelow = 0.5

// leastSure returns the optional parameter that is furthest from being identified, or -1.
func (p *problem) leastSure() int {
	worst, doubt := -1, identifiedBelow
	for j, q := range p.parameters {
		relative := math.Sqrt(p.covariance.At(j, j)) / math.Abs(p.theta[j])
		if p.atBound(j) || math.IsNaN(relative) {
			relative = math.Inf(1)
		}
		if q.optional && !q.fixed && relative > doubt {
			worst, doubt = j, relative
		}
	}
	return worst
}

func (p *problem) assume(j int) {
	p.parameters[j].fixed, p.theta[j] = true, p.parameters[j].start
}

// uncertainty propagates the covariance to a function of θ, and gives its [Constant] status.
func (p *problem) uncertainty(of func(θ []float64) float64) (sigma float64, status string) {
	value, slopes := of(p.theta), mat.NewVecDense(len(p.theta), nil)
	free, bounded := false, false
	for j, q := range p.parameters {
		moved := slices.Clone(p.theta)
		moved[j] += 1e-6
		if slope := (of(moved) - value) / 1e-6; slope != 0 && !q.fixed {
			slopes.SetVec(j, slope)
			free, bounded = true, bounded || p.atBound(j)
		}
	}
	switch sigma = math.Sqrt(mat.Inner(slopes, p.covariance, slopes)); {
	case !free:
		return 0, "assumed"
	case math.IsNaN(sigma) || math.IsInf(sigma, 0) || bounded:
		return 0, "unidentified"
	case sigma > identifiedBelow*math.Abs(value):
		return sigma, "unidentified"
	}
	return sigma, "fitted"
}
