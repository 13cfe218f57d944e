package physics

import (
	"math"

	"github.com/foulcast/foulcast/features/internal/description"
)

// A Measurement is what a point shows without knowledge of the clean exchanger. What it cannot show is NaN.
type Measurement struct {
	// Point has what was not measured inferred.
	Point
	Duty, LMTD, F, U float64
	// Imbalance is the hot duty less the cold, as a share of their mean.
	Imbalance, ImbalanceSigma float64
	// Cross says that this exchanger cannot produce these temperatures.
	Cross bool
}

// Unmeasured returns a point with nothing derived from it.
func Unmeasured(p Point) Measurement {
	m := Measurement{Point: p}
	m.forget()
	return m
}

func (m *Measurement) forget() {
	nan := math.NaN()
	m.Duty, m.LMTD, m.F, m.U, m.Imbalance, m.ImbalanceSigma = nan, nan, nan, nan, nan, nan
}

func crossed(p Point) Measurement {
	m := Unmeasured(p)
	m.Cross = true
	return m
}

// Measure finds the duty and U.
func Measure(e *description.Exchanger, p Point) (m Measurement) {
	m.Point = p
	if !m.solve(e, nil) {
		return crossed(p)
	}
	return m
}

// solve works out the rest from the point, in place. It reports false for a cross.
// like is nil, or differs at most in its instruments. If its terminals are the same, it lends its mean difference.
func (m *Measurement) solve(e *description.Exchanger, like *Measurement) bool {
	m.forget()
	if !e.Determined() {
		return true
	}
	if !m.reconcile(e) {
		return false
	}
	if math.IsNaN(m.Duty) {
		return true
	}
	m.infer(e)
	var err error
	if like != nil && like.terminals() == m.terminals() {
		m.LMTD, m.F = like.LMTD, like.F
	} else {
		m.LMTD, m.F, err = transfer(e, &m.Point).MeanDifference(m.terminals())
	}
	m.U = m.Duty / (e.Area * m.F * m.LMTD)
	return err == nil
}

// reconcile weights the two measured duties by the inverse of their variance.
// It reports false if heat seems to flow the wrong way.
func (m *Measurement) reconcile(e *description.Exchanger) bool {
	var duty, variance [2]float64
	for i := range e.Streams {
		spec, change := &e.Streams[i], Change(&m.Point, i)
		if !spec.Saturated && change <= 0 {
			return false
		}
		if spec.MeasuresDuty() {
			duty[i] = capacity(spec, StreamOf(&m.Point, i)) * change
			variance[i] = dutyVariance(spec, change)
		}
	}
	hotWeight := 0.0
	switch {
	case !e.Streams[cold].MeasuresDuty():
		hotWeight = 1
	case e.Streams[hot].MeasuresDuty():
		hotWeight = variance[cold] / (variance[hot] + variance[cold])
		m.Imbalance = 2 * (duty[hot] - duty[cold]) / (duty[hot] + duty[cold])
		m.ImbalanceSigma = math.Sqrt(variance[hot] + variance[cold])
	}
	m.Duty = hotWeight*duty[hot] + (1-hotWeight)*duty[cold]
	return true
}

// dutyVariance is that of a stream's duty, relative to its square.
func dutyVariance(spec *description.Stream, change float64) float64 {
	q := &spec.Quantities
	thermometers := square(q[description.Inlet].Sigma) + square(q[description.Outlet].Sigma)
	return square(q[description.Flow].Sigma) + thermometers/square(change)
}

// infer fills in an unmeasured flow or outlet from the other stream's duty.
func (m *Measurement) infer(e *description.Exchanger) {
	// cp depends on the outlet, but weakly: a few passes settle it.
	const passes = 6
	for i := range e.Streams {
		spec, s := &e.Streams[i], StreamOf(&m.Point, i)
		switch {
		case spec.Saturated:
		case !spec.Has(description.Flow):
			s.Flow = m.Duty / (Property(spec, description.Cp, s, Bulk(s)) * Change(&m.Point, i))
		case !spec.Has(description.Outlet):
			s.Outlet = s.Inlet
			for range passes {
				s.Outlet = s.Inlet + Direction[i]*m.Duty/capacity(spec, s)
			}
		}
	}
}

// streamDuty is the heat that one stream gains or loses, whichever it does.
func streamDuty(e *description.Exchanger, p *Point, stream int) float64 {
	return capacity(&e.Streams[stream], StreamOf(p, stream)) * math.Abs(Change(p, stream))
}

// RoughDuty is the larger measured duty, so that one bad instrument does not look like a stop.
func RoughDuty(e *description.Exchanger, p *Point) float64 {
	larger := math.NaN()
	for i := range e.Streams {
		if !e.Streams[i].MeasuresDuty() {
			continue
		}
		duty := streamDuty(e, p, i)
		if math.IsNaN(duty) {
			return duty
		}
		if math.IsNaN(larger) || duty > larger {
			larger = duty
		}
	}
	return larger
}

// Flux is the heat flux that a point's temperatures and flows imply.
func Flux(e *description.Exchanger, p *Point) float64 {
	var duty, streams float64
	for i := range e.Streams {
		if !e.Streams[i].Saturated {
			duty += streamDuty(e, p, i)
			streams++
		}
	}
	return duty / streams / e.Area
}

func square(x float64) float64 { return x * x }
