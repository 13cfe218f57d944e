// Package planner costs a train's cleaning schedule through time, and searches for the cheapest.
// It works on plain SI values, and knows a unit only through Model. Times count from the start of the plan.
package planner

import (
	"time"

	"github.com/foulcast/foulcast/models/preheat/internal/network"
)

// The largest problem that is accepted.
const (
	MaxUnits   = 64
	MaxSteps   = 400
	MaxHorizon = 20 * 366 * day
)

const day = 24 * time.Hour

// State is how far a unit has fouled.
type State struct {
	Rf  float64 // m²K/W; the planner reads nothing else
	Age float64 // the model's own clock
	// Memory is whatever else the model keeps. States are shared, so a model returns a new slice to change it.
	Memory []float64
}

// Model is how a unit transfers heat and fouls. It is called from several goroutines at once.
type Model interface {
	// Conductance is the duty for each kelvin between the inlets, in W/K: effectiveness times the smaller capacity.
	Conductance(rf float64, in network.Inlets) float64
	// Grow returns the state after a time in service at steady inlets.
	Grow(s State, in network.Inlets, d time.Duration) State
	// Restart returns the state that a cleaning leaves.
	Restart(s State) State
}

// Unit is one exchanger.
type Unit struct {
	Name     string
	Model    Model
	Start    State
	Cost     float64 // of one cleaning
	Downtime time.Duration
	Limit    float64 // the greatest Rf, m²K/W; 0 for none
	StaysIn  bool    // it cannot be taken out while the plant runs
}

// Furnace prices the heat that the train fails to win.
type Furnace struct {
	Efficiency float64 // above 0, and at most 1
	FuelPrice  float64 // for a joule of fuel

	// Where heating the whole flow to Outlet needs more than MaxDuty, the flow is cut in proportion.
	MaxDuty         float64 // W, taken up by the stream; 0 for no limit
	Outlet          float64 // K
	Flow            float64 // kg/s
	ThroughputPrice float64 // for a kilogram not processed; at 0, MaxDuty is a constraint
}

// Block is a period that no cleaning's downtime may touch. It includes From but not To.
type Block struct {
	From, To time.Duration
	Units    []int // none means all
}

// Turnaround is a planned stop, in which nothing fouls and no fuel is lost. It may lie beyond the horizon.
type Turnaround struct {
	From, To time.Duration
	Units    []int   // those that come out clean, even if they stay in otherwise; none means all
	Cost     float64 // for each of those units
	// UsualCost charges each unit's own cost of cleaning instead.
	UsualCost bool
}

// After says what the time beyond the horizon counts for.
type After int

// The choices of After.
const (
	Continue After = iota // the plant runs on, so the state in which the train is left has a value
	Ignore
)

// Problem is a train, its prices and its constraints.
type Problem struct {
	Network       *network.Network
	Units         []Unit // in the network's order
	Furnace       Furnace
	Horizon, Step time.Duration // the last step may be short
	After         After
	AtOnce        int // how many units may be out together; 0 for any number
	Blocks        []Block
	Turnarounds   []Turnaround
}

// Cleaning takes a unit out at a time.
type Cleaning struct {
	Unit int
	At   time.Duration
}

// Outcome is what a schedule leads to.
type Outcome struct {
	Cleanings []Cleaning // in order of time; a turnaround's are not listed

	FuelCost       float64
	CleaningCost   float64 // with the turnarounds'
	ThroughputCost float64
	// Leftover is what the state at the horizon will cost afterwards, over a clean train's. It is 0 under Ignore.
	Leftover float64

	FuelEnergy     float64 // J of fuel, over what a clean train needs
	LostThroughput float64 // kg
	CleanInlet     float64 // K: the furnace inlet if all were clean

	// Samples run from 0 to the horizon. Two share a time wherever a unit goes out or comes back.
	Samples []Sample
	// Breaches are the constraints that the schedule breaks.
	Breaches []Breach
	// Overdue are the units that start past their limit. Waiting for their first chance is no breach.
	Overdue []int

	strain  float64 // how badly the constraints are broken, so that a search can find its way back
	waiting float64 // steps that the overdue units wait
}

// Spent is the money spent within the horizon.
func (o *Outcome) Spent() float64 { return o.FuelCost + o.CleaningCost + o.ThroughputCost }

// Total is what the optimiser minimises, and what compares two schedules.
func (o *Outcome) Total() float64 { return o.Spent() + o.Leftover }

// Sample is the train at one moment.
type Sample struct {
	At           time.Duration
	FurnaceInlet float64   // K; NaN in a turnaround
	Rf           []float64 // by unit; NaN while it is out
}

// Cause names a constraint.
type Cause int

// The constraints.
const (
	OverLimit  Cause = iota // a unit's Rf passes its limit
	TooManyOut              // more units are out than AtOnce
	StaysIn                 // a unit is cleaned that cannot be taken out
	Blocked                 // a cleaning touches a blocked period
	StillOut                // a unit is cleaned during its own downtime
	OverDuty                // the furnace needs more than a MaxDuty that has no price
)

// Breach is a constraint that is broken, and when that starts.
type Breach struct {
	Cause Cause
	Units []int
	At    time.Duration
	Text  string // a sentence that names the units and the day
}

// Conflict is the error for constraints that cannot all hold.
type Conflict struct {
	Cause Cause // what stands in the way; OverLimit if a unit fouls too fast for the step
	Units []string
	Text  string
}

func (c *Conflict) Error() string { return c.Text }

// Options steer the search. The answer depends on Seed, and not on the number of cores.
type Options struct {
	Seed uint64
	// Progress, if set, is told the share done, from 0 to 1, by one goroutine at a time.
	Progress func(done float64)
}

// Plan is the cheapest schedule found, and two to compare it with.
type Plan struct {
	Best  *Outcome
	Never *Outcome // no cleaning outside the turnarounds; it may break limits
	// Fixed cleans every unit that can be taken out at one Interval, staggered. It is nil if no interval is allowed.
	Fixed    *Outcome
	Interval time.Duration
}
