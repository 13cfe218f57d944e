package baseline

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/foulcast/foulcast/features/internal/physics"
	"github.com/foulcast/foulcast/features/internal/trend"
	"github.com/foulcast/foulcast/nn"
)

const (
	hiddenUnits = 6
	epochs      = 50
	// mostRows of a history are plenty for so small a network.
	mostRows = 1500
	// Inputs are scaled to ±1 over the range learned. Beyond ±edge the network holds its last value.
	edge = 1.1
)

// A Network gives the clean resistance that the films leave, in m²K/W. A nil one gives none.
type Network struct {
	Inputs []input `json:"inputs"`
	nn.Network
	// Gain is the share of the held-out weeks' squared error that it removed, or 0 if it could not be tested so.
	Gain float64 `json:"held_out_gain"`
}

// An input is a variable with the range in which it was seen.
type input struct {
	Name string  `json:"name"`
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

func (in input) scaled(p *physics.Point, flux float64) float64 {
	return 2*(valueOf(in.Name, p, flux)-in.Low)/(in.High-in.Low) - 1
}

// newNetwork returns one that has its inputs, and no weights yet.
func newNetwork(all samples, chosen []variable) *Network {
	n := &Network{}
	for _, v := range chosen {
		values := all.series(v.of).Mean
		low := floats.Min(values)
		n.Inputs = append(n.Inputs, input{Name: v.name, Low: low, High: max(floats.Max(values), low+v.trifle)})
	}
	return n
}

func (n *Network) validate() error {
	if err := n.Validate(); err != nil {
		return fmt.Errorf("the clean U: %w", err)
	}
	empty := func(in input) bool { return !(in.High > in.Low) }
	if n.Sizes[0] != len(n.Inputs) || len(n.Follows()) != len(n.Inputs) || slices.ContainsFunc(n.Inputs, empty) {
		return errors.New("the inputs of the clean U's network do not match it")
	}
	return nil
}

func (n *Network) takes(v variable) bool {
	return n != nil && slices.ContainsFunc(n.Inputs, func(in input) bool { return in.Name == v.name })
}

// TakesLoad reports whether the duty is among the inputs.
func (n *Network) TakesLoad() bool { return n.takes(load) }

// Follows names the inputs for a message.
func (n *Network) Follows() (words []string) {
	for _, v := range variables {
		if n.takes(v) {
			words = append(words, v.words)
		}
	}
	return words
}

func (n *Network) covers(p *physics.Point, flux float64) bool {
	return !slices.ContainsFunc(n.Inputs, func(in input) bool { return math.Abs(in.scaled(p, flux)) > edge })
}

func (n *Network) appendInputs(x []float64, p *physics.Point, flux float64) []float64 {
	for _, in := range n.Inputs {
		x = append(x, max(-edge, min(edge, in.scaled(p, flux))))
	}
	return x
}

func (n *Network) resistance(p *physics.Point, flux float64) float64 {
	if n == nil {
		return 0
	}
	return n.Predict(n.appendInputs(make([]float64, 0, len(n.Inputs)), p, flux))[0]
}

func (n *Network) series(all samples) trend.Series {
	return all.series(func(h *half) float64 { return n.resistance(&h.Point, h.flux) })
}

// output returns the weights of the hidden units in the result, and then its constant.
func (n *Network) output() []float64 { return n.Weights[len(n.Weights)-hiddenUnits-1:] }

// train fits the network to a target for each sample, and reports whether it could.
func (n *Network) train(all samples, target []float64) bool {
	mean, size := stat.MeanStdDev(target, nil)
	var data nn.Data
	// An odd stride does not fall in step with the days.
	for k := 0; k < len(all); k += len(all)/mostRows | 1 {
		a := n.appendInputs(nil, &all[k].halves[0].Point, all[k].halves[0].flux)
		b := n.appendInputs(nil, &all[k].halves[1].Point, all[k].halves[1].flux)
		for j := range a {
			data.X = append(data.X, (a[j]+b[j])/2)
		}
		data.Y = append(data.Y, (target[k]-mean)/size)
	}
	trained, _, err := nn.Train(context.Background(), data, nn.Config{Hidden: []int{hiddenUnits}, Epochs: epochs})
	if err != nil {
		return false
	}
	n.Network = *trained
	floats.Scale(size, n.output())
	return true
}

// units returns each hidden unit as a term whose prior is its present weight.
func (n *Network) units(all samples, sigma float64) (terms []trend.Term) {
	var x [2][]float64
	for k := range all {
		for i := range x {
			x[i] = n.appendInputs(x[i], &all[k].halves[i].Point, all[k].halves[i].flux)
		}
	}
	for j, weight := range n.output()[:hiddenUnits] {
		alone := Network{Network: nn.Network{Sizes: n.Sizes, Weights: slices.Clone(n.Weights)}}
		clear(alone.output())
		alone.output()[j] = 1
		unit := trend.Series{Mean: alone.Predict(x[0]), Noise: alone.Predict(x[1])}
		for k, a := range unit.Mean {
			setHalves(unit, k, a, unit.Noise[k])
		}
		terms = append(terms, trend.Term{Series: unit, Prior: weight, Sigma: sigma + math.Abs(weight)})
	}
	return terms
}

// centre makes the network's mean over the history zero, so that it moves the shape of Rf and not its level.
func (n *Network) centre(all samples) {
	n.output()[hiddenUnits] -= stat.Mean(n.series(all).Mean, nil)
}
