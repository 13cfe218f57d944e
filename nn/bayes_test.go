package nn

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestBayesReachesNoiseFloor(t *testing.T) {
	const noise = 0.1
	ripple := func(x []float64) float64 { return math.Sin(6 * x[0]) }
	for inputs, f := range map[int]func([]float64) float64{1: ripple, 2: wave} {
		for seed := range uint64(3) {
			net, r := train(t, sample(seed, 300, inputs, noise, f), Config{Seed: seed})
			got := math.Sqrt(sample(50, 2000, inputs, noise, f).mse(net))
			if got > 1.1*noise || r.Stop != StopConverged {
				t.Errorf("%d inputs, seed %d: unseen RMSE %.3g, stopped for %s", inputs, seed, got, r.Stop)
			}
		}
	}
}

func TestBayesWithFewerRowsThanWeights(t *testing.T) {
	f := func(x []float64) float64 { return math.Tanh(x[0] + 0.5*x[1] - 0.5*x[2]) }
	unseen := sample(50, 1000, 8, 0, f)
	for seed := range uint64(8) {
		net, r := train(t, sample(seed, 44, 8, 0.05, f), Config{Seed: seed})
		if left := unseen.mse(net) / variance(unseen.Y); left > 0.05 || r.Effective < 4 || r.Effective > 43 {
			t.Errorf("seed %d: leaves %.3g of the variance with %.1f effective weights", seed, left, r.Effective)
		}
	}
}

func TestBayesDoesNotLearnNoise(t *testing.T) {
	const noise = 0.4
	zero := func([]float64) float64 { return 0 }
	unseen := sample(50, 2000, 8, noise, zero)
	for seed := range uint64(4) {
		net, r := train(t, sample(seed, 44, 8, noise, zero), Config{Seed: seed})
		if got := math.Sqrt(unseen.mse(net)); got > 1.2*noise || r.Stop != StopConverged {
			t.Errorf("seed %d: unseen RMSE %.3g, stopped for %s", seed, got, r.Stop)
		}
	}
}

// MacKay's form of γ is Σ λ/(λ + decay) over the eigenvalues of JᵀJ, here with
// the undecayed output bias eliminated first.
func TestEffectiveWeightsMatchEigenvalues(t *testing.T) {
	b := newBayes(newNetwork([]int{2, 5, 1}, rand.New(rand.NewPCG(1, 1))), sample(1, 15, 2, 0.1, wave))
	last := len(b.jte) - 1
	jtj := mat.NewSymDense(last+1, b.jtj)
	var reduced mat.SymDense
	reduced.SymRankOne(jtj.SliceSym(0, last), -1/jtj.At(last, last), mat.NewVecDense(last, mat.Col(nil, last, jtj)[:last]))
	var eigen mat.EigenSym
	if !eigen.Factorize(&reduced, false) {
		t.Fatal("no eigenvalues")
	}
	want := 1.0
	for _, v := range eigen.Values(nil) {
		want += v / (v + b.decay)
	}
	if math.Abs(b.effective-want) > 1e-8 {
		t.Errorf("got %v, want %v", b.effective, want)
	}
}
