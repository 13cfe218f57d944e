package features

import (
	"math"

	"github.com/foulcast/foulcast/thermal"
)

// A Reading is one row of a history with everything derived from it. Unless
// its Status is OK, the derived numbers are NaN.
type Reading struct {
	Status Status
	// Cycle counts cleanings: it is 1 until the first.
	Cycle int
	// Point has the measurements, with what was not measured inferred.
	Point
	Duty, LMTD, F, U, CleanU float64
	// Rf is the fouling resistance per outside area, and RfSigma its standard
	// uncertainty from the instruments.
	Rf, RfSigma float64
	// Shell and Tube are NaN without a datasheet.
	Shell, Tube thermal.Side

	// imbalance is the hot duty less the cold, as a share of their mean.
	imbalance, imbalanceSigma float64
	// hotWeight is the hot duty's share in the reconciled one.
	hotWeight float64
}

var unknownSide = thermal.Side{
	MassVelocity: math.NaN(), Reynolds: math.NaN(), Prandtl: math.NaN(),
	Velocity: math.NaN(), Film: math.NaN(), Wall: math.NaN(), InRange: true,
}

func blankReading(p Point, status Status) Reading {
	nan := math.NaN()
	return Reading{
		Status: status, Point: p, Duty: nan, LMTD: nan, F: nan, U: nan, CleanU: nan, Rf: nan, RfSigma: nan,
		Shell: unknownSide, Tube: unknownSide, imbalance: nan, imbalanceSigma: nan,
	}
}

// change returns a stream's temperature change in the direction in which heat flows.
func change(p *Point, which int) float64 {
	if which == hot {
		return p.Hot.Inlet - p.Hot.Outlet
	}
	return p.Cold.Outlet - p.Cold.Inlet
}

func (p *Point) terminals() thermal.Terminals {
	return thermal.Terminals{HotIn: p.Hot.Inlet, HotOut: p.Hot.Outlet, ColdIn: p.Cold.Inlet, ColdOut: p.Cold.Outlet}
}

// measure finds the duty and U, which need no knowledge of the clean exchanger.
func (e *Exchanger) measure(p Point) Reading {
	r := blankReading(p, OK)
	if !e.balanced() {
		return r
	}
	if !e.reconcile(&r) {
		return blankReading(p, Cross)
	}
	if math.IsNaN(r.Duty) {
		return r
	}
	e.infer(&r)
	var err error
	if r.LMTD, r.F, err = e.geometry.MeanDifference(r.terminals()); err != nil {
		return blankReading(p, Cross)
	}
	r.U = r.Duty / (e.Area * r.F * r.LMTD)
	return r
}

// reconcile weights the two measured duties by the inverse of their variance.
// It reports false if heat seems to flow the wrong way.
func (e *Exchanger) reconcile(r *Reading) bool {
	var duty, variance [2]float64
	for i := range e.streams {
		spec, dt := &e.streams[i], change(&r.Point, i)
		if !spec.saturated && dt <= 0 {
			return false
		}
		if e.measuresDuty(i) {
			duty[i] = spec.capacity(r.stream(i)) * dt
			variance[i] = square(spec.q[flow].sigma) + (square(spec.q[inlet].sigma)+square(spec.q[outlet].sigma))/square(dt)
		}
	}
	switch {
	case !e.measuresDuty(cold):
		r.hotWeight = 1
	case e.measuresDuty(hot):
		r.hotWeight = variance[cold] / (variance[hot] + variance[cold])
		r.imbalance = 2 * (duty[hot] - duty[cold]) / (duty[hot] + duty[cold])
		r.imbalanceSigma = math.Sqrt(variance[hot] + variance[cold])
	}
	r.Duty = r.hotWeight*duty[hot] + (1-r.hotWeight)*duty[cold]
	return true
}

// infer fills in an unmeasured flow or outlet from the other stream's duty.
func (e *Exchanger) infer(r *Reading) {
	for i := range e.streams {
		spec, s := &e.streams[i], r.stream(i)
		switch {
		case spec.saturated:
		case !spec.q[flow].given():
			s.Flow = r.Duty / (spec.property(cp, s, s.mean()) * change(&r.Point, i))
		case !spec.q[outlet].given():
			// cp depends on the outlet, but weakly: a few passes settle it.
			s.Outlet = s.Inlet
			for range 6 {
				s.Outlet = s.Inlet + direction[i]*r.Duty/spec.capacity(s)
			}
		}
	}
}

// direction is the sign of each stream's temperature change.
var direction = [2]float64{hot: -1, cold: 1}

// resolve adds the clean U and Rf to a measured reading.
func (e *Exchanger) resolve(r *Reading) {
	if math.IsNaN(r.U) {
		if e.usesKern {
			// One side's groups may still serve a network that does without a lost instrument.
			c := e.kern(&r.Point)
			r.Shell, r.Tube = c.Shell, c.Tube
		}
		return
	}
	c := e.clean(&r.Point)
	r.Shell, r.Tube, r.CleanU = c.Shell, c.Tube, c.CleanU
	r.Rf = 1/r.U - 1/r.CleanU
}

// clean returns the coefficients of the clean exchanger at a point.
func (e *Exchanger) clean(p *Point) thermal.Coefficients {
	if e.usesKern {
		return e.kern(p)
	}
	c := thermal.Coefficients{Shell: unknownSide, Tube: unknownSide, CleanU: e.givenCleanU}
	if e.givenCleanU == 0 {
		c.CleanU = 1 / e.calibration.Clean.resistance(p, e.flux(p))
	}
	return c
}

func square(x float64) float64 { return x * x }
