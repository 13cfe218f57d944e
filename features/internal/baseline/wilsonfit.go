package baseline

import (
	"cmp"
	"math"

	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/physics"
	"github.com/foulcast/foulcast/features/internal/readings"
	"github.com/foulcast/foulcast/features/internal/trend"
)

const (
	// cleanestQuantile and baseQuantile stand for the least of a noisy series.
	cleanestQuantile = 0.02
	baseQuantile     = 0.01
	// wallExponent is that of Sieder and Tate's viscosity correction.
	wallExponent = 0.14
	// eitherExponent serves where it is not known which side a stream is on.
	eitherExponent = 0.7
)

// The prior of a film's terms, as shares of the cleanest resistance: each film is about a third of it.
var (
	priorMean  = [filmTerms]float64{0.35, 0, 0}
	priorSigma = [filmTerms]float64{0.25, 0.05, 0.1}
)

// learnWilson fits the films of an exchanger without a datasheet. With no change of operation, the prior stands.
func learnWilson(l readings.Log, resistance []float64, all samples) Model {
	e, steps := l.Exchanger, stepsOf(l, resistance)
	if len(steps) == 0 {
		return Model{Floor: 1}
	}
	cleanest := series.Quantile(readings.Values(steps), cleanestQuantile)
	m := Model{Floor: cleanest / 10, Changes: countChanges(e, all)}
	for i := range m.Films {
		m.Films[i] = expectedFilm(e, steps, i)
	}
	whole := problem{samples: all, y: all.resistance(), clean: cleanest}
	nuisance := loadTerms(e, whole)
	m.fitFilms(whole, nuisance)
	// The wall-viscosity correction depends on the size of the film, so it joins in a second fit.
	for i := range m.Films {
		f := &m.Films[i]
		thinning := logSlope(&e.Streams[i], description.Viscosity, physics.StreamOf(&steps[0].Point, i), f.Kelvin)
		f.PerFlux = wallExponent * physics.Direction[i] * f.Terms[0] * thinning
	}
	m.fitFilms(whole, nuisance)
	left := whole
	left.y = all.series(func(h *half) float64 { return h.resistance - m.films(&h.Point, h.flux) })
	m.complete(e, left)

	rest := readings.Values(steps)
	for k := range steps {
		p := &steps[k].Point
		flux := physics.Flux(e, p)
		rest[k] -= m.films(p, flux) + m.Network.resistance(p, flux)
	}
	m.Base = series.Quantile(rest, baseQuantile)
	return m
}

// fitFilms sets the films' terms. The nuisance terms are fitted beside them, and not kept.
func (m *Model) fitFilms(p problem, nuisance []trend.Term) {
	for i := range m.Films {
		// With a steady flow, only the outlets would tell a film's size, and they move with the deposit.
		shown := m.Changes > 0 && p.samples.show(flows[i])
		for j, basis := range m.Films[i].bases(p.samples, i) {
			term := trend.Term{Series: basis, Prior: priorMean[j] * p.clean}
			if shown {
				term.Sigma = priorSigma[j] * p.clean
			}
			p.terms = append(p.terms, term)
		}
	}
	factors := p.with(nuisance...).solve().Factors
	for i := range m.Films {
		// A film cannot be negative, nor larger than the whole.
		if f := &m.Films[i]; f.Flow > 0 && factors[i*filmTerms] > 0 {
			f.Terms = [filmTerms]float64(factors[i*filmTerms:])
			f.Terms[0] = min(f.Terms[0], p.clean)
		}
	}
}

// bases returns each part of a stream's film over the samples.
func (f *film) bases(all samples, stream int) (bases [filmTerms]trend.Series) {
	for j := range bases {
		bases[j] = newSeries(len(all))
	}
	of := func(h *half) [filmTerms]float64 { return f.basis(physics.StreamOf(&h.Point, stream), h.flux) }
	for k := range all {
		a, b := of(&all[k].halves[0]), of(&all[k].halves[1])
		for j := range bases {
			setHalves(bases[j], k, a[j], b[j])
		}
	}
	return bases
}

// countChanges counts the times that a flow or an inlet moved by more than both its noise and a trifle.
func countChanges(e *description.Exchanger, all samples) (count int) {
	const noiseSigmas = 5
	f, changed := all.filter(all.shortestMemory()), make([]bool, len(all))
	for _, v := range streamVariables(e) {
		fast := f.Fast(all.series(v.of))
		limit := max(v.trifle, noiseSigmas*rms(fast.Noise))
		for k, move := range fast.Mean {
			changed[k] = changed[k] || math.Abs(move) > limit
		}
	}
	for k := 1; k < len(changed); k++ {
		if changed[k] && !changed[k-1] {
			count++
		}
	}
	return count
}

// stepsOf makes each reading a step and a run of its own where there are no times.
func stepsOf(l readings.Log, resistance []float64) []readings.Step {
	steps := l.Steps(resistance, nil, l.StepWidth())
	if len(steps) > 0 {
		return steps
	}
	for row, status := range l.Status {
		if status == readings.OK {
			steps = append(steps, readings.Step{Value: resistance[row], Point: l.Inferred(row), Run: row})
		}
	}
	return steps
}

func expectedFilm(e *description.Exchanger, steps []readings.Step, stream int) film {
	spec := &e.Streams[stream]
	if spec.Saturated {
		return film{}
	}
	flows, temperatures := make([]float64, len(steps)), make([]float64, len(steps))
	for k := range steps {
		s := physics.StreamOf(&steps[k].Point, stream)
		flows[k], temperatures[k] = s.Flow, physics.Bulk(s)
	}
	f := film{Flow: series.Median(flows), Kelvin: series.Median(temperatures), Exponent: eitherExponent}
	switch spec.Side {
	case description.Shell:
		f.Exponent = shellExponent
	case description.Tube:
		f.Exponent = tubeExponent
	}
	f.Exponent = cmp.Or(e.Kind.FilmExponents[stream], f.Exponent)
	// h ∝ Re^n·Pr^⅓·k says how each known property moves the film with temperature.
	slope := func(property description.Role) float64 {
		return logSlope(spec, property, physics.StreamOf(&steps[0].Point, stream), f.Kelvin)
	}
	f.PerKelvin += (f.Exponent - 1.0/3) * slope(description.Viscosity)
	f.PerKelvin += -2.0 / 3 * slope(description.Conductivity)
	f.PerKelvin += -1.0 / 3 * slope(description.Cp)
	return f
}

// logSlope is a property's relative change per kelvin, or 0 if it is unknown.
func logSlope(spec *description.Stream, property description.Role, s *physics.Stream, kelvin float64) float64 {
	const span = 10
	above := physics.Property(spec, property, s, kelvin+span/2)
	below := physics.Property(spec, property, s, kelvin-span/2)
	if ratio := above / below; ratio > 0 {
		return math.Log(ratio) / span
	}
	return 0
}
