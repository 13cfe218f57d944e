package baseline

import (
	"math"
	"slices"

	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/physics"
	"github.com/foulcast/foulcast/features/internal/trend"
)

// A Scale is a film coefficient over the datasheet's. Its zero value leaves the film as it is.
type Scale struct {
	Factor float64 `json:"factor"`
	// Error is the factor's standard error.
	Error float64 `json:"error"`
}

const (
	// How far a film's resistance may be from Kern's, as a share, before any reading is seen.
	// Leakage and bypassing make the shell side much the less sure.
	shellSigma, tubeSigma = 0.6, 0.15
	// A film is scaled only if it is off by clearErrors standard errors, and by more than a correlation's own scatter.
	clearErrors, correlationScatter = 4, 0.1
	// No film's resistance is taken under this share of Kern's.
	leastFilm = 0.25
)

// learnKern scales the films that clearly differ from the datasheet's. A film's
// error follows its flow and a deposit does not, so a residue stays in Rf.
func learnKern(e *description.Exchanger, all samples) (m Model) {
	rest, asBuilt := all.rate(e)
	p := problem{samples: all, y: rest}
	p.clean = series.Median(all.resistance().Less(1, p.y).Mean)
	if math.IsNaN(p.clean) || slices.ContainsFunc(p.y.Mean, math.IsNaN) {
		return m
	}
	films := filmTermsOf(e, all, asBuilt)
	nuisance := loadTerms(e, p)
	fit := p.with(films...).with(nuisance...).solve()
	clear := false
	for i := range films {
		if math.Abs(fit.Factors[i]) > max(clearErrors*fit.Errors[i], correlationScatter) {
			clear = true
		} else {
			films[i].Sigma = 0
		}
	}
	if clear {
		fit = p.with(films...).with(nuisance...).solveWith(fit.filter)
		share := affordable(p.with(films...), fit)
		for i := range films {
			if excess := share * fit.Factors[i]; excess != 0 {
				factor := 1 / max(leastFilm, 1+excess)
				m.Scales[i] = Scale{Factor: factor, Error: fit.Errors[i] * square(factor)}
			}
		}
		p.y = all.less(kern{e, &m})
	}
	m.complete(e, p)
	return m
}

// rate returns what the datasheet leaves of the resistance, and the resistance of its hot and its cold film.
func (all samples) rate(e *description.Exchanger) (rest trend.Series, films [2]trend.Series) {
	rest = newSeries(len(all))
	films = [2]trend.Series{newSeries(len(all)), newSeries(len(all))}
	for k := range all {
		a, b := &all[k].halves[0], &all[k].halves[1]
		ofA, ofB := physics.Kern(e, &a.Point, a.flux), physics.Kern(e, &b.Point, b.flux)
		setHalves(rest, k, a.resistance-1/ofA.CleanU, b.resistance-1/ofB.CleanU)
		for i := range films {
			setHalves(films[i], k, physics.KernFilm(e, ofA, i), physics.KernFilm(e, ofB, i))
		}
	}
	return rest, films
}

// filmTermsOf returns the hot and the cold film's resistance. One that is given, or whose flow is steady, cannot move.
func filmTermsOf(e *description.Exchanger, all samples, films [2]trend.Series) (terms []trend.Term) {
	for i := range films {
		term := trend.Term{Series: films[i], Sigma: shellSigma}
		switch spec := &e.Streams[i]; {
		case spec.Film > 0 || !all.show(flows[i]):
			term.Sigma = 0
		case spec.Side == description.Tube:
			term.Sigma = tubeSigma
		}
		terms = append(terms, term)
	}
	return terms
}

// affordable returns the share of the fitted films that leaves Rf at zero or above: no exchanger is cleaner than clean.
func affordable(p problem, fit solution) float64 {
	const lowQuantile = 0.002
	before := series.Quantile(fit.filter.Level(p.y.Mean), lowQuantile)
	after := series.Quantile(fit.filter.Level(p.less(fit.Factors).Mean), lowQuantile)
	if after >= min(0, before) {
		return 1
	}
	return max(0, before) / (before - after)
}
