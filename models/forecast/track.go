package forecast

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
)

// A Tracker says what Rf each fitted law expects at a reading, from the inlets
// and flows that led up to it. It is the part of a model file that looks ahead.
type Tracker struct {
	saved savedTracker
	laws  []law
}

type savedTracker struct {
	// End is when the history ended, in Unix milliseconds, with the Rf and hours on line then.
	End int64   `json:"end_unix_ms"`
	Rf  float64 `json:"rf_m2k_w"`
	Age float64 `json:"age_h"`
	// Starts are the times at which its cycles began, and Drivers their last values.
	Starts  []int64    `json:"cycle_starts_unix_ms"`
	Drivers []float64  `json:"drivers,omitempty"`
	Laws    []savedLaw `json:"laws"`
}

type savedLaw struct {
	Name string          `json:"name"`
	Fit  json.RawMessage `json:"fit"`
}

// NewTracker fits the laws to a history. It returns nil if the history has no times or too few.
func NewTracker(ctx context.Context, h *features.History) (*Tracker, error) {
	r, err := FromHistory(h)
	var p *past
	if err == nil {
		p, err = r.pastOf(r.table.Len())
	}
	if err != nil {
		return nil, nil //nolint:nilerr // Such a history still trains the estimators.
	}
	models, err := fitAll(ctx, p)
	if err != nil {
		return nil, err
	}
	t := &Tracker{saved: savedTracker{End: p.now, Rf: p.current.rf, Age: p.current.age, Drivers: p.current.point.Drivers}}
	for _, cycle := range p.cycles {
		t.saved.Starts = append(t.saved.Starts, cycle[0].time-int64(cycle[0].age*float64(hour)))
	}
	for _, m := range models[1:] {
		if m.law == nil {
			continue
		}
		fit, err := json.Marshal(m.law)
		if err != nil {
			return nil, fmt.Errorf("saving %s: %w", m.Name, err)
		}
		t.laws, t.saved.Laws = append(t.laws, m.law), append(t.saved.Laws, savedLaw{m.Name, fit})
	}
	return t, nil
}

// MarshalJSON implements [json.Marshaler].
func (t *Tracker) MarshalJSON() ([]byte, error) { return json.Marshal(t.saved) }

// UnmarshalJSON implements [json.Unmarshaler].
func (t *Tracker) UnmarshalJSON(raw []byte) error {
	if err := json.Unmarshal(raw, &t.saved); err != nil {
		return err
	}
	for _, saved := range t.saved.Laws {
		k, ok := kindNamed(saved.Name)
		if !ok {
			return fmt.Errorf("unknown forecaster %q", saved.Name)
		}
		l := k.blank()
		err := json.Unmarshal(saved.Fit, l)
		if err == nil {
			err = l.check(len(t.saved.Drivers))
		}
		if err != nil {
			return fmt.Errorf("%s: %w", saved.Name, err)
		}
		t.laws = append(t.laws, l)
	}
	return nil
}

// Track returns a column for each law, with a value at each sound reading that it can reach.
//
// Readings that carry on from the fitted history start from its last state.
// Any other cycle starts from its own first Rf, so a lone reading from another time gets none.
func (t *Tracker) Track(h *features.History) []datasets.Column {
	columns := make([]datasets.Column, len(t.laws))
	for i := range columns {
		k, _ := kindNamed(t.saved.Laws[i].Name)
		columns[i] = datasets.Column{Name: k.name + k.suffix, Values: slices.Repeat([]float64{math.NaN()}, h.Len())}
	}
	if h.Table.Times == nil || len(h.Exchanger.Drivers) != len(t.saved.Drivers) {
		return columns
	}
	steps := t.stepsOf(h)
	for from, to, row := 0, 0, 0; from < len(steps); from = to {
		for to < len(steps) && steps[to].cycle == steps[from].cycle {
			to++
		}
		first := row
		for row < h.Len() && h.Cycle(row) <= steps[from].cycle {
			row++
		}
		for first < row-1 && h.Status[first] != features.OK {
			first++
		}
		t.trackCycle(h, steps[from:to], first, row, columns)
	}
	return columns
}

func (t *Tracker) stepsOf(h *features.History) []step {
	steps := historySteps(h, h.StepWidth().Milliseconds())
	if row := slices.Index(h.Status, features.OK); len(steps) == 0 && row >= 0 {
		r := h.Reading(row)
		steps = []step{{state: state{rf: r.Rf, point: r.Point}, time: h.Table.Times[row], cycle: r.Cycle}}
	}
	held := t.saved.Drivers
	for k := range steps {
		for j, v := range steps[k].point.Drivers {
			if math.IsNaN(v) {
				steps[k].point.Drivers[j] = held[j]
			}
		}
		held = steps[k].point.Drivers
	}
	return steps
}

// trackCycle fills the rows from up to but not including to.
func (t *Tracker) trackCycle(h *features.History, cycle []step, from, to int, columns []datasets.Column) {
	const longestGap, gapSteps = 180 * day, 3
	times := h.Table.Times
	start, s := times[from], state{rf: startOf(cycle)}
	gap := start - t.saved.End
	switch cleanedSince := s.rf < t.saved.Rf/2; {
	case cycle[0].cycle == 1 && gap >= 0 && gap <= longestGap && !cleanedSince:
		start, s = t.saved.End, state{rf: t.saved.Rf, age: t.saved.Age}
	case len(cycle) == 1 || math.IsNaN(s.rf):
		return
	case cycle[0].cycle == 1 && gap < 0:
		if k, _ := slices.BinarySearch(t.saved.Starts, start+1); k > 0 {
			s.age = hours(start - t.saved.Starts[k-1])
		}
	}
	var legs []leg
	for k := range cycle {
		point := []features.Point{cycle[k].point}
		if k == len(cycle)-1 {
			legs = append(legs, leg{times[to-1], point, true})
			break
		}
		// Half of the time on line belongs to each of two steps, and any stop lies between.
		half := int64((cycle[k+1].age - cycle[k].age) / 2 * float64(hour))
		legs = append(legs, leg{cycle[k].time + half, point, true}, leg{cycle[k+1].time - half, point, false})
	}
	for i, l := range t.laws {
		c := run(l, h.Exchanger, s, start, legs, max(2*day, (times[from]-start)/gapSteps+1))
		for row := from; row < to; row++ {
			if h.Status[row] == features.OK {
				columns[i].Values[row] = c.at(times[row])
			}
		}
	}
}
