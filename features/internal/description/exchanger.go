// Package description reads exchanger.toml into plain values. It checks that
// they make sense together, but works out no physics and sees no readings.
package description

import (
	"slices"
	"time"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features/internal/formula"
	"github.com/foulcast/foulcast/features/internal/kind"
	"github.com/foulcast/foulcast/thermal"
)

// The two streams, as indices.
const (
	Hot = iota
	Cold
)

// StreamNames are the streams' tables in a description.
var StreamNames = [2]string{Hot: "hot", Cold: "cold"}

// An Exchanger is a parsed description. Nothing changes it once it is read: a variant is a copy.
type Exchanger struct {
	// Source stands for the file in messages, and Text is its content.
	Source, Text string
	Name         string
	Location     *time.Location
	// Reading says how the exports are written.
	Reading datasets.Options
	// Historian is nil without a [source].
	Historian *Historian

	Streams [2]Stream
	// Fouled is the stream whose surface fouls.
	Fouled  int
	Drivers []string
	// Running is false where the exchanger is out of service. It is nil if only the flows and the duty tell.
	Running *formula.Formula
	// Pressure is the pressure drop of one of the streams.
	Pressure Pressure

	Transfer kind.Transfer
	Kind     kind.Traits
	Geometry thermal.Geometry
	Area     float64
	// Datasheet says that Geometry is complete, and UsesKern that the fluids are known well enough too.
	Datasheet, UsesKern bool
	// GivenCleanU is u_clean, or 0.
	GivenCleanU float64
	// NominalFlow says that a steady flow is a stand-in, and so is the duty. Relative says so of Area, U and Rf.
	NominalFlow, Relative bool

	// NotCleanings are the dates of those that were found, but never took place.
	Cleanings, NotCleanings []time.Time
	// Accepted are the corrections that leave the size of the error to what is found.
	Corrections, Accepted []Correction

	Screening   Screening
	Limit       Limit
	Costs       Costs
	MinVelocity float64
	Network     Network
	sensitivity Sensitivity
}

// LearnsCleanU reports whether the clean U has to be learned from a history.
func (e *Exchanger) LearnsCleanU() bool { return !e.UsesKern && e.GivenCleanU == 0 }

// ShellAndTube returns the stream on each side.
func (e *Exchanger) ShellAndTube() (shell, tube int) {
	if e.Streams[Hot].Side == Tube {
		return Cold, Hot
	}
	return Hot, Cold
}

// Passes counts the tube passes of all shells.
func (e *Exchanger) Passes() int { return e.Geometry.Shells * e.Geometry.TubePasses }

// Unmeasured names the instruments that the description leaves out.
func (e *Exchanger) Unmeasured() (keys []string) {
	for i := range e.Streams {
		s := &e.Streams[i]
		for role := range InstrumentCount {
			needed := !s.Saturated || role == Inlet
			if needed && !s.Has(role) {
				keys = append(keys, Key(i, role))
			}
		}
	}
	return keys
}

// ChecksBalance reports whether each stream gives a duty of its own.
func (e *Exchanger) ChecksBalance() bool {
	return e.Streams[Hot].MeasuresDuty() && e.Streams[Cold].MeasuresDuty()
}

// Determined reports whether the instruments and the heat balance fix every terminal.
func (e *Exchanger) Determined() bool {
	h, c := &e.Streams[Hot], &e.Streams[Cold]
	return h.MeasuresDuty() && c.followsFromDuty() || c.MeasuresDuty() && h.followsFromDuty()
}

// StreamColumns lists the columns behind the two streams.
func (e *Exchanger) StreamColumns() []string {
	return distinct(e.Streams[Hot].AllColumns(), e.Streams[Cold].AllColumns())
}

// RunningColumns lists the columns that say whether the exchanger is in service.
func (e *Exchanger) RunningColumns() []string {
	if e.Running == nil {
		return nil
	}
	return e.Running.Tags
}

// Columns lists the columns that the description reads, drivers last.
func (e *Exchanger) Columns() []string {
	return distinct(e.StreamColumns(), e.RunningColumns(), e.Pressure.Columns(), e.Drivers)
}

// Reader returns the first quantity that reads a column, or nil.
func (e *Exchanger) Reader(column string) *Quantity {
	for i := range e.Streams {
		s := &e.Streams[i]
		for role := range RoleCount {
			if slices.Contains(s.Quantities[role].Columns(), column) {
				return &s.Quantities[role]
			}
		}
		if slices.Contains(s.Barometer.Columns(), column) {
			return &s.Barometer
		}
	}
	return e.Pressure.reader(column)
}

func distinct(lists ...[]string) (unique []string) {
	for _, name := range slices.Concat(lists...) {
		if name != "" && !slices.Contains(unique, name) {
			unique = append(unique, name)
		}
	}
	return unique
}

// Without returns the exchanger as if the named columns had never been measured.
// A formula is lost with any of its tags. A lost driver keeps its place, with an empty name.
func (e *Exchanger) Without(columns ...string) *Exchanger {
	rest := *e
	isLost := func(name string) bool { return slices.Contains(columns, name) }
	if slices.ContainsFunc(e.RunningColumns(), isLost) {
		rest.Running = nil
	}
	if slices.ContainsFunc(e.Pressure.Columns(), isLost) {
		rest.Pressure = Pressure{}
	}
	for i := range rest.Streams {
		for role := range RoleCount {
			q := &rest.Streams[i].Quantities[role]
			if !slices.ContainsFunc(e.Streams[i].Columns(role), isLost) {
				continue
			}
			// A lost property column must not fall back on a built-in fluid, so it becomes an unknown constant.
			q.Origin, q.Column, q.Formula = FromConstant, "", nil
			if role < InstrumentCount {
				q.Origin = Absent
			}
			if role == Inlet {
				rest.Streams[i].Barometer = Quantity{}
			}
		}
	}
	correctsLost := func(c Correction) bool { return isLost(c.Column) }
	rest.Corrections = slices.DeleteFunc(slices.Clone(e.Corrections), correctsLost)
	rest.Drivers = slices.Clone(e.Drivers)
	for i, name := range rest.Drivers {
		if isLost(name) {
			rest.Drivers[i] = ""
		}
	}
	return &rest
}
