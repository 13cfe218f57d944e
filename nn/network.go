package nn

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/foulcast/foulcast/nn/internal/kernel"
)

// MaxWeights is the most weights, biases included, that a network may have.
// The second-order trainers need memory in its square and time in its cube.
const MaxWeights = 5000

const maxHiddenLayers = 8

// Network is a stack of tanh layers under one linear output unit.
type Network struct {
	// Sizes holds the number of inputs, the units of each hidden layer, and 1.
	Sizes []int `json:"sizes"`
	// Weights runs layer by layer from the first hidden one and, within a layer,
	// unit by unit: the unit's input weights, then its bias. Saved networks
	// depend on this order.
	Weights []float64 `json:"weights"`
}

// Validate reports whether a network, such as one read from a file, is fit for Predict.
func (n *Network) Validate() error {
	if n == nil {
		return errors.New("the network is missing")
	}
	if err := checkSizes(n.Sizes); err != nil {
		return err
	}
	if want := kernel.Weights(n.Sizes); len(n.Weights) != want {
		return fmt.Errorf("a network of sizes %v needs %d weights, but has %d", n.Sizes, want, len(n.Weights))
	}
	if i := slices.IndexFunc(n.Weights, notFinite); i >= 0 {
		return fmt.Errorf("network weight %d is %v, not a finite number", i+1, n.Weights[i])
	}
	return nil
}

// Predict returns one output for each row of x, which is row-major with
// Sizes[0] values a row. It is safe for concurrent use. The network must be
// valid. If x is not a whole number of rows, Predict returns nil.
func (n *Network) Predict(x []float64) []float64 {
	if len(x)%n.Sizes[0] != 0 {
		return nil
	}
	y := make([]float64, len(x)/n.Sizes[0])
	kernel.Forward(n.Sizes, n.Weights, x, y)
	return y
}

func checkSizes(sizes []int) error {
	hidden := len(sizes) - 2
	switch {
	case hidden < 1 || sizes[len(sizes)-1] != 1:
		return fmt.Errorf("network sizes %v: give the inputs, at least one hidden layer and one output", sizes)
	case hidden > maxHiddenLayers:
		return fmt.Errorf("the network has %d hidden layers: use at most %d", hidden, maxHiddenLayers)
	case slices.Min(sizes) < 1:
		return fmt.Errorf("network sizes %v: every layer needs at least 1 unit", sizes)
	// The widest layer is tested first so that the count cannot overflow.
	case slices.Max(sizes) > MaxWeights || kernel.Weights(sizes) > MaxWeights:
		return fmt.Errorf("a network of sizes %v has more than %d weights: use fewer hidden units or inputs",
			sizes, MaxWeights)
	}
	return nil
}

// newNetwork spreads the active regions of each layer's h units over its n
// inputs' range [-1, 1]: weight vectors point at random and have length
// 0.7·h^(1/n), and biases are evenly spaced within that length.
// Nguyen and Widrow (1990).
func newNetwork(sizes []int, rng *rand.Rand) *Network {
	weights := make([]float64, kernel.Weights(sizes))
	w := weights
	for l := 1; l < len(sizes)-1; l++ {
		inputs, units := sizes[l-1], sizes[l]
		length := 0.7 * math.Pow(float64(units), 1/float64(inputs))
		for u := range units {
			unit := w[:inputs]
			for i := range unit {
				unit[i] = rng.NormFloat64()
			}
			floats.Scale(length/floats.Norm(unit, 2), unit)
			if units > 1 {
				w[inputs] = math.Copysign(length, unit[0]) * (2*float64(u)/float64(units-1) - 1)
			}
			w = w[inputs+1:]
		}
	}
	for i := range w {
		w[i] = rng.Float64() - 0.5
	}
	return &Network{Sizes: sizes, Weights: weights}
}

func notFinite(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }
