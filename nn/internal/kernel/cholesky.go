package kernel

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
)

const (
	// Above maxUnblocked weights the factor outgrows the cache, and LAPACK's blocks win.
	maxUnblocked = 2000
	inverseCols  = 32 // columns of the inverse found at a time
)

// Cholesky factors damped normal equations as UᵀU. Unlike the rest of the
// package, one value serves one goroutine.
type Cholesky struct {
	u       blas64.Triangular
	scratch []float64
}

// NewCholesky makes room for p weights.
func NewCholesky(p int) *Cholesky {
	stride := roundUp(p, 8) | 8 // an odd number of cache lines
	return &Cholesky{
		u: blas64.Triangular{
			Uplo: blas.Upper, Diag: blas.NonUnit, N: p, Stride: stride, Data: aligned(p * stride),
		},
		scratch: aligned(p * inverseCols),
	}
}

// Factor factors the upper triangle of jtj, with last added to the final entry
// of its diagonal and shift to the others. It reports whether that matrix is
// positive definite, without which the other methods mean nothing.
func (c *Cholesky) Factor(jtj []float64, shift, last float64) bool {
	p, stride, u := c.u.N, c.u.Stride, c.u.Data
	for j := range p {
		copy(u[j*stride+j:], jtj[j*p+j:(j+1)*p])
		if j == p-1 {
			shift = last
		}
		u[j*stride+j] += shift
	}
	if p > maxUnblocked {
		_, ok := lapack64.Potrf(blas64.Symmetric{Uplo: blas.Upper, N: p, Stride: stride, Data: u})
		return ok
	}
	above := c.scratch[:padded(p)]
	clear(above)
	for j := range p {
		if j > 0 {
			from := j &^ (use.lanes - 1)
			use.dense(above[from:], u[from:], u[j:], 1, j, 0, stride, stride, len(above)-from)
		}
		row, known := u[j*stride+j:j*stride+p], above[j:p]
		pivot := row[0] - known[0]
		if pivot <= 0 || math.IsNaN(pivot) {
			return false
		}
		root := math.Sqrt(pivot)
		inverse := 1 / root
		for i, v := range known {
			row[i] = (row[i] - v) * inverse
		}
		row[0] = root
	}
	return true
}

// Solve replaces b by (UᵀU)⁻¹b.
func (c *Cholesky) Solve(b []float64) {
	v := blas64.Vector{N: c.u.N, Inc: 1, Data: b}
	blas64.Trsv(blas.Trans, c.u, v)
	blas64.Trsv(blas.NoTrans, c.u, v)
}

// InverseTrace returns the sum of the diagonal of (UᵀU)⁻¹ without its final
// entry, which is the sum of squares of U⁻¹ without its final row.
func (c *Cholesky) InverseTrace() float64 {
	const n = inverseCols
	p, v, trace := c.u.N, c.scratch, 0.0
	for end := p; end > 0; end -= n {
		for i := end - 1; i >= 0; i-- {
			u, row := c.u.Data[i*c.u.Stride+i:], v[i*n:][:n]
			if i == end-1 {
				clear(row)
			} else {
				use.dense(row, v[(i+1)*n:], u[1:], 1, end-1-i, 0, 1, n, n)
			}
			if diagonal := i - (end - n); diagonal >= 0 {
				row[diagonal]--
			}
			floats.Scale(-1/u[0], row)
		}
		solved := v[:min(end, p-1)*n]
		trace += floats.Dot(solved, solved)
	}
	return trace
}
