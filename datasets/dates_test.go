package datasets_test

import (
	"strings"
	"testing"
	"time"

	"github.com/foulcast/foulcast/datasets"
)

func TestDates(t *testing.T) {
	for _, c := range []struct{ texts, order, want string }{
		{"2031-03-04|soon", "", "2031-03-04|0001-01-01"},
		{"04.03.2031|25.03.2031", "", "2031-03-04|2031-03-25"},
		{"3/4/2031|3/25/2031", "", "2031-03-04|2031-03-25"},
		{"3/4/2031", "dmy", "2031-04-03"},
		{"3/3/2031|3/4/2031", "", `"3/4/2031" may have the day or the month first`},
		// Excel counts 1 January 2000 as day 36526.
		{"36526", "", "2000-01-01"},
	} {
		dates, err := datasets.Dates(strings.Split(c.texts, "|"), datasets.Options{DateOrder: c.order})
		var got []string
		for _, d := range dates {
			got = append(got, d.Format(time.DateOnly))
		}
		if err != nil {
			got = []string{err.Error()}
		}
		if !strings.HasPrefix(strings.Join(got, "|"), c.want) {
			t.Errorf("%s gives %q, want %s", c.texts, got, c.want)
		}
	}
}
