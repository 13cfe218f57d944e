package law

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/foulcast/foulcast/models/forecast/internal/leastsquares"
	"github.com/foulcast/foulcast/models/forecast/internal/record"
	"github.com/foulcast/foulcast/models/forecast/internal/trajectory"
)

// paced is a law plus the rate by which the present cycle outruns it.
type paced struct {
	trajectory.Law
	excess float64
}

func (p paced) Grow(s *state, hours float64) float64 { return p.Law.Grow(s, hours) + p.excess*hours }

const (
	// A cycle's halves each need so many steps to show a rate.
	fewestInHalf = 4
	// Until the earlier cycles show otherwise, a cycle keeps lastingShare of the mean rate
	// as its own, and passingShare comes and goes. This belief weighs as priorCycles.
	lastingShare, passingShare = 0.1, 0.1
	priorCycles                = 0.5
	chanceSigmas               = 2
)

// paceOf returns how much faster than a law the rest of the present cycle is expected to foul.
// The cycle's own excess counts as far as, in the earlier ones, the first half's was seen again in the second.
func paceOf(l trajectory.Law, p *record.Past) (pace Constant) {
	ages, _, _ := presentCycle(p)
	usual := meanRate(p.Cycles)
	if len(p.Cycles) < 2 || len(ages) < fewestInHalf || usual == 0 {
		return pace
	}
	lasting, passing := priorCycles*square(lastingShare*usual), priorCycles*square(passingShare*usual)
	var count, hours float64
	for _, cycle := range p.Cycles[:len(p.Cycles)-1] {
		if half := len(cycle) / 2; half >= fewestInHalf {
			first, second := excessRate(l, cycle[:half]), excessRate(l, cycle[half:])
			lasting += first * second
			passing += square(first-second) / 2
			hours += (cycle[len(cycle)-1].Age - cycle[0].Age) / 2
			count++
		}
	}
	// So few cycles may agree with themselves by chance, and only what goes beyond that counts.
	lasting -= chanceSigmas * passing / math.Sqrt(max(1, count))
	length := ages[len(ages)-1] - ages[0]
	if count == 0 || lasting <= 0 || length == 0 {
		return pace
	}
	// What comes and goes averages out as the cycle grows longer.
	passing *= hours / count / length
	trust := lasting / (lasting + passing)
	pace = Constant{
		Name: "excess_rate_of_this_cycle", Unit: rateUnit, Status: leastsquares.Fitted,
		Value: max(-usual, trust*excessRate(l, p.Cycles[len(p.Cycles)-1])),
		Sigma: math.Sqrt(lasting * (1 - trust) / (count + priorCycles)),
	}
	if math.Abs(pace.Value) < 2*pace.Sigma {
		pace.Status = leastsquares.Unidentified
	}
	return pace
}

// excessRate is the slope of what a law leaves of some steps, when it is asked at the states that were seen.
func excessRate(l trajectory.Law, steps []record.Step) float64 {
	ages, left := make([]float64, len(steps)), make([]float64, len(steps))
	changes, grown := changesBetween(l, steps), 0.0
	for k := range steps {
		if k > 0 {
			grown += changes[k-1]
		}
		ages[k], left[k] = steps[k].Age, steps[k].Rf-grown
	}
	if _, slope := stat.LinearRegression(ages, left, nil, false); !math.IsNaN(slope) {
		return slope
	}
	return 0
}

// A batched law answers for many states at once much faster than one by one, as a network does.
type batched interface {
	growEach(states []*state, hours []float64) []float64
}

// changesBetween returns a law's growth from each step to the next.
func changesBetween(l trajectory.Law, steps []record.Step) []float64 {
	states, hours := make([]*state, len(steps)-1), make([]float64, len(steps)-1)
	for k := range states {
		states[k], hours[k] = &steps[k].State, steps[k+1].Age-steps[k].Age
	}
	if b, ok := l.(batched); ok {
		return b.growEach(states, hours)
	}
	changes := make([]float64, len(states))
	for k, s := range states {
		changes[k] = l.Grow(s, hours[k])
	}
	return changes
}

func square(x float64) float64 { return x * x }
