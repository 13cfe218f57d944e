package lifetime

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// A Distribution is a family of run lengths. Each is a straight line on its own probability plot.
type Distribution string

// The distributions.
const (
	Normal      Distribution = "normal"
	Lognormal   Distribution = "lognormal"
	Exponential Distribution = "exponential"
	Weibull     Distribution = "weibull"
)

// Axes names the axes of the probability plot.
func (d Distribution) Axes() (x, y string) {
	if x = "days"; d.logarithmic() {
		x = "ln(days)"
	}
	switch d {
	case Exponential:
		return x, "−ln(1 − F)"
	case Weibull:
		return x, "ln(−ln(1 − F))"
	}
	return x, "Φ⁻¹(F)"
}

func (d Distribution) logarithmic() bool { return d == Lognormal || d == Weibull }

func (d Distribution) x(days float64) float64 {
	if d.logarithmic() {
		return math.Log(days)
	}
	return days
}

// y is the plot's ordinate at a cumulative hazard, −ln(1 − F).
func (d Distribution) y(cumulative float64) float64 {
	switch d {
	case Exponential:
		return cumulative
	case Weibull:
		return math.Log(cumulative)
	}
	return -distuv.UnitNormal.Quantile(math.Exp(-cumulative))
}

// hazards returns the cumulative hazard at an ordinate, and its derivative.
func (d Distribution) hazards(y float64) (cumulative, rate float64) {
	switch {
	case d == Exponential && y < 0:
		return 0, 0
	case d == Exponential:
		return y, 1
	case d == Weibull:
		return math.Exp(y), math.Exp(y)
	case y > 30:
		// The normal tail underflows soon after this; Mills's ratio does not.
		rate = y + 1/(y+2/(y+3/y))
		return math.Log(rate) - distuv.UnitNormal.LogProb(y), rate
	}
	survival := distuv.UnitNormal.CDF(-y)
	return -math.Log(survival), distuv.UnitNormal.Prob(y) / survival
}

// term returns a run's log-likelihood at an ordinate, and its first two derivatives.
func (d Distribution) term(y float64, censored bool) (value, first, second float64) {
	switch {
	case d == Weibull && censored:
		e := math.Exp(y)
		return -e, -e, -e
	case d == Weibull:
		e := math.Exp(y)
		return y - e, 1 - e, -e
	case censored:
		cumulative, rate := d.hazards(y)
		return -cumulative, -rate, -rate * (rate - y)
	}
	return -y * y / 2, -y, -1
}
