package forecast

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
)

// A Question is what to forecast. The zero value asks for the description's
// limit and costs under recent operation, with 90% bounds.
type Question struct {
	// Plan has future inlets, flows and drivers, in the columns of the history.
	Plan *datasets.Table
	// Adjust, if set, changes every future operating point: a what-if. The
	// best model is then the one that does best when it is told the operation.
	Adjust func(*features.Point)
	// Days is the length of the curves where there is no plan.
	Days  float64
	Level float64
	// Limit and Costs replace the description's where they are not zero.
	Limit features.Limit
	Costs features.Costs
	// CleanU lets a plain table have a loss of U as its limit.
	CleanU float64
	// Risk, if not zero, asks for the date by which that share of cycles reach the limit.
	Risk float64
}

// A Verdict says how Rf stands to its limit.
type Verdict string

// The verdicts.
const (
	NoLimit Verdict = "no_limit"
	Past    Verdict = "past"     // The limit is already exceeded.
	Reached Verdict = "reached"  // It is reached on the outlook's Date.
	Later   Verdict = "later"    // Rf still grows when the search ends.
	Never   Verdict = "never"    // Rf levels off below it.
	NoTrend Verdict = "no_trend" // No model foretells growth better than assuming none.
)

// An Outlook answers a [Question]. A zero time is one that does not come before Searched.
type Outlook struct {
	Now, Searched time.Time
	// Elapsed says that times count from the start of a test, as Unix times do from 1970.
	Elapsed bool
	// Rf is today's, smoothed. Limit is the limit as an Rf, if there is one.
	Rf, Limit float64
	// LostDuty is what a clean exchanger would add today, or 0 for a plain table.
	LostDuty float64
	Verdict  Verdict
	// Early and Late are where the band reaches the limit.
	Date, Early, Late time.Time
	Level             float64
	// AtMeanRate is when the mean rate of the past would reach the limit. It is set
	// only with NoTrend, and only if that rate is clearly above zero.
	AtMeanRate time.Time
	// Planned says that a plan was followed. It, or else recent operation, holds until
	// Settled; from then on the operation of the last year is assumed.
	Settled time.Time
	Planned bool
	Ranking

	// Times are those of the plan's rows, or else evenly spaced. The curves follow them.
	Times     []time.Time
	Low, High []float64
	// Curves has each model that was fitted, and Curve the best again.
	Curves []Curve
	Curve  Curve

	// Cost and Risk are nil unless they were asked for and could be found.
	Cost  *Cost
	Risk  *Risk
	Notes []string
}

// A Curve is one model's forecast.
type Curve struct {
	Model string
	Rf    []float64
	// Date is when it reaches the limit.
	Date time.Time
	// Responds says that it follows flows and temperatures, and not time alone.
	Responds bool
}

// MostDays is the longest forecast: thirty years.
const MostDays = 10_950

// Outlook forecasts with every model, and reads the date to clean from the best.
func (a *Analysis) Outlook(q Question) (*Outlook, error) {
	q.Level = cmp.Or(q.Level, 0.9)
	if !(q.Level > 0 && q.Level < 1 && q.Risk >= 0 && q.Risk < 1 && q.Days >= 0 && q.Days <= MostDays) {
		return nil, fmt.Errorf("the level and the risk must lie between 0 and 1, and the days between 0 and %d", MostDays)
	}
	p := a.past
	o := &Outlook{
		Now: at(p.now), Elapsed: a.record.table.Elapsed, Rf: p.current.rf, Level: q.Level,
		Planned: q.Plan != nil, Ranking: a.Ranking(q.Plan != nil || q.Adjust != nil),
	}
	f, err := a.future(q, o)
	if err != nil {
		return nil, err
	}
	hasLimit, err := a.limit(q, &f.typical, o)
	if err != nil {
		return nil, err
	}
	for i, model := range a.Models {
		if model.law == nil {
			continue
		}
		c := run(model.law, p.exchanger, p.current, p.now, f.legs, f.longest)
		o.Curves = append(o.Curves, Curve{model.Name, o.sample(c), o.dateOf(c, hasLimit), model.law.rated()})
		if o.Verdict == NoTrend && model.Name == linear.name && model.Constants[0].Status == "fitted" {
			o.AtMeanRate = o.dateOf(c, hasLimit)
		}
		if model.Name != o.Best {
			continue
		}
		o.Curve = o.Curves[len(o.Curves)-1]
		o.Date = o.Curve.Date
		o.Verdict = o.verdict(c, hasLimit)
		low, high := curve{}, curve{}
		if len(a.trials) >= fewestTrials {
			low, high = a.band(c, i, f.planEnd, q.Level)
		}
		o.Low, o.High, o.Early, o.Late = o.sample(low), o.sample(high), o.dateOf(high, hasLimit), o.dateOf(low, hasLimit)
		a.cost(q, model, c, f, o)
	}
	a.risk(q.Risk, hasLimit, o)
	a.caution(f, o)
	return o, nil
}

func at(ms int64) time.Time { return time.UnixMilli(ms).UTC() }

func (o *Outlook) sample(c curve) []float64 {
	values := make([]float64, len(o.Times))
	for i, t := range o.Times {
		values[i] = c.at(t.UnixMilli())
	}
	return values
}

func (o *Outlook) dateOf(c curve, hasLimit bool) time.Time {
	if t, ok := c.reaches(o.Limit); ok && hasLimit {
		return at(t).Round(time.Second)
	}
	return time.Time{}
}

func (o *Outlook) verdict(c curve, hasLimit bool) Verdict {
	last := len(c.rf) - 1
	// The two last quarters of the search show whether growth dies away.
	quarter := (c.times[last] - c.times[0]) / 4
	late, earlier := c.rf[last]-c.at(c.times[last]-quarter), c.at(c.times[last]-quarter)-c.at(c.times[last]-2*quarter)
	switch {
	case !hasLimit:
		return NoLimit
	case o.Rf >= o.Limit:
		return Past
	case !o.Date.IsZero():
		return Reached
	case o.Best == persistenceName:
		return NoTrend
	case late <= 1e-6*math.Abs(o.Limit) || late < earlier/2 && c.rf[last]+late < o.Limit:
		return Never
	}
	return Later
}

// caution adds what could make the forecast wrong.
func (a *Analysis) caution(f *future, o *Outlook) {
	p := a.past
	if end := a.record.table.Times[a.record.table.Len()-1]; end-p.now > day {
		o.Notes = append(o.Notes, fmt.Sprintf("the last %d days of the history have no sound reading, so the forecast starts before them. foulcast derive shows why", (end-p.now)/day))
	} else if stood := p.now - p.steps[len(p.steps)-1].time; stood > max(3*day, a.horizons[0]) {
		o.Notes = append(o.Notes, fmt.Sprintf("the history ends with %d days off line; the forecast assumes a restart at its end", stood/day))
	}
	longest := slices.Max(p.values(func(s *step) float64 { return s.age }))
	if o.Verdict == Reached && o.Date.Sub(o.Now).Hours() > max(longest, 2*hours(a.horizons[2])) {
		o.Notes = append(o.Notes, "the date lies further ahead than any cycle in the history has lasted")
	}
	if p.exchanger == nil {
		return
	}
	for _, l := range f.legs[:len(f.legs)-1] {
		if name := p.unfamiliar(&state{point: l.points[0], surface: p.exchanger.Rate(l.points[0], o.Rf).Surface}); name != "" && l.running {
			o.Notes = append(o.Notes, fmt.Sprintf("extrapolated: the %s to come lies outside what the history has seen, so the band may be too narrow", name))
			break
		}
	}
	if v := p.exchanger.Rate(f.typical, o.Rf).Surface.Velocity; v < p.exchanger.MinVelocity {
		o.Notes = append(o.Notes, fmt.Sprintf("the velocity is %.2f m/s, below the minimum of %.2f m/s: solids may settle, and fouling be faster than forecast", v, p.exchanger.MinVelocity))
	}
}
