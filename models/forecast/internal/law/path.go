package law

import (
	"slices"

	"github.com/foulcast/foulcast/models/forecast/internal/record"
	"github.com/foulcast/foulcast/models/forecast/internal/trajectory"
)

// A local law carries on the present cycle's own curve, and so knows little of any other.
// Its Grow is for later cycles. Model files do not keep it.
type local interface {
	Law
	present() trajectory.Law
}

// A path is what a local law embeds. It needs only to be set by the law's fit.
type path struct {
	// growth gives the change of Rf from today over so many hours in service. It is 0 at 0.
	growth func(lead float64) float64
	// origin is today's age, and usualRate the mean rate of the history.
	origin, usualRate float64
}

func newPath(p *record.Past, growth func(lead float64) float64) path {
	return path{growth: growth, origin: p.Current.Age, usualRate: meanRate(p.Cycles)}
}

func (p *path) Grow(_ *state, hours float64) float64 { return p.usualRate * hours }

func (p *path) Rated() bool { return false }

func (p *path) constants() []Constant { return nil }

func (p *path) check(int) error { return skip("it cannot be kept in a file") }

func (p *path) present() trajectory.Law { return presentPath{p} }

type presentPath struct{ *path }

func (p presentPath) Grow(s *state, hours float64) float64 {
	lead := s.Age - p.origin
	return p.growth(lead+hours) - p.growth(lead)
}

// meanRate is the growth of some cycles over their hours in service, and not below zero.
func meanRate(cycles [][]record.Step) float64 {
	var growth, hours float64
	for _, cycle := range cycles {
		backwards := slices.Clone(cycle[max(0, len(cycle)-record.FewAtStart):])
		slices.Reverse(backwards)
		growth += record.StartOf(backwards) - record.StartOf(cycle)
		hours += cycle[len(cycle)-1].Age - cycle[0].Age
	}
	return max(0, growth/max(hours, leastAge))
}

// presentCycle returns the ages and Rf since the last cleaning, which are none just after one, and the cycles before.
func presentCycle(p *record.Past) (ages, rf []float64, earlier [][]record.Step) {
	if p.Current.Age < p.Last().Age {
		return nil, nil, p.Cycles
	}
	present := p.Cycles[len(p.Cycles)-1]
	ages, rf = make([]float64, len(present)), make([]float64, len(present))
	for k := range present {
		ages[k], rf[k] = present[k].Age, present[k].Rf
	}
	return ages, rf, p.Cycles[:len(p.Cycles)-1]
}
