package outlook

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/forecast/internal/record"
	"github.com/foulcast/foulcast/models/forecast/internal/trajectory"
)

// A future is the operation that a forecast assumes.
type future struct {
	// legs follow the plan or recent operation, but for the last, which is the operation of the last year.
	legs []trajectory.Leg
	// typical is the mean operation, at which limits and costs are worked out.
	typical features.Point
	// knownUntil is how far the band may count on the operation.
	knownUntil  int64
	longestStep int64
}

func (f *future) near() []trajectory.Leg { return f.legs[:len(f.legs)-1] }

func (f *future) far() []trajectory.Leg { return f.legs[len(f.legs)-1:] }

// rate rates the exchanger at the typical operation to come.
func (d *draft) rate(rf float64) features.Rating { return d.past.Exchanger.Rate(d.future.typical, rf) }

// setFuture lays out the operation to come, and sets the outlook's times.
func (d *draft) setFuture() error {
	const (
		// The usual length of the curves, in horizons.
		usualHorizons = 3
		searchSteps   = 300
	)
	p, q, f := d.past, d.question, &d.future
	f.typical, f.knownUntil = p.Current.Point, p.Now
	length := cmp.Or(int64(q.Days*float64(record.Day)), usualHorizons*d.backtest.Horizons.Long)
	end := p.Now + max(length, d.searchLength())
	if q.Plan == nil {
		d.holdRecent(length)
	} else {
		planEnd, err := d.followPlan(q.Plan)
		if err != nil {
			return err
		}
		end = max(end, planEnd)
	}
	d.Settled = record.Time(f.legs[len(f.legs)-1].Until)
	d.Searched = record.Time(end)
	f.longestStep = max(1, (end-p.Now)/searchSteps)
	f.legs = append(f.legs, trajectory.Running(end, p.LastYear()))
	if q.Adjust != nil {
		f.adjust(q.Adjust)
	}
	return nil
}

// searchLength is how far ahead to look for the limit. A laboratory test warrants less than a plant.
func (d *draft) searchLength() int64 {
	const inPlant, timesTheTest = 3 * record.Year, 10
	if d.Elapsed {
		return min(inPlant, timesTheTest*d.backtest.Record.Span())
	}
	return inPlant
}

// holdRecent spaces the times over length, and keeps recent operation for as long as was backtested.
func (d *draft) holdRecent(length int64) {
	const dailyFrom, timesIfShorter = 7 * record.Day, 60
	p, f, horizon := d.past, &d.future, d.backtest.Horizons.Long
	spacing := record.Day
	if length < dailyFrom {
		spacing = max(1, length/timesIfShorter)
	}
	for lead := spacing; lead <= length; lead += spacing {
		d.Times = append(d.Times, record.Time(p.Now+lead))
		if lead <= horizon {
			f.legs = append(f.legs, trajectory.Running(p.Now+lead, p.Usual))
		}
	}
	f.legs = append(f.legs, trajectory.Running(p.Now+horizon, p.Usual))
}

// followPlan takes the times and the operation from a plan, and returns when it ends.
func (d *draft) followPlan(table *datasets.Table) (end int64, err error) {
	const legLength = 2 * record.Hour
	p, f := d.past, &d.future
	if p.Exchanger == nil {
		return 0, fmt.Errorf("%s: a plan sets inlets and flows, which take the exchanger's description. "+
			"Give it with -e, or leave out the plan", table.Source)
	}
	plan, notes, err := p.Exchanger.Plan(table, p.Current.Point, false)
	if err != nil {
		return 0, err
	}
	end = table.Times[len(plan)-1]
	if end <= p.Now || end-p.Now > MostDays*record.Day {
		return 0, fmt.Errorf("%s: the plan ends %s and the history %s. Give a plan of the days after the history",
			table.Source, table.Clock().On(record.Time(end)), d.Clock.On(d.Now))
	}
	d.Notes = append(d.Notes, notes...)
	f.legs = trajectory.Planned(plan, p.Current.Point, p.Now, legLength)

	gap := table.Times[0] - p.Now
	if gap < 0 {
		d.note(table.Source + ": the rows from before the end of the history have no forecast")
	}
	if gap > max(record.Day, d.backtest.Horizons.Short) {
		d.notef("%s starts %s after the history ends; until then recent operation is assumed",
			table.Source, d.length(gap))
	} else {
		f.knownUntil = end
	}

	var running []features.Point
	for i, row := range plan {
		d.Times = append(d.Times, row.Time)
		toCome := i == len(plan)-1 || table.Times[i+1] > p.Now
		if row.Running && toCome {
			running = append(running, row.Point)
		}
	}
	if len(running) > 0 {
		f.typical = features.Mean(running)
	}
	return end, nil
}

// adjust changes every operating point. The legs share theirs with the past, so they get copies.
func (f *future) adjust(adjust func(*features.Point)) {
	change := func(p *features.Point) {
		// The drivers are shared with the record, which later questions read too.
		p.Drivers = slices.Clone(p.Drivers)
		adjust(p)
	}
	for i := range f.legs {
		points := slices.Clone(f.legs[i].Points)
		for k := range points {
			change(&points[k])
		}
		f.legs[i].Points = points
	}
	change(&f.typical)
}
