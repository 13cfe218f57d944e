package plant

import (
	"context"
	"slices"

	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models"
)

// InputsFor returns the network's inputs: those asked for, or else the description's. Nil means the default ones.
func InputsFor(e *features.Exchanger, asked []string) []string {
	if len(asked) > 0 {
		return asked
	}
	return e.Network().Inputs
}

// SizedFor gives options that name no size that of the description.
func SizedFor(e *features.Exchanger, o models.Options) models.Options {
	if o.Hidden == nil && !o.AutoHidden && !o.Study {
		o.Hidden, o.AutoHidden = e.Network().Hidden, e.Network().AutoHidden
	}
	return o
}

// Retrain returns a copy of a result with the job's network in place of its own, and the same forecast.
func (j Job) Retrain(ctx context.Context, r *Result) (*Result, error) {
	samples, err := j.samples(r.History)
	if err != nil {
		return nil, err
	}
	again := *r
	again.Notes = slices.Clone(r.Notes)
	return &again, j.train(ctx, &again, samples)
}

func (j Job) samples(h *features.History) (*models.Samples, error) {
	return models.FromHistory(h, models.Columns{Inputs: InputsFor(h.Exchanger, j.Inputs)})
}

// resumeModel gives a result its kept model, if there is one.
func (j Job) resumeModel(r *Result) bool {
	e := r.History.Exchanger
	model, notes := r.keeper.model(r.History, InputsFor(e, j.Inputs), SizedFor(e, *j.Training))
	r.Model = model
	r.addNotes(notes)
	return model != nil
}

func (j Job) train(ctx context.Context, r *Result, samples *models.Samples) (err error) {
	if j.Refit == RefitNever {
		return ErrNotKept
	}
	r.addNotes(samples.Notes)
	e := r.History.Exchanger
	options := SizedFor(e, *j.Training)
	options.Progress = j.progress("training")
	if r.Model, err = models.Train(ctx, samples, options); err == nil {
		r.keeper.keepModel(r.Model, samples.Notes, InputsFor(e, j.Inputs), options)
	}
	return err
}

func (r *Result) addNotes(notes []string) {
	for _, note := range notes {
		if !slices.Contains(r.Notes, note) {
			r.Notes = append(r.Notes, note)
		}
	}
}
