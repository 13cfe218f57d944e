package kernel

const (
	maxPairedInputs = 24 // beyond this, the pairs of inputs outgrow the cache
	minPaired       = 40 // with fewer weights, forming pairs costs what it saves
	pairGroup       = 16 * tileCols
	// panelLines is how many lines of the Jacobian stay in cache while the rest pass by.
	panelLines = 32 * tileCols
)

// products lays out the sums over rows that make up [J e]ᵀ[J e].
//
// In the first layer the derivative by a weight is δᵤxᵢ, so an entry of JᵀJ is
// Σ δᵤδᵥ·xᵢxⱼ, which stays the same when i and j alone are swapped. Summing
// pairs of inputs against pairs of units therefore nearly halves the work.
// The sums are a matrix of the remaining columns, and then one of the pairs.
type products struct {
	weights       int
	inputs, units int // of the first layer, with the bias as an input
	paired        int // leading columns that come from pairs: all of the first layer's, or none

	rows, cols         int // of the first matrix, in whole tiles
	pairRows, pairCols int // of the second
}

func newProducts(sizes []int) products {
	g := products{weights: Weights(sizes), inputs: sizes[0] + 1, units: sizes[1]}
	if g.inputs <= maxPairedInputs && min(g.inputs, g.units) >= 4 && g.inputs*g.units >= minPaired {
		g.paired = g.inputs * g.units
		g.pairRows, g.pairCols = roundUp(pairs(g.inputs), tileRows), roundUp(pairs(g.units), tileCols)
	}
	g.rows, g.cols = roundUp(g.weights+1, tileRows), roundUp(g.weights+1-g.paired, tileCols)
	return g
}

func pairs(n int) int { return n * (n + 1) / 2 }

// pairIndex numbers the unordered pairs (0,0), (1,0), (1,1), (2,0) and so on.
func pairIndex(i, j int) int { return pairs(max(i, j)) + min(i, j) }

func (g *products) size() int { return g.rows*g.cols + g.pairRows*g.pairCols }

func (g *products) jacobianLines() int { return max(g.rows, g.paired+g.cols) }

func (g *products) scratchLines() int { return tileRows + min(g.pairCols, pairGroup) }

// add adds a block's products, on and above the diagonal, to the first matrix.
// It forms the first layer's lines of jac from its inputs x and deltas. Those
// needed only once go to scratch, a tile at a time, which stays in cache.
func (g *products) add(sums, jac, x, delta, scratch []float64, n int) {
	passing := g.paired / tileRows * tileRows
	g.firstLines(jac[passing*n:g.inputs*g.units*n], x, delta, passing, n)
	for panel := 0; panel < g.cols; panel += panelLines {
		end := min(panel+panelLines, g.cols)
		for i := 0; i < min(g.rows, g.paired+end); i += tileRows {
			j := max(panel, (i-g.paired)/tileCols*tileCols)
			a := jac[i*n:]
			if i < passing {
				a = scratch[:tileRows*n]
				g.firstLines(a, x, delta, i, n)
			}
			use.gram(sums[i*g.cols+j:], a, jac[(g.paired+j)*n:], (end-j)/tileCols, g.cols, n)
		}
	}
}

// firstLines fills out with the derivatives by the first layer's weights, from number first on.
func (g *products) firstLines(out, x, delta []float64, first, n int) {
	for u, i, left := first/g.inputs, first%g.inputs, len(out)/n; left > 0; u, i = u+1, 0 {
		count := min(g.inputs-i, left)
		use.scale(out, x[i*n:], delta[u*n:], count, n)
		out, left = out[count*n:], left-count
	}
}

// addPairs adds to the second matrix, from the first layer's inputs and deltas.
func (g *products) addPairs(sums, x, delta, scratch []float64, n int) {
	sums = sums[g.rows*g.cols:]
	xx, dd := scratch[:tileRows*n], scratch[tileRows*n:]
	for j := 0; j < g.pairCols; j += pairGroup {
		count := min(pairGroup, g.pairCols-j)
		pairLines(dd[:count*n], delta, g.units, j, n)
		for i := 0; i < g.pairRows; i += tileRows {
			pairLines(xx, x, g.inputs, i, n)
			use.gram(sums[i*g.pairCols+j:], xx, dd, count/tileCols, g.pairCols, n)
		}
	}
}

// pairLines fills out with the products of pairs of lines of in, from pair
// number first on, and with zeros once they run out.
func pairLines(out, in []float64, lines, first, n int) {
	for i, left := 0, len(out)/n; i < lines && left > 0; i++ {
		j := max(first-pairs(i), 0)
		if count := min(i+1-j, left); count > 0 {
			use.scale(out, in[j*n:], in[i*n:], count, n)
			out, left = out[count*n:], left-count
		}
	}
	clear(out)
}

func (g *products) unpack(sums, jtj, jte []float64) {
	p := g.weights
	for i := range p {
		row, j := sums[i*g.cols:], max(i, g.paired)
		copy(jtj[i*p+j:(i+1)*p], row[j-g.paired:])
		jte[i] = row[p-g.paired]
	}
	sums = sums[g.rows*g.cols:]
	var offsets [maxPairedInputs]int
	for at := range g.paired {
		u, i := at/g.inputs, at%g.inputs
		for j := range g.inputs {
			offsets[j] = pairIndex(i, j) * g.pairCols
		}
		for v := u; v < g.units; v++ {
			to, from := jtj[at*p+v*g.inputs:][:g.inputs], sums[pairIndex(u, v):]
			for j := range to {
				to[j] = from[offsets[j]]
			}
		}
	}
}
