// Package memory follows Rf through time when one reading no longer fixes it, as after the loss of instruments.
//
// An estimate from the instruments that are left is Rf plus an offset, which comes from what is no longer
// measured. Rf moves slowly except at a cleaning, while the offset moves whenever operation does. A Kalman
// filter tells the two apart, and a bank of such filters weighs whether each stop was a cleaning.
package memory

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A Reading is what the instruments that are left showed at one time.
type Reading struct {
	// Day is the time, in days from 1970.
	// Idle is the number of days without valid readings, from the start of its table.
	Day, Idle float64
	Inputs    []float64
	// Estimate is the Rf that these inputs suggest on their own.
	Estimate float64
}

// A Spread is a mean and the variance about it.
type Spread struct {
	Mean     float64 `json:"mean"`
	Variance float64 `json:"variance"`
}

// A Memory is what a history with every instrument taught. Time is in days.
type Memory struct {
	// Last is the Rf at LastDay, when the history ended and the inputs were LastInputs.
	Last       Spread    `json:"last"`
	LastDay    float64   `json:"last_day"`
	LastInputs []float64 `json:"last_inputs"`
	// LastOffset is the offset at that time.
	LastOffset float64 `json:"last_offset"`
	// Usual is the Rf when nothing is known, and Clean that after a cleaning.
	Usual Spread `json:"usual"`
	Clean Spread `json:"clean"`

	Growth Growth `json:"growth"`
	Signal Signal `json:"signal"`

	// Operation has changed if the inputs, each over its entry of Scales, move further than Change.
	Scales []float64 `json:"scales"`
	Change float64   `json:"change"`
	// A stop of LongStop or more is a cleaning with StopChance, and a change of operation with ChangeChance.
	LongStop     float64 `json:"long_stop_days"`
	StopChance   float64 `json:"stop_chance"`
	ChangeChance float64 `json:"change_chance"`
	// Cycle is the mean time between cleanings, and Interval that between readings.
	Cycle    float64 `json:"cycle_days"`
	Interval float64 `json:"interval_days"`
	// Doubt is the usual standard deviation of the answer.
	Doubt float64 `json:"doubt"`
}

// Growth is the rise of Rf in a day of service: a plane in the inputs, kept between Least and Most.
type Growth struct {
	Intercept float64   `json:"intercept"`
	Slopes    []float64 `json:"slopes"`
	Least     float64   `json:"least"`
	Most      float64   `json:"most"`
	// Wander is the variance that a day adds to Rf.
	Wander float64 `json:"wander"`
}

// A Signal says that an estimate is Intercept + Gain·Rf, plus an offset that Lasts for so many days, plus noise.
type Signal struct {
	Intercept      float64 `json:"intercept"`
	Gain           float64 `json:"gain"`
	OffsetVariance float64 `json:"offset_variance"`
	Lasts          float64 `json:"offset_days"`
	NoiseVariance  float64 `json:"noise_variance"`
}

// Check reports whether a memory read from a file is whole and takes so many inputs.
func (m *Memory) Check(inputs int) error {
	sized := len(m.LastInputs) == inputs && len(m.Scales) == inputs && len(m.Growth.Slopes) == inputs
	if !sized || min(m.Signal.NoiseVariance, m.Signal.Lasts, m.Cycle, m.Doubt) <= 0 {
		return errors.New("the memory of earlier readings is incomplete")
	}
	return nil
}

// Follow returns the Rf at each reading, from that one and those before it, and its doubt as a multiple of
// the usual. The last known Rf serves only readings that come after it. A reading with no time stands alone.
func (m *Memory) Follow(readings []Reading) (rf, doubts []float64) {
	rf, doubts = make([]float64, len(readings)), make([]float64, len(readings))
	var beliefs bank
	previous := Reading{Day: math.NaN()}
	for i, r := range readings {
		switch {
		case r.Day > m.LastDay && !(previous.Day > m.LastDay):
			beliefs = bank{m.lastKnown()}
			last := Reading{Day: m.LastDay, Idle: max(previous.Idle, r.Idle-(r.Day-m.LastDay)), Inputs: m.LastInputs}
			beliefs = m.advance(beliefs, last, r)
		case r.Day >= previous.Day:
			beliefs = m.advance(beliefs, previous, r)
		default:
			beliefs = bank{m.fresh(m.Usual, 1)}
		}
		beliefs = beliefs.observe(m.Signal, r.Estimate)
		answer := beliefs.rf()
		rf[i], doubts[i] = answer.Mean, math.Sqrt(answer.Variance+m.Last.Variance)/m.Doubt
		previous = r
	}
	return rf, doubts
}

// A belief is one account of which stops were cleanings, with the Rf and the offset that follow from it.
type belief struct {
	weight     float64
	rf, offset Spread
	covariance float64
}

type bank []belief

func (m *Memory) fresh(rf Spread, weight float64) belief {
	return belief{weight: weight, rf: rf, offset: Spread{Variance: m.Signal.OffsetVariance}}
}

func (m *Memory) lastKnown() belief {
	return belief{weight: 1, rf: m.Last, offset: Spread{m.LastOffset, m.Signal.NoiseVariance}}
}

// A passage is what lies between two readings.
type passage int

const (
	steady passage = iota
	changed
	unseen
	stopped
)

func (m *Memory) passage(from, to Reading) passage {
	const missedReadings = 3
	served := served(from, to)
	switch {
	case to.Idle-from.Idle >= m.LongStop:
		return stopped
	case served >= m.LongStop && served > missedReadings*m.Interval:
		return unseen
	case m.distance(from, to) > m.Change:
		return changed
	}
	return steady
}

func served(from, to Reading) float64 { return max(0, to.Day-from.Day-(to.Idle-from.Idle)) }

func (m *Memory) distance(from, to Reading) (d float64) {
	for j, scale := range m.Scales {
		if scale > 0 {
			d = math.Hypot(d, (to.Inputs[j]-from.Inputs[j])/scale)
		}
	}
	return d
}

func (g Growth) rate(inputs []float64) float64 {
	return max(g.Least, min(g.Most, g.Intercept+floats.Dot(g.Slopes, inputs)))
}

// advance carries the beliefs from one reading to the next, and adds one for a cleaning between them.
func (m *Memory) advance(beliefs bank, from, to Reading) bank {
	days := served(from, to)
	kept, chance := 0.0, 0.0
	switch m.passage(from, to) {
	case steady:
		kept = math.Exp(-(to.Day - from.Day) / m.Signal.Lasts)
	case changed:
		chance = m.ChangeChance
	case unseen:
		chance = -math.Expm1(-days / m.Cycle)
	case stopped:
		chance = m.StopChance
	}
	grown := Spread{m.Growth.rate(to.Inputs) * days, m.Growth.Wander * days}
	for i := range beliefs {
		b := &beliefs[i]
		b.weight *= 1 - chance
		b.rf = Spread{b.rf.Mean + grown.Mean, b.rf.Variance + grown.Variance}
		b.offset.Mean *= kept
		b.offset.Variance = kept*kept*b.offset.Variance + (1-kept*kept)*m.Signal.OffsetVariance
		b.covariance *= kept
	}
	if chance == 0 {
		return beliefs
	}
	return append(beliefs, m.fresh(m.cleanedWithin(days, grown), chance))
}

// cleanedWithin returns the Rf after a cleaning at an unknown time in so many days, which would add so much.
func (m *Memory) cleanedWithin(days float64, grown Spread) Spread {
	if days > m.Cycle {
		return m.Usual
	}
	const uniformVariance = 1.0 / 12
	return Spread{
		Mean:     m.Clean.Mean + grown.Mean/2,
		Variance: m.Clean.Variance + grown.Variance/2 + uniformVariance*grown.Mean*grown.Mean,
	}
}

// observe updates each belief by an estimate, and keeps the likeliest.
func (beliefs bank) observe(s Signal, estimate float64) bank {
	const (
		mostBeliefs = 6
		// A surprise beyond this many standard deviations is a bad reading, and counts as no more.
		mostSurprise = 4
		negligible   = 1e-9
	)
	total := 0.0
	for i := range beliefs {
		b := &beliefs[i]
		withRf := s.Gain*b.rf.Variance + b.covariance
		withOffset := s.Gain*b.covariance + b.offset.Variance
		variance := s.Gain*withRf + withOffset + s.NoiseVariance
		most := mostSurprise * math.Sqrt(variance)
		surprise := max(-most, min(most, estimate-s.Intercept-s.Gain*b.rf.Mean-b.offset.Mean))

		b.rf.Mean += withRf / variance * surprise
		b.rf.Variance -= withRf * withRf / variance
		b.offset.Mean += withOffset / variance * surprise
		b.offset.Variance -= withOffset * withOffset / variance
		b.covariance -= withRf * withOffset / variance
		b.weight *= math.Exp(-surprise*surprise/variance/2) / math.Sqrt(variance)
		total += b.weight
	}
	for i := range beliefs {
		beliefs[i].weight /= total
	}
	slices.SortStableFunc(beliefs, func(a, b belief) int { return cmp.Compare(b.weight, a.weight) })
	beliefs = beliefs[:min(len(beliefs), mostBeliefs)]
	return slices.DeleteFunc(beliefs, func(b belief) bool { return b.weight < negligible })
}

func (beliefs bank) rf() (s Spread) {
	total := 0.0
	for _, b := range beliefs {
		total += b.weight
		s.Mean += b.weight * b.rf.Mean
	}
	s.Mean /= total
	for _, b := range beliefs {
		apart := b.rf.Mean - s.Mean
		s.Variance += b.weight / total * (b.rf.Variance + apart*apart)
	}
	return s
}
