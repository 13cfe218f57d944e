package preheat

import (
	"math"

	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/preheat/internal/network"
	"github.com/foulcast/foulcast/thermal"
)

// A rating gives a unit's duty for each kelvin between its inlets.
type rating interface {
	Conductance(rf float64, in network.Inlets) float64
}

// counterCurrent rates a unit of given constants.
type counterCurrent struct{ area, cleanU float64 }

func (c counterCurrent) Conductance(rf float64, in network.Inlets) float64 {
	ua := c.area / (1/c.cleanU + rf)
	smaller, larger := min(in.HotCapacity, in.ColdCapacity), max(in.HotCapacity, in.ColdCapacity)
	if math.IsInf(smaller, 1) {
		return ua
	}
	return smaller * thermal.Arrangement{}.Effectiveness(ua/smaller, smaller/larger)
}

// described rates a unit by its calibrated description, at the flows and properties of a point.
type described struct {
	exchanger *features.Exchanger
	point     features.Point
}

func (d *described) Conductance(rf float64, in network.Inlets) float64 {
	// A description knows only heat that flows from hot to cold, so inlets that meet or cross are rated this far apart.
	const leastDifference = 1.0
	p := d.point
	p.Hot.Inlet, p.Cold.Inlet = max(in.Hot, in.Cold+leastDifference), in.Cold
	return d.exchanger.Rate(p, rf).Duty / (p.Hot.Inlet - p.Cold.Inlet)
}
