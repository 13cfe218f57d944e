package forecast

import (
	"context"
	"errors"
	"fmt"
	"time"
)

// A Model is one forecaster as fitted, or the reason why it was skipped.
type Model struct {
	Name      string     `json:"model"`
	Constants []Constant `json:"constants,omitempty"`
	Skipped   string     `json:"skipped,omitempty"`

	law  law
	took time.Duration
}

// fitAll returns a model for each entry of kinds.
func fitAll(ctx context.Context, p *past) ([]Model, error) {
	models := make([]Model, len(kinds))
	for i, k := range kinds {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		l, start := k.blank(), time.Now()
		err := l.fit(ctx, p)
		if reason, skipped := errors.AsType[skip](err); skipped {
			models[i] = Model{Name: k.name, Skipped: string(reason)}
			continue
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", k.name, err)
		}
		models[i] = Model{Name: k.name, Constants: l.constants(), law: l, took: time.Since(start)}
	}
	return models, nil
}
