package draft

import (
	"fmt"
	"slices"
	"strings"

	"github.com/foulcast/foulcast/datasets/series"
)

// A design is a kind of exchanger that can be asked for.
type design struct {
	name string
	// sides are the hot and the cold stream's, where the kind leaves a choice.
	sides [2]string
	// ordinaryU, in W/m²K, sizes the area that stands in for the nameplate's.
	ordinaryU float64
	// geometry writes what follows the area.
	geometry func(*sheet)

	// A design that is open leaves it to the readings whether a stream boils or condenses.
	open, condenses, evaporates bool
	// A chiller's saturated stream is a refrigerant, and a heater's is steam with zones.
	chiller, heater, airCooled bool
}

var (
	hotOutside = [2]string{"shell", "tube"}
	hotInside  = [2]string{"tube", "shell"}
)

// designs starts with the default.
var designs = []design{
	{name: "shell-and-tube", sides: hotOutside, ordinaryU: 400, geometry: tubular, open: true},
	{name: "condenser", sides: hotOutside, ordinaryU: 3000, geometry: steamCondenser, condenses: true},
	{name: "chiller-condenser", sides: hotOutside, ordinaryU: 3000, geometry: chiller, condenses: true, chiller: true},
	{name: "evaporator", sides: hotInside, ordinaryU: 3000, geometry: chiller, evaporates: true, chiller: true},
	{
		name: "steam-heater", sides: hotOutside, ordinaryU: 3000, geometry: func(*sheet) {},
		condenses: true, heater: true,
	},
	{name: "air-cooler", ordinaryU: 400, geometry: airCooler, open: true, airCooled: true},
	{name: "cross-flow", ordinaryU: 50, geometry: crossFlow, open: true},
	{name: "plate", ordinaryU: 3000, geometry: plate, open: true},
}

// Kinds lists what a [Request] may ask for.
func Kinds() (names []string) {
	for _, d := range designs {
		names = append(names, d.name)
	}
	return names
}

func designOf(name string) (design, error) {
	i := slices.Index(Kinds(), strings.ToLower(name))
	if i < 0 && name != "" {
		return design{}, fmt.Errorf("--kind: %q is not one of: %s", name, strings.Join(Kinds(), ", "))
	}
	return designs[max(0, i)], nil
}

// saturates reports whether the kind says that a stream boils or condenses.
func (d design) saturates(hot bool) bool { return hot && d.condenses || !hot && d.evaporates }

// allows reports whether one side of this kind can have such temperatures.
func (d design) allows(s stream, hot bool) bool {
	switch c := s.saturation; {
	case d.airCooled && !hot:
		return c == nil && (s.inlet == nil || !s.inlet.water)
	case d.open:
		return true
	case !d.saturates(hot):
		return c == nil
	case c == nil:
		return s == stream{}
	case d.chiller:
		// Its pressure is sought later, together with the refrigerant that suits it.
		return c.kind != pressure && (c.steam ||
			(c.vessel || c.evaporator || c.refrigerant) && !c.water && !c.compressor)
	}
	return true
}

// narrow leaves out the other half of a chiller, and gives the weather a place in an air cooler.
func (d design) narrow(columns []*column) []*column {
	for _, c := range ofKind(columns, temperature) {
		if d.airCooled && c.ambient && c.inlet >= 0 {
			c.bystander, c.hot, c.inlet = false, -1, 1
		}
	}
	return where(columns, func(c *column) bool {
		return !d.chiller || d.condenses && !c.evaporator || d.evaporates && !c.condenser
	})
}

func tubular(s *sheet) {
	s.guess("tube_passes = 1", "1 is counter-current; most shell-and-tube units have 2 or 4")
	s.WriteString(`# shells = 1
# With the area alone, the clean U is learned from the history. With a datasheet, give instead:
# tubes = 600
# tube_od = "19.05 mm"
# tube_id = "14.83 mm"
# tube_length = "6.1 m"
# pitch = "25.4 mm"
# layout = "square"
# shell_id = "800 mm"
# baffle_spacing = "400 mm"
`)
}

func steamCondenser(s *sheet) {
	s.WriteString("\n# [costs]\n" +
		"# back_pressure = \"1.5 MW/kPa\"   # output lost, from the turbine's correction curve\n")
}

func chiller(s *sheet) {
	s.WriteString("\n[costs]\n")
	s.guess(`compressor_power = "2.5 %/K"`, `a rule of thumb; the maker's figure, such as "9 kW/K", can be priced`)
}

func airCooler(s *sheet) {
	s.WriteString("kind = \"air-cooler\"\n")
	s.guess("rows = 4", "the rows of tubes that the air crosses")
	s.guess("tube_passes = 2", "take it from the datasheet")
}

func crossFlow(s *sheet) {
	s.WriteString("kind = \"cross-flow\"\n")
	s.guess(`mixed = "neither"`, `or "hot" or "cold"; for a coil give rows, tube_passes and a stream's side instead`)
}

func plate(s *sheet) { s.WriteString("kind = \"plate\"\n") }

// zones writes a heater's superheated steam and cooled drain, where the export has them.
func (s *sheet) zones() {
	for i, c := range []*column{s.steam, s.drain} {
		key, what := [...]string{"inlet", "outlet"}[i], [...]string{"steam is superheated", "drain is cooled"}[i]
		if c != nil {
			s.column(key, c, temperature, s.hot)
		} else {
			fmt.Fprintf(s, "# %s = { column = \"TAG\", unit = \"degC\" }   # if the %s\n", key, what)
		}
	}
}

// findZones looks for steam that is hotter than saturation, and a drain between that and the cold inlet.
func (s *sheet) findZones() {
	o := order{}
	for _, c := range ofKind(s.spare(), temperature) {
		switch {
		case !(series.Median(c.kelvin) > 0):
		case s.drain == nil && c.drain && o.above(s.hot.saturation, c) && o.above(c, s.cold.inlet):
			s.drain = c
		case s.steam == nil && c.steam && !c.drain && o.above(c, s.hot.saturation):
			s.steam = c
		}
	}
}
