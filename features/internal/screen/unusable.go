package screen

import (
	"math"

	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/readings"
	"github.com/foulcast/foulcast/thermal/fluid"
)

// plausible gives the physical range of each quantity in SI. Flows may read a little below zero at rest.
var plausible = [description.RoleCount]struct{ low, high float64 }{
	description.Inlet:           {1, 2000},
	description.Outlet:          {1, 2000},
	description.Flow:            {-readings.Sentinel, 1e6},
	description.Cp:              {50, 1e5},
	description.Density:         {1e-3, 3e4},
	description.Viscosity:       {1e-9, 1e4},
	description.Conductivity:    {1e-3, 500},
	description.GasFlow:         {-readings.Sentinel, 1e6},
	description.Purity:          {0, 1},
	description.MolecularWeight: {2, 500},
	description.Steam:           {fluid.WaterMin, fluid.SteamMax},
	description.Drain:           {fluid.WaterMin, fluid.WaterMax},
}

// Plausible reports whether a value in SI is within a quantity's physical range.
func Plausible(role description.Role, v float64) bool {
	return v >= plausible[role].low && v <= plausible[role].high
}

// Unusable flags readings that lack a number or hold an impossible one, and those that the
// description says are out of service.
func Unusable(l readings.Log) readings.Log {
	l = l.Clone()
	for _, c := range l.Channels {
		limits, unit := plausible[c.Role], c.Unit
		if c.Role == description.Inlet && l.Exchanger.Streams[c.Stream].HasZones() {
			// The zones need the enthalpy of the liquid at saturation.
			limits = plausible[description.Drain]
		}
		for row, raw := range c.Values {
			switch v := unit.ToSI(raw); {
			case math.IsNaN(v):
				l.Status[row] = readings.Missing
			case v < limits.low, v > limits.high, raw == readings.NoValue:
				l.Flag(row, readings.OutOfRange)
			}
		}
	}
	for row, stopped := range l.Stopped {
		if stopped {
			l.Status[row] = readings.Offline
		}
	}
	return l
}
