package physics

import (
	"math"

	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/thermal"
)

// nudge is the share of its uncertainty by which an instrument is moved to find a derivative.
const nudge = 1e-3

// RfSigma propagates each instrument's uncertainty to Rf, to first order and
// as independent errors. The error of the clean U's correlation is not in it.
// metered is the point from which m was measured.
func RfSigma(e *description.Exchanger, b Baseline, metered Point, m *Measurement, clean thermal.Coefficients) float64 {
	var flowSlopes [2]float64
	for i := range e.Streams {
		if !e.Streams[i].Saturated {
			flowSlopes[i] = b.FlowSlope(m.Point, clean, i, m.Duty/e.Area)
		}
	}
	variance := 0.0
	var moved Measurement
	for i := range e.Streams {
		for role := range description.InstrumentCount {
			if !e.Streams[i].Has(role) {
				continue
			}
			moved.Point = metered
			nudgeInstrument(&e.Streams[i], StreamOf(&moved.Point, i), role)
			if !moved.solve(e, m) {
				return math.NaN()
			}
			shift := 1/moved.U - 1/m.U
			for j, slope := range flowSlopes {
				if slope != 0 {
					shift -= slope * (StreamOf(&moved.Point, j).Flow/StreamOf(&m.Point, j).Flow - 1)
				}
			}
			variance += square(shift / nudge)
		}
	}
	return math.Sqrt(variance)
}

func nudgeInstrument(spec *description.Stream, s *Stream, role description.Role) {
	step := nudge * spec.Quantities[role].Sigma
	if role == description.Inlet {
		step = nudge * spec.InletSigma(s.Inlet)
	}
	if role == description.Flow {
		s.Flow *= 1 + step
	} else {
		*s.value(role) += step
	}
	if spec.Saturated {
		s.Outlet = s.Inlet
	}
}
