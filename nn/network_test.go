package nn

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestSavedWeightOrder(t *testing.T) {
	var net Network
	if err := json.Unmarshal([]byte(`{"sizes":[2,2,1],"weights":[0.1,0.2,0.3,0.4,0.5,0.6,7,8,9]}`), &net); err != nil {
		t.Fatal(err)
	}
	if err := net.Validate(); err != nil {
		t.Fatal(err)
	}
	byHand := func(a, b float64) float64 { return 7*math.Tanh(0.1*a+0.2*b+0.3) + 8*math.Tanh(0.4*a+0.5*b+0.6) + 9 }
	got, want := net.Predict([]float64{1, -2, 0.5, 0}), []float64{byHand(1, -2), byHand(0.5, 0)}
	if !floats.EqualApprox(got, want, 1e-14) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := net.Predict([]float64{1, 2, 3}); got != nil {
		t.Errorf("a row and a half gave %v, want nil", got)
	}
}

func TestValidate(t *testing.T) {
	for want, net := range map[string]*Network{
		"missing":         nil,
		"hidden layer":    {},
		"one output":      {Sizes: []int{1, 1, 2}},
		"at least 1 unit": {Sizes: []int{0, 1, 1}},
		"more than 5000":  {Sizes: []int{math.MaxInt, math.MaxInt, 1}},
		"needs 4 weights": {Sizes: []int{1, 1, 1}, Weights: []float64{1, 2, 3}},
		"weight 2 is NaN": {Sizes: []int{1, 1, 1}, Weights: []float64{1, math.NaN(), 3, 4}},
	} {
		if err := net.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestNguyenWidrowStart(t *testing.T) {
	// Nine units on two inputs: length 0.7·√9, biases from end to end of it.
	w := newNetwork([]int{2, 9, 1}, rand.New(rand.NewPCG(1, 1))).Weights
	for u := range 9 {
		length, bias := math.Hypot(w[3*u], w[3*u+1]), math.Abs(w[3*u+2])
		if math.Abs(length-2.1) > 1e-12 || math.Abs(bias-2.1*math.Abs(float64(u-4))/4) > 1e-12 {
			t.Errorf("unit %d: length %v, bias %v", u, length, bias)
		}
	}
}
