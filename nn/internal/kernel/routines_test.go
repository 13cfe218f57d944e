package kernel

import (
	"math"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/mat"
)

func onEachPath(t *testing.T, test func(t *testing.T)) {
	defer func(r routines) { use = r }(use)
	for _, use = range supported() {
		t.Run(use.name, test)
	}
}

func TestTanhMatchesLibrary(t *testing.T) {
	x := []float64{0, math.Inf(1), math.NaN(), math.MaxFloat64, 5e-324, 1e-300, 20, 710}
	for v := 1e-20; v < 50; v *= 1.001 {
		x = append(x, v)
	}
	for _, v := range x {
		x = append(x, -v)
	}
	x = append(x, make([]float64, roundUp(len(x), 8)-len(x))...)
	onEachPath(t, func(t *testing.T) {
		got := slices.Clone(x)
		use.tanh(got, len(got))
		for i, v := range x {
			want := math.Tanh(v)
			if math.IsNaN(want) && math.IsNaN(got[i]) {
				continue
			}
			if !scalar.EqualWithinULP(got[i], want, 4) || math.Signbit(got[i]) != math.Signbit(want) || math.Abs(got[i]) > 1 {
				t.Fatalf("tanh(%v) = %v, want %v", v, got[i], want)
			}
		}
	})
}

// byDefinition evaluates one row as the layout of the weights describes.
func byDefinition(sizes []int, w, in []float64) float64 {
	for l, units := range sizes[1:] {
		out := make([]float64, units)
		for u := range out {
			out[u] = floats.Dot(w[:len(in)], in) + w[len(in)]
			if l < len(sizes)-2 {
				out[u] = math.Tanh(out[u])
			}
			w = w[len(in)+1:]
		}
		in = out
	}
	return in[0]
}

func TestRowsAreRightAloneAndInABatch(t *testing.T) {
	onEachPath(t, func(t *testing.T) {
		for _, sizes := range shapes {
			const rows = 4*blockRows + 39
			w, x, _ := problem(sizes, rows)
			batch, alone := make([]float64, rows), []float64{0}
			Forward(sizes, w, x, batch)
			for r, got := range batch {
				row := x[r*sizes[0]:][:sizes[0]]
				Forward(sizes, w, row, alone)
				if want := byDefinition(sizes, w, row); got != alone[0] || !scalar.EqualWithinAbs(got, want, 1e-13) {
					t.Fatalf("%v, row %d: %v in a batch and %v alone, want %v", sizes, r, got, alone[0], want)
				}
			}
		}
	})
}

func TestPathsAgree(t *testing.T) {
	defer func(r routines) { use = r }(use)
	for _, sizes := range shapes {
		for _, rows := range []int{0, 1, 7, 8, 33, blockRows, blockRows + 1, 5 * blockRows} {
			w, x, y := problem(sizes, rows)
			use = portable
			wantJTJ, wantJTE, wantSSE := normal(sizes, w, x, y)
			for _, use = range supported() {
				// Nothing may survive in scratch space from one call to the next.
				normal(sizes, slices.Repeat([]float64{math.NaN()}, len(w)), x, y)
				jtj, jte, sse := normal(sizes, w, x, y)
				if !mat.EqualApprox(jtj, wantJTJ, 1e-11) || !floats.EqualApprox(jte, wantJTE, 1e-11) || !scalar.EqualWithinRel(sse, wantSSE, 1e-12) {
					t.Errorf("%v, %d rows: %s differs from portable", sizes, rows, use.name)
				}
			}
		}
	}
}

func TestCoresDoNotChangeResults(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	const rows = 25_003
	sizes := shapes[0]
	w, x, y := problem(sizes, rows)
	onEachPath(t, func(t *testing.T) {
		var first []float64
		for _, cores := range []int{1, 2, 7} {
			runtime.GOMAXPROCS(cores)
			out := make([]float64, rows)
			Forward(sizes, w, x, out)
			jtj, jte, sse := normal(sizes, w, x, y)
			if sse != SSE(sizes, w, x, y) || !scalar.EqualWithinRel(math.Sqrt(sse), floats.Distance(y, out, 2), 1e-12) {
				t.Errorf("%d cores: Normal, SSE and Forward disagree", cores)
			}
			// The output bias has derivative 1, so these show every row counted once.
			if p := len(w) - 1; jtj.At(p, p) != rows || !scalar.EqualWithinRel(jte[p], floats.Sum(y)-floats.Sum(out), 1e-10) {
				t.Errorf("%d cores: the output bias has sums %v and %v", cores, jtj.At(p, p), jte[p])
			}
			all := slices.Concat(out, jtj.RawSymmetric().Data, jte, []float64{sse})
			if first == nil {
				first = all
			} else if !slices.Equal(all, first) {
				t.Errorf("%d cores give other results than one", cores)
			}
		}
	})
}

func TestCholeskyMatchesInverse(t *testing.T) {
	onEachPath(t, func(t *testing.T) {
		for _, sizes := range shapes {
			w, x, y := problem(sizes, 50)
			jtj, jte, _ := normal(sizes, w, x, y)
			p, c := len(w), NewCholesky(len(w))
			if c.Factor(jtj.RawSymmetric().Data, 1, -51) {
				t.Errorf("%v: factored a matrix with a negative diagonal entry", sizes)
			}
			if !c.Factor(jtj.RawSymmetric().Data, 0.5, 0.25) {
				t.Fatalf("%v: not factored", sizes)
			}
			shifts := append(slices.Repeat([]float64{0.5}, p-1), 0.25)
			var inverse mat.Dense
			inverse.Add(jtj, mat.NewDiagDense(p, shifts))
			if err := inverse.Inverse(&inverse); err != nil {
				t.Fatal(err)
			}
			var want mat.VecDense
			want.MulVec(&inverse, mat.NewVecDense(p, jte))
			if c.Solve(jte); !floats.EqualApprox(jte, want.RawVector().Data, 1e-10) {
				t.Errorf("%v: the solution differs", sizes)
			}
			if got, want := c.InverseTrace(), inverse.Trace()-inverse.At(p-1, p-1); !scalar.EqualWithinRel(got, want, 1e-10) {
				t.Errorf("%v: trace %v, want %v", sizes, got, want)
			}
		}
	})
}
