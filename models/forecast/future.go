package forecast

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
)

// A future is the operation that a forecast assumes.
type future struct {
	legs []leg
	// typical is the mean operation, at which limits and costs are worked out.
	typical          features.Point
	planEnd, longest int64
	// unplanned says that a gap comes before the plan, so that the band cannot count on it.
	unplanned bool
}

// future lays out the operation to come, and sets the outlook's times.
func (a *Analysis) future(q Question, o *Outlook) (*future, error) {
	p := a.past
	f := &future{typical: p.current.point, planEnd: p.now}
	length := cmp.Or(int64(q.Days*float64(day)), 3*a.horizons[2])
	search := max(length, 3*365*day)
	if o.Elapsed {
		search = max(length, min(search, 10*a.record.span()))
	}
	if q.Plan != nil {
		if err := a.follow(q.Plan, f, o); err != nil {
			return nil, err
		}
	} else {
		spacing := day
		if length < 7*day {
			spacing = max(1, length/60)
		}
		for t := spacing; t <= length; t += spacing {
			if o.Times = append(o.Times, at(p.now+t)); t <= a.horizons[2] {
				f.legs = append(f.legs, leg{p.now + t, p.usual, true})
			}
		}
		f.legs = append(f.legs, leg{p.now + a.horizons[2], p.usual, true})
	}
	end := max(p.now+search, f.planEnd)
	o.Settled = at(f.legs[len(f.legs)-1].until)
	o.Searched, f.longest = at(end), max(1, (end-p.now)/300)
	f.legs = append(f.legs, leg{end, p.lastYear(), true})
	if f.unplanned {
		f.planEnd = p.now
	}
	for i := 0; q.Adjust != nil && i < len(f.legs); i++ {
		points := slices.Clone(f.legs[i].points)
		for k := range points {
			q.Adjust(&points[k])
		}
		f.legs[i].points = points
	}
	if q.Adjust != nil {
		q.Adjust(&f.typical)
	}
	return f, nil
}

func (a *Analysis) follow(table *datasets.Table, f *future, o *Outlook) error {
	p := a.past
	if p.exchanger == nil {
		return fmt.Errorf("%s: a plan sets inlets and flows, which take the exchanger's description. Give it with -e, or leave out the plan", table.Source)
	}
	plan, notes, err := p.exchanger.Plan(table, p.current.point, false)
	if err != nil {
		return err
	}
	f.planEnd, f.legs, o.Notes = table.Times[len(plan)-1], coarser(legsOf(plan, p.current.point), p.now, 2*hour), append(o.Notes, notes...)
	if f.planEnd <= p.now || f.planEnd-p.now > MostDays*day {
		return fmt.Errorf("%s: the plan ends on %s and the history on %s. Give a plan of the days after the history", table.Source, at(f.planEnd).Format(time.DateOnly), at(p.now).Format(time.DateOnly))
	}
	if table.Times[0] < p.now {
		o.Notes = append(o.Notes, table.Source+": the rows from before the end of the history have no forecast")
	}
	if gap := table.Times[0] - p.now; gap > max(day, a.horizons[0]) {
		o.Notes = append(o.Notes, fmt.Sprintf("%s starts %d days after the history ends; until then recent operation is assumed", table.Source, gap/day))
		f.unplanned = true
	}
	var running []features.Point
	for i, row := range plan {
		if o.Times = append(o.Times, row.Time); row.Running && (i == len(plan)-1 || table.Times[i+1] > p.now) {
			running = append(running, row.Point)
		}
	}
	if len(running) > 0 {
		f.typical = features.Mean(running)
	}
	return nil
}
