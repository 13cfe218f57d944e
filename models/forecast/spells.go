package forecast

import (
	"time"

	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/forecast/internal/record"
)

// Spells lists the record's events of fast fouling and of shedding, in order of time.
func (r *Record) Spells() []features.Event {
	var steps []features.Step
	for _, s := range r.record.TableSteps() {
		age := s.Age * time.Hour.Seconds()
		steps = append(steps, features.Step{Time: record.Time(s.Time), Age: age, Cycle: s.Cycle, Rf: s.Rf})
	}
	if steps == nil && r.historySpells != nil {
		return r.historySpells()
	}
	return features.SpellsIn(r.record.Table, steps)
}

// spellUnderWay returns the latest spell if it has not ended, and otherwise nil.
func (r *Record) spellUnderWay() *features.Event {
	if list := r.Spells(); len(list) > 0 && list[len(list)-1].End.IsZero() {
		return &list[len(list)-1]
	}
	return nil
}
