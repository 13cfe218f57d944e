package main

import (
	"strings"
	"testing"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/present"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/models/forecast"
)

func TestTheGistKeepsCautionsAndLeavesTheDateToTheCards(t *testing.T) {
	now := time.Date(2024, 1, 1, 0, 0, 0, 0, time.UTC)
	for verdict, want := range map[forecast.Verdict]string{
		forecast.NoTrend: "does not rule it out", forecast.Later: "where the search ends",
		forecast.Past: "even a clean exchanger", forecast.NoLimit: "without a limit", forecast.Reached: "untested",
	} {
		var o forecast.Outlook
		o.Now, o.Date, o.Verdict, o.Why = now, now.AddDate(0, 1, 0), verdict, "this is untested"
		gist := strings.Join(present.Gist(&o, tabular.SI.OnPage()), " ")
		if !strings.Contains(gist, want) || strings.Contains(gist, "2024-02-01") {
			t.Errorf("%s: %q, want %q", verdict, gist, want)
		}
	}
}
