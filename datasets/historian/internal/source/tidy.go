package source

import (
	"fmt"
	"slices"
	"time"
)

// MostReadings bounds one read of one tag, and so the memory that a server can make a client use.
const MostReadings = 20_000_000

// ErrTooMany says that a read went beyond MostReadings.
var ErrTooMany = fmt.Errorf("%w: it has over %d values in the span. Ask for averages", ErrTag, MostReadings)

// Tidy puts pages of readings in the form that Client.Read promises. Of several at one time, the last stands.
func Tidy(readings []Reading, from, to time.Time) []Reading {
	slices.SortStableFunc(readings, func(a, b Reading) int { return a.Time.Compare(b.Time) })
	kept := readings[:0]
	for i, r := range readings {
		outside := r.Time.Before(from) || !r.Time.Before(to)
		replaced := i+1 < len(readings) && readings[i+1].Time.Equal(r.Time)
		if !outside && !replaced {
			kept = append(kept, Reading{r.Time.UTC(), r.Value})
		}
	}
	return kept
}

// Latest returns the time of the newest reading, or since if there is none after it.
func Latest(readings []Reading, since time.Time) time.Time {
	for _, r := range readings {
		if r.Time.After(since) {
			since = r.Time
		}
	}
	return since
}
