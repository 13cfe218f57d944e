package kernel

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
)

// blockRows is how many rows of the Jacobian are held at a time.
const blockRows = 128

// Normal forms the normal equations at w. With J the derivatives of the outputs
// by the weights and e = y − output, it sets jte to Jᵀe and the upper triangle
// of the row-major jtj to JᵀJ, and returns eᵀe exactly as SSE does.
func Normal(sizes []int, w, x, y, jtj, jte []float64) (sse float64) {
	clear(jtj)
	clear(jte)
	p, n := len(w), sizes[0]
	act, delta := activations(sizes, nil), activations(sizes, nil)
	grad := make([]float64, p)
	// The block is held transposed, which makes the update dot products of long rows.
	stride := min(blockRows, len(y))
	block := make([]float64, p*stride)
	for start := 0; start < len(y); start += stride {
		rows := min(stride, len(y)-start)
		for k := range rows {
			r := start + k
			e := y[r] - forwardRow(sizes, w, x[r*n:(r+1)*n], act)
			sse += e * e
			backwardRow(sizes, w, act, delta, grad)
			floats.AddScaled(jte, e, grad)
			for i, g := range grad {
				block[i*stride+k] = g
			}
		}
		blas64.Syrk(blas.NoTrans, 1, blas64.General{Rows: p, Cols: rows, Stride: stride, Data: block},
			1, blas64.Symmetric{Uplo: blas.Upper, N: p, Stride: p, Data: jtj})
	}
	return sse
}

// backwardRow sets grad to the derivatives of the output by the weights, from
// the activations that forwardRow left. delta is scratch space laid out like
// act: the derivative of the output by each unit's weighted sum.
func backwardRow(sizes []int, w, act, delta, grad []float64) {
	clear(delta)
	layer, end := len(act)-1, len(w)
	delta[layer] = 1
	for l := len(sizes) - 1; l > 0; l-- {
		n := sizes[l-1]
		in, below := act[layer-n:layer], delta[layer-n:layer]
		end -= sizes[l] * (n + 1)
		for u, d := range delta[layer : layer+sizes[l]] {
			at := end + u*(n+1)
			for i, v := range in {
				grad[at+i] = d * v
			}
			grad[at+n] = d
			if l > 1 {
				for i, v := range in {
					below[i] += d * w[at+i] * (1 - v*v)
				}
			}
		}
		layer -= n
	}
}
