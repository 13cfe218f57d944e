package risk

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

const (
	fewestCycles = 3
	// never is a century in days.
	never = 36525
	// closeEnough is how much more squared error than the best a law may have and stand in for it.
	closeEnough = 1.25
)

// A candidate is a law with its shape settled, and a rate for each cycle.
type candidate struct {
	Growth
	rates   []float64
	squares float64
}

// Fit finds the law that suits past cycles best. Each law is given one shape
// for all cycles, and each cycle its own rate and starting Rf, so a cycle that
// was cleaned before the limit counts too. The mean rate gives the median time
// from a clean start, and the rates' relative standard deviation the scatter.
//
// Cycles under a quarter of the usual length are ignored. The error is meant for the user.
func Fit(cycles []Cycle, critical float64) (Growth, error) {
	if !positive(critical) {
		return Growth{}, errors.New("growth at a risk level needs an Rf limit above zero")
	}
	if cycles = usable(cycles); len(cycles) < fewestCycles {
		return Growth{}, fmt.Errorf("the scatter between cycles takes at least %d of a useful length, "+
			"and the history has %d", fewestCycles, len(cycles))
	}
	peak, points := 0.0, 0.0
	for _, c := range cycles {
		peak, points = max(peak, slices.Max(c.Rf)), points+float64(len(c.Rf))
	}
	noGrowth := fmt.Errorf("past cycles grow too little for any law to reach the limit of %.3g m²K/W", critical)
	if peak == 0 {
		return Growth{}, noGrowth
	}
	power := func(n float64) candidate { return fitRates(Growth{Law: Power, Exponent: n}, cycles) }
	asymptotic := func(top float64) candidate { return fitRates(Growth{Law: Asymptotic, Asymptote: top}, cycles) }
	candidates := []candidate{
		fitRates(Growth{Law: Linear}, cycles), fitRates(Growth{Law: Falling}, cycles),
		bestShape(power, 0.1, 4), bestShape(asymptotic, peak/2, 20*peak),
	}
	for i := range candidates {
		// Differences far below any instrument's noise must not decide.
		c := &candidates[i]
		c.squares += points * (1e-4 * peak) * (1e-4 * peak)
		if c.Law == Power || c.Law == Asymptotic {
			// Schwarz's criterion, as a factor: a shape constant has to earn its place.
			c.squares *= math.Pow(points, 1/points)
		}
	}
	candidates = slices.DeleteFunc(candidates, func(c candidate) bool { return !positive(c.squares) })
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.squares, b.squares) })
	for _, c := range candidates {
		if g := c.reaching(critical); c.squares <= closeEnough*candidates[0].squares &&
			g.Check(0.5) == nil && g.Median < never {
			return g, nil
		}
	}
	if len(candidates) > 0 && candidates[0].Law == Asymptotic && candidates[0].Asymptote <= critical {
		return Growth{}, fmt.Errorf("past cycles level off near %.3g m²K/W and do not reach the limit of %.3g m²K/W",
			candidates[0].Asymptote, critical)
	}
	return Growth{}, noGrowth
}

func bestShape(fit func(shape float64) candidate, low, high float64) candidate {
	return fit(minimize(func(shape float64) float64 { return fit(shape).squares }, low, high))
}

func fitRates(g Growth, cycles []Cycle) candidate {
	out := candidate{Growth: g}
	for _, c := range cycles {
		var rate, squares float64
		switch g.Law {
		case Linear:
			rate, squares = c.scaled(func(t float64) float64 { return t })
		case Power:
			rate, squares = c.scaled(func(t float64) float64 { return math.Pow(t, g.Exponent) })
		case Falling:
			rate, squares = c.scaled(func(t float64) float64 { return math.Log(max(1, t)) })
		case Asymptotic:
			rate, squares = c.saturating(g.Asymptote)
		}
		out.rates, out.squares = append(out.rates, rate), out.squares+squares
	}
	return out
}

// reaching turns the rates into the constants for a limit. They fail Check if it is out of reach.
func (c candidate) reaching(critical float64) Growth {
	g := c.Growth
	mean, deviation := stat.MeanStdDev(c.rates, nil)
	g.Critical, g.Scatter = critical, deviation/mean
	switch g.Law {
	case Linear:
		g.Median = critical / mean
	case Power:
		g.Median = math.Pow(critical/mean, 1/g.Exponent)
	case Falling:
		g.Median = math.Exp(critical / mean)
	case Asymptotic:
		g.Median = -math.Log1p(-critical/g.Asymptote) / mean
	}
	return g
}
