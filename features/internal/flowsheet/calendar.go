package flowsheet

import (
	"cmp"
	"slices"
	"time"

	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/tomlfile"
	"github.com/foulcast/foulcast/thermal/units"
)

const momentForms = `2027-06-01, or "90 d" for a time from the start of the schedule`

func (r *reader) readCalendar() {
	for _, s := range r.root.Sections("blocked", "from", "until", "units") {
		p := Period{From: r.readMoment(s, "from"), Until: r.readMoment(s, "until"), Units: r.readNames(s)}
		alike := p.From.Date.IsZero() == p.Until.Date.IsZero()
		if alike && p.Until.Since(p.From.Date) <= p.From.After {
			s.Fail("until", "should come after from")
		}
		r.Blocked = append(r.Blocked, p)
	}
	for _, s := range r.root.Sections("turnaround", "start", "length", "units", "cost") {
		require(s, "length", `"21 d"`)
		r.Turnarounds = append(r.Turnarounds, Turnaround{
			Start: r.readMoment(s, "start"), Length: s.Positive("length", units.Time),
			Units: r.readNames(s), Cost: s.Number("cost"), HasCost: s.Has("cost"),
		})
	}
}

func (r *reader) readMoment(s tomlfile.Section, key string) Moment {
	require(s, key, momentForms)
	if n, bare := s.Signed(key); bare {
		s.Fail(key, "%g has no unit. Write %s", n, momentForms)
	}
	text, _ := s.Value(key).(string)
	if _, _, err := units.Quantity(text, units.Time); err == nil {
		after, _ := s.Measure(key, units.Time)
		return Moment{After: after}
	}
	return Moment{Date: description.ReadDate(s, key, s.Value(key), cmp.Or(r.Location, time.UTC))}
}

// readNames returns the indices of the units that a table lists, or nil if it has no list.
func (r *reader) readNames(s tomlfile.Section) (indices []int) {
	var names []string
	for _, u := range r.Units {
		names = append(names, u.Name)
	}
	for _, item := range s.List("units") {
		name, isText := item.(string)
		switch i := slices.Index(names, name); {
		case !isText:
			s.Fail("units", `should list names in quotes, as in units = ["E1", "E2"]`)
		case i < 0:
			s.Fail("units", "no unit of the train is named %q. %s", name, hint(name, names))
		case !slices.Contains(indices, i):
			indices = append(indices, i)
		}
	}
	if s.Has("units") && indices == nil {
		s.Fail("units", "is empty. Name some units, or remove the key to mean all")
	}
	return indices
}
