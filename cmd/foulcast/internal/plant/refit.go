package plant

import (
	"errors"
	"math"
	"slices"
	"time"

	"github.com/foulcast/foulcast/features"
)

// A Refit says when kept models are to be fitted again.
type Refit int

// The choices.
const (
	RefitWhenDue Refit = iota
	RefitAlways
	// RefitNever answers from kept models, even if a refit is due. Without any it fails with [ErrNotKept].
	RefitNever
)

// ErrNotKept says that the models have yet to be fitted.
var ErrNotKept = errors.New("no fitted models are kept for these files")

// A Fit says how old a result's models are.
type Fit struct {
	// At is when they were fitted, and UpTo the last reading that they saw. UpTo is zero without times.
	At, UpTo time.Time
	// Behind says that readings have come since, and Due that those call for a refit.
	Behind, Due bool
}

const (
	// A refit is due after refitAfter of new readings, or one part in refitParts of a history too short for that.
	refitAfter = 7 * 24 * time.Hour
	refitParts = 20
	// Readings may still change for lateWithin before the last, or that same part of a short history.
	lateWithin = 24 * time.Hour
)

// A basis identifies the readings that something was fitted to.
type basis struct {
	// Whole is a digest of them all, and Settled of those up to the time SettledBy.
	Whole, Settled         string
	First, SettledBy, Last int64
	Rows                   int
}

func basisOf(c content) basis {
	t := c.table()
	b := basis{Whole: c.upTo(math.MaxInt64), Rows: t.Len()}
	if len(t.Times) > 0 {
		b.First, b.Last = t.Times[0], t.Times[t.Len()-1]
		b.SettledBy = b.Last - b.atMost(lateWithin)
	}
	return b
}

// atMost shortens a period to suit a short history, and returns it in milliseconds.
func (b basis) atMost(period time.Duration) int64 {
	return min(period.Milliseconds(), (b.Last-b.First)/refitParts)
}

// leadsTo reports whether a content has these readings, with no change but late values and newer readings.
func (b basis) leadsTo(c content) bool {
	t := c.table()
	return len(t.Times) >= max(1, b.Rows) && t.Times[t.Len()-1] >= b.Last && c.upTo(b.SettledBy) == b.Settled
}

// turnsOf lists what the laws must be fitted afresh after: each cleaning, and each fault of an instrument.
func turnsOf(h *features.History) []string {
	turns := slices.Repeat([]string{string(features.CleaningEvent)}, len(h.Cleanings))
	for _, f := range h.Findings() {
		turns = append(turns, string(f.Kind)+" "+f.Instrument)
	}
	return turns
}

// outgrownBy reports whether a later history has enough new readings, or a new turn, to call for a refit.
func (f *keptFit) outgrownBy(h *features.History) bool {
	added := h.Table.Times[h.Len()-1] - f.Basis.Last
	return added >= f.Basis.atMost(refitAfter) || !slices.Equal(f.Turns, turnsOf(h))
}
