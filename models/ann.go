package models

import (
	"context"

	"github.com/foulcast/foulcast/models/internal/learner"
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

func (a *ann) predict(s *Samples) (values, spread []float64) {
	return a.Predict(a.Duty.feed(s))
}

func (a *ann) check(inputs int) error {
	if err := a.Duty.check(inputs); err != nil {
		return err
	}
	return a.Check(inputs)
}
