package books

import (
	"fmt"
	"strings"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/datasets"
)

// roundPeriods are those that are offered for averaging, shortest first.
var roundPeriods = strings.Fields("10ms 100ms 1s 2s 5s 10s 15s 30s 1m 2m 5m 10m 15m 30m 1h 2h 6h 24h 168h")

// Resampling returns the shortest round period whose averages fit on a sheet, as in "5min".
// It is empty if the readings fit as they are, or have no times.
func Resampling(t *datasets.Table) string {
	if t.Len() <= tabular.MostRows || t.Times == nil {
		return ""
	}
	// The first and the last period may each be begun and not filled.
	const partPeriods = 2
	span := t.Times[t.Len()-1] - t.Times[0]
	for _, text := range roundPeriods {
		period, _ := time.ParseDuration(text) // They are constants.
		if span/period.Milliseconds()+partPeriods > tabular.MostRows {
			continue
		}
		if strings.HasSuffix(text, "m") {
			text += "in"
		}
		return text
	}
	return ""
}

// Fit refuses readings that are too many for a sheet. option is what the user writes before a period to average them.
func Fit(t *datasets.Table, option string) error {
	if t.Len() <= tabular.MostRows {
		return nil
	}
	remedy := "Write them as CSV, which has no limit"
	if period := Resampling(t); period != "" {
		remedy = "Average them with " + option + period + ", or write them as CSV, which has no limit"
	}
	return fmt.Errorf("there are %d readings, and an Excel sheet holds %d. %s", t.Len(), tabular.MostRows, remedy)
}
