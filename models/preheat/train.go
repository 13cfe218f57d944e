package preheat

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/forecast"
	"github.com/foulcast/foulcast/models/preheat/internal/network"
)

// Fitted is what is known of a unit that has readings.
type Fitted struct {
	History *features.History
	// Analysis and its Outlook are nil if the unit cannot be forecast. Its Rf is then held.
	Analysis *forecast.Analysis
	Outlook  *forecast.Outlook
}

// A Train is a plant's exchangers, joined by their streams. It is safe for concurrent use.
type Train struct {
	plant  *features.Plant
	fitted []Fitted
	operation
	today  network.Solution
	losses Losses
	// measured is the furnace inlet of the past.
	measured Trace
	// restart is the Rf that a cleaning leaves in each unit.
	restart []float64
}

// The train runs as it did on average over the last month, as a forecast assumes.
const (
	day       = 24 * time.Hour
	usualSpan = 30 * day
)

// New joins a plant's units. fitted has, by name, those without constants. Day 0 is their last reading or, if there
// are none, start, which may be zero.
func New(plant *features.Plant, fitted map[string]Fitted, start time.Time) (*Train, error) {
	t := &Train{plant: plant, losses: Losses{Name: plant.Name, Currency: plant.Furnace.Currency}}
	err := t.take(fitted)
	if t.losses.Now.IsZero() {
		t.losses.Now = start
	}
	if err == nil {
		t.operation, err = t.operate(usualSpan)
	}
	if err == nil {
		err = t.setLosses()
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", plant.Source, err)
	}
	t.caution()
	return t, nil
}

// take sets each unit's Rf, and day 0.
func (t *Train) take(fitted map[string]Fitted) error {
	l := &t.losses
	for _, u := range t.plant.Units {
		loss := UnitLoss{Name: u.Name, Fitted: u.Constants == nil, Rf: u.Rf}
		var f Fitted
		if loss.Fitted {
			f = fitted[u.Name]
			if err := check(f.History); err != nil {
				return fmt.Errorf("%s %w", u.Name, err)
			}
			table := f.History.Table
			if !l.Now.IsZero() && table.Elapsed != (l.Clock.Unit != 0) {
				return fmt.Errorf("of %s and the units before it, some have dates and some elapsed time. "+
					"Date the logs with --start", u.Name)
			}
			if end := table.Time(table.Len() - 1); end.After(l.Now) {
				l.Now, l.Clock = end, table.Clock()
			}
			if !u.HasRf {
				loss.Rf = max(0, f.rf())
			}
		}
		t.fitted, l.Units = append(t.fitted, f), append(l.Units, loss)
	}
	return nil
}

// check says why a history cannot stand in a train, in words that follow the unit's name.
func check(h *features.History) error {
	const remedy = "or give its constants in a [[unit]] and move its subfolder away"
	switch {
	case h == nil:
		return fmt.Errorf("has no readings. Mend its subfolder, %s", remedy)
	case h.Table.Times == nil:
		return fmt.Errorf("has readings without times. Add a column of dates, %s", remedy)
	case !slices.Contains(h.Status, features.OK):
		return fmt.Errorf("has no valid reading. See why with foulcast derive, %s", remedy)
	case !h.Exchanger.KnowsDuty():
		return fmt.Errorf("has no known flow, so its duty is not known. Give one flow in its description, %s", remedy)
	}
	return nil
}

// rf is today's. Without a forecast it is the latest day's, or 0 if a cleaning has come since.
func (f Fitted) rf() float64 {
	if f.Outlook != nil {
		return f.Outlook.Rf
	}
	steps := f.History.Steps(day)
	if last := steps[len(steps)-1]; last.Cycle == f.History.Cycle(f.History.Len()-1) {
		return last.Rf
	}
	return 0
}

// Plant returns the description that the train was made from. It must not be changed.
func (t *Train) Plant() *features.Plant { return t.plant }

// Losses returns what fouling costs today. It is cheap.
func (t *Train) Losses() Losses {
	l := t.losses
	l.Units, l.Notes = slices.Clone(l.Units), slices.Clone(l.Notes)
	return l
}

func (t *Train) notef(format string, args ...any) {
	t.losses.Notes = append(t.losses.Notes, fmt.Sprintf(format, args...))
}

func (t *Train) rfToday() (rf []float64) {
	for _, u := range t.losses.Units {
		rf = append(rf, u.Rf)
	}
	return rf
}

// setLosses solves the train as it is, clean, and with each unit cleaned in turn.
func (t *Train) setLosses() (err error) {
	l, furnace := &t.losses, t.plant.Furnace
	if t.today, err = t.solve(t.rfToday()); err != nil {
		return err
	}
	clean, err := t.solve(make([]float64, len(l.Units)))
	if err != nil {
		return err
	}
	wattDay := furnace.FuelPrice / furnace.Efficiency * secondsPerDay
	won := func(s network.Solution) float64 {
		return t.network.FurnaceCapacity() * (s.FurnaceInlet - t.today.FurnaceInlet)
	}
	l.Inlet, l.CleanInlet, l.MeasuredInlet = t.today.FurnaceInlet, clean.FurnaceInlet, math.NaN()
	l.Duty, l.PerDay = won(clean), wattDay*won(clean)

	t.restart = make([]float64, len(l.Units))
	for i, p := range t.today.Units {
		u, rf := &l.Units[i], t.rfToday()
		if a := t.fitted[i].Analysis; a != nil {
			t.restart[i] = a.Course(t.pointOf(i), 0).Later[0]
		}
		rf[i] = min(rf[i], t.restart[i])
		cleaned, err := t.solve(rf)
		if err != nil {
			return err
		}
		u.FurnaceGain, u.PerDay = won(cleaned), wattDay*won(cleaned)
		u.Duty, u.OwnLoss = p.Duty, t.dutyAt(i, 0)-t.dutyAt(i, u.Rf)
		u.HotInlet, u.HotOutlet, u.ColdInlet, u.ColdOutlet = p.Hot, p.HotOutlet, p.Cold, p.ColdOutlet
		if u.Limit, err = t.limitOf(i); err != nil {
			return fmt.Errorf("%s: %w", u.Name, err)
		}
	}
	return nil
}

// dutyAt is a unit's at today's inlets.
func (t *Train) dutyAt(unit int, rf float64) float64 {
	in := t.today.Units[unit].Inlets
	return t.ratings[unit].Conductance(rf, in) * (in.Hot - in.Cold)
}

// pointOf is a fitted unit's operation at today's inlets.
func (t *Train) pointOf(unit int) features.Point {
	p, in := t.points[unit], t.today.Units[unit].Inlets
	p.Hot.Inlet, p.Cold.Inlet = in.Hot, in.Cold
	return p
}
