package features

import (
	"encoding/json"
	"errors"
	"math"
	"slices"

	"github.com/foulcast/foulcast/datasets/series"
)

// A Calibration is what a history teaches about an exchanger. A model file
// keeps it, so that a single new reading is judged as the history's were.
type Calibration struct{ learned calibration }

// MarshalJSON implements [json.Marshaler].
func (c *Calibration) MarshalJSON() ([]byte, error) { return json.Marshal(c.learned) }

// UnmarshalJSON implements [json.Unmarshaler].
func (c *Calibration) UnmarshalJSON(raw []byte) error { return json.Unmarshal(raw, &c.learned) }

type calibration struct {
	// Flows (hot, cold), Driving (hot inlet less cold inlet) and Duty are typical of running; 0 if unknown.
	Flows   [2]float64 `json:"flows_kg_s"`
	Driving float64    `json:"driving_k"`
	Duty    float64    `json:"duty_w"`
	// Imbalance is the usual excess of the hot duty over the cold, as a share, and ImbalanceNoise its scatter.
	Imbalance      float64 `json:"imbalance"`
	ImbalanceNoise float64 `json:"imbalance_noise"`
	// Clean is set where the clean U had to be learned.
	Clean *cleanModel `json:"clean,omitempty"`
}

// Calibration returns what the exchanger has learned, or nil.
func (e *Exchanger) Calibration() *Calibration {
	if e.calibration == nil {
		return nil
	}
	return &Calibration{*e.calibration}
}

// Calibrated returns the exchanger with a calibration from an earlier history.
// With nil, the next [Derive] calibrates it afresh.
func (e *Exchanger) Calibrated(c *Calibration) (*Exchanger, error) {
	if c != nil && e.learnsCleanU() && c.learned.Clean == nil {
		return nil, errors.New("the calibration lacks the clean U that this description needs")
	}
	calibrated := *e
	if calibrated.calibration = nil; c != nil {
		calibrated.calibration = &c.learned
	}
	return &calibrated, nil
}

// UsesKern reports whether the clean U comes from Kern's correlations.
func (e *Exchanger) UsesKern() bool { return e.usesKern }

// learnsCleanU reports whether the clean U has to be learned from a history.
func (e *Exchanger) learnsCleanU() bool { return !e.usesKern && e.givenCleanU == 0 }

// learnTypical finds the flows, driving force and duty of ordinary running.
func (h *History) learnTypical() {
	e, c := h.Exchanger, h.Exchanger.calibration
	typical := func(value func(*Point) float64) float64 {
		return weightedMedian(h.sample(func(row int) float64 {
			if p := h.sampler.point(row); h.Status[row] == OK && !e.stopped(&p) {
				return value(&p)
			}
			return math.NaN()
		}))
	}
	// The flows come first, since they tell which readings count for the rest.
	c.Flows = [2]float64{typical(func(p *Point) float64 { return p.Hot.Flow }), typical(func(p *Point) float64 { return p.Cold.Flow })}
	c.Duty = typical(e.roughDuty)
	c.Driving = typical(driving)
}

func driving(p *Point) float64 { return p.Hot.Inlet - p.Cold.Inlet }

// roughDuty is the larger measured duty, so that one bad instrument does not look like a stop.
func (e *Exchanger) roughDuty(p *Point) float64 {
	duty := math.NaN()
	for i := range e.streams {
		if !e.measuresDuty(i) {
			continue
		}
		d := e.streams[i].capacity(p.stream(i)) * math.Abs(change(p, i))
		if math.IsNaN(d) {
			return d
		}
		if !(d <= duty) {
			duty = d
		}
	}
	return duty
}

// weightedMedian weights each positive value by its own size, so that it finds
// the running level even if the plant stood still most of the time.
func weightedMedian(values []float64) float64 {
	values = slices.DeleteFunc(values, func(v float64) bool { return !(v > 0) })
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	// The cap keeps a few wild values from outweighing the rest.
	limit := values[(len(values)-1)*95/100]
	total := 0.0
	for _, v := range values {
		total += min(v, limit)
	}
	half := total / 2
	for _, v := range values {
		if total -= min(v, limit); total <= half {
			return v
		}
	}
	return limit
}

// imbalances samples the heat imbalance of the readings that are sound so far.
func (h *History) imbalances() []float64 {
	return h.sample(func(row int) float64 {
		if s := h.Status[row]; s != OK && s != Imbalance {
			return math.NaN()
		}
		return h.Exchanger.measure(h.sampler.point(row)).imbalance
	})
}

func (h *History) learnImbalance() {
	const fewest = 8
	values := slices.DeleteFunc(h.imbalances(), math.IsNaN)
	if len(values) >= fewest {
		c := h.Exchanger.calibration
		c.Imbalance, c.ImbalanceNoise = series.Median(values), stepNoise(values)
	}
}

// stepNoise estimates the scatter of a series from its successive differences,
// which a drift or a step does not inflate.
func stepNoise(values []float64) float64 {
	if len(values) < 3 {
		return 0
	}
	differences := make([]float64, len(values)-1)
	for i := range differences {
		differences[i] = values[i+1] - values[i]
	}
	return series.Spread(differences) / math.Sqrt2
}
