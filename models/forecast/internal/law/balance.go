package law

import (
	"math"

	"github.com/foulcast/foulcast/models/forecast/internal/record"
	"github.com/foulcast/foulcast/models/forecast/internal/trajectory"
)

// A balance is growth whose terms follow the conditions, but neither age nor Rf:
//
//	dRf/dt = deposition − suppression − removal·Rf
//
// It may leave out any of them.
type balance struct{ deposition, suppression, removal term }

// over is exact while the conditions hold.
func (b balance) over(θ []float64, ref *reference, s *state, hours float64) float64 {
	net, removal := b.deposition.at(θ, ref, s)-b.suppression.at(θ, ref, s), b.removal.at(θ, ref, s)
	return (net - removal*s.Rf) * hours * meanDecay(removal*hours)
}

// meanDecay is (1 − e⁻ˣ)/x, the mean over a step of a rate that decays by e⁻ˣ.
func meanDecay(x float64) float64 {
	// Below this, the series is good to 2e-13.
	const seriesBelow = 0.01
	if x < seriesBelow {
		return 1 - x*(1.0/2-x*(1.0/6-x*(1.0/24-x*(1.0/120))))
	}
	return -math.Expm1(-x) / x
}

func (b balance) tracer(p *record.Past, ref *reference) tracer {
	depositions, suppressions := b.deposition.tabulate(p, ref), b.suppression.tabulate(p, ref)
	removals := b.removal.tabulate(p, ref)
	ages := p.Values(func(s *record.Step) float64 { return s.Age })
	// Between two steps, each one's conditions hold for half the time.
	early, late := make([]decay, len(ages)), make([]decay, len(ages))
	return func(θ, starts, path, reach []float64) {
		deposition, _ := depositions.at(θ)
		suppression, _ := suppressions.at(θ)
		if removal, changed := removals.at(θ); changed {
			for k := 1; k < len(ages); k++ {
				half := max(0, ages[k]-ages[k-1]) / 2
				early[k].set(removal[k-1], half)
				late[k].set(removal[k], half)
			}
		}
		first := 0
		for c, cycle := range p.Cycles {
			rf, left := starts[c], 1.0
			path[first], reach[first] = rf, left
			for k := first + 1; k < first+len(cycle); k++ {
				rf = early[k].advance(rf, deposition[k-1]-suppression[k-1])
				rf = late[k].advance(rf, deposition[k]-suppression[k])
				left *= early[k].kept * late[k].kept
				path[k], reach[k] = rf, left
			}
			first += len(cycle)
		}
	}
}

// A decay is what removal does in a stretch of time.
type decay struct {
	// kept is the share of the deposit that stays, and hours the time's worth of new deposit that does.
	kept, hours float64
}

func (d *decay) set(removal, hours float64) {
	d.hours = hours * meanDecay(removal*hours)
	d.kept = 1 - removal*d.hours
}

func (d *decay) advance(rf, rate float64) float64 {
	return trajectory.Floored(rf, d.kept*rf+d.hours*rate)
}
