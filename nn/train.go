package nn

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
)

// Stop is the reason why training ended.
type Stop string

// The reasons to stop.
const (
	StopGoal       Stop = "goal"       // the training MSE reached Config.Goal
	StopEpochs     Stop = "epochs"     // the epoch limit was reached
	StopGradient   Stop = "gradient"   // the gradient fell below 1e-7
	StopDamping    Stop = "damping"    // no step helped, with damping μ up to 1e10
	StopValidation Stop = "validation" // the validation error failed to fall six times in a row
	StopConverged  Stop = "converged"  // the objective and hyperparameters of Bayes settled
)

// Report tells how training went. MSE and Effective describe the returned
// network, which with validation data may be that of an earlier epoch.
type Report struct {
	Epochs    int       `json:"epochs"`
	Stop      Stop      `json:"stop"`
	MSE       float64   `json:"mse"`                 // on the training data
	Effective float64   `json:"effective,omitempty"` // effective number of weights; Bayes only
	Curve     []float64 `json:"curve"`               // training MSE by epoch, from epoch 0
}

const maxValidationFailures = 6

// A stepper improves a network in place, an epoch at a time.
type stepper interface {
	// step runs an epoch, or leaves the weights alone and says why it cannot.
	step() (Stop, error)
	// fit measures the present weights.
	fit() fit
}

type fit struct{ mse, effective float64 }

// Train fits a new network to data. If ctx ends first, it returns ctx's error.
func Train(ctx context.Context, data Data, cfg Config) (*Network, Report, error) {
	if err := data.check(); err != nil {
		return nil, Report{}, fmt.Errorf("training data: %w", err)
	}
	if err := cfg.check(data.inputs()); err != nil {
		return nil, Report{}, err
	}
	rng := rand.New(rand.NewPCG(cfg.Seed, 0))
	net := newNetwork(cfg.sizes(data.inputs()), rng)

	var s stepper
	epochs := marquardtEpochs
	switch cfg.Trainer {
	case "", Bayes:
		s = newBayes(net, data)
	case LM:
		s = newMarquardt(net, data)
	case Adam, Backprop:
		d, err := newDescent(net, data, cfg, rng)
		if err != nil {
			return nil, Report{}, err
		}
		s, epochs = d, d.defaultEpochs()
	default:
		return nil, Report{}, fmt.Errorf("unknown trainer %q: use %s, %s, %s or %s",
			cfg.Trainer, Bayes, LM, Adam, Backprop)
	}
	cfg.Epochs = cmp.Or(cfg.Epochs, epochs)

	report, err := run(ctx, s, net, cfg)
	if err != nil {
		return nil, Report{}, err
	}
	return net, report, nil
}

// run steps until there is a reason to stop, and leaves the chosen weights in net.
func run(ctx context.Context, s stepper, net *Network, cfg Config) (Report, error) {
	var (
		r        Report
		kept     = slices.Clone(net.Weights)
		best     float64
		failures int
	)
	for r.Stop == "" {
		if err := ctx.Err(); err != nil {
			return r, err
		}
		now := s.fit()
		if notFinite(now.mse) {
			return r, errors.New("the training error overflowed: scale the inputs and the target to about [-1, 1]")
		}
		r.Curve = append(r.Curve, now.mse)

		failures++
		if len(cfg.Validation.Y) == 0 {
			failures = 0
		} else if v := cfg.Validation.mse(net); r.Epochs == 0 || v < best {
			best, failures = v, 0
		}
		if failures == 0 {
			copy(kept, net.Weights)
			r.MSE, r.Effective = now.mse, now.effective
		}

		switch {
		case now.mse <= cfg.Goal:
			r.Stop = StopGoal
		case failures == maxValidationFailures:
			r.Stop = StopValidation
		case r.Epochs == cfg.Epochs:
			r.Stop = StopEpochs
		default:
			var err error
			if r.Stop, err = s.step(); err != nil {
				return r, err
			}
		}
		if r.Stop == "" {
			r.Epochs++
			if cfg.Progress != nil {
				cfg.Progress(r.Epochs, cfg.Epochs)
			}
		}
	}
	net.Weights = kept
	return r, nil
}
