package features_test

import (
	"strings"
	"testing"

	"github.com/foulcast/foulcast/features"
)

// The cleanings are on 21 January and 10 February.
func sawtooth(hour int) float64 { return 2e-4 + 2e-6*float64(hour%(20*day)) }

func TestARejectedCleaningStaysRejected(t *testing.T) {
	table := steady(60*day, sawtooth)
	for keys, want := range map[string]string{
		"":                             "Jan 21, Feb 10",
		"not_cleanings = [2024-01-22]": "Feb 10",
		"not_cleanings = [2024-01-30]": "Jan 21, Feb 10",
		"not_cleanings = [2024-01-21]\ncleanings = [2024-01-15]": "Jan 15, Feb 10",
	} {
		h := deriveTable(t, keys+"\n"+simple, table)
		// A backtest derives each past afresh, and a model file parses the text again.
		fresh, err := h.Exchanger.Calibrated(nil)
		if err != nil {
			t.Fatal(err)
		}
		past, err := features.Derive(fresh, table.Slice(0, 50*day))
		if err != nil {
			t.Fatal(err)
		}
		for _, h := range []*features.History{h, past, deriveTable(t, h.Exchanger.Text(), table)} {
			var days []string
			for _, c := range h.Cleanings {
				days = append(days, c.Time.Format("Jan 2"))
			}
			if got := strings.Join(days, ", "); got != want {
				t.Errorf("%q gives %s, want %s", keys, got, want)
			}
		}
	}
}

func TestAPeriodIsLeftOut(t *testing.T) {
	const heading = "\n[[correction]]\nignore = true\nfrom = 2024-01-14\n"
	h := derive(t, simple+heading+"until = 2024-01-15", threeDays)
	wantStatuses(t, h, "ok missing ok")
	wantNote(t, h, "all readings are left out from 2024-01-14 until 2024-01-15")
	wantStatuses(t, derive(t, h.Exchanger.Text(), header+"100,80,10,20,40,20\n"), "ok")
	wantRefusal(t, simple+heading, threeDays, "give ignore = true and until")
}

// The readings cannot tell which meter stepped, as in TestSuspectsWidenTheRange.
func TestAnAcceptedSuspectIsCorrected(t *testing.T) {
	table := miscalibration{fc, 30, 0, 60, 25}.spoil(steady(60*day, func(hour int) float64 {
		if hour < 30*day {
			return 2e-3
		}
		return 2e-4
	}))
	stop(table, 29*day, 31*day)
	h := deriveTable(t, simple+correction("Fc", "from = 2024-02-01", "accept = true"), table)
	wantNote(t, h, "The description accepts this")
	near(t, "the corrected flow", h.Reading(50*day).Cold.Flow, table.Columns[fc].Values[50*day]/1.25, 0.01)

	h = deriveTable(t, simple+correction("Fc", "until = 2024-01-10", "accept = true"), table)
	near(t, "the flow, with another period accepted", h.Reading(50*day).Cold.Flow, 25, 0.01)
}
