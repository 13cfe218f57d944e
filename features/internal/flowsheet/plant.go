// Package flowsheet reads plant.toml, which joins exchangers into a train, into plain values in SI.
// It checks that they make sense together, but works out no physics and sees no readings.
package flowsheet

import (
	"slices"
	"time"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features/internal/description"
)

// A Plant is a parsed plant.toml. One without Streams has no train, only settings that its exchangers share.
type Plant struct {
	// Source stands for the file in messages.
	Source, Name string
	// Location is the zone of dates without an offset, or nil if none is given.
	Location *time.Location
	// Reading says how the exports in the plant's own folder are written.
	Reading datasets.Options
	// Historian is nil without a [source].
	Historian *description.Historian
	Furnace   Furnace
	Cleaning  Cleaning
	Streams   []Stream
	// Units come in the order in which the paths first name them, the furnace's stream first.
	Units       []Unit
	Blocked     []Period
	Turnarounds []Turnaround
}

// A Furnace makes up the heat that the train does not recover.
type Furnace struct {
	// Stream is the index of the one that it heats.
	Stream     int
	Efficiency float64
	// FuelPrice is that of a joule of fuel, and CO2 the kilograms that burning it releases, or 0.
	FuelPrice, CO2 float64
	Currency       string
	// MaxDuty is the most heat that the stream can take up in it, or 0. Outlet is its temperature, or 0.
	MaxDuty, Outlet float64
	// ThroughputPrice is that of a kilogram of the stream that MaxDuty turns away. At 0, MaxDuty has to hold.
	ThroughputPrice float64
}

// Cleaning holds the defaults for every unit.
type Cleaning struct {
	Cost, Downtime float64
	// AtOnce is how many units may be out together, or 0 for any number.
	AtOnce int
}

// A Stream passes some units in turn.
type Stream struct {
	Name string
	// Inlet, Flow and Cp are 0 where they are left to the units' descriptions and readings.
	Inlet, Flow, Cp float64
	Path            []Step
}

// A Step of a path is a unit, a split or, failing both, a drop.
type Step struct {
	// Unit is an index, or [NoUnit].
	Unit int
	// Drop is the fall in temperature. A rise is negative.
	Drop float64
	// Branches mix again after the split, and an empty one is a bypass. Shares add to 1.
	Branches [][]Step
	Shares   []float64
}

// NoUnit stands in a step that is a drop or a split.
const NoUnit = -1

// A Unit is an exchanger of the train.
type Unit struct {
	// Name is also that of its subfolder, unless it has Constants.
	Name string
	// Hot and Cold are the indices of its streams. SidesGuessed says that the file leaves open which is which.
	Hot, Cold    int
	SidesGuessed bool
	// Constants is nil for a unit whose fouling is fitted.
	Constants *Constants
	// Cost and Downtime are the unit's own, or else those of [Cleaning].
	// HasCost and HasDowntime say that either is given.
	Cost, Downtime       float64
	HasCost, HasDowntime bool
	// Limit is zero where the plant sets none.
	Limit description.Limit
	// Rf is the fouling at the start, if HasRf.
	Rf    float64
	HasRf bool
	// StaysIn says that the unit cannot be taken out while the plant runs.
	StaysIn bool
}

// Constants describe a counter-current unit and its fouling: linear at Rate if TimeConstant is 0, else asymptotic.
type Constants struct {
	Area, CleanU                  float64
	Rate, Asymptote, TimeConstant float64
}

// A Moment is a Date or, if that is zero, the seconds After the start of a schedule.
type Moment struct {
	Date  time.Time
	After float64
}

// Since returns the seconds from the start of a schedule.
func (m Moment) Since(start time.Time) float64 {
	if m.Date.IsZero() {
		return m.After
	}
	return m.Date.Sub(start).Seconds()
}

// A Period is one in which no cleaning may keep a unit out. It ends just before Until.
type Period struct {
	From, Until Moment
	// Units are indices, or nil for all.
	Units []int
}

// A Turnaround stops the plant for Length seconds, and cleans some units.
type Turnaround struct {
	Start  Moment
	Length float64
	// Units are indices, or nil for all.
	Units []int
	// Cost is that of cleaning one unit in it, if HasCost. Otherwise each unit costs what it always does.
	Cost    float64
	HasCost bool
}

// UnitNamed returns a unit's index, or [NoUnit].
func (p *Plant) UnitNamed(name string) int {
	return slices.IndexFunc(p.Units, func(u Unit) bool { return u.Name == name })
}

// UnitsOn lists the units of a path in order, branch after branch.
func UnitsOn(path []Step) (units []int) {
	for _, step := range path {
		if step.Unit != NoUnit {
			units = append(units, step.Unit)
		}
		for _, branch := range step.Branches {
			units = append(units, UnitsOn(branch)...)
		}
	}
	return units
}
