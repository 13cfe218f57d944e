package models

import (
	"context"
	"slices"
)

// An estimator predicts the target from a row of inputs. Its exported fields
// are what the model file keeps of it.
type estimator interface {
	fit(ctx context.Context, s *Samples, o Options) error
	// predict gives a value for each sample and, for ann, the yardstick of its interval.
	predict(s *Samples) (values, yardsticks []float64)
	// check tells whether what a file held is whole, for so many inputs.
	check(inputs int) error
}

// A kind is an entry in the list of estimators.
type kind struct {
	name  string
	blank func() estimator
	// unfit, if set, gives the reason why these samples do not suit it, or "".
	unfit func(*Samples) string
}

const annName, kernName = "ann", "kern"

// kinds is in the order of the columns of a prediction.
var kinds = []kind{
	{name: annName, blank: func() estimator { return &ann{} }},
	{name: kernName, blank: func() estimator { return &kern{} }, unfit: kernUnfit},
	{name: "hybrid", blank: func() estimator { return &hybrid{} }, unfit: hybridUnfit},
	{name: "regression", blank: func() estimator { return &regression{} }},
	{name: "mean", blank: func() estimator { return &mean{} }},
}

// A Skipped model was left out for a reason that the user should hear.
type Skipped struct {
	Model  string `json:"model"`
	Reason string `json:"reason"`
}

func kindsFor(s *Samples) (suited []kind, skipped []Skipped) {
	for _, k := range kinds {
		if k.unfit != nil {
			if reason := k.unfit(s); reason != "" {
				skipped = append(skipped, Skipped{k.name, reason})
				continue
			}
		}
		suited = append(suited, k)
	}
	return suited, skipped
}

func kindNamed(name string) (kind, bool) {
	i := slices.IndexFunc(kinds, func(k kind) bool { return k.name == name })
	if i < 0 {
		return kind{}, false
	}
	return kinds[i], true
}
