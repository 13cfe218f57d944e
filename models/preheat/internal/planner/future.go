package planner

import (
	"iter"
	"math"
	"time"

	"github.com/foulcast/foulcast/models/preheat/internal/network"
)

const (
	// A unit is followed this far past the horizon, in strides that lengthen as they go.
	lookahead    = 3650 * day
	firstStride  = 5 * day
	strideGrowth = 1.07
	// The first pass values each unit beside clean neighbours, and the second beside usually fouled ones.
	futurePasses = 2
)

// future values the state in which a unit is left. The plant is taken to run for ever, with the unit cleaned on its
// own best cycle, which loses `usual` each second on average. A state is worth what it then costs above that average
// until the next cleaning, at the best time for it: the relative value of an average-cost renewal problem.
// The neighbours are held at their usual fouling, so that the valuation is the same for every schedule.
type future struct {
	unit   *Unit
	prices *tariff
	inlets network.Inlets
	curve  network.Curve
	clean  float64 // money lost a second with this unit clean

	usual    float64       // money a second
	cycles   bool          // cleaning pays, or the limit forces it
	settling float64       // where it does not: the cost of a fresh unit, above usual, over the lookahead
	overhaul time.Duration // from the horizon to the next turnaround that cleans it; negative if there is none
	fresh    float64       // what is taken off, so that a freshly cleaned unit is worth 0
}

func (c *coster) foresee() ([]future, error) {
	futures, usualRf := make([]future, len(c.Units)), make([]float64, len(c.Units))
	for range futurePasses {
		solution, err := c.solveAt(usualRf)
		if err != nil {
			return nil, err
		}
		response := c.Network.NewResponse()
		for u, point := range solution.Units {
			response.Set(u, point.Conductance)
		}
		for u := range futures {
			f := &futures[u]
			*f = future{unit: &c.Units[u], prices: &c.prices, overhaul: c.nextOverhaul(u)}
			f.inlets, f.curve = solution.Units[u].Inlets, response.Curve(u)
			f.clean = f.loss(0)
			restarted := f.unit.Model.Restart(f.unit.Start)
			usualRf[u] = f.findCycle(restarted)
			if !f.cycles {
				usualRf[u] = f.unit.Model.Grow(f.unit.Start, f.inlets, c.Horizon).Rf
			}
			f.fresh = f.value(restarted, 0)
		}
	}
	return futures, nil
}

func (c *coster) nextOverhaul(u int) time.Duration {
	next := time.Duration(-1)
	for _, t := range c.Turnarounds {
		wait := t.From - c.Horizon
		inSight := 0 <= wait && wait < lookahead
		if inSight && covers(t.Units, u) && (next < 0 || wait < next) {
			next = wait
		}
	}
	return next
}

// loss is the money that an Rf loses each second, over a clean unit.
func (f *future) loss(rf float64) float64 {
	return f.prices.rate(f.curve.At(f.unit.Model.Conductance(rf, f.inlets))) - f.clean
}

// bypassed is the money lost while the unit is out for a time.
func (f *future) bypassed(d time.Duration) float64 {
	return (f.prices.rate(f.curve.At(0)) - f.clean) * d.Seconds()
}

// stage is how far a unit has come since a walk began.
type stage struct {
	at      time.Duration
	rf      float64
	loss    float64 // money a second
	lost    float64 // money so far
	atLimit bool
}

// walk follows a unit in service until a time, or until it must be cleaned for its limit.
func (f *future) walk(state State, until time.Duration) iter.Seq[stage] {
	return func(yield func(stage) bool) {
		bound := !f.unit.StaysIn && f.unit.Limit > 0
		s := stage{rf: state.Rf, loss: f.loss(state.Rf), atLimit: bound && state.Rf >= f.unit.Limit}
		for stride := firstStride; yield(s) && s.at < until && !s.atLimit; {
			d := min(stride, until-s.at)
			state = f.unit.Model.Grow(state, f.inlets, d)
			rf := state.Rf
			if bound && rf >= f.unit.Limit {
				d = share(d, (f.unit.Limit-s.rf)/(rf-s.rf))
				rf, s.atLimit = f.unit.Limit, true
			}
			loss := f.loss(rf)
			s = stage{s.at + d, rf, loss, s.lost + (s.loss+loss)/2*d.Seconds(), s.atLimit}
			stride = time.Duration(strideGrowth * float64(stride))
		}
	}
}

// findCycle finds the least average loss, and returns the mean Rf over the cycle that gives it.
func (f *future) findCycle(restarted State) (meanRf float64) {
	cleaning := f.unit.Cost + f.bypassed(f.unit.Downtime)
	f.usual = math.Inf(1)
	var last stage
	var rfSeconds float64
	for s := range f.walk(restarted, lookahead) {
		rfSeconds += (last.rf + s.rf) / 2 * (s.at - last.at).Seconds()
		last = s
		if average := (cleaning + s.lost) / (s.at + f.unit.Downtime).Seconds(); s.at > 0 && average < f.usual {
			f.usual, meanRf = average, rfSeconds/s.at.Seconds()
		}
	}
	f.cycles = !f.unit.StaysIn && last.at > 0 && (last.atLimit || f.usual < last.loss)
	if !f.cycles {
		f.usual = last.loss
		f.settling = last.lost - f.usual*last.at.Seconds()
	}
	return meanRf
}

// value is what a unit's state at the horizon costs afterwards. The unit may still be out for a time.
func (f *future) value(state State, out time.Duration) float64 {
	above := func(lost float64, d time.Duration) float64 { return lost - f.usual*d.Seconds() }
	out = max(out, 0)
	until := lookahead
	if f.overhaul >= 0 {
		out = min(out, f.overhaul)
		until = f.overhaul - out
	}
	cleaning := f.unit.Cost + above(f.bypassed(f.unit.Downtime), f.unit.Downtime)
	least := math.Inf(1)
	for s := range f.walk(state, until) {
		soFar := above(s.lost, s.at)
		if !f.unit.StaysIn {
			least = min(least, soFar+cleaning)
		}
		switch {
		case s.at == until && f.overhaul >= 0:
			least = min(least, soFar)
		case s.at == until && !f.cycles:
			least = min(least, soFar-f.settling)
		}
		if f.cycles && f.overhaul < 0 && s.loss > f.usual {
			break // from here on, waiting only costs more
		}
	}
	return above(f.bypassed(out), out) + least - f.fresh
}
