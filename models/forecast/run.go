package forecast

import (
	"math"
	"sort"

	"github.com/foulcast/foulcast/features"
)

// A leg is a stretch of operation that ends at a time. Several points share it
// equally: fouling is far from linear, so a mix does not foul as its mean would.
type leg struct {
	until   int64
	points  []features.Point
	running bool
}

// A curve is Rf over time, straight between its knots.
type curve struct {
	times []int64
	rf    []float64
}

// run integrates a law over the legs, in steps of at most longest. The loop is
// closed: Rf sets U, U the outlets and the surface, and those the next growth.
func run(l law, e *features.Exchanger, s state, start int64, legs []leg, longest int64) curve {
	c := curve{append(make([]int64, 0, len(legs)+1), start), append(make([]float64, 0, len(legs)+1), s.rf)}
	for _, leg := range legs {
		for from := c.times[len(c.times)-1]; from < leg.until; {
			to := min(leg.until, from+longest)
			if leg.running {
				change := 0.0
				for _, s.point = range leg.points {
					if l.rated() {
						s.surface = e.Rate(s.point, s.rf).Surface
					}
					change += l.grow(&s, hours(to-from)) / float64(len(leg.points))
				}
				s.rf, s.age = after(s.rf, change), s.age+hours(to-from)
			}
			c.times, c.rf, from = append(c.times, to), append(c.rf, s.rf), to
		}
	}
	return c
}

// at is NaN outside the curve.
func (c curve) at(t int64) float64 {
	k := sort.Search(len(c.times), func(i int) bool { return c.times[i] >= t })
	switch {
	case k < len(c.times) && c.times[k] == t:
		return c.rf[k]
	case k == 0 || k == len(c.times):
		return math.NaN()
	}
	return c.rf[k-1] + (c.rf[k]-c.rf[k-1])*float64(t-c.times[k-1])/float64(c.times[k]-c.times[k-1])
}

// reaches returns when the curve first comes to a level.
func (c curve) reaches(level float64) (t int64, ok bool) {
	for k, rf := range c.rf {
		switch {
		case !(rf >= level):
		case k == 0:
			return c.times[0], true
		default:
			return c.times[k-1] + int64(float64(c.times[k]-c.times[k-1])*(level-c.rf[k-1])/(rf-c.rf[k-1])), true
		}
	}
	return 0, false
}

// legsOf holds each planned operation until the next. Before the first, usual holds.
func legsOf(plan []features.Planned, usual features.Point) []leg {
	legs, current := make([]leg, len(plan)), leg{points: []features.Point{usual}, running: true}
	for i := range plan {
		current.until = plan[i].Time.UnixMilli()
		legs[i], current = current, leg{points: []features.Point{plan[i].Point}, running: plan[i].Running}
	}
	return legs
}

// coarser averages runs of short legs into ones of about the given length, which saves ratings.
func coarser(legs []leg, start, length int64) (merged []leg) {
	var points []features.Point
	for i, l := range legs {
		if l.until <= start {
			continue
		}
		points = append(points, l.points...)
		if last := i == len(legs)-1; last || legs[i+1].running != l.running || legs[i+1].until-start > length {
			merged, points, start = append(merged, leg{l.until, mixOf(points, 1), l.running}), points[:0], l.until
		}
	}
	return merged
}

// mixOf stands for a series of points by the means of at most so many consecutive parts.
func mixOf(points []features.Point, parts int) (mix []features.Point) {
	parts = min(parts, len(points))
	for k := range parts {
		mix = append(mix, features.Mean(points[k*len(points)/parts:(k+1)*len(points)/parts]))
	}
	return mix
}
