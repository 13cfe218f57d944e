// Package learner wraps networks with what real data needs: scaling learned
// from the training rows alone, and several members whose mean is the answer.
package learner

import (
	"context"
	"errors"
	"math"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/foulcast/foulcast/nn"
)

// An Ensemble is a set of networks trained from different starts on the same scaled data.
type Ensemble struct {
	Inputs  []Scale       `json:"inputs"`
	Target  Scale         `json:"target"`
	Members []*nn.Network `json:"members"`
	// Training is the first member's report, with errors in the target's unit unless it has a knee.
	Training nn.Report `json:"training"`
}

// Config says how to train an ensemble. Its Goal is in the target's unit.
type Config struct {
	nn.Config
	Members int
	// InputKnees, if given, and TargetKnee bend the scales.
	InputKnees []float64
	TargetKnee float64
}

// Fit trains an ensemble on unscaled data.
func Fit(ctx context.Context, data nn.Data, cfg Config) (*Ensemble, error) {
	width := len(data.X) / len(data.Y)
	e := &Ensemble{Target: newScale(data.Y, cfg.TargetKnee), Members: make([]*nn.Network, max(1, cfg.Members))}
	for j := range width {
		knee := 0.0
		if cfg.InputKnees != nil {
			knee = cfg.InputKnees[j]
		}
		e.Inputs = append(e.Inputs, newScale(Column(data.X, width, j), knee))
	}
	scaled, base, unit := e.scale(data), cfg.Config, e.Target.Half*e.Target.Half
	base.Validation = e.scale(cfg.Validation)
	if unit > 0 {
		// A goal too fine for the size of the target would be lost in rounding, so it then applies to the scaled one.
		base.Goal = max(cfg.Goal, cfg.Goal/unit)
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for m := range e.Members {
		group.Go(func() error {
			member := base
			member.Seed += uint64(m) << 32
			network, report, err := nn.Train(ctx, scaled, member)
			if e.Members[m] = network; m == 0 {
				e.Training = report
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	e.Training.MSE *= unit
	for i := range e.Training.Curve {
		e.Training.Curve[i] *= unit
	}
	return e, nil
}

func (e *Ensemble) scale(d nn.Data) nn.Data {
	out := nn.Data{X: e.scaleInputs(d.X), Y: make([]float64, len(d.Y))}
	for i, y := range d.Y {
		out.Y[i] = e.Target.forward(y)
	}
	return out
}

func (e *Ensemble) scaleInputs(x []float64) []float64 {
	out := make([]float64, len(x))
	for at := 0; at < len(x); at += len(e.Inputs) {
		for j, s := range e.Inputs {
			out[at+j] = s.forward(x[at+j])
		}
	}
	return out
}

// Predict returns the members' mean for each row, and their standard deviation about it.
func (e *Ensemble) Predict(x []float64) (mean, spread []float64) {
	scaled, rows := e.scaleInputs(x), len(x)/len(e.Inputs)
	mean, spread = make([]float64, rows), make([]float64, rows)
	for m, network := range e.Members {
		share := 1 / float64(m+1)
		for i, z := range network.Predict(scaled) {
			y := e.Target.back(z)
			step := y - mean[i]
			mean[i] += step * share
			spread[i] += step * (y - mean[i])
		}
	}
	for i := range spread {
		spread[i] = math.Sqrt(spread[i] / float64(len(e.Members)))
	}
	return mean, spread
}

// Check reports whether an ensemble read from a file is whole and takes so many inputs.
func (e *Ensemble) Check(inputs int) error {
	if e == nil || len(e.Members) == 0 || len(e.Inputs) != inputs {
		return errors.New("a network or its scaling is incomplete")
	}
	for _, network := range e.Members {
		if network == nil {
			return errors.New("a network is missing")
		}
		if err := network.Validate(); err != nil {
			return err
		}
		if network.Sizes[0] != inputs {
			return errors.New("a network does not match its inputs")
		}
	}
	return nil
}
