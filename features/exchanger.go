package features

import (
	"slices"
	"strings"
	"time"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/neighbours"
)

// An Exchanger is a parsed description. docs/description.md lists its keys.
type Exchanger struct {
	Name string
	// Location is the zone of times without an offset, or nil if none is given.
	Location *time.Location
	// Reading says how the exports are written. Pass it to [datasets.Options.Or].
	Reading datasets.Options
	// Area is the outside tube area, to which U and Rf refer.
	Area float64
	// Drivers are further columns that may influence fouling.
	Drivers []string
	Limit   Limit
	Costs   Costs
	// MinVelocity is the fouling stream's velocity below which solids may settle, or 0 for none.
	MinVelocity float64

	parsed *description.Exchanger
	// calibration is nil until a history has been seen.
	calibration *calibration
	reference   *referenceLoad
	// joined is what the other units of a train bring to it.
	joined neighbours.Share
}

// A Limit says when to clean. At most one of its fields is not zero: Rf, a fouling resistance not
// to exceed; Loss, the share of clean U that may be lost; Duty, the least that will do; or Approach, the widest.
type Limit = description.Limit

// Costs put a price on fouling and on cleaning: EnergyPrice for a joule of lost duty, Cleaning
// for one, its Downtime in seconds, and the Currency. The zero value means none is known.
type Costs = description.Costs

// GuessMark, in a comment after a key, says that nobody has checked its value yet.
const GuessMark = description.GuessMark

// ParseLimit reads a fouling resistance, a loss of U, a duty or an approach, such as
// "0.0012 m2K/W", "25 %", "4.5 MW" or "3 K".
func ParseLimit(text string) (Limit, error) { return description.ParseLimit(text) }

// Load reads a description from a file.
func Load(path string) (*Exchanger, error) { return exchangerOf(description.Load(path)) }

// Parse reads a description. source stands for it in messages.
func Parse(text, source string) (*Exchanger, error) {
	return exchangerOf(description.Parse(text, source))
}

func exchangerOf(d *description.Exchanger, err error) (*Exchanger, error) {
	if err != nil {
		return nil, err
	}
	return &Exchanger{
		Name: d.Name, Location: d.Location, Area: d.Area, Drivers: slices.Clone(d.Drivers),
		Limit: d.Limit, Costs: d.Costs, MinVelocity: d.MinVelocity, Reading: d.Reading, parsed: d,
	}, nil
}

// described returns the description with what a caller has since changed in the exported fields.
func (e *Exchanger) described() *description.Exchanger {
	if e.parsed == nil {
		return &description.Exchanger{Area: e.Area, Drivers: e.Drivers}
	}
	if e.Area == e.parsed.Area && slices.Equal(e.Drivers, e.parsed.Drivers) {
		return e.parsed
	}
	changed := *e.parsed
	changed.Area, changed.Drivers = e.Area, e.Drivers
	return &changed
}

// with returns a copy that stands on a variant of the description.
func (e *Exchanger) with(d *description.Exchanger) *Exchanger {
	variant := *e
	variant.parsed, variant.Drivers = d, slices.Clone(d.Drivers)
	return &variant
}

// Text returns the description as it was written.
func (e *Exchanger) Text() string { return e.described().Text }

// UsesKern reports whether the clean U comes from Kern's correlations.
func (e *Exchanger) UsesKern() bool { return e.described().UsesKern }

// Passes counts the tube passes of all shells.
func (e *Exchanger) Passes() int { return e.described().Passes() }

// Columns lists the columns that the description reads, drivers last.
func (e *Exchanger) Columns() []string { return e.described().Columns() }

// Role says what one of [Exchanger.Columns] stands for, as in "hot.inlet, degC".
func (e *Exchanger) Role(column string) string {
	d := e.described()
	q := d.Reader(column)
	switch {
	case q != nil && q.Formula != nil:
		return "in the formula of " + q.Key
	case q != nil:
		return strings.TrimSuffix(q.Key+", "+q.UnitName, ", ")
	case slices.Contains(d.RunningColumns(), column):
		return "running"
	}
	return "driver"
}

// Without returns the exchanger as if the named columns had never been
// measured. What the heat balance cannot stand in for then comes out as NaN.
func (e *Exchanger) Without(columns ...string) *Exchanger {
	d := e.described()
	if len(columns) > 0 {
		// A description is large, and never changes once it is parsed.
		d = d.Without(columns...)
	}
	return e.with(d)
}
