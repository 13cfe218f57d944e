package draft

import (
	"fmt"
	"strconv"
	"time"

	"github.com/foulcast/foulcast/datasets"
)

// readingTable writes the options with which the export was read, if there were any.
func readingTable(o datasets.Options) (text string) {
	add := func(given bool, key, value string) {
		if given {
			text += key + " = " + value + "\n"
		}
	}
	for _, option := range [][2]string{
		{"date_order", o.DateOrder}, {"decimal", o.Decimal}, {"delimiter", o.Delimiter}, {"encoding", o.Encoding},
		{"sheet", o.Sheet}, {"layout", o.Layout}, {"time_column", o.TimeColumn}, {"time_unit", o.TimeUnit},
		{"time_format", o.TimeFormat}, {"start", o.Start}, {"good_quality", o.GoodQuality},
	} {
		add(option[1] != "", option[0], quote(option[1]))
	}
	add(o.HeaderRow > 0, "header_row", strconv.Itoa(o.HeaderRow))
	add(o.Resample > 0, "resample", quote(period(o.Resample)))
	add(o.MaxGap > 0, "max_gap", quote(period(o.MaxGap)))
	add(o.KeepTotals, "keep_totals", "true")
	if text == "" {
		return ""
	}
	return "\n[reading]\n" + text
}

func period(d time.Duration) string {
	switch {
	case d%time.Hour == 0:
		return fmt.Sprintf("%d h", d/time.Hour)
	case d%time.Minute == 0:
		return fmt.Sprintf("%d min", d/time.Minute)
	}
	return d.String()
}
