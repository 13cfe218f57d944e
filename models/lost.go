package models

import (
	"context"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/internal/memory"
)

const millisecondsPerDay = float64(24 * time.Hour / time.Millisecond)

// unusedColumns lists the instruments' columns that none of the inputs needs.
func unusedColumns(e *features.Exchanger, inputs []features.Input) (unused []string) {
	for _, name := range e.Columns() {
		if !isNeeded(name, inputs) && !slices.Contains(e.Drivers, name) {
			unused = append(unused, name)
		}
	}
	return unused
}

// idleDays returns, for each row, the days so far without a valid reading. It is nil if rows have no times.
func idleDays(h *features.History) []float64 {
	times := h.Table.Times
	if times == nil {
		return nil
	}
	idle := make([]float64, h.Len())
	for row := 1; row < len(idle); row++ {
		idle[row] = idle[row-1]
		if h.Status[row-1] != features.OK {
			idle[row] += float64(times[row]-times[row-1]) / millisecondsPerDay
		}
	}
	return idle
}

// noteStops finds the stops as the inputs' own instruments show them, if those cannot give Rf.
func (s *Samples) noteStops(inputs []features.Input) error {
	h := s.history
	unused := unusedColumns(h.Exchanger, inputs)
	if len(unused) == 0 || !s.timed {
		return nil
	}
	bare, err := features.Derive(h.Exchanger.Without(unused...), h.Table)
	if err != nil {
		return err
	}
	// With one outlet or flow lost, the heat balance still gives Rf.
	if !slices.ContainsFunc(bare.Rf, func(rf float64) bool { return !math.IsNaN(rf) }) {
		s.idle = idleDays(bare)
	}
	return nil
}

// asOwnTable counts idle days from the first sample, as they would be in an export that began there.
func (s *Samples) asOwnTable() *Samples {
	if s.idle != nil {
		start := s.idle[s.rows[0]]
		s.idle = slices.Clone(s.idle)
		floats.AddConst(-start, s.idle)
	}
	return s
}

// readings gives the samples as a memory takes them: without their targets.
func (s *Samples) readings(estimates []float64) []memory.Reading {
	readings := make([]memory.Reading, s.Len())
	for i, row := range s.rows {
		readings[i] = memory.Reading{Day: math.NaN(), Inputs: s.row(i), Estimate: estimates[i]}
		if s.idle != nil {
			readings[i].Day = float64(s.history.Table.Times[row]) / millisecondsPerDay
			readings[i].Idle = s.idle[row]
		}
	}
	return readings
}

// needsMemory tells whether earlier readings help, by taking the last of the samples as unknown.
// They do not where the inputs all but fix Rf, as when a lost flow never varied.
func needsMemory(ctx context.Context, s *Samples, o Options) (bool, error) {
	// One share is a small test, and a network alone can pass it by luck.
	const clearlyBetter = 0.6
	if s.idle == nil || o.Validation == 0 || s.Len() < memory.FewestReadings {
		return false, nil
	}
	f := holdOut(s, innerShare, o.Seed)
	train, test := s.subset(f.train), s.subset(f.test).asOwnTable()
	o.Members = 1
	var alone, remembering ann
	if err := remembering.fitRemembering(ctx, train, o); err != nil || remembering.Memory == nil {
		return false, err
	}
	var err error
	if alone.Ensemble, err = fitEnsemble(ctx, train, o); err != nil {
		return false, err
	}
	without, _ := alone.predict(test)
	with, _ := remembering.predict(test)
	return trimmedRMSE(without, test.y) > clearlyBetter*trimmedRMSE(with, test.y), nil
}

// fitRemembering leaves Memory nil if the samples teach too little.
func (a *ann) fitRemembering(ctx context.Context, s *Samples, o Options) (err error) {
	// With more units a network learns what the lost instruments read in each past
	// spell of operation, which is no guide to the next and hides its real error.
	if o.Hidden == nil && !o.AutoHidden {
		o.Hidden = []int{1}
	}
	if a.Ensemble, err = fitEnsemble(ctx, s, o); err != nil {
		return err
	}
	estimates, _ := a.Predict(s.x)
	past := memory.History{Readings: s.readings(estimates), Rf: s.y}
	for _, row := range s.rows {
		past.Cycles = append(past.Cycles, s.history.Cycle(row))
	}
	a.Memory = memory.Learn(past, fitPlane)
	return nil
}
