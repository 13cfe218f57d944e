package features

import (
	"fmt"
	"math"

	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/features/internal/baseline"
	"github.com/foulcast/foulcast/features/internal/physics"
	"github.com/foulcast/foulcast/features/internal/readings"
)

// Cleanliness is U over the clean U at the reading's own conditions.
func (r *Reading) Cleanliness() float64 { return r.U / r.CleanU }

// Approach is the smaller of the temperature differences at the exchanger's two ends.
func (r *Reading) Approach() float64 { return approach(r) }

// KnowsDuty is false where flow = "steady" leaves the duty unknown. Every
// flow and duty of such an exchanger is nominal, and good only for ratios.
func (e *Exchanger) KnowsDuty() bool { return !e.described().NominalFlow }

// NominalU is 0 where U and Rf are known. Without a flow or an area they and Area are nominal, and
// a calibrated exchanger gives its clean U at the reference load: Rf times that is a true share of 1/U.
func (e *Exchanger) NominalU() float64 {
	if e == nil || e.calibration == nil {
		return 0
	}
	return e.calibration.NominalU
}

// CheckLimit says why a limit cannot be judged on this exchanger, if it cannot.
func (e *Exchanger) CheckLimit(l Limit) error { return e.described().CheckLimit(l) }

// A referenceLoad is the usual operation of a history: its mean point and its median duty.
type referenceLoad struct {
	point        Point
	duty, cleanU float64
}

// referenceOf returns nil if no reading is valid.
func referenceOf(l readings.Log, b physics.Baseline) *referenceLoad {
	// A prime, so that the readings taken do not fall in step with the clock.
	const mostReadings = 499
	var sum physics.Sum
	var duties, cleanUs []float64
	valid, seen := readings.Count(l.Status)[OK], 0
	for row, status := range l.Status {
		if status != OK {
			continue
		}
		seen++
		if due := seen*mostReadings/valid > (seen-1)*mostReadings/valid; !due {
			continue
		}
		if m := l.Measure(row); m.U > 0 {
			sum.Add(m.Point)
			duties, cleanUs = append(duties, m.Duty), append(cleanUs, b.Clean(m.Point).CleanU)
		}
	}
	if len(duties) == 0 {
		return nil
	}
	return &referenceLoad{sum.Mean(), series.Median(duties), series.Median(cleanUs)}
}

// learnReference completes a new calibration.
func (h *History) learnReference() {
	e := h.Exchanger
	d := e.described()
	e.reference = referenceOf(h.log(), e.calibration.baseline(d))
	if !d.Relative {
		return
	}
	// With no valid reading there is nothing to scale, but the results are relative all the same.
	e.calibration.NominalU = 1
	if e.reference != nil {
		e.calibration.NominalU = e.reference.cleanU
	}
}

// AtReference returns the cleanliness and the approach with some Rf at the reference load: the median duty, and
// the mean flows and inlets, of the history that calibrated the exchanger. Without that history both are NaN.
func (e *Exchanger) AtReference(rf float64) (cleanliness, approach float64) {
	load := e.reference
	if load == nil || math.IsNaN(rf) {
		return math.NaN(), math.NaN()
	}
	d := e.described()
	rated := physics.Rate(d, baseline.Fixed(load.cleanU), e.calibration.drained(d, load.point), rf)
	// At given flows and U, every temperature difference is in proportion to the duty.
	return rated.U / rated.CleanU, approachOf(&rated.Point) * load.duty / rated.Duty
}

// relativeUnit is that of an event's size where Rf is not known.
const relativeUnit = "% of clean 1/U"

// inShares restates an event whose size is a nominal Rf.
func (h *History) inShares(e Event) Event {
	if u := h.Exchanger.NominalU(); u > 0 {
		e.Size, e.Unit = 100*u*e.Size, relativeUnit
	}
	return e
}

func (h *History) cleaningEvent(c Cleaning) Event {
	e := EventOfCleaning(c)
	if u := h.Exchanger.NominalU(); u > 0 {
		e.Text = fmt.Sprintf("%s; cleanliness went from %.0f%% to %.0f%%",
			sourceOf(c), 100/(1+u*c.Before), 100/(1+u*c.After))
	}
	return h.inShares(e)
}
