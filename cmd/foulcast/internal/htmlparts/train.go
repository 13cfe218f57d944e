package htmlparts

import (
	"github.com/foulcast/foulcast/cmd/foulcast/internal/figures"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/present"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/preheat"
)

// A Train fills the "train" template with what fouling costs today and, unless it is nil, the Schedule.
type Train struct {
	Name, AsOf                      string
	PerDay, Duty, Inlet, CleanInlet string
	Flowsheet                       Flowsheet
	Units                           Table
	Notes                           []string
	Schedule                        *Schedule
}

// A Schedule is the cleanings to come, and what they are worth.
type Schedule struct {
	// Next and NextOn are the units cleaned first and their day, and are empty if there are none.
	Next                    []string
	NextOn, Saving, Horizon string
	Sentences, EdgeLines    []string
	// Broken says that a constraint does not hold.
	Broken                     bool
	Cleanings, Outcomes, Edges Table
	Timeline, Inlet            *Wide
}

func whole(t tabular.Table, units tabular.System) Table { return TableOf(t, units, t.Rows) }

// TrainOf lays out a train's losses.
func TrainOf(p *features.Plant, l preheat.Losses, units tabular.System) Train {
	t := Train{
		Name:       l.Name,
		PerDay:     present.Money(l.PerDay, l.Currency),
		Duty:       units.Show(tabular.Power, l.Duty),
		Inlet:      units.Show(tabular.Temperature, l.Inlet),
		CleanInlet: units.Show(tabular.Temperature, l.CleanInlet),
		Flowsheet:  FlowsheetOf(p, &l, units),
		Units:      whole(present.UnitLosses(l), units),
		Notes:      l.Notes,
	}
	if !l.Now.IsZero() {
		t.AsOf = l.Clock.When(l.Now)
	}
	return t
}

// WithSchedule returns the train with an answer added.
func (t Train) WithSchedule(a *preheat.Answer, units tabular.System) (Train, error) {
	// The timeline's height, in points, is that of its legend and axis, and of its rows.
	const frame, row, inletHeight = 62, 15, 260
	var drawer Drawer
	t.Notes, t.Schedule = a.Notes, &Schedule{
		Saving:    present.Money(present.Saving(a), a.Currency),
		Horizon:   tabular.Short(a.Days, 3) + " days",
		Sentences: present.ScheduleGist(a),
		Broken:    a.Plan.Broken != nil,
		EdgeLines: present.EdgeLines(a),
		Edges:     whole(present.Edges(a), units),
		Outcomes:  whole(present.Outcomes(a, units), units),
		Cleanings: whole(present.ScheduleInBrief(a), units),
		Timeline:  drawer.Wide(figures.Timeline(a), float64(frame+row*len(a.Units))),
		Inlet:     drawer.Wide(figures.FurnaceInlet(a, units), inletHeight),
	}
	for _, c := range a.Cleanings {
		if c.Day == a.Cleanings[0].Day {
			t.Schedule.Next, t.Schedule.NextOn = append(t.Schedule.Next, c.Unit), present.DayOf(a.Losses, c.Day)
		}
	}
	return t, drawer.Err
}
