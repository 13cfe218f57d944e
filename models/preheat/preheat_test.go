package preheat_test

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/preheat"
)

// Every stream carries C = 100 kW/K, so a counter-current unit passes A/(1/U + Rf + A/C) watts for each kelvin between
// its inlets: 200/(0.004 + Rf). Fuel costs 1e-8 a joule of duty.
const twoUnits = `
[furnace]
stream = "crude"
efficiency = "80 %"
fuel_price = "8 EUR/GJ"
co2 = "50 kg/GJ"

[cleaning]
cost = 1000
downtime = "2 d"

[[stream]]
name = "crude"
inlet = "300 K"
flow = "50 kg/s"
cp = "2000 J/kgK"
path = ["A", "B"]

[[stream]]
name = "one"
inlet = "400 K"
flow = "50 kg/s"
cp = "2000 J/kgK"
path = ["A"]

[[stream]]
name = "two"
inlet = "500 K"
flow = "50 kg/s"
cp = "2000 J/kgK"
path = ["B"]

[[unit]]
name = "B"
area = "200 m2"
u_clean = "500 W/m2K"
fouling = { law = "linear", rate = "0 m2K/W per d" }

[[unit]]
name = "A"
area = "200 m2"
u_clean = "500 W/m2K"
fouling = { law = "linear", rate = "2e-5 m2K/W per d" }
rf = "0.002 m2K/W"
`

func plantOf(t *testing.T, text string, folders ...string) *features.Plant {
	t.Helper()
	dir := t.TempDir()
	write := func(path string) {
		if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	write(filepath.Join(dir, "plant.toml"))
	for _, name := range folders {
		write(filepath.Join(dir, name, "exchanger.toml"))
	}
	return must(features.LoadPlant(filepath.Join(dir, "plant.toml")))
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func trainOf(t *testing.T, text string) *preheat.Train {
	t.Helper()
	return must(preheat.New(plantOf(t, text), nil, time.Time{}))
}

func near(t *testing.T, name string, got, want, share float64) {
	t.Helper()
	if !(math.Abs(got-want) <= share*math.Abs(want)) {
		t.Errorf("%s is %g, want %g", name, got, want)
	}
}

// A passes 3.33 MW instead of 5. B, of effectiveness 0.5, wins back half of that.
func TestTheNextUnitWinsBackPartOfALoss(t *testing.T) {
	l := trainOf(t, twoUnits).Losses()
	near(t, "A's own loss", l.Units[0].OwnLoss, 5e6/3, 1e-9)
	near(t, "A's gain at the furnace", l.Units[0].FurnaceGain, 5e6/6, 1e-9)
	near(t, "its price", l.Units[0].PerDay, 720, 1e-9)
	near(t, "the clean inlet", l.CleanInlet, 425, 1e-9)
	near(t, "the inlet", l.Inlet, 425-50.0/6, 1e-9)
}

// lost integrates half of 100 K·(50 kW/K − 200/(0.004 + Rf)) over days from an Rf, in joules.
func lost(rf, days float64) float64 {
	const rate = 2e-5
	return 86400 * 50 * (50e3*days - 200/rate*math.Log1p(rate*days/(0.004+rf)))
}

func TestAGivenScheduleIsCosted(t *testing.T) {
	q := preheat.Question{Days: 100, IgnoreAfter: true, Given: []preheat.Cleaning{{Unit: "A", Day: 37}}}
	a := must(trainOf(t, twoUnits).Schedule(t.Context(), q))
	joules := lost(0.002, 37) + 2*86400*2.5e6 + lost(0, 61)
	near(t, "the cost", a.Plan.Cost, 1000+1e-8*joules, 1e-5)
	near(t, "the CO2", a.Plan.CO2, joules/0.8*50e-9, 1e-5)
	near(t, "never cleaning", a.Never.Cost, 1e-8*lost(0.002, 100), 1e-5)
	near(t, "Rf at the cleaning", a.Cleanings[0].Rf, 0.00274, 1e-9)
}

func TestLimitsBecomeAnRf(t *testing.T) {
	// U falls by 60% at 1/U = 0.005; 100 K·200/(0.004 + Rf) is 2.5 MW at 0.004, and 2 MW, which leaves 80 K, at 0.006.
	for limit, want := range map[string]float64{"0.005 m2K/W": 0.005, "60 %": 0.003, "2.5 MW": 0.004, "80 K": 0.006} {
		near(t, limit, trainOf(t, twoUnits+`limit = "`+limit+`"`).Losses().Units[0].Limit, want, 1e-5)
	}
	l := trainOf(t, twoUnits+`limit = "6 MW"`).Losses()
	if l.Units[0].Limit != 0 || !strings.Contains(strings.Join(l.Notes, "\n"), "A is past its limit even just after") {
		t.Errorf("a limit that cannot be met gives %g and %q", l.Units[0].Limit, l.Notes)
	}
}

func TestDatesNeedAStart(t *testing.T) {
	p := plantOf(t, twoUnits+"[[blocked]]\nfrom = 2030-12-01\nuntil = \"45 d\"\n")
	q := preheat.Question{Days: 200}
	_, err := must(preheat.New(p, nil, time.Time{})).Schedule(t.Context(), q)
	if err == nil || !strings.Contains(err.Error(), "day 0 has none") {
		t.Errorf("without a start: %v", err)
	}
	a := must(must(preheat.New(p, nil, time.Date(2031, 1, 1, 0, 0, 0, 0, time.UTC))).Schedule(t.Context(), q))
	// Cleaning A wins 720 a day and more, so it goes out at the first step that is free.
	if first := a.Date(a.Cleanings[0].Day).Format(time.DateOnly); first != "2031-03-02" {
		t.Errorf("the first cleaning is on %s", first)
	}
}
