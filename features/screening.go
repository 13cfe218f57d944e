package features

import (
	"math"

	"github.com/foulcast/foulcast/thermal/units"
)

// screening holds the [screening] table. Zero leaves a threshold to the data.
type screening struct {
	offlineBelow float64
	// startup and frozenAfter are in milliseconds.
	startup, frozenAfter int64
	spikeSigmas          float64
	imbalance            float64
	cleaningDrop         float64
	listedCleaningsOnly  bool
}

func readScreening(root section) screening {
	s := root.section("screening", "offline_below", "startup", "frozen_after", "spike_sigmas", "imbalance", "cleaning_drop", "find_cleanings")
	share := func(key string, fallback float64) float64 {
		v := s.positive(key, units.Fraction)
		if v > 2 {
			s.fail(key, `should be a share, as in "10 %%"`)
		}
		if v == 0 {
			return fallback
		}
		return v
	}
	out := screening{
		offlineBelow:        share("offline_below", 0.1),
		startup:             int64(1000 * s.positive("startup", units.Time)),
		frozenAfter:         int64(1000 * s.positive("frozen_after", units.Time)),
		spikeSigmas:         s.number("spike_sigmas"),
		imbalance:           share("imbalance", 0),
		cleaningDrop:        share("cleaning_drop", 0.25),
		listedCleaningsOnly: s.has("find_cleanings") && !typed[bool](s, "find_cleanings", "true or false"),
	}
	if out.spikeSigmas == 0 {
		out.spikeSigmas = 6
	}
	return out
}

// sentinel is beyond any measurement in SI; historians write 1e29 and the like for "no value".
const sentinel = 1e20

// plausible gives the physical range of each quantity in SI. Flows may read a little below zero at rest.
var plausible = [quantityCount][2]float64{
	inlet: {1, 2000}, outlet: {1, 2000}, flow: {-sentinel, 1e6}, gasFlow: {-sentinel, 1e6},
	cp: {50, 1e5}, density: {1e-3, 3e4}, viscosity: {1e-9, 1e4}, conductivity: {1e-3, 500},
	purity: {0, 1}, molecularWeight: {2, 500},
}

// markUnusable flags readings that lack a number or hold an impossible one.
func (h *History) markUnusable() {
	s := h.sampler
	for i := range s.columns {
		for k, values := range s.columns[i] {
			unit := s.e.streams[i].q[k].unit
			for row, raw := range values {
				switch v := unit.ToSI(raw); {
				case math.IsNaN(v):
					h.Status[row] = Missing
				case h.Status[row] == OK && (v < plausible[k][0] || v > plausible[k][1] || raw == -9999):
					h.Status[row] = OutOfRange
				}
			}
		}
	}
}

// stopped reports whether a flow is too low to count as running. A flow far
// below zero is a bad value, not a stop.
func (e *Exchanger) stopped(p *Point) bool {
	for i, typical := range e.calibration.Flows {
		limit := e.screening.offlineBelow * typical
		if f := p.stream(i).Flow; f <= limit && (f >= -limit || typical == 0) {
			return true
		}
	}
	return false
}

// markOffline flags stops, and circulation with no heat to transfer. A stop
// outranks a gap, because instruments are often switched off with the unit.
func (h *History) markOffline() {
	const wildFlow = 10
	e, c := h.Exchanger, h.Exchanger.calibration
	inParallel(h.Len(), func(from, to int) {
		for row := from; row < to; row++ {
			p := h.sampler.point(row)
			outside := func(which int) bool {
				f := p.stream(which).Flow
				return f < 0 || c.Flows[which] > 0 && f > wildFlow*c.Flows[which]
			}
			switch share := e.screening.offlineBelow; {
			case e.stopped(&p):
				h.Status[row] = Offline
			case h.Status[row] != OK:
			case outside(hot) || outside(cold):
				h.Status[row] = OutOfRange
			case e.roughDuty(&p) < share*c.Duty,
				// With no duty to go by, as in a plan, the inlets must tell.
				math.IsNaN(e.roughDuty(&p)) && driving(&p) < 2*share*c.Driving:
				h.Status[row] = Offline
			}
		}
	})
}

// imbalanced reports whether the two duties disagree by more than their
// instruments, the data's noise and a lasting bias can explain.
func (e *Exchanger) imbalanced(r *Reading) bool {
	const largestBias = 0.15
	if e.screening.imbalance > 0 {
		return math.Abs(r.imbalance) > e.screening.imbalance
	}
	c := e.calibration
	limit := max(3*r.imbalanceSigma, 5*c.ImbalanceNoise)
	bias := max(-largestBias, min(largestBias, c.Imbalance))
	return math.Abs(r.imbalance) > limit && math.Abs(r.imbalance-bias) > limit
}
