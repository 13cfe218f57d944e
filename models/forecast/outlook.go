package forecast

import (
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/forecast/internal/outlook"
)

// A Question is what to forecast. The zero value asks for the description's
// limit and costs under recent operation, with 90% bounds.
type Question = outlook.Question

// An Outlook answers a [Question]. A zero time is one that does not come before Searched.
type Outlook = outlook.Outlook

// A Curve is one model's forecast.
type Curve = outlook.Curve

// A Cost prices the fouling, at the typical operation to come.
type Cost = outlook.Cost

// A Risk is the forecast of Zubair's growth law, fitted to the past cycles.
type Risk = outlook.Risk

// A Verdict says how Rf stands to its limit.
type Verdict = outlook.Verdict

// The verdicts.
const (
	NoLimit = outlook.NoLimit
	Past    = outlook.Past    // The limit is already exceeded.
	Reached = outlook.Reached // It is reached on the outlook's Date.
	Later   = outlook.Later   // Rf still grows when the search ends.
	Never   = outlook.Never   // Rf levels off below it.
	NoTrend = outlook.NoTrend // No model predicts growth better than assuming none.
)

// MostDays is the longest forecast: thirty years.
const MostDays = outlook.MostDays

// Outlook forecasts with every model, and reads the date to clean from the best.
func (a *Analysis) Outlook(q Question) (*Outlook, error) {
	o, err := outlook.Answer(a.result, q)
	if err == nil {
		o.Spell = a.spell()
		err = a.addHydraulic(o)
	}
	return o, err
}

// A Course is the best forecast of Rf over days in service: for the rest of this cycle, and for later ones.
type Course = outlook.Course

// Course forecasts so many days at the inlets and flows of a point, with the models that [Analysis.Outlook] trusts
// without a plan. It is for a caller that works out those inlets itself, as a train of exchangers does.
func (a *Analysis) Course(at features.Point, days float64) Course {
	return outlook.CourseAt(a.result, at, days)
}
