package plant

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/forecast"
)

// A Standing is one exchanger's line in a plant's ranking.
type Standing struct {
	Folder, Name string
	// Outlook is nil if there is none. Problem says what went wrong, if anything did.
	Outlook *forecast.Outlook
	Problem string
	Notes   []string
	Fit     Fit
	// Urgency and Loss are ranks from 1, or 0 without an outlook.
	Urgency, Loss int
	// BesideTrain says that the plant has a plant.toml. Furnace is nil unless the loss there is known.
	BesideTrain bool
	Furnace     *FurnaceLoss

	// result is kept only for a train.
	result *Result
}

// TryLoad is [Folder.Load] for a caller with other exchangers to see to, which even a bug must not stop.
func (f Folder) TryLoad(ctx context.Context, job Job, options datasets.Options) (r *Result, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			r, err = nil, fmt.Errorf("internal error: %v\n%s", cause, debug.Stack())
		}
	}()
	return f.Load(ctx, job, options)
}

// Survey forecasts every folder, several at a time, keeping only what a ranking or a train needs.
func Survey(
	ctx context.Context, folders []Folder, job Job, options datasets.Options, progress func(done, total int),
) ([]Standing, error) {
	standings := make([]Standing, len(folders))
	var group errgroup.Group
	var mu sync.Mutex
	done := 0
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, f := range folders {
		group.Go(func() error {
			if ctx.Err() != nil {
				return ctx.Err()
			}
			s := Standing{Folder: f.Name, Name: f.Name}
			job := job
			// The train can do with a unit that has no forecast.
			job.MayLackForecast = f.top.hasTrain
			r, err := f.TryLoad(ctx, job, options)
			if err == nil && r.Plant != nil {
				s.result = r
			}
			switch {
			case err != nil:
				s.Problem = err.Error()
			case r.Outlook == nil:
				s.Problem = r.Notes[len(r.Notes)-1]
			default:
				s.Name, s.Outlook, s.Notes, s.Fit = r.History.Exchanger.Name, r.Outlook, r.Notes, r.Fit
				s.Outlook.Times, s.Outlook.Curves = nil, nil
				s.Outlook.Curve.Rf, s.Outlook.Low, s.Outlook.High = nil, nil, nil
			}
			mu.Lock()
			defer mu.Unlock()
			if standings[i], done = s, done+1; progress != nil {
				progress(done, len(folders))
			}
			return ctx.Err()
		})
	}
	return standings, group.Wait()
}

// Rank sets the ranks and sorts by urgency or by loss. Those with no outlook go last.
func Rank(standings []Standing, byLoss bool) {
	// Money compares only if every exchanger has a price, and in one currency.
	priced, currencies := true, map[string]bool{}
	for _, s := range standings {
		if s.Outlook != nil && s.Outlook.Cost == nil {
			priced = false
		} else if s.Outlook != nil {
			currencies[s.Outlook.Cost.Currency] = true
		}
	}
	loss := func(o *forecast.Outlook) []float64 {
		if priced && len(currencies) == 1 {
			return []float64{-o.Cost.PerDay}
		}
		if math.IsNaN(o.LostDuty) {
			return []float64{math.Inf(1), o.Cleanliness}
		}
		return []float64{-o.LostDuty}
	}
	sortBy(standings, loss, func(s *Standing, rank int) { s.Loss = rank })
	sortBy(standings, urgency, func(s *Standing, rank int) { s.Urgency = rank })
	if byLoss {
		sortBy(standings, loss, func(*Standing, int) {})
	}
}

// urgency puts those that foul fast first, since their dates may be too late. Then come the
// overdue and those with a date, each by how near or far past its limit.
func urgency(o *forecast.Outlook) []float64 {
	o = o.Due()
	due, share := math.Inf(1), 0.0
	if o.Verdict == forecast.Past {
		due = math.Inf(-1)
	} else if !o.Date.IsZero() {
		due = o.Date.Sub(o.Now).Seconds()
	}
	if o.Limit > 0 {
		share = o.Rf / o.Limit
	}
	if y := o.Hydraulic; y != nil && y.Limit > 1 {
		share = max(share, (y.Ratio-1)/(y.Limit-1))
	}
	calm := 1.0
	if o.Spell != nil && o.Spell.Kind == features.FastFoulingEvent {
		calm = 0
	}
	return []float64{calm, due, -share}
}

func sortBy(standings []Standing, key func(*forecast.Outlook) []float64, set func(s *Standing, rank int)) {
	slices.SortFunc(standings, func(a, b Standing) int {
		switch {
		case a.Outlook != nil && b.Outlook != nil:
			return cmp.Or(slices.Compare(key(a.Outlook), key(b.Outlook)), cmp.Compare(a.Folder, b.Folder))
		case a.Outlook != nil:
			return -1
		case b.Outlook != nil:
			return 1
		}
		return cmp.Compare(a.Folder, b.Folder)
	})
	for i := range standings {
		if standings[i].Outlook != nil {
			set(&standings[i], i+1)
		}
	}
}
