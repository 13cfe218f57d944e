package features

import (
	"slices"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features/internal/baseline"
	"github.com/foulcast/foulcast/features/internal/events"
	"github.com/foulcast/foulcast/features/internal/instruments"
	"github.com/foulcast/foulcast/features/internal/notes"
	"github.com/foulcast/foulcast/features/internal/readings"
	"github.com/foulcast/foulcast/features/internal/screen"
)

// Derive screens the readings, works out their Rf and finds the cleanings.
// Unless the exchanger is already calibrated, it calibrates it on these readings.
func Derive(e *Exchanger, t *datasets.Table) (*History, error) {
	log, err := readings.Open(e.described(), t)
	if err != nil {
		return nil, err
	}
	var known calibration
	learning := e.calibration == nil
	if !learning {
		known = *e.calibration
	}
	d := log.Exchanger
	learnsClean := learning && d.LearnsCleanU()

	log = screen.Unusable(log)
	if learning {
		known.Typical = screen.LearnTypical(log)
	}
	log, screenNotes := screen.Apply(log, known.Typical, screen.Measured)
	if learning {
		known.Instruments = instruments.Find(log, e.joined.Witnesses...)
	}
	metered, findings := log.Sampler, known.Instruments.On(log)
	log = findings.Correct(log)
	balanced := findings.Balanced(log)
	if learning {
		known.Balance = screen.LearnBalance(balanced)
	}
	log, resistance := screen.Measure(log, balanced, known.Balance)
	balanced.Status = log.Status
	if learning {
		known.Clean = baseline.Learn(log, resistance)
		known.Subcooling = usualSubcooling(log)
	}
	rf, stretched := baseline.Fouling(log, known.baseline(d), resistance)
	log, rf = screen.RfSpikes(log, rf, resistance)
	cleanings, cleaningNotes := events.Cleanings(log, rf, known.baseline(d))
	cleanings = slices.DeleteFunc(cleanings, func(c Cleaning) bool {
		return !c.Listed && findings.Explains(log, known.baseline(d), c.Row, c.Before-c.After)
	})

	h := &History{Exchanger: e.with(d), Table: t, Status: log.Status, Rf: rf, Cleanings: cleanings, opened: log}
	h.Exchanger.calibration = &known
	h.metered, h.findings = metered, findings
	if learnsClean && len(cleanings) > 0 {
		h.moveZero(baseline.Zero(log.Steps(rf, events.Rows(cleanings), log.StepWidth())))
	}
	h.Notes = slices.Concat(log.Notes, screenNotes, findings.Notes(), notes.Ranges(stretched), cleaningNotes,
		notes.Assumptions(d, known.Clean), notes.Baseline(d, known.Clean), notes.Imbalance(balanced))
	if learning {
		h.learnReference()
		h.Notes = slices.Concat(e.joined.Notes, h.Notes, instruments.Disagreements(log, e.joined.Witnesses))
		h.Notes = append(h.Notes, notes.Steady(log, rf, known.NominalU)...)
		h.Notes = append(h.Notes, notes.Doubts(log, rf, known.baseline(d), len(cleanings) > 0)...)
	}
	h.Notes = append(h.Notes, notes.Corrections(d)...)
	h.addHydraulics(learning)
	return h, nil
}

// moveZero counts a resistance as part of the clean exchanger instead of as fouling.
func (h *History) moveZero(zero float64) {
	h.Exchanger.calibration.Clean.Base += zero
	for row := range h.Rf {
		h.Rf[row] -= zero
	}
	for i := range h.Cleanings {
		h.Cleanings[i].Before -= zero
		h.Cleanings[i].After -= zero
	}
}
