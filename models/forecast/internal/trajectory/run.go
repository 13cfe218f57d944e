package trajectory

import (
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/forecast/internal/record"
)

// A Law says how Rf grows.
type Law interface {
	// Grow returns the change of Rf over so many hours from a state.
	Grow(s *record.State, hours float64) float64
	// Rated reports whether Grow looks at the state's surface, which takes a rating of the exchanger.
	Rated() bool
}

// Run integrates a law over the legs, in steps of at most longest. The loop is
// closed: Rf sets U, U the outlets and the surface, and those the next growth.
func Run(l Law, e *features.Exchanger, s record.State, start int64, legs []Leg, longest int64) Curve {
	c := Curve{make([]int64, 0, len(legs)+1), make([]float64, 0, len(legs)+1)}
	c.add(start, s.Rf)
	now := start
	for _, leg := range legs {
		for now < leg.Until {
			next := min(leg.Until, now+longest)
			if leg.Running {
				advance(l, e, &s, leg.Points, record.Hours(next-now))
			}
			now = next
			c.add(now, s.Rf)
		}
	}
	return c
}

// advance moves a state on by so many hours, which the points share equally.
func advance(l Law, e *features.Exchanger, s *record.State, points []features.Point, hours float64) {
	change := 0.0
	for _, s.Point = range points {
		if l.Rated() {
			s.Surface = e.Rate(s.Point, s.Rf).Surface
		}
		change += l.Grow(s, hours) / float64(len(points))
	}
	s.Rf = Floored(s.Rf, s.Rf+change)
	s.Age += hours
}

// Growth is a law's Grow.
type Growth func(s *record.State, hours float64) float64

// Retrace fills path with a law's Rf at each step of a cycle. Between two steps,
// each one's conditions hold for half the time.
func Retrace(grow Growth, cycle []record.Step, start float64, path []float64) {
	path[0] = start
	var s record.State
	for k := 1; k < len(cycle); k++ {
		half := (cycle[k].Age - cycle[k-1].Age) / 2
		rf := path[k-1]
		for side := range 2 {
			seen := &cycle[k-1+side]
			s.Point, s.Surface = seen.Point, seen.Surface
			s.Rf = rf
			s.Age = cycle[k-1].Age + float64(side)*half
			rf = Floored(rf, rf+grow(&s, half))
		}
		path[k] = rf
	}
}

// Floored returns the next Rf, but removal stops at the clean wall.
func Floored(rf, next float64) float64 {
	if next < 0 {
		return max(min(rf, 0), next)
	}
	return next
}
