package features

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/foulcast/foulcast/datasets"
)

// Planned is the operation that holds from Time until the next entry's.
type Planned struct {
	Time    time.Time
	Running bool
	// Point has inlets, flows and drivers. Its outlets are NaN.
	Point
}

// Plan reads future inlets, flows and drivers from a table, an entry for each
// row. It never looks at an outlet, nor at a property column, which is often
// computed from one. What the table lacks is held, starting from usual.
// With screen, the table is a measured one whose spikes and frozen values are passed over.
// It needs a calibrated exchanger, and also returns notes for the user.
func (e *Exchanger) Plan(t *datasets.Table, usual Point, screen bool) ([]Planned, []string, error) {
	if t.Times == nil || e.calibration == nil {
		return nil, nil, fmt.Errorf("%s: a plan needs a time for each row. Add a column of dates", t.Source)
	}
	wanted := slices.Concat(e.streams[hot].columns(inlet, flow, gasFlow), e.streams[cold].columns(inlet, flow, gasFlow), e.Drivers)
	var present, absent []string
	for _, name := range wanted {
		c, err := t.Column(name, "")
		if err == nil && (screen || c.HasNumbers()) {
			present = append(present, name)
		} else {
			absent = append(absent, name)
		}
	}
	if len(present) == 0 && len(wanted) > 0 {
		return nil, nil, fmt.Errorf("%s: none of the columns that a plan can set is there. Give some of %s", t.Source, strings.Join(wanted, ", "))
	}
	h, err := newHistory(e.holding(usual, present), t)
	if err != nil {
		return nil, nil, err
	}
	if h.markOffline(); screen {
		h.markFrozen()
		h.markSpikes()
	}
	plan, held := make([]Planned, t.Len()), Planned{Running: true, Point: usual}
	for row, status := range h.Status {
		held.Time = t.Time(row)
		switch p := h.sampler.point(row); {
		case status == Offline:
			held.Running = false
		case status == OK || status == Missing && !screen:
			// An empty cell in a plan means "as before", but only a flow ends a stop.
			held.Running = held.Running || status == OK || p.Hot.Flow > 0 || p.Cold.Flow > 0
			held.update(p, h.sampler.driversAt(row))
		}
		plan[row] = held
	}
	if len(absent) > 0 {
		h.notef("%s has no %s; recent operation stands in", t.Source, strings.Join(absent, ", "))
	}
	if counts := h.Counts(); counts[Missing]+counts[OutOfRange] > 0 {
		h.notef("%s: %d rows have a gap or an impossible value, where the row before stands in", t.Source, counts[Missing]+counts[OutOfRange])
	}
	return plan, h.Notes, nil
}

// holding returns the exchanger with only the given columns measured, and its
// other property columns fixed at their usual values.
func (e *Exchanger) holding(usual Point, columns []string) *Exchanger {
	rest := e.Without(slices.DeleteFunc(e.Columns(), func(name string) bool { return slices.Contains(columns, name) })...)
	for i := range rest.streams {
		s, spec := usual.stream(i), &rest.streams[i]
		spec.q[outlet] = quantity{value: math.NaN()}
		for k := cp; k < quantityCount; k++ {
			if q := &spec.q[k]; q.origin == fromConstant && math.IsNaN(q.value) {
				if q.value = *s.value(k); k == gasFlow {
					q.value *= s.Flow
				}
			}
		}
	}
	return rest
}

// update takes over whatever is known of a new point.
func (p *Planned) update(next Point, drivers []float64) {
	for i := range streamNames {
		for k := range quantityCount {
			if v := *next.stream(i).value(k); !math.IsNaN(v) {
				*p.stream(i).value(k) = v
			}
		}
		p.stream(i).Outlet = math.NaN()
	}
	for k, v := range drivers {
		if math.IsNaN(v) {
			drivers[k] = p.Drivers[k]
		}
	}
	p.Drivers = drivers
}
