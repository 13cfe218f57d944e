package thermal

import "math"

// Headers solves an exchanger whose tube passes differ, as they do once fouled.
// ntu holds each pass's UA over the tube stream's capacity rate, shell after
// shell in the order that the tube stream takes them, and r is that capacity rate
// over the shell stream's. The result is (t − tube inlet)/(shell inlet − tube inlet)
// after each pass, so its last value is the tube side's effectiveness.
//
// The first of several passes runs against the shell stream. The result is nil
// unless ntu has a value for each pass. Unlike the rest of the package, it allocates.
func (a Arrangement) Headers(ntu []float64, r float64) []float64 {
	shells, passes := max(1, a.Shells), max(1, a.TubePasses)
	if len(ntu) != shells*passes {
		return nil
	}
	headers := make([]float64, len(ntu))
	cocurrent := passes == 1 && a.Cocurrent
	// beyond[k] is the effectiveness of the shells after shell k, together.
	beyond := make([]float64, shells)
	for k := shells - 1; k >= 0; k-- {
		n, h := ntu[k*passes:][:passes], headers[k*passes:][:passes]
		switch {
		case cocurrent:
			_, h[0] = roetzelSpang(0, n[0], r)
		case passes == 1:
			_, h[0] = roetzelSpang(n[0], 0, r)
		case passes == 2:
			h[0], h[1] = roetzelSpang(n[0], n[1], r)
		default:
			manyPasses(h, n, r)
		}
		if p := h[passes-1]; k > 0 {
			beyond[k-1] = 1 - (1-beyond[k])*(1-p)/(1-p*r*beyond[k])
		}
	}
	tube := 0.0
	for k := range shells {
		h := headers[k*passes:][:passes]
		span := (1 - tube) * (1 - r*beyond[k]) / (1 - h[passes-1]*r*beyond[k])
		if cocurrent {
			span = 1 - r*tube - tube
		}
		for i := range h {
			h[i] = tube + h[i]*span
		}
		tube = h[passes-1]
	}
	return headers
}

// roetzelSpang solves a counter-current pass followed by a co-current one
// (Roetzel and Spang, Chem. Eng. Res. Des. 67, 1989). With N the total NTU and ν the co-current share:
//
//	m1, m2 = N/2·(±√((R + 2ν − 1)² + 4ν(1 − ν)) − (R + 2ν − 1))
//	1/ε    = ν + R + (m1·e^m1 − m2·e^m2) / (N·(e^m1 − e^m2))
//	header = 1 − ε·(m1 − m2) / (N·(e^m1 − e^m2))
//
// Both fractions are divided through by e^m1, so that nothing overflows.
func roetzelSpang(counter, parallel, r float64) (header, effectiveness float64) {
	n := counter + parallel
	if n == 0 {
		return 0, 0
	}
	nu := parallel / n
	b := r + 2*nu - 1
	gap := n * math.Sqrt(b*b+4*nu*(1-nu))
	m1, g := (gap-n*b)/2, 1.0
	if gap != 0 {
		g = gap / -math.Expm1(-gap)
	}
	effectiveness = 1 / (nu + r + (g+m1-gap)/n)
	return 1 - effectiveness*g*math.Exp(-m1)/n, effectiveness
}

// manyPasses fills in the headers of one shell. It finds how a thin slice's
// outlets depend on its inlets, and doubles the slice until it is the shell. All
// those weights lie between 0 and 1, whereas marching from one end grows as e^NTU.
func manyPasses(headers, ntu []float64, r float64) {
	// Stream 0 is the shell's and stream i is pass i, so even streams run one way and odd ones the other.
	m, total := len(ntu)+1, 0.0
	for _, n := range ntu {
		total += n
	}
	_, size := math.Frexp(total * (1 + r))
	doublings := max(0, size+10)
	s := thinSlice(ntu, r, math.Ldexp(1, -doublings))
	a, y, next := make(square, m*m), make(square, m*m), make(square, m*m)
	for range doublings {
		// With s split into what carries on (T) and what turns back (B), two slices are B + T·(I − B)⁻¹·T.
		for i := range m {
			for j := range m {
				if k := i*m + j; (i+j)%2 == 0 {
					a[k], y[k], next[k] = 0, s[k], 0
				} else {
					a[k], y[k], next[k] = -s[k], 0, s[k]
				}
			}
			a[i*m+i] = 1
		}
		a.solve(y, m)
		for i := range m {
			for k := i % 2; k < m; k += 2 {
				addTo(next.row(i, m), s[i*m+k], y.row(k, m))
			}
			// Each row sums to 1, and the rounding in that would double with the slice.
			sum := 0.0
			for _, v := range next.row(i, m) {
				sum += v
			}
			next[i*m+i] += 1 - sum
		}
		s, next = next, s
	}
	// The shell stream enters at 1, the first pass at 0, and each later pass as the one before left.
	clear(a)
	for i := range m {
		a[i*m+i] = 1
		addTo(a.row(i, m)[1:m-1], -1, s.row(i, m)[2:])
	}
	a.solve(s, m)
	for i := range headers {
		headers[i] = s[(i+1)*m]
	}
}

// thinSlice returns the weights of inlets in outlets over a share of the length,
// in which each pass sees the mean of the shell stream's two temperatures.
func thinSlice(ntu []float64, r, share float64) square {
	m := len(ntu) + 1
	s, gain, mean, sum := make(square, m*m), make([]float64, m), make([]float64, m), 0.0
	for i, n := range ntu {
		gain[i+1] = -math.Expm1(-n * share)
		sum += gain[i+1]
	}
	mean[0] = 1 / (1 + r*sum/2)
	addTo(mean, mean[0]*r/2, gain)
	addTo(s.row(0, m), 2, mean)
	s[0]--
	for i := 1; i < m; i++ {
		addTo(s.row(i, m), gain[i], mean)
		s[i*m+i] += 1 - gain[i]
	}
	return s
}

// A square is a small matrix, row after row.
type square []float64

func (a square) row(i, m int) []float64 { return a[i*m : (i+1)*m] }

// solve replaces b with a⁻¹·b and spoils a, which is diagonally dominant and so needs no pivoting.
func (a square) solve(b square, m int) {
	for k := range m {
		pivotA, pivotB, scale := a.row(k, m), b.row(k, m), 1/a[k*m+k]
		for j := range m {
			pivotA[j] *= scale
			pivotB[j] *= scale
		}
		for i := range m {
			if f := a[i*m+k]; i != k && f != 0 {
				addTo(a.row(i, m), -f, pivotA)
				addTo(b.row(i, m), -f, pivotB)
			}
		}
	}
}

func addTo(to []float64, factor float64, from []float64) {
	for i, v := range from {
		to[i] += factor * v
	}
}
