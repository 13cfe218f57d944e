package readings

import (
	"fmt"
	"math"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/physics"
	"github.com/foulcast/foulcast/thermal/units"
)

const (
	// Sentinel is beyond any measurement in SI; historians write 1e29 and the like for "no value".
	Sentinel = 1e20
	// NoValue is another such mark, in any unit.
	NoValue = -9999
)

// A Channel is a quantity that is read from the export.
type Channel struct {
	Stream int
	Role   description.Role
	*description.Quantity
	// Values are in the quantity's unit. For steam's pressure they are its temperature, and the unit is K.
	Values []float64
	// Tags are the columns from which the values come.
	Tags []Tag
}

// A Sampler reads points from a table's columns, converting as it goes so that
// a long history is never held twice.
type Sampler struct {
	// Exchanger is a copy of the description whose units have been completed from the table.
	Exchanger *description.Exchanger
	Table     *datasets.Table
	Channels  []Channel
	// Drivers has nil for a driver that is lost.
	Drivers [][]float64
	// Stopped is true where the description's running is false. It is nil without that key.
	Stopped []bool
	// Notes say where the description and the export do not fit.
	Notes []string

	constants physics.Point
	// infers says that the heat balance stands in for an instrument.
	infers bool
}

func newSampler(e *description.Exchanger, t *datasets.Table) (*Sampler, error) {
	own := *e
	s := &Sampler{Exchanger: &own, Table: t, constants: physics.Constants(e)}
	s.infers = e.Determined() && len(e.Unmeasured()) > 0
	for i := range own.Streams {
		if err := s.bindStream(i); err != nil {
			return nil, err
		}
	}
	s.Drivers = make([][]float64, len(e.Drivers))
	for k, name := range e.Drivers {
		if name == "" {
			continue
		}
		column, err := s.column(name, "drivers")
		if err != nil {
			return nil, err
		}
		s.Drivers[k] = column.Values
	}
	s.noteUndated()
	return s, s.bindRunning()
}

func (s *Sampler) bindStream(stream int) error {
	spec, source := &s.Exchanger.Streams[stream], s.Exchanger.Source
	for role := range description.RoleCount {
		q := &spec.Quantities[role]
		if q.Origin != description.FromColumn {
			continue
		}
		c, err := s.channel(q)
		if err != nil {
			return err
		}
		if c.Stream, c.Role = stream, role; spec.Saturated && role == description.Inlet {
			if err := s.saturate(spec, &c); err != nil {
				return err
			}
		}
		s.Channels = append(s.Channels, c)
	}
	if key, err := spec.CheckFlow(); err != nil {
		return fmt.Errorf("%s: %s.%s: %w", source, description.StreamNames[stream], key, err)
	}
	if q := &spec.Quantities[description.Flow]; q.ForcedActual && q.StandardByName() {
		s.Notes = append(s.Notes, fmt.Sprintf("this model file of format 1 takes %s in %s as the volume at the inlet, "+
			"which is now known to be wrong: those are barrels at 60 °F. Run foulcast train again", q.Key, q.UnitName))
	}
	if key := spec.NeedsDensity(); key != "" {
		return fmt.Errorf("%s: %s.%s %s", source, description.StreamNames[stream], key, description.DensityRemedy)
	}
	return nil
}

// settleUnit takes a unit that the description leaves out from the export's header.
func (s *Sampler) settleUnit(q *description.Quantity, header string) error {
	if len(q.Dimensions) == 0 || q.HasUnit && header == "" {
		return nil
	}
	source := s.Exchanger.Source
	stated := *q
	isStated := header != "" && stated.SetUnit(header) == nil
	switch {
	case !q.HasUnit && !isStated:
		return fmt.Errorf(`%s: %s: the export gives no usable unit for column %q. `+
			`Add one: { column = %[3]q, unit = "…" }`,
			source, q.Key, q.Column)
	case !q.HasUnit:
		*q = stated
	case isStated && differ(stated.Unit, q.Unit):
		s.Notes = append(s.Notes, fmt.Sprintf(
			"the export says column %q is in %s, but %s in %s gives another unit; the description's is used",
			q.Column, header, q.Key, source))
	}
	return nil
}

func differ(a, b units.Unit) bool {
	const rounding = 1e-6
	return math.Abs(a.Scale/b.Scale-1) > rounding || math.Abs(a.Offset-b.Offset) > rounding
}

// Instruments returns the channels that are temperatures and flows.
func (s *Sampler) Instruments() (instruments []Channel) {
	for _, c := range s.Channels {
		if c.Role.IsInstrument() {
			instruments = append(instruments, c)
		}
	}
	return instruments
}

// Point returns the streams at a row as they are metered, without drivers.
func (s *Sampler) Point(row int) physics.Point {
	p := s.constants
	for k := range s.Channels {
		c := &s.Channels[k]
		*physics.Value(&p, c.Stream, c.Role) = c.Unit.ToSI(c.Values[row])
	}
	physics.Complete(s.Exchanger, &p)
	return p
}

// Measure returns the duty and U at a row.
func (s *Sampler) Measure(row int) physics.Measurement {
	return physics.Measure(s.Exchanger, s.Point(row))
}

// Inferred is [Sampler.Point] with what the heat balance supplies.
func (s *Sampler) Inferred(row int) physics.Point {
	if s.infers {
		return s.Measure(row).Point
	}
	return s.Point(row)
}

// DriversAt returns the drivers at a row, with NaN for what is not known.
func (s *Sampler) DriversAt(row int) []float64 {
	var out []float64
	for _, values := range s.Drivers {
		v := math.NaN()
		if values != nil {
			v = known(values[row])
		}
		out = append(out, v)
	}
	return out
}
