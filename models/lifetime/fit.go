package lifetime

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// A Run is the length of one cycle. A censored one ended, or is still going,
// short of the limit: its true length is greater.
type Run struct {
	Days     float64
	Censored bool
}

// A Method is a way of fitting.
type Method string

// The methods: least squares on the probability plot, and maximum likelihood.
const (
	Plot Method = "plot"
	MLE  Method = "mle"
)

// A Parameter is an estimate with its confidence limits, which are NaN for a [Plot] fit.
type Parameter struct {
	Name             string
	Value, Low, High float64
}

// A Fit is one distribution fitted by one method.
type Fit struct {
	Distribution Distribution
	Method       Method
	Parameters   []Parameter
	// X and Y are the completed runs on the plot whose axes [Distribution.Axes] names.
	X, Y []float64
	// Slope and Intercept give the fitted distribution as a line on that plot.
	Slope, Intercept float64
	// R2 is that of the plot's regression, and NaN for [MLE].
	R2 float64
	// KS is Kolmogorov and Smirnov's distance from the Kaplan-Meier estimate.
	KS float64
}

// FitAll fits every distribution by both methods, with two-sided confidence
// limits at the given level. The same runs always give the same result.
func FitAll(runs []Run, level float64) ([]Fit, error) {
	if !(level > 0 && level < 1) {
		return nil, fmt.Errorf("a confidence level of %g is not between 0 and 1", level)
	}
	if err := check(runs); err != nil {
		return nil, err
	}
	runs = sorted(runs)
	var fits []Fit
	for _, d := range []Distribution{Normal, Lognormal, Exponential, Weibull} {
		plot := plotFit(d, runs)
		likely := plot
		likely.Method, likely.R2 = MLE, math.NaN()
		if d == Exponential {
			mean := exponentialMean(runs, level)
			likely.Slope, likely.Intercept, likely.Parameters = 1/mean.Value, 0, []Parameter{mean}
		} else {
			e := maximize(d, observe(d, runs))
			likely.Slope, likely.Intercept = 1/e.scale, -e.location/e.scale
			likely.Parameters = d.parameters(e.limits(pivotsFor(d, runs, e, level)))
		}
		plot.KS, likely.KS = plot.distance(runs), likely.distance(runs)
		fits = append(fits, plot, likely)
	}
	return fits, nil
}

func check(runs []Run) error {
	const shortest, longest = 1e-6, 1e9
	var completed []float64
	for i, r := range runs {
		switch {
		case !(r.Days > 0):
			return fmt.Errorf("run %d lasts %g days. Every run should be longer than zero", i+1, r.Days)
		case r.Days < shortest || r.Days > longest:
			return fmt.Errorf("run %d lasts %g days, which no exchanger does. "+
				"Check the number and its unit", i+1, r.Days)
		case !r.Censored:
			completed = append(completed, r.Days)
		}
	}
	switch {
	case len(completed) == 0 && len(runs) > 0:
		return fmt.Errorf("every run is censored: none reached the limit. A fit takes at least %d that did", fewest)
	case len(completed) < fewest:
		return fmt.Errorf("too few runs: a fit takes at least %d that are not censored, and got %d",
			fewest, len(completed))
	case slices.Max(completed) < slices.Min(completed)*(1+1e-6):
		return errors.New("the completed runs are all equal, so there is no scatter to fit. " +
			"For cleanings on a schedule, give the days to the limit instead")
	}
	return nil
}

// sorted puts a censored run after a completed one of the same length, which it outlasted.
func sorted(runs []Run) []Run {
	return slices.SortedFunc(slices.Values(runs), func(a, b Run) int {
		switch {
		case a.Days != b.Days || a.Censored == b.Censored:
			return cmp.Compare(a.Days, b.Days)
		case a.Censored:
			return 1
		}
		return -1
	})
}

// plotFit regresses Y on X at F = i/(N + 1), where i is Johnson's adjusted rank.
func plotFit(d Distribution, runs []Run) Fit {
	f := Fit{Distribution: d, Method: Plot}
	n, rank := float64(len(runs)), 0.0
	for i, r := range runs {
		if !r.Censored {
			rank += (n + 1 - rank) / (n + 1 - float64(i))
			f.X, f.Y = append(f.X, d.x(r.Days)), append(f.Y, d.y(-math.Log1p(-rank/(n+1))))
		}
	}
	f.Intercept, f.Slope = stat.LinearRegression(f.X, f.Y, nil, false)
	f.R2 = stat.RSquared(f.X, f.Y, nil, f.Intercept, f.Slope)
	bare := func(v float64) Parameter { return Parameter{Value: v, Low: math.NaN(), High: math.NaN()} }
	f.Parameters = d.parameters(bare(-f.Intercept/f.Slope), bare(1/f.Slope))
	return f
}

// parameters turns the location and scale on the plot's X axis into the distribution's own.
func (d Distribution) parameters(location, scale Parameter) []Parameter {
	named := func(name string, p Parameter) Parameter { return Parameter{name, p.Value, p.Low, p.High} }
	days := Parameter{Value: math.Exp(location.Value), Low: math.Exp(location.Low), High: math.Exp(location.High)}
	switch d {
	case Lognormal:
		return []Parameter{named("median", days), named("omega", scale)}
	case Weibull:
		return []Parameter{{"shape", 1 / scale.Value, 1 / scale.High, 1 / scale.Low}, named("scale", days)}
	case Exponential:
		scale.Value += location.Value
		return []Parameter{named("mean", scale), named("threshold", location)}
	}
	return []Parameter{named("mean", location), named("sd", scale)}
}

func (f Fit) distance(runs []Run) (most float64) {
	survival := 1.0
	for i, r := range runs {
		fitted := f.Reliability(r.Days)
		most = max(most, math.Abs(fitted-survival))
		if !r.Censored {
			survival *= 1 - 1/float64(len(runs)-i)
			most = max(most, math.Abs(fitted-survival))
		}
	}
	return most
}

func (f Fit) hazards(days float64) (cumulative, rate float64) {
	return f.Distribution.hazards(f.Slope*f.Distribution.x(days) + f.Intercept)
}

// Reliability returns the chance that a run outlasts so many days.
func (f Fit) Reliability(days float64) float64 { return math.Exp(-f.CumulativeHazard(days)) }

// CumulativeHazard returns −ln of the reliability.
func (f Fit) CumulativeHazard(days float64) float64 {
	cumulative, _ := f.hazards(days)
	return cumulative
}

// Hazard returns the rate, per day, at which runs of this age reach the limit. days must be above zero.
func (f Fit) Hazard(days float64) float64 {
	_, rate := f.hazards(days)
	if f.Distribution.logarithmic() {
		rate /= days
	}
	return rate * f.Slope
}

// fewest is the number of completed runs that a fit takes.
const fewest = 3
