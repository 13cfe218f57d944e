package datasets

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/foulcast/foulcast/datasets/internal/cell"
)

// Dates reads a few cells that hold dates, in no particular order. A time without an offset is taken as UTC, and a
// cell that is no date gives the zero time. Of the options, DateOrder applies. Without it, cells that give other
// dates by day first than by month first are refused.
func Dates(texts []string, opts Options) ([]time.Time, error) {
	var best []time.Time
	most, doubt := -1, -1
	for order := range cell.Orders {
		// A year of two digits seldom comes first.
		if opts.DateOrder != order.String() && (opts.DateOrder != "" || order == cell.YMD) {
			continue
		}
		dates, count := datesIn(texts, order)
		if count > most {
			best, most = dates, count
		} else if count == most && !slices.Equal(dates, best) {
			for doubt = 0; dates[doubt].Equal(best[doubt]); {
				doubt++
			}
		}
	}
	if doubt >= 0 {
		return nil, fmt.Errorf("%q may have the day or the month first. Say which with --date-order dmy or mdy",
			texts[doubt])
	}
	return best, nil
}

func datesIn(texts []string, order cell.Order) (dates []time.Time, count int) {
	dates = make([]time.Time, len(texts))
	for i, text := range texts {
		b := []byte(strings.TrimSpace(text))
		if len(b) == 0 {
			continue
		}
		stamp, ok := cell.Time(b)
		if !ok {
			var counted cell.Count
			stamp, counted = cell.Counted(b)
			ok = counted != cell.NoCount
		}
		if ms, exists := cell.Millis(stamp, order); ok && exists {
			dates[i] = time.UnixMilli(ms).UTC()
			count++
		}
	}
	return dates, count
}
