package nn

import (
	"errors"
	"fmt"
	"slices"

	"github.com/foulcast/foulcast/nn/internal/kernel"
)

// Data is a set of examples: one target in Y for each row of X.
// X is row-major, with len(X)/len(Y) inputs a row.
type Data struct{ X, Y []float64 }

func (d Data) inputs() int { return len(d.X) / len(d.Y) }

func (d Data) check() error {
	if len(d.Y) == 0 {
		return errors.New("no rows: give at least one target")
	}
	if len(d.X) == 0 || len(d.X)%len(d.Y) != 0 {
		return fmt.Errorf("%d input values do not fill %d rows: give every row the same inputs, at least one",
			len(d.X), len(d.Y))
	}
	if i := slices.IndexFunc(d.X, notFinite); i >= 0 {
		return fmt.Errorf("row %d, input %d is %v: mend or drop the row", i/d.inputs()+1, i%d.inputs()+1, d.X[i])
	}
	if i := slices.IndexFunc(d.Y, notFinite); i >= 0 {
		return fmt.Errorf("row %d, the target is %v: mend or drop the row", i+1, d.Y[i])
	}
	return nil
}

// sse returns the network's sum of squared errors on d.
func (d Data) sse(net *Network) float64 {
	return kernel.SSE(net.Sizes, net.Weights, d.X, d.Y)
}

func (d Data) mse(net *Network) float64 { return d.sse(net) / float64(len(d.Y)) }
