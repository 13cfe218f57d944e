package features

import (
	"maps"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/flowsheet"
	"github.com/foulcast/foulcast/features/internal/neighbours"
)

// A Plant is a parsed plant.toml, which joins exchangers into a train. docs/plant.md lists its keys.
type Plant = flowsheet.Plant

// A PlantUnit is an exchanger of a [Plant]: a subfolder, or one with given Constants.
type PlantUnit = flowsheet.Unit

// A PathStep of a stream in a [Plant] is a Unit's index or, if that is negative, a split into Branches or a Drop.
type PathStep = flowsheet.Step

// LoadPlant reads a plant.toml. The subfolders beside it that hold an exchanger.toml may be named as units.
func LoadPlant(path string) (*Plant, error) { return flowsheet.Load(path) }

// LoadUnit is [Load] for a unit of a plant, which may lack instruments until [Join] supplies them.
func LoadUnit(path string) (*Exchanger, error) { return exchangerOf(description.LoadPartial(path)) }

// ParseUnit is [Parse] for such a unit.
func ParseUnit(text, source string) (*Exchanger, error) {
	return exchangerOf(description.ParsePartial(text, source))
}

// A Member of a plant is an exchanger with its readings, or the reason why it cannot be derived.
type Member struct {
	Exchanger *Exchanger
	Table     *datasets.Table
	Err       error
}

// Join prepares a plant's units, by name, for [Derive]: what one does not measure is supplied from the
// others' readings, and instruments that see the same thing check each other. A unit that is absent or
// has an Err only leaves the others with less. Where the readings show that a unit's hot and cold
// streams were guessed wrongly, Join corrects the plant.
func Join(p *Plant, units map[string]Member) map[string]Member {
	members := make([]neighbours.Member, len(p.Units))
	for i, u := range p.Units {
		if m := units[u.Name]; m.Err == nil && m.Exchanger != nil {
			members[i] = neighbours.Member{Exchanger: m.Exchanger.described(), Table: m.Table}
		}
	}
	joined := maps.Clone(units)
	for i, j := range neighbours.Join(p, members) {
		name := p.Units[i].Name
		switch {
		case j.Err != nil:
			joined[name] = Member{Err: j.Err}
		case j.Exchanger != nil:
			e := units[name].Exchanger.with(j.Exchanger)
			e.joined = j.Share
			joined[name] = Member{Exchanger: e, Table: j.Table}
		}
	}
	return joined
}

// Unjoined serves an exchanger that was derived in a train, when new readings come without its neighbours':
// it returns the table with what they supplied worked out from its own heat balance, and notes that say so.
func (e *Exchanger) Unjoined(t *datasets.Table) (*datasets.Table, []string) {
	return neighbours.Alone(e.described(), t)
}
