package lifetime

import (
	"math"
	"slices"
)

// An observation stands for count runs that end at x.
type observation struct {
	x, count float64
	censored bool
}

func observe(d Distribution, runs []Run) []observation {
	out := make([]observation, len(runs))
	for i, r := range runs {
		out[i] = observation{d.x(r.Days), 1, r.Censored}
	}
	return out
}

// An estimate is a location and a scale on the plot's X axis.
type estimate struct {
	location, scale float64
	// The standard errors of location/scale and of ln(scale), from the likelihood's curvature.
	locationError, scaleError float64
}

// maximize finds the most likely line y = a·x + b for observations in rising
// order. The log-likelihood is concave in a and b, so Newton's method with
// halved steps always arrives. It is written out because the confidence limits
// call it thousands of times.
func maximize(d Distribution, sample []observation) estimate {
	first := sample[slices.IndexFunc(sample, func(o observation) bool { return !o.censored })].x
	origin := sample[len(sample)-1].x
	width := origin - first
	type slopes struct{ value, a, b, aa, ab, bb float64 }
	at := func(a, b float64) (s slopes) {
		completed := 0.0
		for _, o := range sample {
			x := (o.x - origin) / width
			v, d1, d2 := d.term(a*x+b, o.censored)
			d1, d2 = o.count*d1, o.count*d2
			s = slopes{s.value + o.count*v, s.a + d1*x, s.b + d1, s.aa + d2*x*x, s.ab + d2*x, s.bb + d2}
			if !o.censored {
				completed += o.count
			}
		}
		s.value, s.a, s.aa = s.value+completed*math.Log(a), s.a+completed/a, s.aa-completed/(a*a)
		return s
	}
	a, b := 2.0, 0.5
	s := at(a, b)
	for range 200 {
		det := s.aa*s.bb - s.ab*s.ab
		da, db := (s.ab*s.b-s.bb*s.a)/det, (s.ab*s.a-s.aa*s.b)/det
		if da*s.a+db*s.b < 1e-10 {
			a, b = a+da, b+db
			break
		}
		for step := 1.0; step > 1e-12; step /= 2 {
			if next := at(a+step*da, b+step*db); next.value >= s.value {
				a, b, s = a+step*da, b+step*db, next
				break
			}
		}
	}
	det, centre := s.aa*s.bb-s.ab*s.ab, -b/a
	return estimate{
		location: origin + width*centre, scale: width / a,
		locationError: math.Sqrt((2*centre*s.ab - centre*centre*s.bb - s.aa) / det),
		scaleError:    math.Sqrt(-s.bb/det) / a,
	}
}
