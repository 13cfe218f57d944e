package forecast

import (
	"sync"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/forecast/internal/record"
)

// A Record is Rf over time: an exchanger's history, or a plain table of the two.
type Record struct {
	// Notes say how the data was prepared.
	Notes []string
	// SpareCores is the number of cores that its backtest leaves to other work. It always takes one.
	SpareCores int

	record *record.Record
	// historySpells come from the readings as they were before any averaging.
	// They take a while to find, and a resumed analysis may never be asked for them.
	historySpells func() []features.Event
}

// FromHistory prepares an exchanger's history for forecasting.
func FromHistory(h *features.History) (*Record, error) {
	r, err := newRecord(record.FromHistory(h))
	if err != nil {
		return r, err
	}
	if r.historySpells = sync.OnceValue(h.Spells); r.record.Table != h.Table {
		// A history that had to be averaged is too long to hold on to.
		r.historySpells()
	}
	return r, nil
}

// FromTable takes Rf from a column of a table that has times. With no name it
// takes the only column, or rf_m2k_w. A column named cycle numbers the cycles;
// without one, a sudden and lasting fall is a cleaning.
func FromTable(t *datasets.Table, name string) (*Record, error) {
	return newRecord(record.FromTable(t, name))
}

func newRecord(r *record.Record, notes []string, err error) (*Record, error) {
	if r == nil {
		return nil, err
	}
	return &Record{Notes: notes, record: r}, err
}
