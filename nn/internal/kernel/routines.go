package kernel

import "math"

//go:generate go run ./gen -out vector_amd64.s -stubs vector_amd64.go -pkg kernel

const (
	tileRows = 6
	tileCols = 4
)

// routines are the inner loops for one kind of processor. They work on lines
// of n values, where n is a multiple of their lanes, and treat every place in a line
// alike. Counts are at least 1. The vector forms check no bounds.
type routines struct {
	name  string
	lanes int
	// dense sets line u of out to Σᵢ w[u·unitStep + i·inputStep] · line i of in.
	// Its lines start stride apart; those of the others follow without a gap.
	dense func(out, in, w []float64, units, inputs, unitStep, inputStep, stride, n int)
	// scale sets count lines of out to those of in times the line by.
	scale func(out, in, by []float64, count, n int)
	// slope multiplies delta by 1 − act².
	slope func(delta, act []float64, n int)
	tanh  func(v []float64, n int)
	// gram adds to c[i·cStride + j] the dot product of line i of a and line j
	// of b, for tileRows lines of a and tiles·tileCols of b.
	gram func(c, a, b []float64, tiles, cStride, n int)
}

var portable = routines{"portable", 1, denseGo, scaleGo, slopeGo, tanhGo, gramGo}

// use holds the fastest routines that this processor can run.
var use = supported()[0]

// The conversions to float64 below forbid fusing, which a compiler could
// otherwise do in one loop and not the other.
func denseGo(out, in, w []float64, units, inputs, unitStep, inputStep, stride, n int) {
	for u := range units {
		to, r := out[u*stride:][:n], 0
		for ; r+4 <= n; r += 4 {
			var s0, s1, s2, s3 float64
			for i, at, from := 0, u*unitStep, r; i < inputs; i, at, from = i+1, at+inputStep, from+stride {
				weight, v := w[at], in[from:from+4:from+4]
				s0 += float64(weight * v[0])
				s1 += float64(weight * v[1])
				s2 += float64(weight * v[2])
				s3 += float64(weight * v[3])
			}
			to[r], to[r+1], to[r+2], to[r+3] = s0, s1, s2, s3
		}
		for ; r < n; r++ {
			sum := 0.0
			for i := range inputs {
				sum += float64(w[u*unitStep+i*inputStep] * in[i*stride+r])
			}
			to[r] = sum
		}
	}
}

func scaleGo(out, in, by []float64, count, n int) {
	for i := range count {
		to, from := out[i*n:][:n], in[i*n:][:n]
		for r, v := range by[:n] {
			to[r] = from[r] * v
		}
	}
}

func slopeGo(delta, act []float64, n int) {
	for r, a := range act[:n] {
		delta[r] *= 1 - a*a
	}
}

func tanhGo(v []float64, n int) {
	for r, x := range v[:n] {
		v[r] = math.Tanh(x)
	}
}

func gramGo(c, a, b []float64, tiles, cStride, n int) {
	for j := 0; j < tiles*tileCols; j += 2 {
		for i := 0; i < tileRows; i += 3 {
			gramCorner(c[i*cStride+j:], a[i*n:], b[j*n:], cStride, n)
		}
	}
}

// gramCorner does three lines by two: as many sums as stay in 16 registers.
func gramCorner(c, a, b []float64, cStride, n int) {
	a0, a1, a2, b0, b1 := a[:n], a[n:][:n], a[2*n:][:n], b[:n], b[n:][:n]
	var s00, s01, s10, s11, s20, s21 float64
	for r, x := range b0 {
		y := b1[r]
		s00 += a0[r] * x
		s01 += a0[r] * y
		s10 += a1[r] * x
		s11 += a1[r] * y
		s20 += a2[r] * x
		s21 += a2[r] * y
	}
	c[0] += s00
	c[1] += s01
	c[cStride] += s10
	c[cStride+1] += s11
	c[2*cStride] += s20
	c[2*cStride+1] += s21
}

func roundUp(n, multiple int) int { return (n + multiple - 1) / multiple * multiple }

// padded rounds n up to whole vectors.
func padded(n int) int { return (n + use.lanes - 1) &^ (use.lanes - 1) }
