package features

import (
	"math"

	"github.com/foulcast/foulcast/thermal"
)

// A Rating is how the exchanger performs at given inlets, flows and Rf.
type Rating struct {
	// Point has the outlets filled in.
	Point
	Duty, U, CleanU float64
	Surface         Surface
}

// A Surface is what the fouling stream brings to the surface that fouls. What
// needs a datasheet is NaN without one.
type Surface struct {
	Flow, Velocity, Reynolds, Prandtl, Shear float64
	// Bulk is the stream's mean temperature, and Temperature that of the deposit's face.
	Bulk, Temperature float64
}

// Rate predicts the outlets and duty from the point's inlets and flows. The
// point's own outlets are ignored. Without a datasheet or u_clean it needs the
// calibrated exchanger of a [History], and gives NaN otherwise.
func (e *Exchanger) Rate(p Point, rf float64) Rating {
	const passes, tolerance = 30, 1e-3
	r := Rating{Point: p}
	if e.learnsCleanU() && e.calibration == nil {
		nan := math.NaN()
		return Rating{p, nan, nan, nan, Surface{nan, nan, nan, nan, nan, nan, nan}}
	}
	r.Hot.Outlet, r.Cold.Outlet = p.Hot.Inlet, p.Cold.Inlet
	var c thermal.Coefficients
	for range passes {
		c = e.clean(&r.Point)
		// A negative Rf is noise around zero, and must not turn U over.
		r.CleanU, r.U = c.CleanU, 1/max(1/c.CleanU+rf, 0.2/c.CleanU)
		hotCapacity, coldCapacity := e.streams[hot].capacity(&r.Hot), e.streams[cold].capacity(&r.Cold)
		r.Duty = e.geometry.Duty(r.U*e.Area, hotCapacity, coldCapacity, p.Hot.Inlet, p.Cold.Inlet)
		hotOut, coldOut := p.Hot.Inlet-r.Duty/hotCapacity, p.Cold.Inlet+r.Duty/coldCapacity
		moved := math.Abs(hotOut-r.Hot.Outlet) + math.Abs(coldOut-r.Cold.Outlet)
		r.Hot.Outlet, r.Cold.Outlet = hotOut, coldOut
		if !(moved > tolerance) {
			break
		}
	}
	r.Surface = e.surface(&r, c)
	return r
}

func (e *Exchanger) surface(r *Rating, c thermal.Coefficients) Surface {
	spec, stream := &e.streams[e.fouled], r.stream(e.fouled)
	side, filmResistance := c.Shell, 1/c.Shell.Film
	if spec.side == "tube" {
		side, filmResistance = c.Tube, e.geometry.TubeOD/e.geometry.TubeID/c.Tube.Film
	}
	s := Surface{
		Flow: stream.Flow, Velocity: side.Velocity, Reynolds: side.Reynolds, Prandtl: side.Prandtl,
		Shear: math.NaN(), Bulk: stream.mean(),
	}
	switch {
	case e.usesKern:
		s.Shear = thermal.WallShear(side.Reynolds, spec.property(density, stream, s.Bulk), side.Velocity)
	case e.learnsCleanU():
		filmResistance = e.calibration.Clean.Films[e.fouled].resistance(stream, r.Duty/e.Area)
	default:
		// With nothing to tell them apart, the two films share the clean resistance.
		filmResistance = 0.5 / c.CleanU
	}
	s.Temperature = s.Bulk + direction[e.fouled]*r.Duty/e.Area*filmResistance
	return s
}

// Nominal returns the point given by the description's constants. Whatever it
// takes from a column is NaN, for the caller to fill in.
func (e *Exchanger) Nominal() (p Point) {
	for i := range e.streams {
		spec, stream := &e.streams[i], p.stream(i)
		for k := range spec.q {
			*stream.value(k) = spec.q[k].value
		}
		spec.complete(stream)
	}
	return p
}
