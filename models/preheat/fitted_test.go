package preheat_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/forecast"
	"github.com/foulcast/foulcast/models/preheat"
)

const described = `
[hot]
side = "shell"
inlet = { column = "hi", unit = "K" }
outlet = { column = "ho", unit = "K" }
flow = "50 kg/s"
cp = "2000 J/kgK"

[cold]
side = "tube"
inlet = { column = "ci", unit = "K" }
outlet = { column = "co", unit = "K" }
flow = "50 kg/s"
cp = "2000 J/kgK"

[geometry]
area = "200 m2"
u_clean = "500 W/m2K"
`

// simulatedA is the history of the A of twoUnits, for the 100 days that bring it to its Rf.
func simulatedA() *features.History { return simulated(2000, 300) }

// simulated is that unit with another cp on both sides, and another cold inlet.
func simulated(cp, cold float64) *features.History {
	random := rand.New(rand.NewPCG(1, 2))
	read := func(kelvin float64) float64 { return kelvin + 0.03*random.NormFloat64() }
	text := "time,hi,ho,ci,co\n"
	for hour := 0; hour <= 2400; hour += 8 {
		rise := (400 - cold) * 200 / (0.002 + 2e-5*float64(hour)/24 + 200/(50*cp)) / (50 * cp)
		at := time.Date(2031, 1, 1, hour, 0, 0, 0, time.UTC).Format(time.RFC3339)
		text += fmt.Sprintf("%s,%f,%f,%f,%f\n", at, read(400), read(400-rise), read(cold), read(cold+rise))
	}
	table := must(datasets.ReadFrom(strings.NewReader(text), "A", datasets.Options{}))
	description := strings.ReplaceAll(described, "2000", fmt.Sprint(cp))
	return must(features.Derive(must(features.Parse(description, "A")), table))
}

// fittedPlant is twoUnits with nothing said of A or of its streams.
func fittedPlant(t *testing.T) *features.Plant {
	text, _, _ := strings.Cut(twoUnits, "[[unit]]\nname = \"A\"")
	for _, inlet := range []string{"300", "400"} {
		text = strings.Replace(text, "inlet = \""+inlet+" K\"\nflow = \"50 kg/s\"\ncp = \"2000 J/kgK\"\n", "", 1)
	}
	return plantOf(t, text, "A")
}

func TestAFittedUnitCostsWhatItsTrueConstantsDo(t *testing.T) {
	f := preheat.Fitted{History: simulatedA()}
	f.Analysis = must(forecast.Analyse(t.Context(), must(forecast.FromHistory(f.History)), nil))
	f.Outlook = must(f.Analysis.Outlook(forecast.Question{}))
	train := must(preheat.New(fittedPlant(t), map[string]preheat.Fitted{"A": f}, time.Time{}))
	near(t, "A's gain at the furnace", train.Losses().Units[0].FurnaceGain, 5e6/6, 0.01)

	q := preheat.Question{Days: 100, IgnoreAfter: true, Given: []preheat.Cleaning{{Unit: "A", Day: 37}}}
	a := must(train.Schedule(t.Context(), q))
	near(t, "the cost", a.Plan.Cost, 1000+1e-8*(lost(0.002, 37)+2*86400*2.5e6+lost(0, 61)), 0.02)
	if today := a.Now.Format(time.DateOnly); today != "2031-04-11" {
		t.Errorf("day 0 is %s", today)
	}

	a = must(train.Schedule(t.Context(), preheat.Question{Days: 180}))
	total := a.Plan.Cost + a.Plan.After
	if len(a.Edges) != 2 || !(a.Edges[0].Cost < total && total < a.Edges[1].Cost) {
		t.Errorf("the edges %+v do not lie about the cost of %g", a.Edges, total)
	}
}

func TestAUnitWithoutAForecastIsHeld(t *testing.T) {
	train := must(preheat.New(fittedPlant(t), map[string]preheat.Fitted{"A": {History: simulatedA()}}, time.Time{}))
	a := must(train.Schedule(t.Context(), preheat.Question{Days: 100, IgnoreAfter: true, Given: []preheat.Cleaning{}}))
	near(t, "the cost", a.Plan.Cost, 100*720, 0.01)
	if notes := strings.Join(a.Notes, "\n"); !strings.Contains(notes, "A cannot be forecast, so its Rf is held") {
		t.Errorf("the notes are %q", notes)
	}
}

func TestTheSolvedInletIsHeldToTheMeasuredOne(t *testing.T) {
	const alone = `
furnace = { stream = "crude", efficiency = "80 %%", fuel_price = "8 EUR/GJ" }
stream = [{ name = "crude", path = ["A", { drop = "5 K" }]%s }, { name = "one", path = ["A"] }]
`
	// The readings scatter, and the note rounds to this many kelvin.
	const noise = 0.1
	fitted := map[string]preheat.Fitted{"A": {History: simulatedA()}}
	// A crude 15 K too warm leaves 10 K too warm, since A's effectiveness is a third.
	for given, warned := range map[string]bool{"": false, `, inlet = "315 K"`: true} {
		l := must(preheat.New(plantOf(t, fmt.Sprintf(alone, given), "A"), fitted, time.Time{})).Losses()
		if math.Abs(l.MeasuredInlet-(300+100.0/3-5)) > noise {
			t.Errorf("the measured inlet is %g", l.MeasuredInlet)
		}
		var off float64
		_, said, found := strings.Cut(strings.Join(l.Notes, "\n"), "the solved furnace inlet is ")
		_, err := fmt.Sscanf(said, "%f K off", &off)
		if found != warned || found && (err != nil || math.Abs(off-10) > noise) {
			t.Errorf("with %q the notes are %q", given, l.Notes)
		}
	}
}

// B has twice A's cp, and an effectiveness of 0.2. So it adds a fifth of the 66.7 K between its inlets, and of the
// 1.67 MW that cleaning A would add to the stream it gives up a fifth.
func TestHeatIsKeptWhereCpChanges(t *testing.T) {
	const text = `
furnace = { stream = "crude", efficiency = "80 %", fuel_price = "8 EUR/GJ" }
stream = [{ name = "crude", path = ["A", "B"] }, { name = "one", path = ["A"] }, { name = "two", path = ["B"] }]
`
	fitted := map[string]preheat.Fitted{"A": {History: simulatedA()}, "B": {History: simulated(4000, 1000.0/3)}}
	l := must(preheat.New(plantOf(t, text, "A", "B"), fitted, time.Time{})).Losses()
	near(t, "the rise along the train", l.Inlet-300, 140.0/3, 0.005)
	near(t, "A's gain at the furnace", l.Units[0].FurnaceGain, 4e6/3, 0.01)
}
