package kernel

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/mat"
	"gorgonia.org/gorgonia"

	"github.com/foulcast/foulcast/nn/internal/graph"
)

// Layers of one unit matter: Gorgonia treats their matrices as vectors or scalars.
var shapes = [][]int{{8, 10, 1}, {8, 8, 10, 1}, {1, 1, 1}, {1, 4, 1}, {3, 1, 2, 1}, {2, 70, 1}, {3, 23, 1}, {30, 3, 4, 2, 1}}

func problem(sizes []int, rows int) (w, x, y []float64) {
	rng := rand.New(rand.NewPCG(1, 2))
	random := func(n int) []float64 {
		v := make([]float64, n)
		for i := range v {
			v[i] = 2*rng.Float64() - 1
		}
		return v
	}
	return random(Weights(sizes)), random(rows * sizes[0]), random(rows)
}

func normal(sizes []int, w, x, y []float64) (jtj *mat.SymDense, jte []float64, sse float64) {
	jtj, jte = mat.NewSymDense(len(w), nil), make([]float64, len(w))
	return jtj, jte, Normal(sizes, w, x, y, jtj.RawSymmetric().Data, jte)
}

func TestNormalMatchesFiniteDifferences(t *testing.T) {
	const rows = 2*blockRows + 5
	for _, sizes := range shapes {
		w, x, y := problem(sizes, rows)
		j := mat.NewDense(rows, len(w), nil)
		fd.Jacobian(j, func(out, w []float64) { Forward(sizes, w, x, out) }, w, &fd.JacobianSettings{Formula: fd.Central})
		e := make([]float64, rows)
		Forward(sizes, w, x, e)
		floats.SubTo(e, y, e)
		var wantJTJ mat.Dense
		var wantJTE mat.VecDense
		wantJTJ.Mul(j.T(), j)
		wantJTE.MulVec(j.T(), mat.NewVecDense(rows, e))

		jtj, jte, sse := normal(sizes, w, x, y)
		if !mat.EqualApprox(jtj, &wantJTJ, 1e-6) {
			t.Errorf("%v: JᵀJ differs", sizes)
		}
		if !floats.EqualApprox(jte, wantJTE.RawVector().Data, 1e-6) {
			t.Errorf("%v: Jᵀe differs", sizes)
		}
		if want := floats.Dot(e, e); !scalar.EqualWithinRel(sse, want, 1e-12) || sse != SSE(sizes, w, x, y) {
			t.Errorf("%v: Normal gives SSE %v and SSE %v, want %v", sizes, sse, SSE(sizes, w, x, y), want)
		}
	}
}

// A plain descent step at a rate equal to the rows moves the weights by Jᵀe.
// With one row, that is a row of the Jacobian times its error.
func TestJacobianMatchesGorgonia(t *testing.T) {
	for _, sizes := range shapes {
		for _, rows := range []int{1, 7} {
			t.Run(fmt.Sprint(sizes, rows), func(t *testing.T) {
				w, x, y := problem(sizes, rows)
				g, err := graph.New(sizes, w, rows)
				if err != nil {
					t.Fatal(err)
				}
				solver := gorgonia.NewVanillaSolver(gorgonia.WithLearnRate(float64(rows)))
				// The second step would show gradients left over from the first.
				for step := range 2 {
					_, want, _ := normal(sizes, w, x, y)
					floats.Add(want, w)
					if err := g.Step(x, y, solver); err != nil {
						t.Fatal(err)
					}
					g.Weights(w)
					if !floats.EqualApprox(w, want, 1e-10) {
						t.Fatalf("step %d: Gorgonia reaches %v, the kernel %v", step, w, want)
					}
				}
			})
		}
	}
}

func BenchmarkNormal(b *testing.B) {
	sizes := shapes[0]
	for _, rows := range []int{44, 20_000} {
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			w, x, y := problem(sizes, rows)
			jtj, jte := make([]float64, len(w)*len(w)), make([]float64, len(w))
			for b.Loop() {
				Normal(sizes, w, x, y, jtj, jte)
			}
		})
	}
}
