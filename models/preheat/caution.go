package preheat

import "github.com/foulcast/foulcast/features"

// caution notes what could make the losses or a schedule wrong.
func (t *Train) caution() {
	t.losses.Notes = append(t.losses.Notes, t.doubts...)
	for i, u := range t.plant.Units {
		if t.today.Units[i].Duty < 0 {
			t.notef("in %s, %q arrives colder than %q, so heat flows backwards. Check the paths, "+
				"or name the hot stream with hot in its [[unit]]",
				u.Name, t.plant.Streams[u.Hot].Name, t.plant.Streams[u.Cold].Name)
		}
		if u.Constants == nil {
			t.cautionOf(u.Name, t.fitted[i])
		}
	}
	t.compareInlets()
	furnace := t.plant.Furnace
	if furnace.MaxDuty > 0 && t.network.FurnaceCapacity()*(furnace.Outlet-t.losses.Inlet) > furnace.MaxDuty {
		t.notef("the furnace is at its greatest duty today; today's losses price only the fuel")
	}
}

func (t *Train) cautionOf(name string, f Fitted) {
	const (
		staleAfter = 3 * day
		held       = "so its Rf is held, and it is taken not to foul again after a cleaning, " +
			"which flatters that cleaning"
	)
	steps := f.History.Steps(f.History.StepWidth())
	if unseen := t.losses.Now.Sub(steps[len(steps)-1].Time); unseen > staleAfter {
		t.notef("%s has no valid reading in the last %s; it is taken to be in service, and to have fouled no further",
			name, t.losses.Clock.Length(unseen))
	}
	o := f.Outlook
	switch {
	case o == nil || f.Analysis == nil:
		t.notef("%s cannot be forecast, %s", name, held)
		return
	case len(o.Parts) == 1 && o.Best == "persistence":
		t.notef("%s shows no trend, %s", name, held)
	}
	if o.Planned {
		t.notef("the train assumes recent operation, and not the plan of %s", name)
	}
	if o.Spell != nil && o.Spell.Kind == features.FastFoulingEvent {
		t.notef("%s is fouling faster than its operation explains, so its cleaning may be due sooner", name)
	}
	if o.Hydraulic != nil && o.Hydraulic.Limit > 0 {
		t.notef("the schedule does not hold %s to its pressure limit; foulcast fleet gives that date", name)
	}
}
