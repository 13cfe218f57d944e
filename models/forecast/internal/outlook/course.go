package outlook

import (
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/forecast/internal/backtest"
	"github.com/foulcast/foulcast/models/forecast/internal/law"
	"github.com/foulcast/foulcast/models/forecast/internal/record"
	"github.com/foulcast/foulcast/models/forecast/internal/trajectory"
)

// A Course is the best forecast of Rf over days in service, straight between them.
type Course struct {
	Days []float64
	// Present goes on from today, and Later from a cleaning.
	Present, Later []float64
	// Margin is half the width of the 90% band about Present. It is empty if the backtest was too short.
	Margin []float64
}

// CourseAt runs the models of the plain outlook for so many days, with the operation moved to the inlets and flows
// of a point. The operation keeps its spread about them: that of the last month at first, and then of the last year.
func CourseAt(b *backtest.Result, at features.Point, days float64) Course {
	const (
		// Steps grow with the lead, as the curves flatten and less hangs on them.
		firstStep, stepShare = 2 * record.Day, 0.04
		level                = 0.9
	)
	p := b.Past
	near, far := moved(p.Usual, at), moved(p.LastYear(), at)
	c := Course{Days: []float64{0}}
	var present, later []trajectory.Leg
	for lead := int64(0); record.Days(lead) < days; {
		lead += max(firstStep, int64(stepShare*float64(lead)))
		c.Days = append(c.Days, record.Days(lead))
		later = append(later, trajectory.Running(p.Now+lead, far))
		if present = append(present, later[len(later)-1]); lead <= b.Horizons.Long {
			present[len(present)-1].Points = near
		}
	}
	const whole = MostDays * record.Day
	best := b.Combination(backtest.Held)
	curve := best.Mean(func(m law.Model) trajectory.Curve {
		return trajectory.Run(m.Present, p.Exchanger, p.Current, p.Now, present, whole)
	})
	c.Present = curve.Rf
	c.Later = best.Mean(func(m law.Model) trajectory.Curve {
		return trajectory.Run(m.Law, p.Exchanger, record.State{Rf: p.Fresh}, p.Now, later, whole)
	}).Rf
	_, high := b.Band(curve, b.Weights(backtest.Held), p.Now, level)
	for k, rf := range high.Rf {
		c.Margin = append(c.Margin, rf-curve.Rf[k])
	}
	return c
}

// moved returns points whose mean has the inlets and flows of another.
func moved(points []features.Point, to features.Point) (out []features.Point) {
	mean := features.Mean(points)
	move := func(s *features.Stream, from, to features.Stream) {
		s.Inlet += to.Inlet - from.Inlet
		if from.Flow > 0 {
			s.Flow *= to.Flow / from.Flow
		}
	}
	for _, p := range points {
		move(&p.Hot, mean.Hot, to.Hot)
		move(&p.Cold, mean.Cold, to.Cold)
		out = append(out, p)
	}
	return out
}
