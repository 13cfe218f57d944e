// Package neighbours lets the units of a train stand in for each other's lacking instruments, and witness
// those that they share. Each row is worked out from the readings up to its own time alone.
package neighbours

import (
	"fmt"
	"math"
	"slices"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/flowsheet"
	"github.com/foulcast/foulcast/features/internal/instruments"
	"github.com/foulcast/foulcast/features/internal/readings"
)

// A Member is a unit's description and readings. Both are nil where it has none.
type Member struct {
	Exchanger *description.Exchanger
	Table     *datasets.Table
}

// A Share is what the rest of the train brings to one unit, besides columns.
type Share struct {
	Notes     []string
	Witnesses []instruments.Witness
	// tainted holds, for a supplied inlet or flow, the times at which it rests on the unit's own outlet.
	tainted map[string][]int64
}

// A Joined unit has its lacking instruments supplied, or an Err that says why it cannot be derived.
type Joined struct {
	Member
	Share
	Err error
}

// Join takes a member for each of the plant's units, and corrects the plant where the readings
// show that a unit's sides were guessed wrongly.
func Join(p *flowsheet.Plant, members []Member) []Joined {
	joined := make([]Joined, len(members))
	logs := make([]*readings.Log, len(members))
	for i, m := range members {
		joined[i].Member = m
		if m.Exchanger == nil || m.Table == nil {
			continue
		}
		log, err := readings.Open(m.Exchanger, m.Table)
		if joined[i].Err = err; err == nil && m.Table.Times != nil {
			logs[i] = &log
		}
	}
	settleSides(p, logs)
	gatherers := make([]*gatherer, len(members))
	for i, log := range logs {
		if log != nil && gatherers[i] == nil {
			follow(newTrain(p, logs), log.Table.Times, gatherers)
		}
	}
	for i := range joined {
		if j := &joined[i]; j.Exchanger != nil && j.Err == nil {
			j.complete(p, gatherers[i])
		}
	}
	return joined
}

func newTrain(p *flowsheet.Plant, logs []*readings.Log) *train {
	t := &train{plant: p, units: make([]unit, len(logs))}
	for i, log := range logs {
		t.units[i].log = log
	}
	for i, log := range logs {
		if log != nil {
			t.units[i].markSources(i, t.units)
		}
	}
	for i, stream := range p.Streams {
		t.pipes = append(t.pipes, newPipe(i, stream.Path))
	}
	return t
}

// follow takes the train through some times, and gathers for every unit whose readings have just those.
func follow(t *train, times []int64, gatherers []*gatherer) {
	var following []*gatherer
	for i := range t.units {
		if log := t.units[i].log; log != nil && slices.Equal(log.Table.Times, times) {
			gatherers[i] = newGatherer(t, i)
			following = append(following, gatherers[i])
		}
	}
	for _, time := range times {
		t.moveTo(time)
		for _, g := range following {
			g.take(time)
		}
	}
}

func (j *Joined) complete(p *flowsheet.Plant, g *gatherer) {
	var supplied []description.Supplied
	if g != nil {
		table := *j.Table
		table.Columns = slices.Clone(table.Columns)
		j.Table, j.Witnesses, j.tainted = &table, g.witnesses(), map[string][]int64{}
		for _, s := range g.worthSupplying() {
			supplied = append(supplied, s.Supplied)
			table.Columns = append(table.Columns, s.column())
			j.Notes, j.tainted[s.Column()] = append(j.Notes, s.note(p, g.index)), s.tainted
		}
	}
	if j.Exchanger, j.Err = j.Exchanger.With(supplied); j.Err != nil {
		j.Err = fmt.Errorf("%w. The readings of its neighbours in %s do not supply it either", j.Err, p.Source)
	}
}

// Blind returns a table without the supplied values that rest on the unit's own outlet, which would
// tell a forecaster the fouling to come. A row may be the mean of the readings around it.
func (s Share) Blind(t *datasets.Table) *datasets.Table {
	if len(s.tainted) == 0 {
		return t
	}
	blind := *t
	blind.Columns = nil
	for _, c := range t.Columns {
		if times := s.tainted[c.Name]; len(times) > 0 {
			if c.Values = blanked(c.Values, t.Times, times); !c.HasNumbers() {
				continue
			}
		}
		blind.Columns = append(blind.Columns, c)
	}
	return &blind
}

// blanked returns values with a gap in each row that has a tainted time between its two neighbours.
func blanked(values []float64, times, tainted []int64) []float64 {
	values = slices.Clone(values)
	for row, t := range times {
		before, after := times[max(0, row-1)], times[min(len(times)-1, row+1)]
		reach := max(1, t-before, after-t)
		if k, _ := slices.BinarySearch(tainted, t-reach+1); k < len(tainted) && tainted[k] < t+reach {
			values[row] = math.NaN()
		}
	}
	return values
}

// settleSides turns a unit round if its inlets then agree better with what reaches them from upstream.
func settleSides(p *flowsheet.Plant, logs []*readings.Log) {
	for i := range p.Units {
		u := &p.Units[i]
		if !u.SidesGuessed || logs[i] == nil {
			continue
		}
		asGuessed := mismatch(newTrain(p, logs), logs[i].Table.Times)
		u.Hot, u.Cold = u.Cold, u.Hot
		if turned := mismatch(newTrain(p, logs), logs[i].Table.Times); turned >= asGuessed {
			u.Hot, u.Cold = u.Cold, u.Hot
		}
	}
}

// mismatch is the mean distance, over the first readings, between the thermometers and what is supplied for them.
func mismatch(t *train, times []int64) float64 {
	const enough = 500
	sum, count := 0.0, 0.0
	for _, time := range times {
		t.moveTo(time)
		for i := range t.units {
			for _, s := range t.units[i].sides {
				for _, role := range []description.Role{inlet, outlet} {
					if gap := s.read[role].plus(-1, s.supplied[role]); gap.known {
						sum, count = sum+math.Abs(gap.value), count+1
					}
				}
			}
		}
		if count >= enough*float64(len(t.units)) {
			break
		}
	}
	return sum / max(1, count)
}
