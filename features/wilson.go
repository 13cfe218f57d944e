package features

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/foulcast/foulcast/datasets/series"
)

// learnClean fits the clean model while h.Rf holds 1/U. Flows change in hours
// and fouling in weeks, so only what departs from the local trend is fitted.
// The constant is provisional until fixZero has seen the cleanings.
func (h *History) learnClean() {
	steps := h.Steps(h.StepWidth())
	if len(steps) == 0 {
		for row, status := range h.Status {
			if status == OK {
				steps = append(steps, Step{Rf: h.Rf[row], Point: h.Exchanger.measure(h.sampler.point(row)).Point, run: row})
			}
		}
	}
	m := &cleanModel{}
	h.Exchanger.calibration.Clean = m
	if len(steps) == 0 {
		m.Floor = 1
		return
	}
	cleanest := series.Quantile(rfOf(steps), 0.02)
	m.Floor = cleanest / 10
	for i := range m.Films {
		m.Films[i] = h.Exchanger.streams[i].expectedFilm(steps, i)
	}
	for k := range steps {
		steps[k].flux = h.Exchanger.flux(&steps[k].Point)
	}
	// The wall-viscosity correction depends on the size of the film, so it joins in a second fit.
	m.fit(steps, cleanest)
	for i := range m.Films {
		f := &m.Films[i]
		f.PerFlux = 0.14 * direction[i] * f.Terms[0] * h.Exchanger.streams[i].logSlope(viscosity, steps[0].stream(i), f.Kelvin)
	}
	m.fit(steps, cleanest)
	rest := make([]float64, len(steps))
	for k := range steps {
		rest[k] = steps[k].Rf - m.films(&steps[k].Point, steps[k].flux)
	}
	m.Base = series.Quantile(rest, 0.01)
}

func (spec *streamSpec) expectedFilm(steps []Step, which int) filmModel {
	if spec.saturated {
		return filmModel{}
	}
	flows, temperatures := make([]float64, len(steps)), make([]float64, len(steps))
	for k := range steps {
		s := steps[k].stream(which)
		flows[k], temperatures[k] = s.Flow, s.mean()
	}
	f := filmModel{Flow: series.Median(flows), Kelvin: series.Median(temperatures)}
	f.Exponent = map[string]float64{"shell": 0.55, "tube": 0.8, "": 0.7}[spec.side]
	// h ∝ Re^n·Pr^⅓·k says how each known property moves the film with temperature.
	for _, p := range []struct {
		property int
		power    float64
	}{{viscosity, f.Exponent - 1.0/3}, {conductivity, -2.0 / 3}, {cp, -1.0 / 3}} {
		f.PerKelvin += p.power * spec.logSlope(p.property, steps[0].stream(which), f.Kelvin)
	}
	return f
}

// logSlope is a property's relative change per kelvin, or 0 if it is unknown.
func (spec *streamSpec) logSlope(property int, s *Stream, kelvin float64) float64 {
	if ratio := spec.property(property, s, kelvin+5) / spec.property(property, s, kelvin-5); ratio > 0 {
		return math.Log(ratio) / 10
	}
	return 0
}

// fit is a robust Bayesian regression. Where the history holds no change of
// operation, the prior stands: each film is about a third of the clean resistance.
func (m *cleanModel) fit(steps []Step, cleanest float64) {
	const unknowns = 2 * filmTerms
	prior := [filmTerms]float64{0.35, 0, 0}
	priorSigma := [filmTerms]float64{0.25, 0.05, 0.1}
	x, y := m.changes(steps)
	m.Changes = len(y)
	var terms [unknowns]float64
	for j := range terms {
		terms[j] = prior[j%filmTerms] * cleanest
	}
	residuals := make([]float64, len(y))
	for range 10 {
		for i := range y {
			residuals[i] = y[i]
			for j, t := range terms {
				residuals[i] -= x[i][j] * t
			}
		}
		scatter := max(0.002*cleanest, series.Spread(residuals))
		normal, rhs := mat.NewSymDense(unknowns, nil), mat.NewVecDense(unknowns, nil)
		for j := range unknowns {
			precision := 1 / square(priorSigma[j%filmTerms]*cleanest)
			normal.SetSym(j, j, precision)
			rhs.SetVec(j, precision*prior[j%filmTerms]*cleanest)
		}
		for i := range y {
			// Cauchy weights; the 4 allows for neighbouring steps sharing one change.
			weight := 1 / (1 + square(residuals[i]/(2.4*scatter))) / (4 * square(scatter))
			row := mat.NewVecDense(unknowns, x[i][:])
			normal.SymRankOne(normal, weight, row)
			rhs.AddScaledVec(rhs, weight*y[i], row)
		}
		var chol mat.Cholesky
		var solution mat.VecDense
		if !chol.Factorize(normal) || chol.SolveVecTo(&solution, rhs) != nil {
			break
		}
		copy(terms[:], solution.RawVector().Data)
	}
	for i := range m.Films {
		// A film cannot be negative, nor larger than the whole.
		if f := &m.Films[i]; f.Flow > 0 && terms[i*filmTerms] > 0 {
			copy(f.Terms[:], terms[i*filmTerms:])
			f.Terms[0] = min(f.Terms[0], cleanest)
		}
	}
}

// changes returns the basis and 1/U, less their local trends, at the steps where
// operation really changed. Elsewhere both hold only instrument noise, which
// they share, and would be fitted to each other.
func (m *cleanModel) changes(steps []Step) (x [][2 * filmTerms]float64, y []float64) {
	const reach, flowChange, temperatureChange = 4, 0.015, 1.0
	for k := range steps {
		window := steps[max(0, k-reach):min(len(steps), k+reach+1)]
		window = slices.DeleteFunc(slices.Clone(window), func(s Step) bool { return s.run != steps[k].run })
		if len(window) <= reach {
			continue
		}
		departure := func(value func(*Step) float64) float64 { return offTrend(window, &steps[k], value) }
		var row [2 * filmTerms]float64
		changed := false
		for i := range m.Films {
			if m.Films[i].Flow == 0 {
				continue
			}
			changed = changed || math.Abs(departure(func(s *Step) float64 { return s.stream(i).Flow })) > flowChange*m.Films[i].Flow ||
				math.Abs(departure(func(s *Step) float64 { return s.stream(i).Inlet })) > temperatureChange
		}
		if !changed {
			continue
		}
		for j := range row {
			row[j] = departure(func(s *Step) float64 { return m.Films[j/filmTerms].basis(s.stream(j/filmTerms), s.flux)[j%filmTerms] })
		}
		x, y = append(x, row), append(y, departure(func(s *Step) float64 { return s.Rf }))
	}
	return x, y
}

// offTrend returns how far a step's value lies from the least-squares line through its window.
func offTrend(window []Step, at *Step, value func(*Step) float64) float64 {
	var n, st, sv, stt, stv float64
	for i := range window {
		t, v := window[i].Time.Sub(at.Time).Hours(), value(&window[i])
		n, st, sv, stt, stv = n+1, st+t, sv+v, stt+t*t, stv+t*v
	}
	return value(at) - (sv*stt-st*stv)/(n*stt-st*st)
}

// fixZero moves the clean model so that Rf starts from zero after the best
// cleanings. Partial ones, which start higher, are left out.
func (h *History) fixZero() {
	const days = 2 * 86400
	if len(h.Cleanings) == 0 {
		return
	}
	steps := h.Steps(h.StepWidth())
	var starts []float64
	for k := range steps {
		if k > 0 && steps[k].Cycle == steps[k-1].Cycle {
			continue
		}
		var ages, rf []float64
		for _, s := range steps[k:] {
			if s.Cycle != steps[k].Cycle || s.Age > days && len(ages) >= 3 || len(ages) == 12 {
				break
			}
			ages, rf = append(ages, s.Age), append(rf, s.Rf)
		}
		start, _ := series.Line(ages, rf)
		starts = append(starts, start)
	}
	if len(starts) == 0 {
		return
	}
	reach := slices.Min(starts) + 0.08*series.Quantile(rfOf(steps), 0.98)
	zero := series.Median(slices.DeleteFunc(starts, func(s float64) bool { return s > reach }))
	h.Exchanger.calibration.Clean.Base += zero
	for row := range h.Rf {
		h.Rf[row] -= zero
	}
	for i := range h.Cleanings {
		h.Cleanings[i].Before -= zero
		h.Cleanings[i].After -= zero
	}
}
