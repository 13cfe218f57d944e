package flowsheet

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/foulcast/foulcast/features/internal/tomlfile"
	"github.com/foulcast/foulcast/thermal/units"
)

// shareSlack lets three shares of 0.333 pass.
const shareSlack = 0.0011

const itemForms = `a unit's name in quotes, { drop = "6 K" } or { split = [["E3"], ["E4"]], shares = [0.5, 0.5] }`

func (r *reader) readStreams() {
	r.streams = r.root.Sections("stream", "name", "path", "inlet", "flow", "cp")
	if len(r.streams) == 0 {
		r.root.Fail("stream", "the plant needs a [[stream]] table for each stream, with its name and path")
	}
	for _, s := range r.streams {
		require(s, "name", `"a name of its own"`)
		require(s, "path", `["E1", "E2"]`)
		name := s.Text("name")
		if slices.ContainsFunc(r.Streams, func(other Stream) bool { return other.Name == name }) {
			s.Fail("name", "two streams are named %q. Give each its own name", name)
		}
		r.Streams = append(r.Streams, Stream{
			Name: name, Inlet: s.Positive("inlet", units.Temperature),
			Flow: s.Positive("flow", units.MassFlow), Cp: s.Positive("cp", units.SpecificHeat),
		})
	}
}

func (r *reader) readPaths() {
	r.readPath(r.Furnace.Stream)
	for i := range r.Streams {
		if i != r.Furnace.Stream {
			r.readPath(i)
		}
	}
	for i, streams := range r.passes {
		if len(streams) == 1 {
			r.streams[streams[0]].Fail("path", "%s lies only on the path of %q. "+
				"A unit lies on two, one hot and one cold: add it to the path of its other stream",
				r.Units[i].Name, r.Streams[streams[0]].Name)
		}
	}
}

func (r *reader) readPath(stream int) {
	s := r.streams[stream]
	r.Streams[stream].Path = r.readSteps(stream, s.List("path"))
	if len(UnitsOn(r.Streams[stream].Path)) == 0 {
		s.Fail("path", "stream %q passes no unit. List its units, or remove the stream", r.Streams[stream].Name)
	}
}

func (r *reader) readSteps(stream int, items []any) (path []Step) {
	s := r.streams[stream]
	for _, item := range items {
		name, isName := item.(string)
		table, _ := s.Inline("path", item)
		table.Allow("drop", "split", "shares")
		switch {
		case isName:
			path = append(path, Step{Unit: r.pass(stream, name)})
		case table.Has("drop") && table.Given("split", "shares") == 0:
			path = append(path, Step{Unit: NoUnit, Drop: readDrop(table)})
		case table.Has("split") && !table.Has("drop"):
			path = append(path, r.readSplit(stream, table))
		default:
			s.Fail("path", "each item should be %s", itemForms)
		}
	}
	return path
}

// pass notes that a stream goes through a unit, and returns the unit's index.
func (r *reader) pass(stream int, name string) int {
	s := r.streams[stream]
	if !slices.Contains(r.known, name) {
		s.Fail("path", "%q is neither a [[unit]] nor a subfolder with an %s. %s",
			name, DescriptionName, hint(name, r.known))
		return NoUnit
	}
	i := r.UnitNamed(name)
	if i == NoUnit {
		i = len(r.Units)
		r.Units, r.passes = append(r.Units, Unit{Name: name}), append(r.passes, nil)
	}
	switch before := r.passes[i]; {
	case slices.Contains(before, stream):
		s.Fail("path", "%s is twice on the path of %q. A stream passes a unit once; "+
			"if it returns on the other side, make that a stream of its own", name, r.Streams[stream].Name)
	case len(before) == 2:
		s.Fail("path", "%s lies on three paths: %q, %q and %q. A unit lies on two, one hot and one cold",
			name, r.Streams[before[0]].Name, r.Streams[before[1]].Name, r.Streams[stream].Name)
	}
	r.passes[i] = append(r.passes[i], stream)
	return i
}

func readDrop(s tomlfile.Section) float64 {
	text := tomlfile.Typed[string](s, "drop", `a number and its unit in quotes, as in "6 K"`)
	drop, _, err := units.Quantity(text, units.TemperatureDifference)
	if err != nil {
		s.Fail("drop", "%v", err)
	}
	return drop
}

func (r *reader) readSplit(stream int, s tomlfile.Section) Step {
	step := Step{Unit: NoUnit, Shares: s.Numbers("shares")}
	for _, item := range s.List("split") {
		branch, ok := item.([]any)
		if !ok {
			s.Fail("split", `each branch is a list of its own, as in split = [["E3"], ["E4", "E5"]]`)
		}
		step.Branches = append(step.Branches, r.readSteps(stream, branch))
	}
	total := 0.0
	for _, share := range step.Shares {
		total += share
	}
	switch {
	case len(step.Branches) < 2:
		s.Fail("split", "needs at least two branches. An empty one, [], is a bypass")
	case len(step.Shares) != len(step.Branches):
		s.Fail("shares", "the split has %d branches and %d shares. Give each branch its share of the flow, "+
			"as in shares = [0.5, 0.5]", len(step.Branches), len(step.Shares))
	case slices.Min(step.Shares) <= 0:
		s.Fail("shares", "each should be more than zero. Remove a branch that has no flow")
	case math.Abs(total-1) > shareSlack:
		s.Fail("shares", "%s add to %.6g. They should add to 1",
			strings.ReplaceAll(fmt.Sprint(step.Shares), " ", ", "), total)
	}
	for i := range step.Shares {
		step.Shares[i] /= total
	}
	return step
}
