package notes

import (
	"cmp"
	"time"

	"github.com/foulcast/foulcast/features/internal/description"
)

// Corrections says what the description's corrections do, a sentence for each.
func Corrections(e *description.Exchanger) []string {
	var notes list
	for _, c := range e.Corrections {
		period := periodOf(&c, cmp.Or(e.Location, time.UTC))
		switch {
		case c.Column == "":
			notes.addf("all readings are left out %s, as %s says", period, e.Source)
		case c.Ignore:
			notes.addf("%s is ignored %s, as %s says", c.Column, period, e.Source)
		case c.Vouches():
			notes.addf("%s is taken to be right %s, as %s says", c.Column, period, e.Source)
		case c.Factor != 1:
			notes.addf("%s is corrected by a factor of %g %s, as %s says", c.Column, c.Factor, period, e.Source)
		default:
			notes.addf("%s is corrected by adding %s %s, as %s says", c.Column, c.OffsetText, period, e.Source)
		}
	}
	return notes
}

func periodOf(c *description.Correction, zone *time.Location) string {
	date := func(t time.Time) string {
		if t = t.In(zone); t.Hour() == 0 && t.Minute() == 0 {
			return t.Format(time.DateOnly)
		}
		return t.Format("2006-01-02 15:04")
	}
	switch {
	case c.From.IsZero() && c.Until.IsZero():
		return "throughout"
	case c.From.IsZero():
		return "until " + date(c.Until)
	case c.Until.IsZero():
		return "from " + date(c.From) + " on"
	}
	return "from " + date(c.From) + " until " + date(c.Until)
}
