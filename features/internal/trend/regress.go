package trend

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/foulcast/foulcast/datasets/series"
)

// A Series has a value for each step. Where a step was read twice, Mean is the mean of the two and
// Noise half their difference, which is a draw of the noise that is in Mean. Noise may be nil.
type Series struct{ Mean, Noise []float64 }

// Less returns the series less a multiple of another.
func (s Series) Less(factor float64, other Series) Series {
	out := s.clone()
	out.subtract(factor, other)
	return out
}

func (s Series) clone() Series { return Series{slices.Clone(s.Mean), slices.Clone(s.Noise)} }

func (s Series) subtract(factor float64, other Series) {
	floats.AddScaled(s.Mean, -factor, other.Mean)
	if s.Noise != nil && other.Noise != nil {
		floats.AddScaled(s.Noise, -factor, other.Noise)
	}
}

// Fast whitens both parts of a series.
func (f *Filter) Fast(s Series) Series {
	if s.Noise == nil {
		return Series{f.Whiten(s.Mean), make([]float64, len(s.Mean))}
	}
	return Series{f.Whiten(s.Mean), f.Whiten(s.Noise)}
}

// A Term is a series that may explain another, with the normal prior of its factor.
type Term struct {
	Series
	Prior, Sigma float64
}

// A Fit is the result of [Filter.Regress].
type Fit struct {
	// Factors has one for each term, and Errors their standard errors.
	Factors, Errors []float64
	// Rest is what the terms leave: the slow level and the noise.
	Rest Series
	// Scatter is the robust size of the whitened rest.
	Scatter float64
}

const (
	rounds = 6
	// A step counts half where it misses by cauchyWidth scatters. The width is generous, because
	// the rare changes of operation are both what teaches and what is predicted worst.
	cauchyWidth = 4
	// A combination of terms whose fast changes are more than mostNoise noise keeps its prior.
	mostNoise = 0.5
	// Errors allow for the misses within a block of so many steps being alike.
	blockSteps = 24
)

// Regress fits y as a sum of terms plus the filter's slow level, robustly. Only fast changes teach it.
// Noise that y shares with a term, which would be fitted to itself, is taken out of the moments.
// leastScatter keeps noiseless data from outweighing the priors without bound.
func (f *Filter) Regress(y Series, terms []Term, leastScatter float64) Fit {
	r := newRegression(f, y, terms)
	shift, errors := make([]float64, len(terms)), slices.Repeat([]float64{1}, len(terms))
	misses := slices.Clone(r.y.Mean)
	// The first round has no fit to judge the misses by, and so weighs all steps alike.
	scatter := max(leastScatter, floats.Norm(misses, 2)/math.Sqrt(float64(max(1, len(misses)))))
	weights := slices.Repeat([]float64{1 / square(scatter)}, len(misses))
	for round := 0; round < rounds && len(terms) > 0 && len(misses) > 0; round++ {
		covariance, ok := r.solve(weights, shift)
		if !ok {
			break
		}
		r.setMisses(misses, shift)
		if round == rounds-1 {
			errors = r.errors(covariance, weights, misses)
		}
		scatter = max(leastScatter, f.scatter(misses, r.weighted.Mean))
		for k, miss := range misses {
			weights[k] = 1 / (square(scatter) + square(miss/cauchyWidth))
		}
	}
	fit := Fit{Rest: y.clone(), Scatter: max(leastScatter, f.scatter(misses, r.weighted.Mean))}
	for j, t := range terms {
		factor := t.Prior + t.Sigma*shift[j]
		fit.Factors = append(fit.Factors, factor)
		fit.Errors = append(fit.Errors, t.Sigma*errors[j])
		fit.Rest.subtract(factor, t.Series)
	}
	return fit
}

// scatter is 0 if no step has one before it. It overwrites room.
func (f *Filter) scatter(misses, room []float64) float64 {
	informative := room[:0]
	for k, s := range f.steps {
		if !s.afresh {
			informative = append(informative, misses[k])
		}
	}
	if len(informative) == 0 {
		return 0
	}
	return series.Spread(informative)
}

// A regression is whitened, and measures each factor from its prior in its Sigma.
type regression struct {
	y Series
	x []Series
	// weighted is room that every round uses anew.
	weighted Series
}

func newRegression(f *Filter, y Series, terms []Term) regression {
	r := regression{weighted: Series{make([]float64, len(y.Mean)), make([]float64, len(y.Mean))}}
	y = y.clone()
	for _, t := range terms {
		y.subtract(t.Prior, t.Series)
		x := f.Fast(t.Series)
		floats.Scale(t.Sigma, x.Mean)
		floats.Scale(t.Sigma, x.Noise)
		r.x = append(r.x, x)
	}
	r.y = f.Fast(y)
	return r
}

func (r regression) setMisses(misses, shift []float64) {
	copy(misses, r.y.Mean)
	for j, x := range r.x {
		floats.AddScaled(misses, -shift[j], x.Mean)
	}
}

// moments returns the weighted products of the terms and of their noise, and those with y less their noise.
func (r regression) moments(weights []float64) (whole, noise *mat.SymDense, withY *mat.VecDense) {
	n := len(r.x)
	whole, noise, withY = mat.NewSymDense(n, nil), mat.NewSymDense(n, nil), mat.NewVecDense(n, nil)
	weighted := r.weighted
	for i, x := range r.x {
		floats.MulTo(weighted.Mean, weights, x.Mean)
		floats.MulTo(weighted.Noise, weights, x.Noise)
		for j := i; j < n; j++ {
			whole.SetSym(i, j, floats.Dot(weighted.Mean, r.x[j].Mean))
			noise.SetSym(i, j, floats.Dot(weighted.Noise, r.x[j].Noise))
		}
		withY.SetVec(i, floats.Dot(weighted.Mean, r.y.Mean)-floats.Dot(weighted.Noise, r.y.Noise))
	}
	return whole, noise, withY
}

// solve sets shift to the posterior mean, and returns its covariance.
func (r regression) solve(weights, shift []float64) (covariance *mat.SymDense, ok bool) {
	normal, rhs, ok := withoutNoise(r.moments(weights))
	if !ok {
		return nil, false
	}
	for j := range shift {
		normal.SetSym(j, j, normal.At(j, j)+1)
	}
	var chol mat.Cholesky
	covariance = &mat.SymDense{}
	if !chol.Factorize(normal) || chol.InverseTo(covariance) != nil {
		return nil, false
	}
	mat.NewVecDense(len(shift), shift).MulVec(covariance, rhs)
	return covariance, true
}

// withoutNoise splits the terms into independent combinations, and keeps the real part of those that have one.
func withoutNoise(whole, noise *mat.SymDense, withY *mat.VecDense) (normal *mat.SymDense, rhs *mat.VecDense, ok bool) {
	// The ridge lets terms be alike or constant, and is negligible beside the prior.
	const ridge, relativeRidge = 1e-6, 1e-10
	n := withY.Len()
	for j := range n {
		whole.SetSym(j, j, whole.At(j, j)*(1+relativeRidge)+ridge)
	}
	var chol mat.Cholesky
	var lower, inverse mat.TriDense
	if !chol.Factorize(whole) {
		return nil, nil, false
	}
	chol.LTo(&lower)
	if inverse.InverseTri(&lower) != nil {
		return nil, nil, false
	}
	var shares, axes mat.Dense
	shares.Product(&inverse, noise, inverse.T())
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(n, shares.RawMatrix().Data), true) {
		return nil, nil, false
	}
	eigen.VectorsTo(&axes)

	var along, combination mat.VecDense
	along.MulVec(&inverse, withY)
	normal, rhs = mat.NewSymDense(n, nil), mat.NewVecDense(n, nil)
	for j, noiseShare := range eigen.Values(nil) {
		if noiseShare < mostNoise {
			combination.MulVec(&lower, axes.ColView(j))
			normal.SymRankOne(normal, 1-noiseShare, &combination)
			rhs.AddScaledVec(rhs, mat.Dot(axes.ColView(j), &along), &combination)
		}
	}
	return normal, rhs, true
}

// errors are the larger of the posterior's and those that the blocks' own pulls on the fit imply.
func (r regression) errors(covariance *mat.SymDense, weights, misses []float64) []float64 {
	n := len(r.x)
	variances, pull := make([]float64, n), mat.NewVecDense(n, nil)
	weighted := floats.MulTo(r.weighted.Mean, weights, misses)
	var moved mat.VecDense
	for from := 0; from < len(misses); from += blockSteps {
		to := min(len(misses), from+blockSteps)
		for j, x := range r.x {
			pull.SetVec(j, floats.Dot(x.Mean[from:to], weighted[from:to]))
		}
		moved.MulVec(covariance, pull)
		for j := range variances {
			variances[j] += square(moved.AtVec(j))
		}
	}
	for j, v := range variances {
		variances[j] = math.Sqrt(max(v, covariance.At(j, j)))
	}
	return variances
}
