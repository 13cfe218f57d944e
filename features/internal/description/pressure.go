package description

import (
	"slices"

	"github.com/foulcast/foulcast/features/internal/tomlfile"
	"github.com/foulcast/foulcast/thermal/units"
)

// pressureKeys are those of a stream that tell of its pressure drop.
var pressureKeys = []string{"pressure_drop", "inlet_pressure", "outlet_pressure", "pressure_offset"}

// A Pressure says how one stream's pressure drop is measured, and how far it may rise.
type Pressure struct {
	Stream int
	// Gauges has the difference alone, or the inlet's and the outlet's pressure. It is empty if none is measured.
	Gauges []Quantity
	// Offset is what the difference reads without flow, in Pa. LearnsOffset says that it is not known.
	Offset       float64
	LearnsOffset bool
	// The limit is a ratio to the clean resistance, or a drop in Pa. At most one is not zero.
	MostRatio, MostDrop float64
}

// Columns lists those behind the gauges.
func (p *Pressure) Columns() (names []string) {
	for i := range p.Gauges {
		names = append(names, p.Gauges[i].Columns()...)
	}
	return names
}

// reader returns the gauge that reads a column, or nil.
func (p *Pressure) reader(column string) *Quantity {
	for i := range p.Gauges {
		if slices.Contains(p.Gauges[i].Columns(), column) {
			return &p.Gauges[i]
		}
	}
	return nil
}

func (e *Exchanger) readPressure(root tomlfile.Section) {
	for i, name := range StreamNames {
		table := root.Opened(name)
		first := slices.IndexFunc(pressureKeys, table.Has)
		switch {
		case first < 0:
		case e.Streams[i].Saturated:
			table.Fail(pressureKeys[first], "the pressure drop of a boiling or condensing stream "+
				"does not tell its fouling. Remove this key, or give the other stream's")
		case e.Pressure.Gauges != nil:
			table.Fail(pressureKeys[first], "the pressure drop of only one stream is followed. "+
				"Keep that of the one that fouls")
		default:
			e.Pressure.Stream = i
			e.Pressure.readGauges(table)
			e.Pressure.readOffset(table)
		}
	}
	e.Pressure.ReadLimit(root)
}

func (p *Pressure) readGauges(table tomlfile.Section) {
	keys := []string{"inlet_pressure", "outlet_pressure"}
	if table.Has("pressure_drop") {
		if table.Given(keys...) > 0 {
			table.Fail("pressure_drop", "give either this, or inlet_pressure and outlet_pressure")
		}
		keys = []string{"pressure_drop"}
	}
	for _, key := range keys {
		q := readQuantity(table, key, units.Pressure)
		switch q.Origin {
		case Absent:
			table.Fail(key, "is missing. Give both inlet_pressure and outlet_pressure, "+
				"or their difference as pressure_drop")
		case FromCurve:
			table.Fail(key, "cannot be a table by temperature. Give a column")
		}
		p.Gauges = append(p.Gauges, q)
	}
	switch {
	case len(p.Columns()) == 0:
		table.Fail(keys[0], `a constant tells nothing of fouling. Give a column, { column = "TAG", unit = "kPa" }`)
	case len(keys) > 1 && p.Gauges[0].Column == p.Gauges[1].Column:
		table.Fail(keys[1], "column %q is also inlet_pressure. Each gauge needs its own column", p.Gauges[0].Column)
	}
}

func (p *Pressure) readOffset(table tomlfile.Section) {
	const key = "pressure_offset"
	if !table.Has(key) {
		p.LearnsOffset = len(p.Gauges) > 1
		return
	}
	text := tomlfile.Typed[string](table, key, `a number and its unit in quotes, as in "-15 kPa"`)
	offset, unit, err := units.Quantity(text, units.Pressure)
	if err != nil {
		table.Fail(key, "%v", err)
	}
	// A difference does not count from the atmosphere.
	p.Offset = offset - unit.Offset
}

func (p *Pressure) ReadLimit(root tomlfile.Section) {
	const (
		key    = "pressure_limit"
		remedy = `Give a ratio to the clean resistance, as in 1.5, or a pressure drop, as in "120 kPa"`
	)
	if !root.Has(key) {
		return
	}
	if p.Gauges == nil {
		root.Fail(key, "needs a measurement. "+
			"Under [hot] or [cold] add pressure_drop, or inlet_pressure and outlet_pressure")
	}
	if ratio, bare := root.Signed(key); bare {
		if p.MostRatio = ratio; ratio <= 1 {
			root.Fail(key, "a clean exchanger has 1, so %g can never be met. %s", ratio, remedy)
		}
		return
	}
	drop, unit, err := units.Quantity(root.Text(key), units.Pressure)
	if err != nil {
		root.Fail(key, "%v. %s", err, remedy)
	}
	if p.MostDrop = drop - unit.Offset; p.MostDrop <= 0 {
		root.Fail(key, "should be more than zero")
	}
}
