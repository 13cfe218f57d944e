package description

import (
	"fmt"
	"math"
	"regexp"
	"strings"
	"time"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features/internal/tomlfile"
	"github.com/foulcast/foulcast/thermal/units"
)

// flagName begins the reader's own complaints, which name an option as the commands' flag.
var flagName = regexp.MustCompile(`^--[a-z-]+ `)

// ReadOptions returns the [reading] table, which says how the exports are written.
func ReadOptions(root tomlfile.Section) datasets.Options {
	s := root.Section("reading",
		"date_order", "decimal", "delimiter", "encoding", "sheet", "header_row", "layout", "time_column",
		"time_unit", "time_format", "start", "good_quality", "resample", "max_gap", "keep_totals")
	o := datasets.Options{
		DateOrder:  s.Choice("date_order", "dmy", "mdy", "ymd"),
		Decimal:    s.Choice("decimal", "point", "comma"),
		Layout:     s.Choice("layout", "wide", "long", "pairs", "plain"),
		TimeUnit:   s.Choice("time_unit", "s", "ms", "min", "h", "d", "excel"),
		HeaderRow:  s.Count("header_row", math.MaxInt32),
		Resample:   readPeriod(s, "resample"),
		MaxGap:     readPeriod(s, "max_gap"),
		KeepTotals: tomlfile.Typed[bool](s, "keep_totals", "true or false"),
	}
	for _, text := range []struct {
		key string
		to  *string
	}{
		{"delimiter", &o.Delimiter}, {"encoding", &o.Encoding}, {"sheet", &o.Sheet}, {"time_column", &o.TimeColumn},
		{"time_format", &o.TimeFormat}, {"start", &o.Start}, {"good_quality", &o.GoodQuality},
	} {
		if s.IsTable(text.key) {
			s.Fail(text.key, "should be text in quotes")
		}
		*text.to = asTyped(s.Value(text.key))
		if err := o.Check(); err != nil {
			s.Fail(text.key, "%s", flagName.ReplaceAllString(err.Error(), ""))
		}
	}
	return o
}

// asTyped returns a text, number, date or list as it would follow a flag.
func asTyped(v any) string {
	switch v := v.(type) {
	case nil:
		return ""
	case time.Time:
		return v.Format(time.RFC3339)
	case []any:
		items := make([]string, len(v))
		for i, item := range v {
			items[i] = asTyped(item)
		}
		return strings.Join(items, ",")
	}
	return fmt.Sprint(v)
}

func readPeriod(s tomlfile.Section, key string) time.Duration {
	const longest = 1e9 // seconds, well within a Duration
	text, _ := s.Value(key).(string)
	period, err := time.ParseDuration(text)
	if seconds, _, unitErr := units.Quantity(text, units.Time); unitErr == nil && seconds < longest {
		period, err = time.Duration(seconds*float64(time.Second)), nil
	}
	if s.Has(key) && (err != nil || period < time.Millisecond) {
		s.Fail(key, `should be a length of time in quotes, such as "15 min", "1 h" or "1 d"`)
		return 0
	}
	return period
}
