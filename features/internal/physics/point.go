// Package physics works out one operating point of a described exchanger: from
// temperatures to duty and U, and from inlets and Rf back to temperatures. It
// knows nothing of time, and takes the clean U from a [Baseline].
package physics

import (
	"math"

	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/thermal"
)

const (
	hot  = description.Hot
	cold = description.Cold
)

// Direction is the sign of each stream's temperature change.
var Direction = [2]float64{hot: -1, cold: 1}

// Stream and Point are public through package features, so what other
// internal packages need of them are functions and not methods.

// A Stream is the state of one stream at one moment.
type Stream struct {
	Inlet, Outlet float64
	// Flow is the whole mass flow, gas included.
	Flow float64
	// given holds the constants and columns of the other roles, with the gas flow as a share of Flow.
	given [description.RoleCount - description.InstrumentCount]float64
}

// A Point is the state of both streams. A boiling or condensing stream has its
// saturation temperature as inlet and outlet, and no flow.
type Point struct {
	Hot, Cold Stream
	// Drivers follow the order of the description's drivers.
	Drivers []float64
}

// StreamOf returns the hot or the cold stream of a point.
func StreamOf(p *Point, stream int) *Stream {
	if stream == hot {
		return &p.Hot
	}
	return &p.Cold
}

// Value returns the place of a quantity in a point.
func Value(p *Point, stream int, role description.Role) *float64 {
	return StreamOf(p, stream).value(role)
}

func (s *Stream) value(role description.Role) *float64 {
	switch role {
	case description.Inlet:
		return &s.Inlet
	case description.Outlet:
		return &s.Outlet
	case description.Flow:
		return &s.Flow
	}
	return &s.given[role-description.InstrumentCount]
}

// Bulk returns a stream's mean temperature.
func Bulk(s *Stream) float64 { return (s.Inlet + s.Outlet) / 2 }

// Change returns a stream's temperature change in the direction in which heat flows.
func Change(p *Point, stream int) float64 {
	if stream == hot {
		return p.Hot.Inlet - p.Hot.Outlet
	}
	return p.Cold.Outlet - p.Cold.Inlet
}

// Driving returns the hot inlet less the cold inlet.
func Driving(p *Point) float64 { return p.Hot.Inlet - p.Cold.Inlet }

func (p *Point) terminals() thermal.Terminals {
	return thermal.Terminals{HotIn: p.Hot.Inlet, HotOut: p.Hot.Outlet, ColdIn: p.Cold.Inlet, ColdOut: p.Cold.Outlet}
}

// Constants returns a point with the description's constants as they stand, and NaN for the rest.
func Constants(e *description.Exchanger) (p Point) {
	for i := range e.Streams {
		for role := range description.RoleCount {
			*Value(&p, i, role) = e.Streams[i].Quantities[role].Value
		}
	}
	return p
}

// Complete turns quantities as they are metered into the state of the streams.
func Complete(e *description.Exchanger, p *Point) {
	for i := range e.Streams {
		spec, s := &e.Streams[i], StreamOf(p, i)
		if spec.Saturated {
			s.Outlet = s.Inlet
		}
		if spec.ByVolume() {
			s.Flow *= meteredDensity(spec, s)
		}
		if spec.Has(description.GasFlow) {
			gas := s.value(description.GasFlow)
			if reference := spec.Quantities[description.GasFlow].Reference(); reference > 0 {
				*gas *= gasDensity(s, reference)
			}
			s.Flow += *gas
			if s.Flow > 0 {
				*gas /= s.Flow
			}
		}
	}
}

// A Sum gathers points for their mean. Its zero value is empty.
type Sum struct {
	total        Point
	count        float64
	driverCounts []float64
}

// Add takes in a point, passing over its unknown drivers.
func (s *Sum) Add(p Point) {
	s.count++
	s.total.Hot.add(&p.Hot)
	s.total.Cold.add(&p.Cold)
	for k, v := range p.Drivers {
		if k == len(s.driverCounts) {
			s.total.Drivers = append(s.total.Drivers, 0)
			s.driverCounts = append(s.driverCounts, 0)
		}
		if !math.IsNaN(v) {
			s.total.Drivers[k] += v
			s.driverCounts[k]++
		}
	}
}

func (s *Stream) add(other *Stream) {
	s.Inlet += other.Inlet
	s.Outlet += other.Outlet
	s.Flow += other.Flow
	for k := range s.given {
		s.given[k] += other.given[k]
	}
}

func (s *Stream) divide(count float64) {
	s.Inlet /= count
	s.Outlet /= count
	s.Flow /= count
	for k := range s.given {
		s.given[k] /= count
	}
}

// Mean returns the mean point, and spends the sum.
func (s *Sum) Mean() Point {
	p := s.total
	p.Hot.divide(s.count)
	p.Cold.divide(s.count)
	for k, count := range s.driverCounts {
		p.Drivers[k] /= count
	}
	return p
}
