package law

import (
	"context"
	"encoding/json"
	"fmt"
	"time"

	"github.com/foulcast/foulcast/models/forecast/internal/record"
)

// A Saved model is what its fit took long to find. What follows the present cycle is quickly found again.
type Saved struct {
	Skipped string
	Took    time.Duration
	// Fit is empty for a local law.
	Fit []byte
}

// SaveAll takes the models of [FitAll].
func SaveAll(models []Model) ([]Saved, error) {
	saved := OutlineAll(models)
	for i, m := range models {
		if m.Law == nil || m.IsLocal() {
			continue
		}
		var err error
		if saved[i].Fit, err = json.Marshal(m.Law); err != nil {
			return nil, fmt.Errorf("%s: %w", m.Name, err)
		}
	}
	return saved, nil
}

// OutlineAll saves only whether each model was fitted, and how long that took.
func OutlineAll(models []Model) []Saved {
	saved := make([]Saved, len(models))
	for i, m := range models {
		saved[i] = Saved{Skipped: m.Skipped, Took: m.Took}
	}
	return saved
}

// Outlined returns the models of [OutlineAll]. They can be weighed, but not run.
func Outlined(saved []Saved) []Model {
	models := make([]Model, len(saved))
	for i, k := range kinds[:min(len(kinds), len(saved))] {
		models[i] = Model{Name: k.name, Skipped: saved[i].Skipped, Took: saved[i].Took}
		if saved[i].Skipped == "" {
			models[i].Law, models[i].Prior = k.blank(), k.prior
		}
	}
	return models
}

// ResumeAll returns the models of [SaveAll], following the present cycle of a past that may have grown since.
func ResumeAll(ctx context.Context, saved []Saved, past *record.Past) ([]Model, error) {
	if len(saved) != len(kinds) {
		return nil, fmt.Errorf("%d forecasters were saved, and there are %d", len(saved), len(kinds))
	}
	drivers := 0
	if past.Exchanger != nil {
		drivers = len(past.Exchanger.Drivers)
	}
	models := Outlined(saved)
	for i, k := range kinds {
		var err error
		switch m := models[i]; {
		case m.Law == nil:
			continue
		case m.IsLocal():
			err = m.Law.fit(ctx, &fitting{Past: past})
			models[i] = k.model(m.Law)
		default:
			models[i], err = Restore(k.name, saved[i].Fit, drivers)
		}
		if err != nil {
			return nil, err
		}
		models[i].adapt(past)
		models[i].Took = saved[i].Took
	}
	return models, nil
}
