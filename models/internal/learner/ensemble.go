// Package learner wraps networks with what real data needs: scaling learned
// from the training rows alone, and several members whose mean is the answer.
package learner

import (
	"cmp"
	"context"
	"errors"
	"math"
	"runtime"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats"

	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/nn"
)

// An Ensemble is a set of networks trained from different starts on the same scaled data.
type Ensemble struct {
	Inputs  []Scale       `json:"inputs"`
	Target  Scale         `json:"target"`
	Members []*nn.Network `json:"members"`
	// Bounded keeps each member within the range of the targets it was trained on.
	Bounded bool `json:"bounded,omitempty"`
	// Stiff members are nearly straight, so they agree even far from the training rows.
	Stiff bool `json:"stiff,omitempty"`
	// Spread is the usual standard deviation of the members on the training rows.
	Spread float64 `json:"spread"`
	// Training is the first member's report, with errors in the target's unit; if that is bent, at a typical value.
	Training nn.Report `json:"training"`
}

// Config says how to train an ensemble. Its Goal is in the target's unit.
type Config struct {
	nn.Config
	Members int
	Bounded bool
	// InputBends may be nil.
	InputBends []Bend
	TargetBend Bend
	// Typical is the value of a bent target at which the goal and the errors are stated. 0 means its knee.
	Typical float64
	// Stiffness, if above 1, divides the scaled target while the members train. Small weights can then
	// fit it, with which tanh is nearly straight, so weight decay makes a curve cost more than a slope.
	Stiffness float64
	// Split, if set, parts the data for each member into rows to train on and rows to stop early by.
	Split func(member int) (train, validation nn.Data)
}

// Fit trains an ensemble on unscaled data.
func Fit(ctx context.Context, data nn.Data, cfg Config) (*Ensemble, error) {
	width := len(data.X) / len(data.Y)
	e := &Ensemble{
		Target:  newScale(data.Y, cfg.TargetBend),
		Bounded: cfg.Bounded,
		Members: make([]*nn.Network, max(1, cfg.Members)),
	}
	for j := range width {
		var bend Bend
		if cfg.InputBends != nil {
			bend = cfg.InputBends[j]
		}
		e.Inputs = append(e.Inputs, newScale(Column(data.X, width, j), bend))
	}
	stiffness := max(1, cfg.Stiffness)
	e.Stiff = stiffness > 1
	e.Target.Half *= stiffness
	scaled, base, unit := e.scale(data), cfg.Config, 0.0
	if slope := e.Target.slope(cmp.Or(cfg.Typical, cfg.TargetBend.Knee)); slope > 0 {
		unit = 1 / (slope * slope)
		// A goal too fine for the size of the target would be lost in rounding, so it then applies to the scaled one.
		base.Goal = max(cfg.Goal, cfg.Goal/max(unit, math.SmallestNonzeroFloat64))
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for m := range e.Members {
		group.Go(func() error {
			member, own := base, scaled
			if member.Seed += uint64(m) << 32; cfg.Split != nil {
				train, validation := cfg.Split(m)
				own, member.Validation = e.scale(train), e.scale(validation)
			}
			network, report, err := nn.Train(ctx, own, member)
			if e.Members[m] = network; m == 0 {
				e.Training = report
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	e.magnify(stiffness)
	const sampled = 2000
	var sample []float64
	for i := 0; i < len(data.Y); i += len(data.Y)/sampled + 1 {
		sample = append(sample, data.X[i*width:][:width]...)
	}
	_, spread := e.Predict(sample)
	e.Spread = series.Median(spread)
	e.Training.MSE *= unit
	for i := range e.Training.Curve {
		e.Training.Curve[i] *= unit
	}
	return e, nil
}

// magnify multiplies the members' outputs by a factor, and changes the target's scale to match.
func (e *Ensemble) magnify(factor float64) {
	e.Target.Half /= factor
	for _, network := range e.Members {
		lastHidden := network.Sizes[len(network.Sizes)-2]
		floats.Scale(factor, network.Weights[len(network.Weights)-lastHidden-1:])
	}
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
			z = e.bound(z)
			step := z - mean[i]
			mean[i] += step * share
			spread[i] += step * (z - mean[i])
		}
	}
	// Averaging before a bend is undone keeps one wild member from outweighing the rest.
	for i, z := range mean {
		deviation := math.Sqrt(spread[i] / float64(len(e.Members)))
		mean[i], spread[i] = e.Target.back(z), (e.Target.back(z+deviation)-e.Target.back(z-deviation))/2
	}
	return mean, spread
}

// Mean is [Ensemble.Predict] without the cost of the standard deviations.
func (e *Ensemble) Mean(x []float64) []float64 {
	scaled := e.scaleInputs(x)
	mean := e.Members[0].Predict(scaled)
	for i, z := range mean {
		mean[i] = e.bound(z)
	}
	for m, network := range e.Members[1:] {
		for i, z := range network.Predict(scaled) {
			mean[i] += (e.bound(z) - mean[i]) / float64(m+2)
		}
	}
	for i, z := range mean {
		mean[i] = e.Target.back(z)
	}
	return mean
}

func (e *Ensemble) bound(z float64) float64 {
	if e.Bounded {
		return max(-1, min(1, z))
	}
	return z
}

// Sensitivities returns, for each input, the mean size of the prediction's derivative by it over the rows of x.
func (e *Ensemble) Sensitivities(x []float64) ([]float64, error) {
	width, scaled := len(e.Inputs), e.scaleInputs(x)
	slopes := make([]float64, len(x))
	for _, network := range e.Members {
		gradients, err := network.Sensitivities(scaled)
		if err != nil {
			return nil, err
		}
		for i, z := range network.Predict(scaled) {
			if outer := e.Target.slope(e.Target.back(z)); outer > 0 {
				for j, s := range e.Inputs {
					slopes[i*width+j] += gradients[i*width+j] * s.slope(x[i*width+j]) / outer / float64(len(e.Members))
				}
			}
		}
	}
	means := make([]float64, width)
	for at, slope := range slopes {
		means[at%width] += math.Abs(slope) / float64(len(x)/width)
	}
	return means, nil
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
