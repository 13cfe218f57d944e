package neighbours

import (
	"math"
	"slices"
	"sort"

	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/physics"
	"github.com/foulcast/foulcast/features/internal/readings"
	"github.com/foulcast/foulcast/features/internal/screen"
)

const (
	inlet  = description.Inlet
	outlet = description.Outlet
	flow   = description.Flow
)

// A side is one stream of a unit at one moment.
type side struct {
	// read is what the unit's own instruments give, and supplied what the other units' do.
	read, supplied [description.InstrumentCount]estimate
	// sources is an estimate of nothing, marked with where each instrument's readings come from.
	sources [description.InstrumentCount]estimate
	// level is the mean flow in service so far, over count readings.
	level, count float64
	pulses       [description.InstrumentCount]pulse
}

// A pulse tells, from the readings so far, when a transmitter has frozen.
type pulse struct {
	last                float64
	repeats, moves, all int
}

// frozen takes in a reading. One that seldom repeated itself before is frozen once it has done so a few times in a row.
func (p *pulse) frozen(v float64) bool {
	const fewestRepeats, lively = 4, 0.8
	if v == p.last {
		p.repeats++
	} else {
		p.moves, p.all = p.moves+1, p.all+p.repeats+1
		p.last, p.repeats = v, 0
	}
	return p.repeats >= fewestRepeats && p.moves > 2*fewestRepeats && float64(p.moves) > lively*float64(p.all)
}

// A unit follows one exchanger's readings through time. Without a log, nothing is known of it.
type unit struct {
	log   *readings.Log
	sides [2]side
	point physics.Point
	// out says that it is bypassed. Its thermometers may then lie in dead legs, and are not believed.
	out bool
}

func (u *unit) quantity(stream int, role description.Role) *description.Quantity {
	return &u.log.Exchanger.Streams[stream].Quantities[role]
}

// measures reports whether the export has a column for an instrument.
func (u *unit) measures(stream int, role description.Role) bool {
	return u.log != nil && !u.log.Exchanger.Streams[stream].Saturated &&
		u.quantity(stream, role).Origin == description.FromColumn
}

// markSources notes the unit behind each instrument, and every unit that has one of its tags for an outlet.
func (u *unit) markSources(index int, all []unit) {
	for i := range u.sides {
		for role := range description.InstrumentCount {
			source := &u.sides[i].sources[role]
			source.units.add(index)
			for k := range all {
				if slices.ContainsFunc(u.quantity(i, role).Columns(), all[k].isOutlet) {
					source.outlets.add(k)
				}
			}
		}
	}
}

func (u *unit) isOutlet(column string) bool {
	return u.log != nil && (slices.Contains(u.log.Exchanger.Streams[description.Hot].OutletColumns(), column) ||
		slices.Contains(u.log.Exchanger.Streams[description.Cold].OutletColumns(), column))
}

// rowAt returns the latest row at or before a time, unless it is more than an interval old.
func (u *unit) rowAt(t int64) (row int, ok bool) {
	times := u.log.Table.Times
	row = sort.Search(len(times), func(i int) bool { return times[i] > t }) - 1
	return row, row >= 0 && t-times[row] < max(1, u.log.Interval)
}

func (u *unit) forget() {
	u.out = false
	for i := range u.sides {
		s := &u.sides[i]
		clear(s.read[:])
		clear(s.supplied[:])
	}
}

// moveTo takes the readings of a time.
func (u *unit) moveTo(t int64) {
	if u.forget(); u.log == nil {
		return
	}
	if row, ok := u.rowAt(t); ok {
		u.readRow(row)
	}
}

func (u *unit) readRow(row int) {
	u.point = u.log.Point(row)
	u.out = u.log.Stopped != nil && u.log.Stopped[row]
	for i := range u.sides {
		u.readSide(i)
	}
	for i := range u.sides {
		if s := &u.sides[i]; u.out {
			clear(s.read[:])
		} else if s.read[flow].known {
			s.count++
			s.level += (s.read[flow].value - s.level) / s.count
		}
	}
}

func (u *unit) readSide(stream int) {
	spec, s := &u.log.Exchanger.Streams[stream], &u.sides[stream]
	if spec.Saturated {
		return
	}
	for role := range description.InstrumentCount {
		q, v := &spec.Quantities[role], *physics.Value(&u.point, stream, role)
		if !spec.Has(role) || !screen.Plausible(role, v) || role == flow && spec.Steady {
			continue
		}
		sigma := q.Sigma
		if role == flow {
			// A flow far below zero is a bad value, not a stop.
			rest := u.log.Exchanger.Screening.OfflineBelow * s.level
			if u.out = u.out || math.Abs(v) <= rest; v <= rest {
				continue
			}
			sigma *= v
		}
		if s.pulses[role].frozen(v) {
			continue
		}
		e := s.sources[role]
		e.known, e.value, e.variance = true, v, sigma*sigma
		e.assumed = q.Origin != description.FromColumn
		s.read[role] = e
	}
}

// best is the unit's own reading or, failing that, what is supplied.
func (s *side) best(role description.Role) estimate {
	if s.read[role].known {
		return s.read[role]
	}
	return s.supplied[role]
}

// cp is a stream's specific heat at a temperature.
func (u *unit) cp(stream int, kelvin float64) float64 {
	spec := &u.log.Exchanger.Streams[stream]
	return physics.Property(spec, description.Cp, physics.StreamOf(&u.point, stream), kelvin)
}

// heatPerMass is the heat that a kilogram of a stream gives up or takes in, in the direction in which heat flows.
func (u *unit) heatPerMass(stream int) estimate {
	from, to := u.sides[stream].best(inlet), u.sides[stream].best(outlet)
	if !from.known || !to.known {
		return estimate{}
	}
	return to.plus(-1, from).scaled(physics.Direction[stream] * u.cp(stream, (from.value+to.value)/2))
}

// duty is that which one stream shows. Its flow is taken from all the meters that see it.
func (u *unit) duty(stream int) estimate {
	s := &u.sides[stream]
	return u.heatPerMass(stream).times(s.supplied[flow].or(s.read[flow]))
}

// across carries a stream's temperature through the unit by the other stream's duty: along the flow if
// direction is 1, and against it if -1.
func (u *unit) across(stream int, start estimate, direction float64) estimate {
	if u.out {
		return start
	}
	s := &u.sides[stream]
	perMass := u.duty(1 - stream).over(s.supplied[flow].or(s.read[flow]))
	if !start.known || !perMass.known {
		return estimate{}
	}
	// cp depends on the far end, but weakly.
	const passes = 3
	end := start
	for range passes {
		end = start.plus(direction*physics.Direction[stream]/u.cp(stream, (start.value+end.value)/2), perMass)
	}
	return end
}

// balanced is what the unit's own heat balance gives for one of its instruments.
func (u *unit) balanced(stream int, role description.Role) estimate {
	switch s := &u.sides[stream]; {
	case u.out:
		return estimate{}
	case role == inlet:
		return u.across(stream, s.best(outlet), -1)
	case role == outlet:
		return u.across(stream, s.best(inlet), 1)
	}
	return u.duty(1 - stream).over(u.heatPerMass(stream))
}
