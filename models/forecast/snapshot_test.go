package forecast

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/features/simulated"
	"github.com/foulcast/foulcast/models/forecast/internal/fixture"
)

// everything words all that an analysis can be asked, to the last bit.
func everything(a *Analysis, plan *datasets.Table, at features.Point) map[string]string {
	said := map[string]string{
		"models":  fmt.Sprint(a.Models),
		"ranking": fmt.Sprint(a.Ranking(true), a.Ranking(false)),
		"course":  fmt.Sprint(a.Course(at, 200)),
	}
	said["threshold"] = fmt.Sprint(a.Threshold())
	limit := features.Limit{Rf: 5e-4}
	questions := map[string]Question{"plain": {Limit: limit, Days: 30}}
	if plan != nil {
		questions["plan"] = Question{Plan: plan}
		questions["what-if"] = Question{Adjust: func(p *features.Point) { p.Cold.Flow *= 1.2 }}
	}
	for name, q := range questions {
		o := fixture.Must(a.Outlook(q))
		said[name+" dates"] = fmt.Sprint(a.DateScore(o, name != "plain"))
		said[name+" parts"] = fmt.Sprintf("%+v %+v %+v", o.Cost, o.Hydraulic, o.Spell)
		o.Cost, o.Hydraulic, o.Spell = nil, nil, nil
		said[name] = fmt.Sprintf("%+v", *o)
	}
	return said
}

func checkResumed(t *testing.T, r *Record, plan *datasets.Table, at features.Point) *Analysis {
	t.Helper()
	fresh := fixture.Must(Analyse(t.Context(), r, nil))
	resumed, strayed, err := Resume(t.Context(), r, fixture.Must(fresh.Snapshot()))
	if err != nil || strayed {
		t.Fatalf("error %v, strayed %v", err, strayed)
	}
	got := everything(resumed, plan, at)
	for what, want := range everything(fresh, plan, at) {
		if got[what] != want {
			t.Errorf("%s differs once resumed", what)
		}
	}
	return fresh
}

func TestResumedTableAnswersAsFresh(t *testing.T) {
	line := func(hours float64) float64 { return 1e-7 * hours }
	a := checkResumed(t, fixture.Must(FromTable(fixture.Daily(60, 2e-6, line), "")), nil, features.Point{})
	saved := fixture.Must(a.Snapshot())

	const fitted = 60 * 24
	for jump, want := range map[float64]bool{0: false, 1e-4: true} {
		later := fixture.Daily(64, 2e-6, func(hours float64) float64 {
			return line(hours) + jump*max(0, hours-fitted)/96
		})
		resumed, strayed, err := Resume(t.Context(), fixture.Must(FromTable(later, "")), saved)
		if err != nil || strayed != want {
			t.Fatalf("after a jump of %g: error %v, strayed %v", jump, err, strayed)
		}
		if jump == 0 {
			fixture.Near(t, "the new Rf", fixture.Must(resumed.Outlook(Question{})).Rf, line(64*24), 0.03)
		}
	}
	if _, _, err := Resume(t.Context(), fixture.Must(FromTable(fixture.Daily(60, 0, line), "")), saved[:99]); err == nil {
		t.Error("a truncated snapshot was accepted")
	}
}

func TestResumedExchangerAnswersAsFresh(t *testing.T) {
	if testing.Short() {
		t.Skip("it backtests a simulated plant")
	}
	x := fixture.Must(simulated.Plant{
		Kind: simulated.Blend, Seed: 2, Days: 400, PlanDays: 20, Interval: 8 * time.Hour, Faults: true,
	}.Generate())
	// A gauge across the tubes, whose resistance grows steadily.
	drop := datasets.Column{Name: "PDI"}
	for row, flow := range fixture.Must(x.History.Column("FI-202", "")).Values {
		drop.Values = append(drop.Values, 1e-3*math.Pow(flow, 1.8)*(1+float64(row)/2000))
	}
	x.History.Columns = append(x.History.Columns, drop)
	gauge := "[cold]\npressure_drop = { column = \"PDI\", unit = \"kPa\" }\n"
	x.Description = strings.Replace(x.Description, "[cold]\n", gauge, 1)
	h := fixture.History(x)

	a := checkResumed(t, fixture.Must(FromHistory(h)), x.Plan, h.Steps(time.Hour)[0].Point)
	for _, m := range a.Models {
		if m.Skipped != "" {
			t.Errorf("%s is not covered: %s", m.Name, m.Skipped)
		}
	}
	if a.hydraulic == nil {
		t.Errorf("the pressure drop is not covered: %v", a.noHydraulic)
	}
}
