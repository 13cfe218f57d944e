package features_test

import (
	"flag"
	"math"
	"slices"
	"testing"

	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/features/internal/simulator"
)

// For example: go test ./features -run Troubles/meter -v -draws 20 -seed 101
var (
	draws     = flag.Int("draws", 2, "simulated plants for each trouble")
	firstSeed = flag.Uint64("seed", 1, "seed of the first of them")
	weekly    = flag.Bool("weekly", false, "count also the spells that are under way at weekly cuts")
)

// A score says how well one draw was understood, or is the sum over several.
type score struct {
	// error is the RMSE of the daily median Rf, and worstDay its largest error, as shares of the peak Rf.
	error, worstDay float64
	// kept is the share of the good readings that are valid.
	kept float64
	// found counts the true cleanings found, and invented the others.
	cleanings, found, invented int
	// named and wronged count the draws in which the bad instrument, or a good one, was corrected.
	// suspected counts those with any event of an instrument.
	named, wronged, suspected int
}

func (s *score) add(o score) {
	s.error += o.error
	s.worstDay += o.worstDay
	s.kept += o.kept
	s.cleanings += o.cleanings
	s.found += o.found
	s.invented += o.invented
	s.named += o.named
	s.wronged += o.wronged
	s.suspected += o.suspected
}

func (s *score) measureRf(x *simulator.Export, h *features.History) {
	const perDay = 24
	var peak, squares, days, good, kept float64
	for first := 0; first < h.Len(); first += perDay {
		var got, want []float64
		for row := first; row < first+perDay; row++ {
			truth, valid := x.Truth[row], h.Status[row] == features.OK
			peak = max(peak, truth.Rf)
			if valid {
				got, want = append(got, h.Rf[row]), append(want, truth.Rf)
			}
			if truth.Status == features.OK {
				good++
				if valid {
					kept++
				}
			}
		}
		if len(got) > 0 {
			miss := math.Abs(series.Median(got) - series.Median(want))
			squares, days, s.worstDay = squares+miss*miss, days+1, max(s.worstDay, miss)
		}
	}
	s.error, s.worstDay, s.kept = math.Sqrt(squares/days)/peak, s.worstDay/peak, kept/good
}

func (s *score) countCleanings(x *simulator.Export, h *features.History) {
	const withinRows = 72
	for row := 1; row < h.Len(); row++ {
		if x.Truth[row].Cycle == x.Truth[row-1].Cycle {
			continue
		}
		s.cleanings++
		near := func(c features.Cleaning) bool { return max(c.Row-row, row-c.Row) <= withinRows }
		if slices.ContainsFunc(h.Cleanings, near) {
			s.found++
		}
	}
	s.invented = len(h.Cleanings) - s.found
}

func (s *score) judgeInstruments(t *testing.T, x *simulator.Export, h *features.History) {
	for _, e := range h.Events() {
		if e.Kind != features.InstrumentEvent {
			continue
		}
		t.Log("    ", e.Text)
		s.suspected = 1
		switch {
		case e.Instrument == "":
		case x.Miscalibration != nil && e.Instrument == x.Miscalibration.Column:
			s.named = 1
		default:
			s.wronged = 1
		}
	}
}

func scoreDraw(t *testing.T, trouble simulator.Trouble, seed uint64) (s score) {
	x, err := simulator.Draw(trouble, seed)
	if err != nil {
		t.Fatal(err)
	}
	e, err := features.Parse(x.Description, "simulated")
	if err != nil {
		t.Fatal(err)
	}
	h, err := features.Derive(e, x.History)
	if err != nil {
		t.Fatal(err)
	}
	s.measureRf(x, h)
	s.countCleanings(x, h)
	t.Logf("seed %d: error %.2f%%, worst day %.1f%%, kept %.1f%%, cleanings %d of %d and %d invented. %s",
		seed, 100*s.error, 100*s.worstDay, 100*s.kept, s.found, s.cleanings, s.invented, x.Story)
	s.judgeInstruments(t, x, h)
	return s
}

func TestTroubles(t *testing.T) {
	if testing.Short() {
		t.Skip("it derives decades of simulated readings")
	}
	const (
		leastKept, leastNamed, mostWronged = 0.97, 0.85, 0.05
		leastFound, mostInvented           = 0.9, 0.1
	)
	for _, c := range []struct {
		trouble       simulator.Trouble
		mostError     float64
		badInstrument bool
	}{
		{simulator.Sound, 0.015, false},
		{simulator.Thermometer, 0.02, true},
		{simulator.Meter, 0.02, true},
		{simulator.Datasheet, 0.04, false},
		{simulator.Residue, 0.025, false},
		{simulator.Barrels, 0.015, false},
		{simulator.Condenser, 0.03, false},
	} {
		t.Run(string(c.trouble), func(t *testing.T) {
			t.Parallel()
			var sum score
			for i := range uint64(*draws) {
				sum.add(scoreDraw(t, c.trouble, *firstSeed+i))
			}
			within := func(what string, share, low, high float64) {
				t.Helper()
				t.Logf("%s: %.2f%%", what, 100*share)
				if !(low <= share && share <= high) {
					t.Errorf("%s: want %g%% to %g%%", what, 100*low, 100*high)
				}
			}
			n := float64(*draws)
			t.Logf("mean worst day: %.2f%%", 100*sum.worstDay/n)
			within("mean error", sum.error/n, 0, c.mostError)
			within("good readings kept", sum.kept/n, leastKept, 1)
			within("cleanings found", float64(sum.found)/float64(sum.cleanings), leastFound, 1)
			within("cleanings invented", float64(sum.invented)/float64(sum.cleanings), 0, mostInvented)
			if c.badInstrument {
				within("named rightly", float64(sum.named)/n, leastNamed, 1)
				within("corrected wrongly", float64(sum.wronged)/n, 0, mostWronged)
			} else {
				within("sound instruments suspected", float64(sum.suspected)/n, 0, 0)
			}
		})
	}
}
