package nn

import (
	"fmt"

	"github.com/foulcast/foulcast/nn/internal/graph"
)

// Sensitivities returns the derivative of the output by each input at each row
// of x, laid out like x. They come from backpropagation on the Gorgonia graph.
func (n *Network) Sensitivities(x []float64) ([]float64, error) {
	if err := n.Validate(); err != nil {
		return nil, err
	}
	if len(x) == 0 || len(x)%n.Sizes[0] != 0 {
		return nil, fmt.Errorf("%d values are not rows of %d inputs", len(x), n.Sizes[0])
	}
	return graph.InputGradients(n.Sizes, n.Weights, x)
}
