package features

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/physics"
	"github.com/foulcast/foulcast/features/internal/readings"
	"github.com/foulcast/foulcast/features/internal/screen"
	"github.com/foulcast/foulcast/thermal/units"
)

// Planned is the operation that holds from Time until the next entry's.
type Planned struct {
	Time    time.Time
	Running bool
	// Point has inlets, flows and drivers. Its outlets are NaN.
	Point
}

// Plan reads future inlets, flows and drivers from a table, an entry for each
// row. It never looks at an outlet, nor at a property column, which is often
// computed from one. What the table lacks is held, starting from usual.
// With measured, the table's spikes and frozen values are passed over, and bad instruments are corrected.
// It needs a calibrated exchanger, and also returns notes for the user.
func (e *Exchanger) Plan(t *datasets.Table, usual Point, measured bool) ([]Planned, []string, error) {
	if t.Times == nil || e.calibration == nil {
		return nil, nil, fmt.Errorf("%s: a plan needs a time for each row. Add a column of dates", t.Source)
	}
	d := e.described()
	if measured {
		t = e.joined.Blind(t)
	}
	present, absent, unused := planColumns(d, t, measured)
	if len(present) == 0 && len(unused) > 0 {
		return nil, nil, fmt.Errorf("%s: %s cannot be used without the other tags of the same quantity. "+
			"Add them from %s",
			t.Source, strings.Join(unused, ", "), strings.Join(absent, ", "))
	}
	if len(present) == 0 && len(absent) > 0 {
		return nil, nil, fmt.Errorf("%s: none of the columns that a plan can set is there. Give some of %s",
			t.Source, strings.Join(absent, ", "))
	}
	held, source := holding(d, usual, present), screen.Replayed
	if !measured {
		// A plan's numbers are true ones: no instrument stands between.
		held.Corrections, source = nil, screen.Planned
	}
	log, err := readings.Open(held, t)
	if err != nil {
		return nil, nil, err
	}
	log, screenNotes := screen.Apply(screen.Unusable(log), e.calibration.Typical, source)
	if measured {
		log = e.calibration.Instruments.On(log).Correct(log)
	}

	notes := slices.Concat(log.Notes, screenNotes)
	if len(absent) > 0 {
		notes = append(notes, fmt.Sprintf("%s has no %s; recent operation stands in",
			t.Source, strings.Join(absent, ", ")))
	}
	if len(unused) > 0 {
		notes = append(notes, fmt.Sprintf("%s: %s is not used, since it lacks the other tags of the same quantity",
			t.Source, strings.Join(unused, ", ")))
	}
	counts := readings.Count(log.Status)
	if unusable := counts[Missing] + counts[OutOfRange]; unusable > 0 {
		notes = append(notes, fmt.Sprintf("%s: %d rows have a gap or an impossible value, "+
			"where the row before stands in",
			t.Source, unusable))
	}
	return entries(log, usual, measured), notes, nil
}

// planRoles are the quantities of a stream that a plan can set.
var planRoles = []description.Role{description.Inlet, description.Steam, description.Flow, description.GasFlow}

// planColumns sorts the columns that a plan can set by whether the table has them. A formula
// needs all its tags, and without those of running the flows tell when the exchanger stands.
func planColumns(d *description.Exchanger, t *datasets.Table, measured bool) (present, absent, unused []string) {
	outlets := slices.Concat(d.Streams[description.Hot].OutletColumns(), d.Streams[description.Cold].OutletColumns())
	isOutlet := func(name string) bool { return slices.Contains(outlets, name) }
	var wanted [][]string
	for i := range d.Streams {
		for _, role := range planRoles {
			// A formula must not bring in a future outlet.
			if names := d.Streams[i].Columns(role); len(names) == 1 || !slices.ContainsFunc(names, isOutlet) {
				wanted = append(wanted, names)
			}
		}
	}
	for _, name := range d.Drivers {
		wanted = append(wanted, []string{name})
	}
	lacks := func(name string) bool {
		c, err := t.Column(name, "")
		return err != nil || !measured && !c.HasNumbers()
	}
	for _, names := range wanted {
		given := slices.DeleteFunc(slices.Clone(names), lacks)
		if len(given) == len(names) {
			present = append(present, given...)
			continue
		}
		unused = append(unused, given...)
		absent = append(absent, slices.DeleteFunc(names, func(name string) bool { return !lacks(name) })...)
	}
	if running := d.RunningColumns(); !slices.ContainsFunc(running, lacks) && !slices.ContainsFunc(running, isOutlet) {
		present = append(present, running...)
	}
	unused = slices.DeleteFunc(unused, func(name string) bool { return slices.Contains(present, name) })
	return present, absent, unused
}

// holding returns the exchanger with only the given columns measured, and its
// other property columns fixed at their usual values.
func holding(d *description.Exchanger, usual Point, columns []string) *description.Exchanger {
	others := slices.DeleteFunc(d.Columns(), func(name string) bool { return slices.Contains(columns, name) })
	rest := d.Without(others...)
	for i := range rest.Streams {
		quantities := &rest.Streams[i].Quantities
		quantities[description.Outlet] = description.Quantity{Value: math.NaN()}
		for role := description.InstrumentCount; role < description.RoleCount; role++ {
			q := &quantities[role]
			if lost := q.Origin == description.FromConstant && math.IsNaN(q.Value); !lost {
				continue
			}
			q.Value = *physics.Value(&usual, i, role)
			if role == description.GasFlow {
				q.Value *= physics.StreamOf(&usual, i).Flow
				q.Unit.Dimension = units.MassFlow
			}
		}
	}
	return rest
}

func entries(log readings.Log, usual Point, measured bool) []Planned {
	plan := make([]Planned, log.Len())
	held := Planned{Running: true, Point: usual}
	for row, status := range log.Status {
		held.Time = log.Table.Time(row)
		switch p := log.Point(row); {
		case status == Offline:
			held.Running = false
		case status == OK || status == Missing && !measured:
			// An empty cell in a plan means "as before", but only a flow ends a stop.
			held.Running = held.Running || status == OK || p.Hot.Flow > 0 || p.Cold.Flow > 0
			held.update(p, log.DriversAt(row))
		}
		plan[row] = held
	}
	return plan
}

// update takes over whatever is known of a new point.
func (p *Planned) update(next Point, drivers []float64) {
	for i := range description.StreamNames {
		for role := range description.RoleCount {
			if v := *physics.Value(&next, i, role); !math.IsNaN(v) {
				*physics.Value(&p.Point, i, role) = v
			}
		}
	}
	p.Hot.Outlet, p.Cold.Outlet = math.NaN(), math.NaN()
	for k, v := range drivers {
		if math.IsNaN(v) {
			drivers[k] = p.Drivers[k]
		}
	}
	p.Drivers = drivers
}
