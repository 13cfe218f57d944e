package features

import (
	"slices"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features/internal/baseline"
	"github.com/foulcast/foulcast/features/internal/events"
	"github.com/foulcast/foulcast/features/internal/instruments"
	"github.com/foulcast/foulcast/features/internal/notes"
	"github.com/foulcast/foulcast/features/internal/physics"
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
	h := &History{Exchanger: e.with(log.Exchanger), Table: t}
	d := &derivation{History: h, learning: e.calibration == nil, known: &calibration{}, log: log}
	if !d.learning {
		*d.known = *e.calibration
	}
	h.Exchanger.calibration = d.known
	for _, s := range stages {
		if d.learning && s.learn != nil {
			s.learn(d)
		}
		s.apply(d)
	}
	return h, nil
}

// A derivation is a history in the making.
type derivation struct {
	*History
	learning bool
	known    *calibration
	// log has the statuses so far. In balanced, the faults that are not corrected are allowed for as well.
	log, balanced readings.Log
	// resistance is 1/U.
	resistance []float64
}

// A stage applies a part of the calibration, which it first learns unless the exchanger came with one.
type stage struct{ learn, apply func(*derivation) }

// stages run in order, and so do their notes.
var stages = []stage{
	{(*derivation).noteNeighbours, (*derivation).flagUnusable},
	{(*derivation).learnTypical, (*derivation).screenInstruments},
	{(*derivation).findFaults, (*derivation).correctFaults},
	{(*derivation).learnBalance, (*derivation).measure},
	{(*derivation).learnClean, (*derivation).findFouling},
	{nil, (*derivation).findCleanings},
	{(*derivation).learnZero, (*derivation).noteAssumptions},
	{(*derivation).review, (*derivation).finish},
}

func (d *derivation) note(more ...[]string) { d.Notes = append(d.Notes, slices.Concat(more...)...) }

func (d *derivation) baseline() physics.Baseline { return d.known.baseline(d.log.Exchanger) }

func (d *derivation) noteNeighbours() { d.note(d.Exchanger.joined.Notes) }

func (d *derivation) flagUnusable() {
	d.note(d.log.Notes)
	d.log = screen.Unusable(d.log)
}

func (d *derivation) learnTypical() { d.known.Typical = screen.LearnTypical(d.log) }

func (d *derivation) screenInstruments() {
	var said []string
	d.log, said = screen.Apply(d.log, d.known.Typical, screen.Measured)
	d.note(said)
}

func (d *derivation) findFaults() {
	d.known.Instruments = instruments.Find(d.log, d.Exchanger.joined.Witnesses...)
}

func (d *derivation) correctFaults() {
	d.metered, d.findings = d.log.Sampler, d.known.Instruments.On(d.log)
	d.log = d.findings.Correct(d.log)
	d.balanced = d.findings.Balanced(d.log)
	d.note(d.findings.Notes())
}

func (d *derivation) learnBalance() { d.known.Balance = screen.LearnBalance(d.balanced) }

func (d *derivation) measure() {
	d.log, d.resistance = screen.Measure(d.log, d.balanced, d.known.Balance)
	d.balanced.Status = d.log.Status
}

func (d *derivation) learnClean() {
	d.known.Clean = baseline.Learn(d.log, d.resistance)
	d.known.Subcooling = usualSubcooling(d.log)
}

// findFouling gives the last of the statuses.
func (d *derivation) findFouling() {
	rf, stretched := baseline.Fouling(d.log, d.baseline(), d.resistance)
	d.log, d.Rf = screen.RfSpikes(d.log, rf, d.resistance)
	d.opened, d.Status = d.log, d.log.Status
	// A long history has no room to keep it.
	d.resistance = nil
	d.note(notes.Ranges(stretched))
}

func (d *derivation) findCleanings() {
	found, said := events.Cleanings(d.log, d.Rf, d.baseline())
	d.Cleanings = slices.DeleteFunc(found, func(c Cleaning) bool {
		return !c.Listed && d.findings.Explains(d.log, d.baseline(), c.Row, c.Before-c.After)
	})
	d.note(said)
}

func (d *derivation) learnZero() {
	if d.log.Exchanger.LearnsCleanU() && len(d.Cleanings) > 0 {
		d.moveZero(baseline.Zero(d.log.Steps(d.Rf, events.Rows(d.Cleanings), d.log.StepWidth())))
	}
}

func (d *derivation) noteAssumptions() {
	e, clean := d.log.Exchanger, d.known.Clean
	d.note(notes.Assumptions(e, clean), notes.Baseline(e, clean), notes.Imbalance(d.balanced))
}

// review completes a new calibration, and says what the whole history casts doubt on.
func (d *derivation) review() {
	d.learnReference()
	d.note(
		instruments.Disagreements(d.log, d.Exchanger.joined.Witnesses),
		notes.Steady(d.log, d.Rf, d.known.NominalU),
		notes.Doubts(d.log, d.Rf, d.baseline(), len(d.Cleanings) > 0),
	)
}

func (d *derivation) finish() {
	d.note(notes.Corrections(d.log.Exchanger))
	d.addHydraulics(d.learning)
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
