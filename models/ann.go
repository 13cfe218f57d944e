package models

import (
	"context"

	"github.com/foulcast/foulcast/models/internal/learner"
	"github.com/foulcast/foulcast/nn"
)

// ann is the network: an ensemble on the inputs, which in the study's recipe
// takes its Q from a second network.
type ann struct {
	*learner.Ensemble
	Duty *dutyNetwork `json:"duty,omitempty"`
}

func (a *ann) fit(ctx context.Context, s *Samples, o Options) (err error) {
	if o.Study {
		return a.fitStudy(ctx, s, o.Seed)
	}
	a.Ensemble, err = fitEnsemble(ctx, s, o)
	return err
}

func fitEnsemble(ctx context.Context, s *Samples, o Options) (*learner.Ensemble, error) {
	cfg := learner.Config{Config: nn.Config{Hidden: o.Hidden, Trainer: o.Trainer, Epochs: o.Epochs, Seed: o.Seed}, Members: o.Members}
	if o.Epochs == 0 && s.sigma > 0 {
		// A derived Rf is an exact function of the inputs, so the error falls for as long as
		// training lasts. Far below the instruments' own, it no longer matters.
		enough := s.sigma / 50
		cfg.Goal = enough * enough
	}
	if o.Trainer != nn.Bayes && o.Validation > 0 {
		// Without Bayes's penalty, only stopping early keeps a network from learning the noise.
		inner := holdOut(s, 0.15, o.Seed)
		cfg.Validation, s = s.subset(inner.test).data(), s.subset(inner.train)
	}
	return learner.Fit(ctx, s.data(), cfg)
}

func (a *ann) predict(s *Samples) (values, spread []float64) {
	return a.Predict(a.Duty.feed(s))
}

func (a *ann) check(inputs int) error {
	if err := a.Duty.check(inputs); err != nil {
		return err
	}
	return a.Check(inputs)
}
