package forecast

import (
	"fmt"
	"math"
	"slices"

	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/features"
)

// A state is all that a law may go by at one moment.
type state struct {
	// age is the hours on line since the last cleaning.
	rf, age float64
	point   features.Point
	surface features.Surface
	// theta is scratch space, which spares a law allocating at every step.
	theta []float64
}

// A step is the mean state over a slice of the history.
type step struct {
	state
	time   int64
	cycle  int
	weight float64
}

// A past is what was known at one moment.
type past struct {
	source string
	// exchanger is nil for a plain table, whose steps have no point or surface.
	exchanger *features.Exchanger
	steps     []step
	// cycles are the steps again, cycle by cycle.
	cycles     [][]step
	now, width int64
	// current has today's smoothed Rf and, as its point, the recent operation.
	current state
	// usual is the mix of operation of which that point is the mean.
	usual []features.Point
	// sigma is the uncertainty of that Rf from noise, and noise the scatter of one step.
	sigma, noise float64
	// instrumentSigma is rf_sigma of the latest sound reading.
	instrumentSigma float64
	// fresh is the usual Rf after a cleaning.
	fresh float64
	// startsClean says that time counts from the start of a test.
	startsClean bool
	// seen is the range of each of the networks' inputs.
	seen [][2]float64
	// fitted and direct are the equations and the network fitted so far, which two laws may share.
	fitted []*fittedEquation
	direct rateNetwork
}

// recent is how far back "recent operation" reaches.
const recent = 30 * day

// complete works out the rest from the steps. justCleaned says that no sound reading has followed the last cleaning.
func (p *past) complete(justCleaned bool) error {
	if len(p.steps) < fewestSteps {
		return fmt.Errorf("%s: a forecast needs sound readings from at least %d different times. Export a longer period or, if readings were left out, see why with foulcast derive", p.source, fewestSteps)
	}
	for from, k := 0, 1; k <= len(p.steps); k++ {
		if k == len(p.steps) || p.steps[k].cycle != p.steps[from].cycle {
			p.cycles, from = append(p.cycles, p.steps[from:k]), k
		}
	}
	var starts []float64
	for _, cycle := range p.cycles[min(1, len(p.cycles)-1):] {
		starts = append(starts, startOf(cycle))
	}
	if len(p.cycles) > 1 {
		p.fresh = max(0, series.Median(starts))
	}
	p.noise = scatter(p.values(func(s *step) float64 { return s.rf }))
	p.smooth()
	if justCleaned {
		p.current.rf, p.current.age = p.fresh, 0
	}
	if p.exchanger == nil {
		p.usual = make([]features.Point, 1)
		return nil
	}
	fillDrivers(p.steps)
	var latest []features.Point
	last := p.steps[len(p.steps)-1].time
	for k := range p.steps {
		s := &p.steps[k]
		s.surface = p.exchanger.Rate(s.point, s.rf).Surface
		if last-s.time <= min(recent, (last-p.steps[0].time)/2) {
			latest = append(latest, s.point)
		}
	}
	p.current.point, p.usual = features.Mean(latest), mixOf(latest, 5)
	for j := range inputsOf(&p.current, nil) {
		values := p.values(func(s *step) float64 { return inputsOf(&s.state, nil)[j] })
		p.seen = append(p.seen, [2]float64{slices.Min(values), slices.Max(values)})
	}
	return nil
}

// lastYear samples the operation of up to a year. Far ahead it is a better guess
// than the latest campaign, which will not last.
func (p *past) lastYear() (mix []features.Point) {
	const points = 24
	if p.exchanger == nil {
		return p.usual
	}
	first := slices.IndexFunc(p.steps, func(s step) bool { return s.time >= p.steps[len(p.steps)-1].time-365*day })
	steps := p.steps[first:]
	for k := range points {
		mix = append(mix, steps[(2*k+1)*len(steps)/(2*points)].point)
	}
	return mix
}

func (p *past) values(of func(*step) float64) []float64 {
	values := make([]float64, len(p.steps))
	for k := range p.steps {
		values[k] = of(&p.steps[k])
	}
	return values
}

// scatter estimates the noise of a series from its second differences, which a trend does not enter.
func scatter(values []float64) float64 {
	var bends []float64
	for k := 2; k < len(values); k++ {
		bends = append(bends, values[k]-2*values[k-1]+values[k-2])
	}
	if s := series.Spread(bends); s > 0 {
		return s / math.Sqrt(6)
	}
	return 0
}

// startOf returns the Rf at a cycle's first step, from a line through its first few.
func startOf(cycle []step) float64 {
	var ages, rf []float64
	for _, s := range cycle[:min(len(cycle), 6)] {
		ages, rf = append(ages, s.age-cycle[0].age), append(rf, s.rf)
	}
	start, _ := series.Line(ages, rf)
	return start
}

// fillDrivers holds a driver, which is often a laboratory value, until the next one comes.
func fillDrivers(steps []step) {
	for j := range steps[0].point.Drivers {
		held := 0.0
		if first := slices.IndexFunc(steps, func(s step) bool { return !math.IsNaN(s.point.Drivers[j]) }); first >= 0 {
			held = steps[first].point.Drivers[j]
		}
		for k := range steps {
			v := &steps[k].point.Drivers[j]
			if math.IsNaN(*v) {
				*v = held
			}
			held = *v
		}
	}
}

// cyclesOf numbers the cycles of a bare Rf series.
func cyclesOf(rf []float64) []float64 {
	const side = 3
	var known []float64
	var rows []int
	for row, v := range rf {
		if !math.IsNaN(v) {
			known, rows = append(known, v), append(rows, row)
		}
	}
	cycles, least := make([]float64, len(rf)), max(6*scatter(known), 0.15*series.Quantile(known, 0.98))
	for k, cycle, latest := 0, 1.0, 0; k < len(known); k++ {
		if k >= latest+side && known[k-1]-known[k] > least {
			before, after := series.Median(known[k-side:k]), series.Median(known[k:min(len(known), k+side)])
			if before-after > max(least, before/2) {
				cycle, latest = cycle+1, k
			}
		}
		cycles[rows[k]] = cycle
	}
	return cycles
}
