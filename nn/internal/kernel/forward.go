package kernel

import "math"

// stackUnits is the most activations that fit in scratch space on the stack.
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
	var stack [stackUnits]float64
	act, n := activations(sizes, stack[:]), sizes[0]
	for r := range out {
		out[r] = forwardRow(sizes, w, x[r*n:(r+1)*n], act)
	}
}

// SSE returns the sum of squared differences between y and the network's outputs.
func SSE(sizes []int, w, x, y []float64) float64 {
	var stack [stackUnits]float64
	act, n := activations(sizes, stack[:]), sizes[0]
	sse := 0.0
	for r, target := range y {
		e := target - forwardRow(sizes, w, x[r*n:(r+1)*n], act)
		sse += e * e
	}
	return sse
}

// activations returns room for a value per input and unit, in buf if it fits.
func activations(sizes []int, buf []float64) []float64 {
	n := 0
	for _, units := range sizes {
		n += units
	}
	if n > len(buf) {
		return make([]float64, n)
	}
	return buf[:n]
}

// forwardRow returns the output for one row, and leaves in act the row and
// then each layer's activations.
func forwardRow(sizes []int, w, row, act []float64) float64 {
	copy(act, row)
	for l, units := range sizes[1:] {
		in := act[:sizes[l]]
		act = act[len(in):]
		for u := range units {
			sum := w[len(in)]
			for i, v := range in {
				sum += w[i] * v
			}
			w = w[len(in)+1:]
			if l < len(sizes)-2 {
				sum = math.Tanh(sum)
			}
			act[u] = sum
		}
	}
	return act[0]
}
