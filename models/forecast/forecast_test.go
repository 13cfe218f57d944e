package forecast

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/features/simulated"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func near(t *testing.T, what string, got, want, share float64) {
	t.Helper()
	if !(math.Abs(got-want) <= share*math.Abs(want)) {
		t.Errorf("%s is %g, want %g within %g%%", what, got, want, 100*share)
	}
}

func recordOf(x *simulated.Export) *Record {
	return must(FromHistory(must(features.Derive(must(features.Parse(x.Description, "x.toml")), x.History))))
}

func plant(kind simulated.Kind, seed uint64) *simulated.Export {
	return must(simulated.Plant{Kind: kind, Seed: seed, Days: 700, PlanDays: 60, Interval: 3 * time.Hour, Faults: true}.Generate())
}

// bare analyses a daily series of Rf with no exchanger.
func bare(t *testing.T, days int, noise float64, rf func(hours float64) float64) *Analysis {
	rng := rand.New(rand.NewPCG(1, 0))
	table := &datasets.Table{Source: "rf.csv", Elapsed: true, Columns: []datasets.Column{{Name: "rf_m2k_w"}}}
	for d := range int64(days) + 1 {
		table.Times = append(table.Times, d*day)
		table.Columns[0].Values = append(table.Columns[0].Values, rf(hours(d*day))+noise*rng.NormFloat64())
	}
	return must(Analyse(t.Context(), must(FromTable(table, "")), nil))
}

func modelOf(a *Analysis, name string) Model {
	return a.Models[slices.IndexFunc(a.Models, func(m Model) bool { return m.Name == name })]
}

func constantOf(a *Analysis, model, name string) Constant {
	constants := modelOf(a, model).Constants
	return constants[slices.IndexFunc(constants, func(c Constant) bool { return c.Name == name })]
}

func TestEachLawFindsItsOwnConstants(t *testing.T) {
	for _, c := range []struct {
		model string
		rf    func(h float64) float64
		want  map[string]float64
	}{
		{"linear", func(h float64) float64 { return 2e-7 * h }, map[string]float64{"rate": 2e-7}},
		{"power", func(h float64) float64 { return 1e-5 * math.Pow(h, 0.55) }, map[string]float64{"coefficient": 1e-5, "exponent": 0.55}},
		{"falling", func(h float64) float64 { return 3e-4 * math.Log1p(h/200) }, map[string]float64{"initial_rate": 1.5e-6, "time_to_half_rate": 200}},
		{"kern_seaton", func(h float64) float64 { return -9e-4 * math.Expm1(-h/1500) }, map[string]float64{"asymptote": 9e-4, "time_constant": 1500}},
	} {
		// One wild reading in fifty must not move a robust fit.
		a := bare(t, 200, 2e-6, func(h float64) float64 { return c.rf(h) + 2e-4*float64(int(h/24)%50/49) })
		for name, want := range c.want {
			got := constantOf(a, c.model, name)
			if near(t, c.model+" "+name, got.Value, want, 0.03); got.Status != "fitted" {
				t.Errorf("%s %s is %s", c.model, name, got.Status)
			}
		}
		if reason := modelOf(a, "polley").Skipped; !strings.Contains(reason, "datasheet") {
			t.Errorf("polley on a bare series: %q", reason)
		}
	}
}

func TestAStraightLineHasNoAsymptote(t *testing.T) {
	a := bare(t, 200, 1e-5, func(h float64) float64 { return 2e-7 * h })
	if c := constantOf(a, "kern_seaton", "asymptote"); c.Status != "unidentified" {
		t.Errorf("got %+v", c)
	}
}

// The reference sheet's case, unrounded: Uc 800, a loss of 20% and 5e-5 per day give 3.125e-4 and 6.25 days.
func TestLossOfU(t *testing.T) {
	o := must(bare(t, 5, 0, func(h float64) float64 { return 5e-5 * h / 24 }).Outlook(Question{Limit: features.Limit{Loss: 0.2}, CleanU: 800}))
	near(t, "the limit", o.Limit, 3.125e-4, 1e-12)
	near(t, "the day", float64(o.Date.UnixMilli())/float64(day), 6.25, 1e-3)
}

func TestVerdicts(t *testing.T) {
	levelling := bare(t, 200, 1e-6, func(h float64) float64 { return -9e-4 * math.Expm1(-h/3000) })
	steady := bare(t, 200, 1e-6, func(h float64) float64 { return 1e-7 * h })
	for _, c := range []struct {
		analysis *Analysis
		limit    float64
		want     Verdict
	}{{levelling, 0, NoLimit}, {levelling, 5e-4, Past}, {levelling, 8e-4, Reached}, {levelling, 1e-3, Never}, {steady, 1e-2, Later}} {
		if o := must(c.analysis.Outlook(Question{Limit: features.Limit{Rf: c.limit}})); o.Verdict != c.want {
			t.Errorf("a limit of %g is %s by %s, want %s", c.limit, o.Verdict, o.Best, c.want)
		}
	}
	o := must(levelling.Outlook(Question{Limit: features.Limit{Rf: 8e-4}}))
	near(t, "the hour of the limit", hours(o.Date.UnixMilli()), 3000*math.Log(9), 0.01)
	if !o.Early.Before(o.Date) || !o.Late.After(o.Date) {
		t.Errorf("%v is not between %v and %v", o.Date, o.Early, o.Late)
	}
}

func TestBareSeriesWithCleanings(t *testing.T) {
	a := bare(t, 330, 5e-6, func(h float64) float64 { return 3e-7 * math.Mod(h, 2400) })
	if len(a.past.cycles) != 4 {
		t.Errorf("%d cycles, want 4", len(a.past.cycles))
	}
	near(t, "the rate", constantOf(a, "linear", "rate").Value, 3e-7, 0.02)
	near(t, "today's Rf", a.past.current.rf, 3e-7*30*24, 0.03)
}

// With a loss that grows by k a day and a cleaning that costs C, the cheapest cycle is √(2C/k) and costs √(2Ck) a day.
func TestCheapestCycle(t *testing.T) {
	var c curve
	for d := range int64(400) {
		c.times, c.rf = append(c.times, d*day), append(c.rf, float64(d))
	}
	loss := func(rf float64) float64 { return 4 * rf }
	length, average, pays := cheapestCycle(c, loss, 20_000, 0)
	near(t, "the cycle", length, 100, 1e-9)
	near(t, "its cost", average, 400, 1e-9)
	// Thirty days in, seventy are left.
	when, ok := cheapestTime(curve{c.times[:300], c.rf[30:330]}, loss, average)
	if when != 70*day || !ok || !pays {
		t.Errorf("clean on day %d", when/day)
	}
}

func TestSimulatedPlants(t *testing.T) {
	for kind, c := range map[simulated.Kind]struct {
		model  string
		energy float64
		share  float64
	}{simulated.Crude: {"ebert_panchal", 48e3, 0.15}, simulated.Water: {"kern_seaton", 3000 * 8.314, 0.5}} {
		x := plant(kind, 1)
		a := must(Analyse(t.Context(), recordOf(x), nil))
		if e := constantOf(a, c.model, "activation_energy"); math.Abs(e.Value-c.energy) > 3*e.Sigma {
			t.Errorf("%s: E is %+v, and the simulation's is %g", kind, e, c.energy)
		}
		// One plan may happen to leave Rf flat, so persistence's error is taken over the whole backtest.
		errors, persistent := planErrors(x, must(a.Outlook(Question{Plan: x.Plan}))), a.score(planned, 0, 60*day).RMSE
		if errors[c.model] > c.share*persistent {
			t.Errorf("%s: %v, against %g", kind, errors, persistent)
		}
	}
}

// planErrors returns each model's RMSE against the truth over the plan.
func planErrors(x *simulated.Export, o *Outlook) map[string]float64 {
	errors := map[string]float64{}
	for _, c := range o.Curves {
		sum := 0.0
		for i, truth := range x.Truth[x.History.Len():] {
			sum += (c.Rf[i] - truth.Rf) * (c.Rf[i] - truth.Rf)
		}
		errors[c.Model] = math.Sqrt(sum / float64(len(c.Rf)))
	}
	return errors
}

// Every reading after the origin is changed, apart from the planned inlets, flows and drivers.
func TestTheFutureDoesNotMoveAForecast(t *testing.T) {
	const origin = 4000
	for _, kind := range []simulated.Kind{simulated.Blend, simulated.Water} {
		forecasts := func(change func(column string, v float64) float64) [2][]curve {
			x := plant(kind, 2)
			for _, c := range x.History.Columns {
				for row := origin; row < len(c.Values); row++ {
					c.Values[row] = change(c.Name, c.Values[row])
				}
			}
			r := recordOf(x)
			p := must(r.pastOf(origin))
			return must(r.forecasts(p, must(fitAll(t.Context(), p)), 60*day))
		}
		rng := rand.New(rand.NewPCG(1, 0))
		before := forecasts(func(_ string, v float64) float64 { return v })
		after := forecasts(func(column string, v float64) float64 {
			if column == "TI-202" || column == "TI-204" {
				return v + 3 + 8*rng.Float64()*float64(rng.IntN(9)/8)
			}
			return v
		})
		replanned := forecasts(func(column string, v float64) float64 {
			if column == "FI-202" {
				return 0.8 * v
			}
			return v
		})
		for m := range before {
			for i, k := range kinds {
				if !slices.Equal(before[m][i].rf, after[m][i].rf) {
					t.Errorf("%s: %s moved with the outlets after its origin", kind, k.name)
				}
			}
		}
		if slices.EqualFunc(before[planned], replanned[planned], func(a, b curve) bool { return slices.Equal(a.rf, b.rf) }) {
			t.Errorf("%s: no forecast follows the planned flow", kind)
		}
	}
}

func TestLimitsAndPlans(t *testing.T) {
	x := plant(simulated.Crude, 3)
	a := must(Analyse(t.Context(), recordOf(x), nil))
	rate := func(rf float64) features.Rating { return a.past.exchanger.Rate(a.past.current.point, rf) }
	near(t, "the Rf of a duty", must(a.Outlook(Question{Limit: features.Limit{Duty: rate(9e-4).Duty}})).Limit, 9e-4, 1e-3)
	lost := rate(must(a.Outlook(Question{Limit: features.Limit{Loss: 0.25}})).Limit)
	near(t, "U at a loss of 25%", lost.U/lost.CleanU, 0.75, 0.01)

	slow := must(a.Outlook(Question{Adjust: func(p *features.Point) { p.Cold.Flow /= 2 }}))
	if usual := must(a.Outlook(Question{})); slow.Curve.Rf[30] <= usual.Curve.Rf[30] || !strings.Contains(strings.Join(slow.Notes, ""), "below the minimum") {
		t.Errorf("half the flow should foul faster, with a warning: %q", slow.Notes)
	}

	// A plan of one column, with a stop from the 10th day to the 20th.
	plan := &datasets.Table{Source: "plan.csv", Columns: []datasets.Column{{Name: "FI-202", Values: []float64{150, 0, 150, math.NaN()}}}}
	for d := range int64(4) {
		plan.Times = append(plan.Times, a.past.now+10*d*day)
	}
	o := must(a.Outlook(Question{Plan: plan}))
	if rf := o.Curve.Rf; rf[0] != o.Rf || rf[1] <= rf[0] || rf[2] != rf[1] || rf[3] <= rf[2] || !strings.Contains(o.Notes[0], "has no TI-201") {
		t.Errorf("got %v, %q", rf, o.Notes)
	}
	if _, err := a.Outlook(Question{Plan: x.History.Slice(0, 50)}); err == nil {
		t.Error("a plan that lies in the past was accepted")
	}
}

func TestNetworksAreTakenOnlyWhereTheyHelp(t *testing.T) {
	for kind, want := range map[simulated.Kind][]string{simulated.Blend: {"hybrid", "ann"}, simulated.Crude: {"ebert_panchal", "polley"}} {
		a := must(Analyse(t.Context(), recordOf(plant(kind, 5)), nil))
		if best := a.Ranking(true).Best; !slices.Contains(want, best) {
			t.Errorf("%s: best is %s, want one of %v", kind, best, want)
		}
		h, far := modelOf(a, "hybrid").law.(*hybrid), a.past.steps[100].state
		far.surface.Temperature += 200
		near(t, "the hybrid far from its data", h.grow(&far, 1), h.Physics.grow(&far, 1), 1e-6)
	}
}

func TestADeadInstrumentIsNotAStop(t *testing.T) {
	x := must(simulated.Plant{Kind: simulated.Crude, Seed: 1, Days: 60, Interval: 6 * time.Hour}.Generate())
	const dead = 160
	outlet := must(x.History.Column("TI-204", "")).Values
	for row := dead; row < len(outlet); row++ {
		outlet[row] = math.NaN()
	}
	o := must(must(Analyse(t.Context(), recordOf(x), nil)).Outlook(Question{}))
	if !o.Now.Equal(x.History.Time(dead-1)) || !strings.Contains(strings.Join(o.Notes, ""), "last 20 days") {
		t.Errorf("the forecast starts on %v, with %q", o.Now, o.Notes)
	}
}
