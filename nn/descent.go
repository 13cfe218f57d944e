package nn

import (
	"cmp"
	"fmt"
	"math/rand/v2"

	"gorgonia.org/gorgonia"

	"github.com/foulcast/foulcast/nn/internal/graph"
)

const (
	adamRate      = 0.01
	backpropRate  = 0.05
	momentum      = 0.9
	maxBatch      = 256
	descentEpochs = 2000
	descentSteps  = 40_000
	// An error this many times the first one means that the rate is too high.
	divergence = 1e6
)

// descent trains by gradients that Gorgonia backpropagates.
type descent struct {
	net     *Network
	data    Data
	graph   *graph.Graph
	solver  gorgonia.Solver
	rate    float64
	rng     *rand.Rand
	order   []int
	batch   Data
	batches int

	mse, firstMSE float64
}

func newDescent(net *Network, data Data, cfg Config, rng *rand.Rand) (*descent, error) {
	rows := len(data.Y)
	d := &descent{net: net, data: data, rng: rng, order: rng.Perm(rows), batches: (rows + maxBatch - 1) / maxBatch}
	d.mse = data.mse(net)
	d.firstMSE = d.mse
	if cfg.Trainer == Adam {
		d.rate = cmp.Or(cfg.Rate, adamRate)
		d.solver = gorgonia.NewAdamSolver(gorgonia.WithLearnRate(d.rate))
	} else {
		d.rate = cmp.Or(cfg.Rate, backpropRate)
		d.solver = gorgonia.NewMomentum(gorgonia.WithLearnRate(d.rate), gorgonia.WithMomentum(momentum))
	}
	size := (rows + d.batches - 1) / d.batches
	d.batch = Data{X: make([]float64, size*data.inputs()), Y: make([]float64, size)}
	var err error
	d.graph, err = graph.New(net.Sizes, net.Weights, size)
	return d, err
}

func (d *descent) defaultEpochs() int { return min(descentEpochs, max(descentSteps/d.batches, 1)) }

func (d *descent) fit() fit { return fit{mse: d.mse} }

func (d *descent) step() (Stop, error) {
	d.rng.Shuffle(len(d.order), func(i, j int) { d.order[i], d.order[j] = d.order[j], d.order[i] })
	n, size := d.data.inputs(), len(d.batch.Y)
	for b := range d.batches {
		for i := range size {
			// The graph's shape is fixed, so the last batch wraps round.
			row := d.order[(b*size+i)%len(d.order)]
			copy(d.batch.X[i*n:], d.data.X[row*n:(row+1)*n])
			d.batch.Y[i] = d.data.Y[row]
		}
		if err := d.graph.Step(d.batch.X, d.batch.Y, d.solver); err != nil {
			return "", err
		}
	}
	d.graph.Weights(d.net.Weights)
	d.mse = d.data.mse(d.net)
	if notFinite(d.mse) || d.mse > divergence*max(d.firstMSE, 1) {
		return "", fmt.Errorf("training diverged at learning rate %g: lower the rate", d.rate)
	}
	return "", nil
}
