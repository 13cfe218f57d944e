package risk

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// A Law is a shape of growth over time.
type Law string

// The laws, with k = 1 − √α·Φ⁻¹(p).
const (
	// Linear is Rfc·k·t/M.
	Linear Law = "linear"
	// Power is Rfc·k·(t/M)^n.
	Power Law = "power"
	// Falling is Rfc·k·ln t/ln M, and zero during the first day.
	Falling Law = "falling"
	// Asymptotic is Rf*·(1 − (1 − Rfc/Rf*)^(k·t/M)).
	Asymptotic Law = "asymptotic"
)

// A Growth is a law with its constants.
type Growth struct {
	Law Law
	// Critical is Rfc, the Rf at which to clean.
	Critical float64
	// Median is M, the days in which half of all cycles reach Critical.
	Median float64
	// Scatter is √α.
	Scatter float64
	// Exponent is the power law's n.
	Exponent float64
	// Asymptote is the asymptotic law's Rf*.
	Asymptote float64
}

// Check says why there is no curve at risk p, or returns nil if there is one.
func (g Growth) Check(p float64) error {
	switch {
	case g.Law != Linear && g.Law != Power && g.Law != Falling && g.Law != Asymptotic:
		return fmt.Errorf("no growth law %q. Give linear, power, falling or asymptotic", g.Law)
	case !positive(g.Critical):
		return errors.New("the critical Rf should be more than zero")
	case !positive(g.Median):
		return errors.New("the median time should be more than zero")
	case g.Scatter != 0 && !positive(g.Scatter):
		return errors.New("the scatter should be zero or more")
	case g.Law == Power && !positive(g.Exponent):
		return errors.New("the power law's exponent should be more than zero")
	case g.Law == Falling && g.Median <= 1:
		return errors.New("the falling-rate law starts at day 1, so its median time should be more than a day")
	case g.Law == Asymptotic && !positive(g.Asymptote-g.Critical):
		return fmt.Errorf("the asymptote, %.3g m²K/W, should be above the critical Rf, %.3g m²K/W, "+
			"which is otherwise never reached", g.Asymptote, g.Critical)
	case !(p > 0 && p < 1):
		return fmt.Errorf("a risk of %g is not between 0 and 1", p)
	case g.factor(p) <= 0:
		return fmt.Errorf("with a scatter of %.3g nothing grows at a risk of %g. Give a risk under %.4g",
			g.Scatter, p, distuv.UnitNormal.CDF(1/g.Scatter))
	}
	return nil
}

func positive(v float64) bool { return v > 0 && !math.IsInf(v, 1) }

// factor is k, held at zero where the formula would have the deposit shrink.
func (g Growth) factor(p float64) float64 {
	if !(p > 0 && p < 1) {
		return math.NaN()
	}
	return max(0, 1-g.Scatter*distuv.UnitNormal.Quantile(p))
}

// Rf returns the fouling resistance so many days after a cleaning, at risk p.
func (g Growth) Rf(days, p float64) float64 {
	k, days := g.factor(p), max(0, days)
	switch g.Law {
	case Linear:
		return g.Critical * k * days / g.Median
	case Power:
		return g.Critical * k * math.Pow(days/g.Median, g.Exponent)
	case Falling:
		return g.Critical * k * math.Log(max(1, days)) / math.Log(g.Median)
	case Asymptotic:
		return -g.Asymptote * math.Expm1(k*days/g.Median*math.Log1p(-g.Critical/g.Asymptote))
	}
	return math.NaN()
}

// Days returns when the curve at risk p reaches rf, or +Inf if it never does.
func (g Growth) Days(rf, p float64) float64 {
	if rf <= 0 {
		return 0
	}
	k := g.factor(p)
	switch reduced := rf / (g.Critical * k); g.Law {
	case Linear:
		return g.Median * reduced
	case Power:
		return g.Median * math.Pow(reduced, 1/g.Exponent)
	case Falling:
		return math.Pow(g.Median, reduced)
	case Asymptotic:
		if rf >= g.Asymptote {
			return math.Inf(1)
		}
		return g.Median / k * (math.Log1p(-rf/g.Asymptote) / math.Log1p(-g.Critical/g.Asymptote))
	}
	return math.NaN()
}
