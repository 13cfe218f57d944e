package backtest

import (
	"context"

	"github.com/foulcast/foulcast/models/forecast/internal/law"
	"github.com/foulcast/foulcast/models/forecast/internal/record"
	"github.com/foulcast/foulcast/models/forecast/internal/trajectory"
)

// A Saved result is all that takes long to work out, in plain values.
type Saved struct {
	Models   []law.Saved
	Horizons Horizons
	Trials   []savedTrial
	// Low and High are the band that was forecast under recent operation. They are empty without a backtest.
	Low, High trajectory.Curve
}

type savedTrial struct {
	Origin               int64
	Weight, Sigma, Noise float64
	Actual               []savedStep
	Forecasts            [modes][][]float64

	// The rest is its standing.
	Models        []law.Saved
	Growth        []float64
	NoiseAtOrigin float64
	Cycles        int
	Plain         bool
}

// A savedStep lacks the operation, by which no forecast is scored.
type savedStep struct {
	Time            int64
	Cycle           int
	Rf, Age, Weight float64
}

// Save takes a result of [Run].
func (b *Result) Save() (*Saved, error) {
	models, err := law.SaveAll(b.Models)
	if err != nil {
		return nil, err
	}
	s := &Saved{Models: models, Horizons: b.Horizons}
	for _, t := range b.trials {
		s.Trials = append(s.Trials, t.save())
	}
	s.Low, s.High = b.expected()
	return s, nil
}

// expected returns the band within which Rf should stay, for as long as was backtested.
func (b *Result) expected() (low, high trajectory.Curve) {
	const level, steps = 0.9, 30
	p, horizon := b.Past, b.Horizons.Long
	usual := []trajectory.Leg{trajectory.Running(p.Now+horizon, p.Usual)}
	best := b.Combination(Held).Mean(func(m law.Model) trajectory.Curve {
		return trajectory.Run(m.Present, p.Exchanger, p.Current, p.Now, usual, horizon/steps+1)
	})
	return b.Band(best, b.Weights(Held), p.Now, level)
}

// Resume carries a saved result on to a record, which is the one that it came from or that one with later readings.
func (s *Saved) Resume(ctx context.Context, r *record.Record) (*Result, error) {
	past, err := r.Whole()
	if err != nil {
		return nil, err
	}
	b := &Result{Record: r, Past: past, Horizons: s.Horizons}
	if b.Models, err = law.ResumeAll(ctx, s.Models, past); err != nil {
		return nil, err
	}
	for i := range s.Trials {
		b.trials = append(b.trials, s.Trials[i].trial())
	}
	b.weighToday()
	return b, nil
}

// Strayed reports whether a resumed result's Rf has left the band that was forecast.
func (s *Saved) Strayed(b *Result) bool {
	now, rf := b.Past.Now, b.Past.Current.Rf
	return rf < s.Low.At(now) || rf > s.High.At(now)
}

func (t *trial) save() savedTrial {
	s := savedTrial{
		Origin: t.origin, Weight: t.weight, Sigma: t.sigma, Noise: t.noise, Forecasts: t.forecasts,
		Models: law.OutlineAll(t.standing.models), Growth: t.standing.growth,
		NoiseAtOrigin: t.standing.noise, Cycles: t.standing.cycles, Plain: t.standing.plain,
	}
	for _, a := range t.actual {
		s.Actual = append(s.Actual, savedStep{Time: a.Time, Cycle: a.Cycle, Rf: a.Rf, Age: a.Age, Weight: a.Weight})
	}
	return s
}

func (s *savedTrial) trial() *trial {
	t := &trial{
		origin: s.Origin, weight: s.Weight, sigma: s.Sigma, noise: s.Noise, forecasts: s.Forecasts,
		standing: standing{
			models: law.Outlined(s.Models), growth: s.Growth, noise: s.NoiseAtOrigin, cycles: s.Cycles, plain: s.Plain,
		},
		actual: make([]record.Step, len(s.Actual)),
	}
	for k, a := range s.Actual {
		t.actual[k] = record.Step{
			State: record.State{Rf: a.Rf, Age: a.Age}, Time: a.Time, Cycle: a.Cycle, Weight: a.Weight,
		}
	}
	return t
}
