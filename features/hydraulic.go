package features

import (
	"fmt"
	"math"
	"time"

	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/events"
	"github.com/foulcast/foulcast/features/internal/hydraulics"
	"github.com/foulcast/foulcast/features/internal/physics"
)

// Hydraulics is what one stream's pressure drop tells of a history.
type Hydraulics struct {
	// Stream is "hot" or "cold".
	Stream string
	// Ratio is each reading's hydraulic resistance over the clean one, at equal flow and properties.
	// It is NaN where the status is not OK, or the pressure is missing or bad.
	Ratio []float64
	// Bore is the tubes' inside diameter, or 0 unless there is a datasheet and the stream is in the tubes.
	Bore float64

	history *History
}

// addHydraulics sets h.Hydraulics if the description has a pressure drop. Nothing in that can fail the history.
func (h *History) addHydraulics(learning bool) {
	d, known := h.Exchanger.described(), h.Exchanger.calibration
	if d.Pressure.Gauges == nil {
		return
	}
	gauge, err := hydraulics.Read(h.opened)
	if err != nil {
		h.Notes = append(h.Notes, fmt.Sprintf("the pressure drop is not used: %v", err))
		rest := *d
		rest.Pressure = description.Pressure{}
		h.Exchanger = h.Exchanger.with(&rest)
		return
	}
	h.Notes = append(h.Notes, gauge.Notes...)
	if learning {
		var notes []string
		known.Pressure, notes = gauge.Learn(events.Rows(h.Cleanings))
		h.Notes = append(h.Notes, notes...)
	}
	h.Hydraulics = &Hydraulics{
		Stream: description.StreamNames[d.Pressure.Stream], Ratio: gauge.Ratios(known.Pressure), history: h,
	}
	if d.Datasheet && d.Streams[d.Pressure.Stream].Side == description.Tube {
		h.Hydraulics.Bore = d.Geometry.TubeID
	}
}

// ApparentThickness returns that of the smooth, even layer in the tubes that would give a ratio, or NaN
// without a Bore. Roughness and blocked tubes read as thickness too.
func (y *Hydraulics) ApparentThickness(ratio float64) float64 {
	if y.Bore == 0 {
		return math.NaN()
	}
	return hydraulics.Thickness(y.Bore, ratio)
}

// Steps is [History.Steps] over the readings that have a ratio, with the mean ratio of each step.
func (y *Hydraulics) Steps(width time.Duration) (steps []Step, ratios []float64) {
	h := y.history
	for _, s := range hydraulics.Steps(h.log(), y.Ratio, events.Rows(h.Cleanings), width) {
		step := Step{Time: s.Time, Age: s.Age, Cycle: s.Cycle, Count: s.Count, Rf: math.NaN(), Point: s.Point}
		steps = append(steps, step)
		ratios = append(ratios, s.Value)
	}
	return steps, ratios
}

// PressureLimit returns pressure_limit as a hydraulic ratio, or 0 if there is none. A limit that
// is a pressure drop is taken at the properties of recent, and at the flow of planned.
func (e *Exchanger) PressureLimit(recent, planned Point) float64 {
	d := e.described()
	p := &d.Pressure
	if p.MostDrop == 0 || e.calibration == nil || e.calibration.Pressure == nil {
		return p.MostRatio
	}
	if flow := physics.StreamOf(&planned, p.Stream).Flow; flow > 0 {
		physics.StreamOf(&recent, p.Stream).Flow = flow
	}
	return p.MostDrop / e.calibration.Pressure.CleanDrop(d, recent)
}
