package features

import "math"

// Mean returns the mean of some points, passing over their unknown drivers.
func Mean(points []Point) Point {
	var sum pointSum
	for _, p := range points {
		sum.add(p)
	}
	return sum.mean()
}

type pointSum struct {
	total        Point
	count        float64
	driverCounts []float64
}

func (s *pointSum) add(p Point) {
	s.count++
	for i := range streamNames {
		for k := range quantityCount {
			*s.total.stream(i).value(k) += *p.stream(i).value(k)
		}
	}
	for k, v := range p.Drivers {
		if k == len(s.driverCounts) {
			s.total.Drivers, s.driverCounts = append(s.total.Drivers, 0), append(s.driverCounts, 0)
		}
		if !math.IsNaN(v) {
			s.total.Drivers[k] += v
			s.driverCounts[k]++
		}
	}
}

func (s *pointSum) mean() Point {
	p := s.total
	for i := range streamNames {
		for k := range quantityCount {
			*p.stream(i).value(k) /= s.count
		}
	}
	for k, count := range s.driverCounts {
		p.Drivers[k] /= count
	}
	return p
}
