package kernel

// maxSums bounds the values that the parts' sums take together, unless there are only two.
const maxSums = 1 << 20

// Normal forms the normal equations at w. With J the derivatives of the outputs
// by the weights and e = y − output, it sets jte to Jᵀe and the upper triangle
// of the row-major jtj to JᵀJ, and returns eᵀe exactly as SSE does.
func Normal(sizes []int, w, x, y, jtj, jte []float64) (sse float64) {
	g := newProducts(sizes)
	size := g.size()
	parts := countParts(len(y), len(w)*len(w)/4, min(max(maxSums/size, 2), maxParts))
	buf := borrow(&sumPool, parts*size+blocks(len(y)))
	defer sumPool.Put(buf)
	sums, blockSSE := buf.data[:size], buf.data[parts*size:]
	if parts == 1 {
		normalRows(sizes, w, x, y, sums, blockSSE)
	} else {
		inParts(len(y), parts, func(part, from, to int) {
			normalRows(sizes, w, x[from*sizes[0]:], y[from:to], buf.data[part*size:][:size], blockSSE[from/blockRows:])
		})
	}
	for part := 1; part < parts; part++ {
		for i, v := range buf.data[part*size:][:size] {
			sums[i] += v
		}
	}
	g.unpack(sums, jtj, jte)
	return total(blockSSE)
}

// normalRows sets sums to the products over some rows, and sse to the squared
// error of each block.
func normalRows(sizes []int, w, x, y, sums, sse []float64) {
	clear(sums)
	g, lines, p := newProducts(sizes), activationLines(sizes), len(w)
	buf := borrow(&blockPool, (2*lines+g.jacobianLines()+g.scratchLines())*padded(min(len(y), blockRows)))
	for r := 0; r < len(y); r += blockRows {
		rows := min(blockRows, len(y)-r)
		n := padded(rows)
		act, delta, jac := buf.data[:lines*n], buf.data[lines*n:2*lines*n], buf.data[2*lines*n:]
		jac, scratch := jac[:g.jacobianLines()*n], jac[g.jacobianLines()*n:]

		out := forwardBlock(sizes, w, x[r*sizes[0]:], act, rows)
		sse[r/blockRows] = residuals(jac[p*n:], y[r:], out)
		clear(jac[p*n+rows:])
		backwardBlock(sizes, w, act, delta, jac, n)
		g.add(sums, jac, act, delta[g.inputs*n:], scratch, n)
		if g.paired > 0 {
			g.addPairs(sums, act, delta[g.inputs*n:], scratch, n)
		}
	}
	blockPool.Put(buf)
}

// backwardBlock sets a line of jac for each weight past the first layer to the
// derivatives of the outputs by it, from what forwardBlock left in act. delta,
// laid out like act, gets the derivatives by each unit's weighted sum.
func backwardBlock(sizes []int, w, act, delta, jac []float64, n int) {
	layer, end := len(act)-n, len(w)
	// The line of ones is zero in the padding, which thus adds nothing to any sum.
	copy(delta[layer:], act[layer-n:layer])
	for l := len(sizes) - 1; l > 1; l-- {
		units, m := sizes[l], sizes[l-1]+1
		below := layer - m*n
		end -= units * m
		for u := range units {
			use.scale(jac[(end+u*m)*n:], act[below:], delta[layer+u*n:], m, n)
		}
		use.dense(delta[below:], delta[layer:], w[end:], m-1, units, 1, m, n, n)
		use.slope(delta[below:], act[below:], (m-1)*n)
		layer = below
	}
}
