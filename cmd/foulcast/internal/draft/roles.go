package draft

import (
	"cmp"
	"math"
	"slices"

	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/thermal/units"
)

// A stream is the columns given to one side. Any may be nil.
type stream struct {
	inlet, outlet, flow *column
	saturation          *column
}

type assignment struct{ hot, cold stream }

// assign tries every possible way of giving columns to the two streams, and keeps the one that names, order and
// the heat balance favour most. A role for which nothing is possible stays empty.
func assign(c candidates) (best assignment) {
	o, highest := order{}, 0.0
	colds := c.streams(o, false)
	var a assignment
	for _, a.hot = range c.streams(o, true) {
		for _, a.cold = range colds {
			if !a.heatFlows(o) {
				continue
			}
			for _, a.hot.flow = range c.flowsFor(a.hot, false) {
				for _, a.cold.flow = range c.flowsFor(a.cold, c.design.airCooled) {
					// The balance is costly to check, and can only lower a score.
					if !a.distinct() || a.promise() <= highest {
						continue
					}
					if score := a.promise() - a.imbalance(); score > highest && a.credible() {
						best, highest = a, score
					}
				}
			}
			a.hot.flow = nil
		}
	}
	if !c.design.open || c.design.airCooled {
		return best
	}
	return best.withSaturation()
}

// flowsFor lists the flows that a stream may have. Cooling air is so seldom metered that its flow must be named.
func (c candidates) flowsFor(s stream, isAir bool) []*column {
	if s.inlet == nil {
		return []*column{nil}
	}
	fits := func(f *column) bool { return !otherFluid(f, s.inlet) && (!isAir || f.air || f.hot < 0) }
	return append(where(c.flows, fits), nil)
}

func otherFluid(a, b *column) bool {
	return a.water != a.oil && b.water != b.oil && a.water != b.water
}

// ends returns the temperatures at which a stream enters and leaves.
func (s stream) ends() (in, out *column) {
	return cmp.Or(s.saturation, s.inlet), cmp.Or(s.saturation, s.outlet)
}

func (s stream) measured() bool { return s.inlet != nil && s.outlet != nil && s.flow != nil }

func (a assignment) used() []*column {
	all := []*column{
		a.hot.inlet, a.hot.outlet, a.hot.flow,
		a.cold.inlet, a.cold.outlet, a.cold.flow,
		a.hot.saturation, a.cold.saturation,
	}
	return slices.DeleteFunc(all, func(c *column) bool { return c == nil })
}

func (a assignment) distinct() bool {
	used := a.used()
	for i, c := range used {
		if slices.Contains(used[:i], c) {
			return false
		}
	}
	return true
}

// products returns flow times temperature change, row by row: the duty but for cp.
func (s stream) products() []float64 {
	out := make([]float64, len(s.flow.values))
	for i := range out {
		out[i] = s.flow.values[i] * math.Abs(s.inlet.kelvin[i]-s.outlet.kelvin[i])
	}
	return out
}

func logSpread(values []float64) float64 {
	logs := make([]float64, len(values))
	for i, v := range values {
		logs[i] = math.Log(v)
	}
	return series.Spread(logs)
}

func (a assignment) ratios() []float64 {
	ratios, cold := a.hot.products(), a.cold.products()
	for i := range ratios {
		ratios[i] /= cold[i]
	}
	return ratios
}

// What each piece of evidence adds to an assignment's score, or takes from it.
const (
	perColumnUsed    = 2
	perFittingName   = 0.6
	perSharedSubject = 0.8
	forPressure      = 0.7
	forLoneCoolant   = 0.5
	worstBalance     = 1.5
	perPlaceApart    = 0.04
	perDegreeOfSwing = 0.05
	// Beyond so many places or degrees, more makes no difference.
	farApart, wideSwing = 10, 10
)

// promise is an assignment's score by names and order alone.
func (a assignment) promise() float64 {
	score := perColumnUsed*float64(len(a.used())) + a.hot.nameScore(1) + a.cold.nameScore(-1)
	if a.hot == (stream{}) && series.Median(a.cold.inlet.kelvin) < warmestCoolingWater {
		// With nothing to hold it against, so cool a stream is likelier to be the one that is heated.
		score += forLoneCoolant
	}
	return score
}

// imbalance is what the heat balance takes from that score.
func (a assignment) imbalance() float64 {
	if a.hot.measured() && a.cold.measured() {
		if scatter := a.scatter(); scatter >= 0 {
			return worstBalance * min(1, scatter)
		}
	}
	return 0
}

// scatter is small where the streams are rightly paired: the two duties move together, and their ratio stays put.
func (a assignment) scatter() float64 {
	return logSpread(a.ratios()) / (logSpread(a.hot.products()) + logSpread(a.cold.products()))
}

// kinship is the share of their subjects' words that two columns have in common.
func kinship(a, b *column) float64 {
	shared := 0
	for _, w := range a.subject {
		shared += btoi(slices.ContainsFunc(b.subject, func(x string) bool { return sameWord(x, w) }))
	}
	return float64(shared) / float64(max(1, len(a.subject), len(b.subject)))
}

// nameScore rewards names that fit their roles, and columns that stand together.
func (s stream) nameScore(hot int) (score float64) {
	if c := s.saturation; c != nil {
		// It should be steady, and a thermometer gives it more directly than a gauge.
		score = perFittingName*float64(c.hot*hot+btoi(c.steam || c.vessel)) -
			forPressure*float64(btoi(c.kind == pressure))
		return score - perDegreeOfSwing*min(wideSwing, series.Spread(c.kelvin))
	}
	first := cmp.Or(s.inlet, s.outlet)
	for role, c := range []*column{s.inlet, s.outlet, s.flow} {
		if c == nil {
			continue
		}
		inlet := [...]int{1, -1, 0}[role]
		fitting := float64(c.hot*hot + cmp.Or(c.inlet, c.supply)*inlet)
		apart := math.Abs(float64(c.place - first.place))
		score += perFittingName*fitting - perPlaceApart*min(farApart, apart)
		if c != first {
			score += perSharedSubject*kinship(c, first) - perColumnUsed*float64(btoi(otherFluid(c, first)))
		}
	}
	if s.inlet != nil && s.outlet == nil && s.flow == nil && s.inlet.inlet == 0 {
		// A lone temperature is sooner a saturation than an inlet, unless it is named so.
		score -= perDegreeOfSwing*wideSwing + perPlaceApart
	}
	return score
}

// withSaturation spots a stream that boils or condenses: its outlet is pinned, and it
// exchanges far more than sensible heat.
func (a assignment) withSaturation() assignment {
	const pinned, excess = 1.5, 3
	if !a.hot.measured() || !a.cold.measured() {
		return a
	}
	ratio := series.Median(a.ratios())
	hot, hotErr := units.Parse(a.hot.flow.unit, units.MassFlow, units.VolumeFlow)
	cold, coldErr := units.Parse(a.cold.flow.unit, units.MassFlow, units.VolumeFlow)
	if hotErr == nil && coldErr == nil {
		ratio *= massScale(hot, oilDensity) / massScale(cold, oilDensity)
	}
	switch {
	case ratio > excess && series.Spread(a.cold.outlet.kelvin) < pinned:
		a.cold = stream{saturation: a.cold.outlet}
	case ratio < 1/float64(excess*excess) && series.Spread(a.hot.outlet.kelvin) < pinned:
		a.hot = stream{saturation: a.hot.outlet}
	}
	return a
}

// massScale turns a flow in some unit into kg/s.
func massScale(unit units.Unit, density float64) float64 {
	if unit.Dimension == units.VolumeFlow {
		return unit.Scale * density
	}
	return unit.Scale
}
