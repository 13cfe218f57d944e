package flowsheet

import (
	"maps"
	"slices"

	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/tomlfile"
	"github.com/foulcast/foulcast/thermal/units"
)

var constantKeys = []string{"area", "u_clean", "fouling"}

// findUnits gathers the names that a path may use.
func (r *reader) findUnits() {
	keys := append([]string{"name", "rf", "cost", "downtime", "limit", "can_bypass", "hot"}, constantKeys...)
	r.tables, r.known = map[string]tomlfile.Section{}, slices.Clone(r.folders)
	for _, s := range r.root.Sections("unit", keys...) {
		require(s, "name", `"E1"`)
		name := s.Text("name")
		if _, taken := r.tables[name]; taken {
			s.Fail("name", "two units are named %q. Give each its own name", name)
		}
		r.tables[name] = s
		if slices.Contains(r.folders, name) {
			continue
		}
		if s.Given(constantKeys...) == 0 {
			s.Fail("name", "%q has no area, u_clean and fouling, and no subfolder with an %s. %s",
				name, DescriptionName, hint(name, r.folders))
		}
		r.known = append(r.known, name)
	}
}

func (r *reader) readUnits() {
	for _, name := range slices.Sorted(maps.Keys(r.tables)) {
		if r.UnitNamed(name) == NoUnit {
			r.tables[name].Fail("name", "%s lies on no path. Add it to those of its hot and its cold stream", name)
		}
	}
	defaults := r.root.Opened("cleaning")
	for i := range r.Units {
		u := &r.Units[i]
		u.Cost, u.HasCost = r.Cleaning.Cost, defaults.Has("cost")
		u.Downtime, u.HasDowntime = r.Cleaning.Downtime, defaults.Has("downtime")
		if s, ok := r.tables[u.Name]; ok {
			u.read(s)
		}
	}
	for i := range r.Streams {
		r.checkSource(i)
	}
}

func (u *Unit) read(s tomlfile.Section) {
	if s.Has("cost") {
		u.Cost, u.HasCost = s.Number("cost"), true
	}
	if s.Has("downtime") {
		u.Downtime, _ = s.Measure("downtime", units.Time)
		u.HasDowntime = true
	}
	u.Limit = description.ReadLimit(s)
	u.Rf, _ = s.Measure("rf", units.Resistance)
	u.HasRf = s.Has("rf")
	u.StaysIn = s.Has("can_bypass") && !tomlfile.Typed[bool](s, "can_bypass", "true or false, without quotes")
	if s.Given(constantKeys...) > 0 {
		u.Constants = readConstants(s)
	}
}

func readConstants(s tomlfile.Section) *Constants {
	const linear = `{ law = "linear", rate = "1e-7 m2K/W per h" }`
	require(s, "area", `"300 m2"`)
	require(s, "u_clean", `"450 W/m2K"`)
	require(s, "fouling", linear)
	c := &Constants{Area: s.Positive("area", units.Area), CleanU: s.Positive("u_clean", units.Coefficient)}
	if !s.IsTable("fouling") {
		s.Fail("fouling", "should be a table, as in fouling = %s", linear)
	}
	law := s.Section("fouling", "law", "rate", "asymptote", "time_constant")
	require(law, "law", `"linear" or "asymptotic"`)
	if law.Choice("law", "linear", "asymptotic") == "linear" {
		if law.Given("asymptote", "time_constant") > 0 {
			law.Fail("law", `a linear law has only a rate. Write law = "asymptotic", or remove the other keys`)
		}
		require(law, "rate", `"1e-7 m2K/W per h"`)
		c.Rate = readRate(law)
		return c
	}
	if law.Has("rate") {
		law.Fail("rate", `goes with law = "linear". An asymptotic law has an asymptote and a time_constant`)
	}
	require(law, "asymptote", `"0.002 m2K/W"`)
	require(law, "time_constant", `"120 d"`)
	c.Asymptote, _ = law.Measure("asymptote", units.Resistance)
	c.TimeConstant = law.Positive("time_constant", units.Time)
	return c
}

func readRate(s tomlfile.Section) float64 {
	const want = `a fouling resistance for a unit of time, in quotes, as in "1e-7 m2K/W per h"`
	above, below := cutPer(tomlfile.Typed[string](s, "rate", want))
	rf, _, rfErr := units.Quantity(above, units.Resistance)
	span, spanErr := units.Parse(below, units.Time)
	switch {
	case rfErr != nil || spanErr != nil:
		s.Fail("rate", "should be %s", want)
	case rf < 0:
		s.Fail("rate", "should not be negative")
	}
	return rf / span.Scale
}

// checkSource refuses a stream that leaves something to readings, when none of its units has any.
func (r *reader) checkSource(stream int) {
	isFitted := func(i int) bool { return r.Units[i].Constants == nil }
	if slices.ContainsFunc(UnitsOn(r.Streams[stream].Path), isFitted) {
		return
	}
	for _, key := range []string{"inlet", "flow", "cp"} {
		if s := r.streams[stream]; !s.Has(key) {
			s.Fail(key, "is missing, and no unit of stream %q has readings to take it from. "+
				"Give its inlet, flow and cp", r.Streams[stream].Name)
		}
	}
}
