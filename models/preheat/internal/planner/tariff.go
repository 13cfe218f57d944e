package planner

import "math"

// tariff turns a furnace inlet temperature into money.
type tariff struct {
	clean      float64 // K: the inlet with every unit clean
	fuel       float64 // W of fuel for each kelvin lost
	perKelvin  float64 // money a second for each kelvin lost
	lowest     float64 // K: the inlet below which the furnace is at its greatest duty
	outlet     float64 // K
	throughput float64 // money a second if the whole flow were lost
	strict     bool    // the inlet may not fall below lowest
}

func (p *Problem) tariff(clean float64) tariff {
	f, capacity := p.Furnace, p.Network.FurnaceCapacity()
	t := tariff{clean: clean, fuel: capacity / f.Efficiency, lowest: math.Inf(-1), outlet: f.Outlet}
	t.perKelvin = t.fuel * f.FuelPrice
	if f.MaxDuty > 0 {
		t.lowest = f.Outlet - f.MaxDuty/capacity
		t.throughput = f.Flow * f.ThroughputPrice
		t.strict = f.ThroughputPrice == 0
	}
	return t
}

// cut is the share of the flow that the furnace cannot heat.
func (t *tariff) cut(inlet float64) float64 {
	if inlet >= t.lowest {
		return 0
	}
	return (t.lowest - inlet) / (t.outlet - inlet)
}

// rate is the money lost each second.
func (t *tariff) rate(inlet float64) float64 {
	return t.perKelvin*(t.clean-inlet) + t.throughput*t.cut(inlet)
}

// strain measures a breach of a greatest duty that has no price: 1, and 1 more for each kelvin.
func (t *tariff) strain(inlet float64) float64 {
	if !t.strict || inlet >= t.lowest {
		return 0
	}
	return 1 + t.lowest - inlet
}
