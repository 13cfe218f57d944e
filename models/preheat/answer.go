package preheat

import (
	"time"

	"github.com/foulcast/foulcast/datasets"
)

// A Question is what to schedule. The zero value asks for the cheapest cleanings of 720 days, in steps of 30.
type Question struct {
	// Days is the horizon. Cleanings start on multiples of Step, which is in days too.
	Days, Step float64
	// IgnoreAfter leaves out the value of the state in which the train is left.
	IgnoreAfter bool
	// Given, unless nil, is costed instead of searching. Only its Unit and Day are read.
	Given []Cleaning
	Seed  uint64
	// Progress, if set, is told of the search.
	Progress func(done, total int)
}

// A Cleaning takes a unit out on a Day, for Downtime days.
type Cleaning struct {
	Unit          string
	Day, Downtime float64
	// Cost is that of the work alone, and Rf what the unit has reached by then.
	Cost, Rf float64
}

// An Answer is a schedule and what it is worth. Money is in the Currency of its Losses, and days count from their Now.
type Answer struct {
	Losses
	Days, Step  float64
	IgnoreAfter bool
	// Given says that the cleanings are the question's own.
	Given bool
	// Cleanings are in order of time.
	Cleanings []Cleaning
	// Plan is the outcome of those cleanings, Never that of none, and Fixed that of the best fixed interval.
	Plan, Never, Fixed Outcome
	// Interval is the days between each unit's cleanings in Fixed. It is 0, and Fixed is empty, if none is allowed.
	Interval float64
	// Edges are the slower and the faster edge of the forecast bands. There are none if no unit has a band.
	Edges []Edge
	// Periods are those without cleanings, and the turnarounds.
	Periods []Period
	// Past is the furnace inlet from the readings, day by day. Its days are not above 0.
	Past Trace
}

// An Outcome is what a schedule leads to within the horizon.
type Outcome struct {
	// Cost is the sum of Fuel, Cleaning and Throughput, each beyond that of a train that stays clean.
	Cost, Fuel, Cleaning, Throughput float64
	// After is what the state in which the train is left will cost beyond the horizon, or 0 if that is ignored.
	// Schedules are compared by Cost plus After.
	After float64
	// FuelEnergy is the extra fuel in J, and CO2 its emission in kg: NaN without a factor.
	FuelEnergy, CO2 float64
	// LostMass is the feed, in kg, that the furnace could not heat.
	LostMass float64
	// Count is the number of cleanings.
	Count int
	// Inlet is the furnace inlet to come.
	Inlet Trace
	// Broken says in sentences which constraints do not hold.
	Broken []string
}

// A Trace is a temperature, in K, on some days. A day stands twice where it jumps, and NaN is a gap.
type Trace struct{ Days, Kelvin []float64 }

// An Edge is the search made again with the fouling at one edge of the forecast bands.
type Edge struct {
	Faster bool
	// Cleanings are the cheapest there.
	Cleanings []Cleaning
	// Holds says that the plan's first cleanings stay within a step of their days.
	Holds bool
	// Cost is that of keeping the plan there, with what follows the horizon. Regret is how much of it the edge's own
	// cleanings would save, and NaN if none meet the constraints.
	Cost, Regret float64
	// Broken says which constraints the plan would break there.
	Broken []string
}

// A Period runs From one day To another. Unless it is a Turnaround, no cleaning may fall in it.
type Period struct {
	From, To   float64
	Turnaround bool
	// Units are those that it blocks or cleans, or nil for all.
	Units []string
}

// Losses are what fouling costs the train today.
type Losses struct {
	// Name is the plant's, and Currency that of its fuel price.
	Name, Currency string
	// Now is day 0: the last reading. It is zero if no date is known. Clock words times as the readings count them.
	Now   time.Time
	Clock datasets.Clock
	// Inlet is the furnace's as solved, CleanInlet that with every unit clean, and MeasuredInlet that of
	// the latest readings, or NaN.
	Inlet, CleanInlet, MeasuredInlet float64
	// Duty is what the furnace makes up for, in W, and PerDay its price.
	Duty, PerDay float64
	// Units are in the order in which the paths name them, the furnace's stream first.
	Units []UnitLoss
	Notes []string
}

// A UnitLoss is one unit's part in the [Losses].
type UnitLoss struct {
	Name string
	// Fitted is false for a unit of given constants.
	Fitted bool
	// Rf is today's, and Limit its limit as an Rf, or 0.
	Rf, Limit float64
	// Duty is today's, and OwnLoss what the unit would add to it if clean, at the same inlets. Both are in W.
	Duty, OwnLoss float64
	// FurnaceGain is the furnace duty that cleaning it today would win, and PerDay the price of that.
	FurnaceGain, PerDay float64
	// The temperatures are today's, as solved.
	HotInlet, HotOutlet, ColdInlet, ColdOutlet float64
}

// Date returns the time of a day, or the zero time if no date is known.
func (l *Losses) Date(day float64) time.Time {
	if l.Now.IsZero() {
		return time.Time{}
	}
	return l.Now.Add(time.Duration(day * secondsPerDay * float64(time.Second))).Round(time.Second)
}

const secondsPerDay = 86400
