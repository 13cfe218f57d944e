package preheat

import (
	"context"
	"errors"

	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/forecast"
)

// Fitted is what is known of a unit that has readings.
type Fitted struct {
	History *features.History
	// Analysis is nil if the unit cannot be forecast. Its Rf is then held.
	Analysis *forecast.Analysis
}

// A Train is a plant's exchangers, joined by their streams. It is safe for concurrent use.
type Train struct{ losses Losses }

// Losses returns what fouling costs today. It is cheap.
func (t *Train) Losses() Losses { return t.losses }

// Schedule finds the cheapest cleanings, or costs the question's own.
func (t *Train) Schedule(context.Context, Question) (*Answer, error) { return nil, errors.ErrUnsupported }
