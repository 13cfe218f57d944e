package models

import (
	"context"
	"fmt"
	"slices"

	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/forecast"
	"github.com/foulcast/foulcast/nn"
)

// A Model is everything that prediction needs. It is safe for concurrent use.
type Model struct {
	file       modelFile
	estimators []estimator
	// exchanger is nil for a model of a plain table.
	exchanger *features.Exchanger
	// warnings say what an older file rests on that is now known to be wrong.
	warnings []string
	// needs are worked out once, since a server predicts one reading at a time.
	needs needs
}

// Train scores the estimators and calibrates the intervals on held-out rows,
// then fits them again on all rows. The same samples and options give the same model.
func Train(ctx context.Context, s *Samples, o Options) (*Model, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	m := &Model{file: modelFile{
		Kind: fileKind, Format: fileFormat, Target: s.target, Inputs: s.inputs,
		Rows: s.Len(), Seed: o.Seed, DataHash: s.hash(),
	}}
	for j := range s.inputs {
		c := s.column(j)
		m.file.Range = append(m.file.Range, [2]float64{slices.Min(c), slices.Max(c)})
	}
	folds, method, err := trainingFolds(s, o)
	if err != nil {
		return nil, err
	}
	suited, _ := kindsFor(s)
	progress := newTally(o.Progress, (len(folds)+1)*len(suited))
	if len(folds) > 0 {
		r, err := rank(ctx, s, folds, method, o, progress)
		if err != nil {
			return nil, err
		}
		m.file.Ranking, m.file.Interval = r, calibrate(r.Predicted[annName], r.yardsticks, r.Actual)
	}
	for _, k := range suited {
		e := k.blank()
		if err := e.fit(ctx, s, o); err != nil {
			return nil, fmt.Errorf("%s: %w", k.name, err)
		}
		m.estimators = append(m.estimators, e)
		m.file.Estimators = append(m.file.Estimators, savedEstimator{Name: k.name})
		progress.add()
	}
	if s.history != nil {
		m.exchanger = s.history.Exchanger
		if m.needs, err = m.findNeeds(); err != nil {
			return nil, err
		}
		m.file.Description, m.file.Calibration = m.exchanger.Text(), m.exchanger.Calibration()
		m.file.Forecasters, err = forecast.NewTracker(ctx, s.history)
	}
	return m, err
}

// trainingFolds holds out one share, or each share in turn where one would be
// too few rows or runs to set an interval by.
func trainingFolds(s *Samples, o Options) ([]fold, string, error) {
	if o.Validation == 0 {
		return nil, "", nil
	}
	if s.defaultSplit() == KFold && s.groups == nil && s.Len() >= plentyOfRows {
		f := holdOut(s, o.Validation, o.Seed)
		return []fold{f}, fmt.Sprintf("%d of %d rows held out at random", len(f.test), s.Len()), nil
	}
	return s.folds(s.defaultSplit(), o)
}

// Exchanger returns the calibrated description, or nil for a model of a plain table.
func (m *Model) Exchanger() *features.Exchanger { return m.exchanger }

// Ranking returns the scores on held-out rows, or nil if none were held out.
func (m *Model) Ranking() *Ranking { return m.file.Ranking }

// A Training tells how one ensemble was trained, by the example of its first member.
type Training struct {
	Target  string
	Sizes   []int
	Members int
	nn.Report
}

// Trainings describes the network, after the duty network if there is one.
func (m *Model) Trainings() (trainings []Training) {
	a := m.network()
	if d := a.Duty; d != nil {
		trainings = append(trainings, Training{m.file.Inputs[d.Feeds], d.Members[0].Sizes, len(d.Members), d.Training})
	}
	return append(trainings, Training{m.file.Target, a.Members[0].Sizes, len(a.Members), a.Training})
}

// network relies on ann being first in the list of kinds, and in every file that opens.
func (m *Model) network() *ann { return m.estimators[0].(*ann) }
