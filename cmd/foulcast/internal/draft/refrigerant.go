package draft

import (
	"math"
	"strings"

	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/thermal/fluid"
	"github.com/foulcast/foulcast/thermal/units"
)

// findRefrigerant gives a chiller's saturated side its pressure, unless it has a temperature. The refrigerants
// are those that would then boil or condense just beyond the leaving water.
func (s *sheet) findRefrigerant() {
	// No chiller in service has a wider approach, in K.
	const widestApproach = 10
	side, water, sign := &s.hot, s.cold.outlet, 1.0
	if s.design.evaporates {
		side, water, sign = &s.cold, s.hot.outlet, -1
	}
	if side.saturation != nil {
		return
	}
	pressures := where(ofKind(s.design.narrow(s.spare()), pressure), func(c *column) bool {
		return !c.water && !c.oil && !c.barometer && c.inlet == 0
	})
	if len(pressures) == 1 {
		side.saturation = pressures[0]
	}
	closest := math.Inf(1)
	for _, c := range pressures {
		unit, err := units.Parse(c.unit, units.Pressure)
		if err != nil || water == nil || !absoluteOrGauge(c.unit) {
			continue
		}
		var fitting []string
		for _, name := range fluid.Refrigerants() {
			line, _ := fluid.Refrigerant(name)
			approach := sign * (line.Temperature(unit.ToSI(c.median())) - series.Median(water.kelvin))
			switch {
			case !(approach > 0 && approach < widestApproach):
			case approach < closest:
				closest, side.saturation = approach, c
				fitting = append([]string{name}, fitting...)
			default:
				fitting = append(fitting, name)
			}
		}
		if side.saturation == c {
			s.refrigerants = fitting
		}
	}
}

// saturatedFluid writes the fluid that turns a pressure into a temperature.
func (s *sheet) saturatedFluid(stream string) {
	switch {
	case !s.design.chiller:
		s.guess(`fluid = "water"`, "it is taken for steam")
	case len(s.refrigerants) > 0:
		s.guess("fluid = "+quote(s.refrigerants[0]), "take it from the nameplate; the pressure suits %s",
			strings.Join(s.refrigerants, " or "))
	default:
		s.blank(stream, "fluid", `fluid = ""`,
			strings.Join(fluid.Refrigerants(), ", ")+", or a saturation_curve instead")
	}
}
