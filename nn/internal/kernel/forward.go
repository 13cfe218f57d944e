package kernel

import "math"

// stackUnits is the most activations that forwardRow has room for.
const stackUnits = 64

// Weights returns how many weights, biases included, a network of these sizes has.
func Weights(sizes []int) int {
	n := 0
	for l, units := range sizes[1:] {
		n += units * (sizes[l] + 1)
	}
	return n
}

// Forward sets out to the network's output for each row of x.
func Forward(sizes []int, w, x, out []float64) {
	if len(out) == 1 && use.lanes == 1 && activationLines(sizes) <= stackUnits {
		out[0] = forwardRow(sizes, w, x)
		return
	}
	parts := countParts(len(out), len(w), maxParts)
	if parts == 1 {
		forwardRows(sizes, w, x, out)
		return
	}
	inParts(len(out), parts, func(_, from, to int) {
		forwardRows(sizes, w, x[from*sizes[0]:], out[from:to])
	})
}

// forwardRow spares a single row the cost of a block, which only vectors repay.
// It rounds exactly as the portable routines do.
func forwardRow(sizes []int, w, row []float64) float64 {
	var stack [stackUnits]float64
	in, free := row[:sizes[0]], stack[:]
	for l, units := range sizes[1:] {
		for u := range units {
			sum := 0.0
			for i, weight := range w[:len(in)] {
				sum += float64(weight * in[i])
			}
			sum += w[len(in)]
			if l < len(sizes)-2 {
				sum = math.Tanh(sum)
			}
			free[u], w = sum, w[len(in)+1:]
		}
		in, free = free[:units], free[units:]
	}
	return in[0]
}

func forwardRows(sizes []int, w, x, out []float64) {
	act := borrow(&blockPool, activationLines(sizes)*padded(min(len(out), blockRows)))
	for r := 0; r < len(out); r += blockRows {
		copy(out[r:], forwardBlock(sizes, w, x[r*sizes[0]:], act.data, min(blockRows, len(out)-r)))
	}
	blockPool.Put(act)
}

// SSE returns the sum of squared differences between y and the network's outputs.
func SSE(sizes []int, w, x, y []float64) float64 {
	sums := borrow(&sumPool, blocks(len(y)))
	defer sumPool.Put(sums)
	if parts := countParts(len(y), len(w), maxParts); parts == 1 {
		sseRows(sizes, w, x, y, sums.data)
	} else {
		inParts(len(y), parts, func(_, from, to int) {
			sseRows(sizes, w, x[from*sizes[0]:], y[from:to], sums.data[from/blockRows:])
		})
	}
	return total(sums.data)
}

// sseRows sets sse to the squared error of each block.
func sseRows(sizes []int, w, x, y, sse []float64) {
	act := borrow(&blockPool, activationLines(sizes)*padded(min(len(y), blockRows)))
	for r := 0; r < len(y); r += blockRows {
		out := forwardBlock(sizes, w, x[r*sizes[0]:], act.data, min(blockRows, len(y)-r))
		sse[r/blockRows] = residuals(out, y[r:], out)
	}
	blockPool.Put(act)
}

// residuals sets e to y − out and returns eᵀe.
func residuals(e, y, out []float64) (sse float64) {
	e, y = e[:len(out)], y[:len(out)]
	for r, v := range out {
		d := y[r] - v
		e[r] = d
		sse += float64(d * d)
	}
	return sse
}

func activationLines(sizes []int) int {
	n := len(sizes) - 1
	for _, units := range sizes {
		n += units
	}
	return n
}

// forwardBlock returns the outputs for the first rows of x. It leaves in act a
// line for each input and unit and, after every layer but the last, a line of
// ones for the biases. Lines are padded with zeros.
func forwardBlock(sizes []int, w, x, act []float64, rows int) []float64 {
	n, inputs := padded(rows), sizes[0]
	w, act = w[:Weights(sizes)], act[:activationLines(sizes)*n]
	if n > rows {
		clear(act[:(inputs+1)*n])
	}
	transpose(act, x[:rows*inputs], rows, inputs, n)
	ones := act[inputs*n:][:n]
	for r := range ones[:rows] {
		ones[r] = 1
	}
	for l, units := range sizes[1:] {
		m := sizes[l] + 1
		out := act[m*n:]
		use.dense(out, act, w, units, m, m, 1, n, n)
		if l < len(sizes)-2 {
			use.tanh(out, units*n)
			copy(out[units*n:], ones)
		}
		w, act = w[units*m:], out
	}
	return act[:rows]
}

// transpose turns each column of x into a line of n values.
func transpose(lines, x []float64, rows, cols, n int) {
	r := 0
	for ; r+4 <= rows; r += 4 {
		x0, x1, x2, x3 := x[r*cols:][:cols], x[(r+1)*cols:][:cols], x[(r+2)*cols:][:cols], x[(r+3)*cols:][:cols]
		at := r
		for i, v := range x0 {
			to := lines[at : at+4 : at+4]
			to[0], to[1], to[2], to[3] = v, x1[i], x2[i], x3[i]
			at += n
		}
	}
	for ; r < rows; r++ {
		for i, v := range x[r*cols:][:cols] {
			lines[i*n+r] = v
		}
	}
}
