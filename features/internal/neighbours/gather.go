package neighbours

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/flowsheet"
)

const (
	zeroCelsius = 273.15
	// A supplied column's uncertainty is that of its first values, so that later readings do not change it.
	sigmaReadings = 25
)

// A gatherer collects, row by row, what the train brings to one unit.
type gatherer struct {
	train    *train
	index    int
	supplies []supply
	pairs    []pair
}

// A supply is the column for one lacking instrument.
type supply struct {
	description.Supplied
	values, sigmas []float64
	// The rows are counted by their source: other units' readings, the unit's own heat balance, or a constant.
	fromOthers, fromOwn, fromConstant int
	sources                           unitSet
	tainted                           []int64
}

func newGatherer(t *train, index int) *gatherer {
	g := &gatherer{train: t, index: index, pairs: t.pairsOf(index)}
	for i := range description.StreamNames {
		spec := &t.units[index].log.Exchanger.Streams[i]
		for role := range description.InstrumentCount {
			if !spec.Saturated && !spec.Has(role) {
				g.supplies = append(g.supplies, supply{Supplied: description.Supplied{Stream: i, Role: role}})
			}
		}
	}
	return g
}

func (g *gatherer) take(time int64) {
	for k := range g.supplies {
		g.supplies[k].take(&g.train.units[g.index], g.index, time)
	}
	for k := range g.pairs {
		g.pairs[k].take(time)
	}
}

func (s *supply) take(u *unit, index int, time int64) {
	e := u.sides[s.Stream].supplied[s.Role]
	own := u.balanced(s.Stream, s.Role)
	switch {
	case u.out:
		// The stream flows on, but not through this unit.
		if s.Role == flow {
			e = exactly(0)
		}
	case e.known && !e.assumed:
		s.fromOthers++
		s.sources.join(e.units)
	case own.known && (!own.assumed || !e.known):
		e = own
		s.fromOwn++
	case e.known:
		s.fromConstant++
	}
	value, sigma := e.value-zeroCelsius, math.Sqrt(e.variance)
	if s.Role == flow {
		value, sigma = e.value, sigma/e.value
	}
	if !e.known {
		value = math.NaN()
	}
	s.values = append(s.values, value)
	if e.known && !u.out && len(s.sigmas) < sigmaReadings {
		s.sigmas = append(s.sigmas, sigma)
	}
	if e.known && s.Role != outlet && e.outlets.has(index) {
		s.tainted = append(s.tainted, time)
	}
}

func (s *supply) column() datasets.Column {
	return datasets.Column{Name: s.Column(), Unit: s.Unit(), Values: s.values}
}

// worthSupplying leaves out what the unit's own heat balance gives just as well when it is derived.
func (g *gatherer) worthSupplying() (supplies []supply) {
	for _, s := range g.supplies {
		ownInlet := s.Role == inlet && s.fromOwn > 0
		if s.fromOthers > 0 || s.fromConstant > s.fromOwn || ownInlet {
			s.Sigma = series.Median(slices.Clone(s.sigmas))
			supplies = append(supplies, s)
		}
	}
	return supplies
}

func (s *supply) note(p *flowsheet.Plant, index int) string {
	var names, ways []string
	for i, u := range p.Units {
		if i != index && s.sources.has(i) {
			names = append(names, u.Name)
		}
	}
	way := func(rows int, source string) {
		if rows > 0 {
			ways = append(ways, fmt.Sprintf("%s at %d readings", source, rows))
		}
	}
	way(s.fromOthers, "from the instruments of "+strings.Join(names, ", "))
	way(s.fromOwn, "from this unit's own heat balance")
	way(s.fromConstant, "from the constants or shares in "+flowsheet.FileName)
	accuracy := fmt.Sprintf("%.1f K", s.Sigma)
	if s.Role == flow {
		accuracy = fmt.Sprintf("%.1f%%", 100*s.Sigma)
	}
	text := fmt.Sprintf("%s is not measured. It is supplied, to about ±%s, %s",
		description.Key(s.Stream, s.Role), accuracy, strings.Join(ways, ", and "))
	if len(s.tainted) > 0 {
		text += ". Where it rests on this unit's own outlet, the backtest hides it from the forecasters"
	}
	return text
}
