package features

import "math"

// rfSigma propagates each instrument's uncertainty to Rf, to first order and
// as independent errors. The error of the clean U's correlation is not in it.
func (e *Exchanger) rfSigma(measured Point, r *Reading) float64 {
	const nudge = 1e-3
	if math.IsNaN(r.Rf) {
		return r.Rf
	}
	slopes := [2]float64{e.flowSlope(r, hot), e.flowSlope(r, cold)}
	variance := 0.0
	for i := range e.streams {
		spec := &e.streams[i]
		for k := range cp {
			if !spec.q[k].given() {
				continue
			}
			p := measured
			s := p.stream(i)
			if k == flow {
				s.Flow *= 1 + nudge*spec.q[k].sigma
			} else {
				*s.value(k) += nudge * spec.q[k].sigma
			}
			if spec.saturated {
				s.Outlet = s.Inlet
			}
			moved := e.measure(p)
			shift := 1/moved.U - 1/r.U
			for j, slope := range slopes {
				if slope != 0 {
					shift -= slope * (moved.stream(j).Flow/r.stream(j).Flow - 1)
				}
			}
			variance += square(shift / nudge)
		}
	}
	return math.Sqrt(variance)
}

// flowSlope is the derivative of the clean resistance by the logarithm of a stream's flow.
func (e *Exchanger) flowSlope(r *Reading, which int) float64 {
	const laminarBelow = 2100
	spec := &e.streams[which]
	switch {
	case spec.saturated || spec.film > 0 && e.usesKern:
		return 0
	case e.learnsCleanU():
		f := &e.calibration.Clean.Films[which]
		return -f.Exponent * f.resistance(r.stream(which), r.Duty/e.Area)
	case !e.usesKern:
		return 0
	case spec.side == "shell":
		return -0.55 / r.Shell.Film
	}
	exponent := 0.8
	if r.Tube.Reynolds < laminarBelow {
		exponent = 1.0 / 3
	}
	return -exponent * e.geometry.TubeOD / e.geometry.TubeID / r.Tube.Film
}
