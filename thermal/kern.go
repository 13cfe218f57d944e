package thermal

import "math"

// Properties are those of a fluid at one temperature.
type Properties struct {
	Cp           float64 // J/(kg·K)
	Density      float64 // kg/m³
	Viscosity    float64 // Pa·s
	Conductivity float64 // W/(m·K)
}

// Stream is the fluid on one side of the exchanger.
type Stream struct {
	Flow        float64 // kg/s
	Temperature float64 // mean bulk temperature, K
	Properties          // at Temperature
	// ViscosityAt gives the viscosity at the wall. If nil, no correction is made.
	ViscosityAt func(kelvin float64) float64
	// Film, if positive, is a coefficient in W/(m²·K) to use instead of the
	// correlation, as for boiling or condensing. Flow and Properties may then be NaN.
	Film float64
}

// Side holds the flow and heat transfer on one side of a clean tube wall.
type Side struct {
	MassVelocity      float64 // kg/(m²·s)
	Reynolds, Prandtl float64
	Velocity          float64 // m/s; NaN if the density is
	Film              float64 // W/(m²·K) of the surface that this fluid touches
	Wall              float64 // temperature of that surface, K
	// InRange is false outside the published range of the correlation, which
	// includes the transition in a tube (2100 < Re < 1e4). It is true for a given Film.
	InRange bool
}

// Coefficients is the rating of a clean exchanger at one operating point.
type Coefficients struct {
	Shell, Tube Side
	CleanU      float64 // W/(m²·K) of outside area, wall included
}

// The wall viscosity enters to the power 0.14, so the iteration settles fast.
const correctionPasses = 2

// Kern rates the clean exchanger by Kern's method:
//
//	1/Uc = 1/ho + (do/di)/hi + do·ln(do/di)/(2·kw)
//
// Each film coefficient is corrected for the viscosity at its wall, whose
// temperature follows from the three resistances. Either stream may be the hot one.
func (g Geometry) Kern(shell, tube Stream) Coefficients { return g.kern(shell, tube, math.Inf(1)) }

// KernAtFlux is [Geometry.Kern] for an exchanger in service that passes a known
// heat flux, in W/m² of outside area. A deposit lowers the flux and so brings each
// surface nearer to its own stream's temperature; with the clean wall's viscosity
// correction, that change of the films would be counted as part of Rf.
func (g Geometry) KernAtFlux(shell, tube Stream, flux float64) Coefficients {
	return g.kern(shell, tube, flux)
}

// kern takes the flux as the lesser of the clean exchanger's and limit.
func (g Geometry) kern(shell, tube Stream, limit float64) Coefficients {
	de := g.EquivalentDiameter()
	c := Coefficients{Shell: shell.through(g.ShellFlowArea(), de), Tube: tube.through(g.TubeFlowArea(), g.TubeID)}
	if s := &c.Shell; !shell.filmGiven() {
		s.Film = ShellNusselt(s.Reynolds, s.Prandtl, 1) * shell.Conductivity / de
		s.InRange = shellInRange(s.Reynolds, s.Prandtl)
	}
	if t := &c.Tube; !tube.filmGiven() {
		t.Film = TubeNusselt(t.Reynolds, t.Prandtl, g.TubeID/g.TubeLength, 1) * tube.Conductivity / g.TubeID
		t.InRange = tubeInRange(t.Reynolds, t.Prandtl)
	}

	shellFilm, tubeFilm := c.Shell.Film, c.Tube.Film
	wall, areaRatio := g.wallResistance(), g.TubeOD/g.TubeID
	for pass := 0; ; pass++ {
		inner := areaRatio / c.Tube.Film
		c.CleanU = 1 / (1/c.Shell.Film + wall + inner)
		flux := max(-limit, min(limit, c.CleanU*(shell.Temperature-tube.Temperature)))
		c.Tube.Wall = tube.Temperature + flux*inner
		c.Shell.Wall = c.Tube.Wall
		if c.Shell.Film != 0 {
			c.Shell.Wall = shell.Temperature - flux/c.Shell.Film
		}
		if pass == correctionPasses {
			return c
		}
		c.Shell.Film = shellFilm * shell.correction(c.Shell.Wall)
		c.Tube.Film = tubeFilm * tube.correction(c.Tube.Wall)
	}
}

func (s *Stream) filmGiven() bool { return s.Film > 0 }

// through returns the side as far as it is known without a correlation.
func (s *Stream) through(area, diameter float64) Side {
	massVelocity := s.Flow / area
	return Side{
		MassVelocity: massVelocity,
		Reynolds:     massVelocity * diameter / s.Viscosity,
		Prandtl:      s.Cp * s.Viscosity / s.Conductivity,
		Velocity:     massVelocity / s.Density,
		Film:         s.Film,
		InRange:      s.filmGiven(),
	}
}

func (s *Stream) correction(wall float64) float64 {
	if s.ViscosityAt == nil || s.filmGiven() {
		return 1
	}
	return wallCorrection(s.Viscosity / s.ViscosityAt(wall))
}
