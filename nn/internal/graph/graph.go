package graph

import (
	"fmt"

	"gorgonia.org/gorgonia"
	"gorgonia.org/tensor"
)

// Graph is a network over batches of a fixed number of rows.
// It is not safe for concurrent use.
type Graph struct {
	sizes   []int
	x, y    *gorgonia.Node
	params  gorgonia.Nodes // for each layer, weights (inputs × units) and then biases (1 × units)
	machine gorgonia.VM
}

// New builds the graph from a copy of weights, which are in the order of nn.Network.
func New(sizes []int, weights []float64, rows int) (*Graph, error) {
	var b builder
	g, out := forward(&b, sizes, weights, rows)
	g.y = matrix(g.x.Graph(), "y", rows, 1)
	squares := b.unary(gorgonia.Square, b.binary(gorgonia.Sub, out, g.y))
	loss := b.binary(gorgonia.Mul, b.sum(squares), gorgonia.NewConstant(0.5/float64(rows)))
	return g, g.differentiate(&b, loss, g.params...)
}

// InputGradients returns the derivatives of each row's output by its inputs.
func InputGradients(sizes []int, weights, x []float64) ([]float64, error) {
	var b builder
	g, out := forward(&b, sizes, weights, len(x)/sizes[0])
	// Rows do not affect each other, so the gradient of their sum has each one's own.
	if err := g.differentiate(&b, b.sum(out), g.x); err != nil {
		return nil, err
	}
	copy(values(g.x), x)
	if err := g.machine.RunAll(); err != nil {
		return nil, fmt.Errorf("backpropagating: %w", err)
	}
	gradient, err := g.x.Grad()
	if err != nil {
		return nil, err
	}
	return gradient.(*tensor.Dense).Float64s(), nil
}

// forward builds the network and returns its output.
func forward(b *builder, sizes []int, weights []float64, rows int) (*Graph, *gorgonia.Node) {
	expr := gorgonia.NewGraph()
	g := &Graph{sizes: sizes, x: matrix(expr, "x", rows, sizes[0])}
	for l, units := range sizes[1:] {
		g.params = append(g.params,
			matrix(expr, fmt.Sprint("w", l), sizes[l], units), matrix(expr, fmt.Sprint("b", l), 1, units))
	}
	g.visit(func(i int, v *float64) { *v = weights[i] })

	// A column of ones times the biases adds them to every row.
	ones := matrix(expr, "ones", rows, 1)
	for i := range rows {
		values(ones)[i] = 1
	}
	out := g.x
	for i := 0; i < len(g.params); i += 2 {
		if i > 0 {
			out = b.unary(gorgonia.Tanh, out)
		}
		out = b.binary(gorgonia.Add,
			b.binary(gorgonia.Mul, out, g.params[i]), b.binary(gorgonia.Mul, ones, g.params[i+1]))
	}
	return g, out
}

// differentiate readies the graph to give the gradient of cost by some of its nodes.
func (g *Graph) differentiate(b *builder, cost *gorgonia.Node, by ...*gorgonia.Node) error {
	if b.err == nil {
		_, b.err = gorgonia.Grad(cost, by...)
	}
	if b.err != nil {
		return fmt.Errorf("building the graph of network %v: %w", g.sizes, b.err)
	}
	g.machine = gorgonia.NewTapeMachine(g.x.Graph(), gorgonia.BindDualValues(by...))
	return nil
}

// Step backpropagates the loss on one batch and lets solver move the weights.
func (g *Graph) Step(x, y []float64, solver gorgonia.Solver) error {
	copy(values(g.x), x)
	copy(values(g.y), y)
	defer g.machine.Reset()
	if err := g.machine.RunAll(); err != nil {
		return fmt.Errorf("backpropagating: %w", err)
	}
	if err := solver.Step(gorgonia.NodesToValueGrads(g.params)); err != nil {
		return fmt.Errorf("updating the weights: %w", err)
	}
	return nil
}

// Weights copies the present weights to dst, in the order of nn.Network.
func (g *Graph) Weights(dst []float64) {
	g.visit(func(i int, v *float64) { dst[i] = *v })
}

// visit calls f with each weight and its place in the order of nn.Network.
func (g *Graph) visit(f func(i int, v *float64)) {
	i := 0
	for l, units := range g.sizes[1:] {
		weights, biases := values(g.params[2*l]), values(g.params[2*l+1])
		for u := range units {
			for in := range g.sizes[l] {
				f(i, &weights[in*units+u])
				i++
			}
			f(i, &biases[u])
			i++
		}
	}
}

func matrix(expr *gorgonia.ExprGraph, name string, rows, cols int) *gorgonia.Node {
	zeros := tensor.New(tensor.WithShape(rows, cols), tensor.WithBacking(make([]float64, rows*cols)))
	return gorgonia.NewMatrix(expr, tensor.Float64,
		gorgonia.WithName(name), gorgonia.WithShape(rows, cols), gorgonia.WithValue(zeros))
}

func values(n *gorgonia.Node) []float64 { return n.Value().(*tensor.Dense).Float64s() }

// builder chains operations and remembers the first error.
type builder struct{ err error }

func (b *builder) unary(op func(*gorgonia.Node) (*gorgonia.Node, error), x *gorgonia.Node) (n *gorgonia.Node) {
	if b.err == nil {
		n, b.err = op(x)
	}
	return n
}

func (b *builder) binary(op func(x, y *gorgonia.Node) (*gorgonia.Node, error), x, y *gorgonia.Node) *gorgonia.Node {
	return b.unary(func(x *gorgonia.Node) (*gorgonia.Node, error) { return op(x, y) }, x)
}

func (b *builder) sum(x *gorgonia.Node) *gorgonia.Node {
	return b.unary(func(n *gorgonia.Node) (*gorgonia.Node, error) { return gorgonia.Sum(n) }, x)
}
