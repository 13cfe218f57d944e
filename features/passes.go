package features

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/foulcast/foulcast/thermal"
)

// A Profile is a rating that follows the tube stream through the exchanger.
type Profile struct {
	// Point has the outlets filled in.
	Point
	// U and CleanU are means over the area.
	Duty, U, CleanU float64
	// Surfaces has one for each Rf that was given.
	Surfaces []Surface
}

// Passes counts the tube passes of all shells.
func (e *Exchanger) Passes() int { return e.geometry.Shells * e.geometry.TubePasses }

// RatePasses is [Exchanger.Rate] with an Rf for each tube pass, in the order
// that the tube stream takes them, and films at each pass's own temperatures.
// Given several values for each pass, it integrates over that many equal cells.
// insertFilm is the factor by which inserts raise the tube film, or 0 for plain tubes.
func (e *Exchanger) RatePasses(p Point, rf []float64, insertFilm float64) (Profile, error) {
	const rounds, tolerance = 200, 1e-3
	if err := e.checkPasses(len(rf), insertFilm); err != nil {
		return Profile{}, fmt.Errorf("%s: %w", e.source, err)
	}
	r := Profile{Point: p, Surfaces: make([]Surface, len(rf))}
	r.Hot.Outlet, r.Cold.Outlet = p.Hot.Inlet, p.Cold.Inlet
	inTubes := cold
	if e.streams[hot].side == "tube" {
		inTubes = hot
	}
	tube, shell := r.stream(inTubes), r.stream(1-inTubes)
	cells, ntu := make([]bundleCell, len(rf)), make([]float64, len(rf))
	for i := range cells {
		cells[i].bulk = [2]float64{hot: p.Hot.Inlet, cold: p.Cold.Inlet}
	}
	var after []float64
	area, count := e.Area/float64(len(rf)), float64(len(rf))
	for range rounds {
		shellCapacity := e.streams[1-inTubes].capacity(shell)
		// NTU is on the tube side, so a stream that boils or condenses there needs a finite rate.
		capacity := min(e.streams[inTubes].capacity(tube), 1e5*shellCapacity)
		r.U, r.CleanU = 0, 0
		for i := range cells {
			c := &cells[i]
			e.rateCell(c, r.Point, inTubes, insertFilm)
			c.u = 1 / (1/c.cleanU + rf[i])
			ntu[i], r.U, r.CleanU = c.u*area/capacity, r.U+c.u/count, r.CleanU+c.cleanU/count
		}
		if s := cells[0].surface; math.IsNaN(ntu[0] + shellCapacity + s.Shear + s.Prandtl) {
			return Profile{}, fmt.Errorf("%s: a flow or fluid property has no value at these temperatures. Give the properties as constants or tables by temperature, not as columns", e.source)
		}
		if len(rf) == e.Passes() {
			after = e.geometry.Headers(ntu, capacity/shellCapacity)
		} else if after = sweepCells(e.geometry.Arrangement, ntu, capacity/shellCapacity, after); after == nil {
			break
		}
		before, moved := tube.Inlet, 0.0
		for i := range cells {
			c, t := &cells[i], tube.Inlet+after[i]*(shell.Inlet-tube.Inlet)
			// The cell's duty gives its mean temperature difference exactly.
			mean, flux := (before+t)/2, (t-before)*capacity/area
			if len(rf) == e.Passes() {
				mean += e.bow(after, i, ntu[i], capacity/shellCapacity) * (shell.Inlet - tube.Inlet)
			}
			moved = max(moved, math.Abs(mean-c.bulk[inTubes]), math.Abs(math.Abs(flux)-c.flux)/c.cleanU)
			c.bulk[inTubes], c.bulk[1-inTubes], c.flux, before = mean, mean+flux/c.u, math.Abs(flux), t
			r.Surfaces[i] = c.surface
		}
		gained := (before - tube.Inlet) * capacity
		r.Duty, shell.Outlet = math.Abs(gained), shell.Inlet-gained/shellCapacity
		if !e.streams[inTubes].saturated {
			tube.Outlet = before
		}
		if moved < tolerance {
			return r, nil
		}
	}
	return Profile{}, fmt.Errorf("%s: the temperatures along the passes do not settle. Check the flows and their units", e.source)
}

// bow is how far a pass's mean temperature lies above the mean of its headers, on
// their scale: a twelfth of the fall in slope from end to end, as for a cubic.
func (e *Exchanger) bow(headers []float64, pass int, ntu, r float64) float64 {
	entering := func(i int) float64 {
		if i == 0 {
			return 0
		}
		return headers[i-1]
	}
	n := e.geometry.TubePasses
	first, rise := pass/n*n, headers[pass]-entering(pass)
	shellRise := r * (headers[first+n-1] - entering(first))
	if pass%2 == 1 && n > 1 || e.geometry.Cocurrent {
		shellRise = -shellRise
	}
	// At a large NTU no cubic fits, and the mean is kept between the headers.
	limit := math.Abs(rise) / 2
	return max(-limit, min(limit, ntu*(rise-shellRise)/12))
}

func (e *Exchanger) checkPasses(values int, insertFilm float64) error {
	if !e.datasheet {
		return fmt.Errorf("rating pass by pass needs the datasheet. Under [geometry] give %s", strings.Join(datasheetKeys, ", "))
	}
	if lacking := e.lacksForKern(); len(lacking) > 0 {
		return fmt.Errorf("the film coefficients need %s. Add what is missing", strings.Join(lacking, ", "))
	}
	for _, p := range []int{density, viscosity, conductivity} {
		if !e.streams[e.fouled].knows(p) {
			return fmt.Errorf("%s.%s is missing, and the fouling models need it. Add it under [%[1]s], or name a fluid", streamNames[e.fouled], streamKeys[p].name)
		}
	}
	if insertFilm > 0 && e.streams[e.fouled].side != "tube" {
		return errors.New("inserts act on fouling in the tubes, but the shell side fouls here. Leave them out")
	}
	if values == 0 || values%e.Passes() != 0 {
		return fmt.Errorf("%d values of Rf do not divide among %d passes", values, e.Passes())
	}
	return nil
}

// A bundleCell is a pass, or a stretch of one.
type bundleCell struct {
	bulk            [2]float64
	flux, u, cleanU float64
	surface         Surface
}

// rateCell finds the clean U and the surface at the cell's temperatures and flux.
func (e *Exchanger) rateCell(c *bundleCell, p Point, inTubes int, insertFilm float64) {
	var streams [2]thermal.Stream
	for i, t := range c.bulk {
		s := p.stream(i)
		s.Inlet, s.Outlet = t, t
		streams[i] = e.thermalStream(&p, i)
		streams[i].ViscosityAt = func(kelvin float64) float64 { return e.streams[i].property(viscosity, s, kelvin) }
	}
	k := e.geometry.KernAtFlux(streams[1-inTubes], streams[inTubes], c.flux)
	if insertFilm > 0 {
		plain := e.geometry.TubeOD / e.geometry.TubeID / k.Tube.Film
		k.CleanU, k.Tube.Film = 1/(1/k.CleanU-plain+plain/insertFilm), k.Tube.Film*insertFilm
	}
	c.cleanU, c.surface = k.CleanU, e.surface(&Rating{Point: p, Duty: c.flux * e.Area}, k)
}
