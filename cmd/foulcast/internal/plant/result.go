package plant

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/cache"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models"
	"github.com/foulcast/foulcast/models/forecast"
)

// A Job says what to work out.
type Job struct {
	Question forecast.Question
	// Training is nil if the estimators are not wanted. Inputs are the network's.
	Training *models.Options
	Inputs   []string
	// MayLackForecast lets a history that cannot be forecast through, as Training does.
	MayLackForecast bool
	// SpareCores are left idle by the backtest, which is most of the work.
	SpareCores int
	// Progress, if set, returns the callback for a named stage.
	Progress func(stage string) func(done, total int)
	// Cache, which may be nil, keeps the work on folders. Refit says when it is done again.
	Cache *cache.Cache
	Refit Refit
}

// A Result is all that is known of one exchanger. A history may allow a model
// and no forecast, or the other way round; the Notes then say why.
type Result struct {
	History  *features.History
	Model    *models.Model
	Analysis *forecast.Analysis
	Outlook  *forecast.Outlook
	// Question is the one that Outlook answers.
	Question forecast.Question
	// Plant is the plant.toml with the sides of its units as the readings show them, or nil.
	Plant *features.Plant
	// Notes are those that arose after deriving.
	Notes []string
	Fit   Fit

	keeper keeper
}

func (j Job) progress(stage string) func(done, total int) {
	if j.Progress == nil {
		return nil
	}
	return j.Progress(stage)
}

// Run trains and forecasts, as the commands of those names do.
func (j Job) Run(ctx context.Context, h *features.History) (*Result, error) {
	return j.run(ctx, h, keeper{})
}

func (j Job) run(ctx context.Context, h *features.History, k keeper) (*Result, error) {
	r := &Result{History: h, Question: j.Question, keeper: k}
	record, err := forecast.FromHistory(h)
	if err == nil {
		r.Notes, record.SpareCores = slices.Clone(record.Notes), j.SpareCores
		err = r.keeper.analyse(ctx, r, record, j.progress("backtesting"))
	}
	if errors.Is(err, ErrNotKept) || err != nil && ctx.Err() != nil {
		return nil, err
	}
	r.keeper.keepFit(r)
	switch {
	case err == nil:
		if r.Outlook, err = r.keeper.outlook(r); err != nil {
			return nil, err
		}
		r.Notes = append(r.Notes, r.Outlook.Notes...)
	case j.Training == nil && !j.MayLackForecast:
		return nil, err
	default:
		r.Notes = append(r.Notes, fmt.Sprintf("there is no forecast: %v", err))
	}
	if j.Training == nil || j.resumeModel(r) {
		return r, nil
	}
	samples, err := j.samples(h)
	if err != nil && r.Outlook != nil && j.Inputs == nil {
		r.Notes = append(r.Notes, fmt.Sprintf("there is no network: %v", err))
		return r, nil
	}
	if err != nil {
		return nil, err
	}
	return r, j.train(ctx, r, samples)
}

// settleSides turns a unit round where plant.toml left its hot stream to a guess, and the readings showed otherwise.
func (r *Result) settleSides(p *features.Plant, name string) {
	if r.Plant == nil || p.UnitNamed(name) < 0 || r.Plant.UnitNamed(name) < 0 {
		return
	}
	u, seen := &p.Units[p.UnitNamed(name)], r.Plant.Units[r.Plant.UnitNamed(name)]
	if u.SidesGuessed && p.Streams[u.Cold].Name == r.Plant.Streams[seen.Hot].Name {
		u.Hot, u.Cold = u.Cold, u.Hot
	}
}
