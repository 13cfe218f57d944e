package main

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// steadyCondenser describes a condenser by its saturation and the columns of its cooling water.
func steadyCondenser(t *testing.T, limit, saturation, inlet, outlet, unit string) string {
	return tempFile(t, "exchanger.toml", fmt.Sprintf(`limit = %q
[hot]
%s
[cold]
inlet = { column = %q, unit = %[5]q }
outlet = { column = %[4]q, unit = %[5]q }
flow = "steady"
fluid = "water"
`, limit, saturation, inlet, outlet, unit))
}

// A cellCondenser is a simulated one, with three cycles of 60 days and part of a fourth.
type cellCondenser struct {
	history, description  string
	cleanliness, approach []float64
}

const (
	cellDuty, cellFlow = 2e6, 95.0 // W, kg/s
	cellInlet          = 24.0      // °C
	cellCycle          = 60        // days
	cellRate           = 0.4 / cellCycle
)

var cellStart = time.Date(2024, 1, 1, 0, 0, 0, 0, time.UTC)

// marchCells returns the share of the inlet's distance from saturation that is left at the outlet.
// fouling is a share of the clean 1/UA, half of which is the water's film at the usual flow and inlet.
func marchCells(flow, inlet, fouling float64) (left float64) {
	// Warmer water is thinner, and its film better.
	const cells, cleanUA, cp, filmPerKelvin = 400, 5e5, 4180, 0.01
	film := 0.5 * math.Pow(flow/cellFlow, -0.8) / (1 + filmPerKelvin*(inlet-cellInlet))
	ua := cleanUA / (0.5 + film + fouling)
	left = 1
	for range cells {
		ntu := ua / cells / (flow * cp)
		left -= ntu * left / (1 + ntu/2)
	}
	return left
}

func cellApproach(fouling float64) float64 {
	left := marchCells(cellFlow, cellInlet, fouling)
	return cellDuty / (cellFlow * 4180) * left / (1 - left)
}

func simulateCells(t *testing.T, limit string, flowOn func(day float64) float64) (c cellCondenser) {
	random := rand.New(rand.NewPCG(1, 2))
	noise := func() float64 { return 0.03 * random.NormFloat64() }
	var text strings.Builder
	text.WriteString("time,sat,in,out\n")
	for hour := 0; hour < 210*24; hour += 2 {
		day := float64(hour) / 24
		fouling, flow := cellRate*math.Mod(day, cellCycle), flowOn(day)
		duty := cellDuty * (1 + 0.2*math.Sin(2*math.Pi*day) + 0.05*math.Sin(day))
		inlet, rise := cellInlet+3*math.Sin(day/9), duty/(flow*4180)
		saturation := inlet + rise/(1-marchCells(flow, inlet, fouling))
		fmt.Fprintf(&text, "%s,%.3f,%.3f,%.3f\n", cellStart.Add(time.Duration(hour)*time.Hour).Format(time.DateTime),
			saturation+noise(), inlet+noise(), inlet+rise+noise())
		c.cleanliness, c.approach = append(c.cleanliness, 1/(1+fouling)), append(c.approach, cellApproach(fouling))
	}
	c.history = tempFile(t, "history.csv", text.String())
	c.description = steadyCondenser(t, limit, `saturation = { column = "sat", unit = "degC" }`, "in", "out", "degC")
	return c
}

func onePump(float64) float64 { return cellFlow }

// dailyMiss is the RMS error of a column's daily means, as a share of the truth's range.
func dailyMiss(rows []record, column string, truth []float64) float64 {
	const perDay = 12
	low, high, squares, days := math.Inf(1), math.Inf(-1), 0.0, 0.0
	for from := 0; from < len(rows); from += perDay {
		sum, n := 0.0, 0.0
		for i := from; i < from+perDay; i++ {
			if low, high = min(low, truth[i]), max(high, truth[i]); rows[i]["status"] == "ok" {
				sum, n = sum+rows[i].number(column)-truth[i], n+1
			}
		}
		squares, days = squares+sum*sum/(n*n), days+1
	}
	return math.Sqrt(squares/days) / (high - low)
}

func expectNoNominal(t *testing.T, rows []record) {
	t.Helper()
	for _, r := range rows {
		for _, name := range []string{"q_w", "u_w_m2k", "u_clean_w_m2k", "rf_m2k_w", "rf_sigma_m2k_w", "cold_flow_kg_s"} {
			if r[name] != "" {
				t.Fatalf("%s is %s at %s, though no flow is known", name, r[name], r["time"])
			}
		}
	}
}

type steadyOutlook struct {
	Rf          *float64 `json:"rf_m2k_w"`
	Limit       *float64 `json:"limit_m2k_w"`
	LostDuty    *float64 `json:"lost_duty_w"`
	Cleanliness float64
	Days        float64 `json:"days_to_limit"`
}

func forecastSteady(t *testing.T, args ...string) (o steadyOutlook) {
	t.Helper()
	out, warnings := foulcast(t, append([]string{"forecast", "--format", "json"}, args...)...)
	if err := json.Unmarshal([]byte(out), &o); err != nil {
		t.Fatal(err)
	}
	if o.Rf != nil || o.Limit != nil || o.LostDuty != nil || strings.Contains(out+warnings, "m²K") {
		t.Errorf("the forecast gives an Rf or a duty: %.600s", out)
	}
	return o
}

func TestSteadyFlowGivesCleanlinessAndDates(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	c := simulateCells(t, "25 %", onePump)
	out, warnings := foulcast(t, "derive", c.history, "-e", c.description)
	rows := records(t, out)
	expectNoNominal(t, rows)
	atMost(t, "cleanliness, share of range", dailyMiss(rows, "cleanliness", c.cleanliness), 0.04)
	atMost(t, "approach, share of range", dailyMiss(rows, "reference_approach_k", c.approach), 0.04)
	for i, r := range rows {
		if want := 1 + i/12/cellCycle; r.number("cycle") != float64(want) {
			t.Fatalf("%s is in cycle %s, want %d", r["time"], r["cycle"], want)
		}
	}
	if strings.Contains(warnings, "when a pump") {
		t.Errorf("a cleaning was taken for a pump: %s", warnings)
	}

	// The last cycle is 30 days old. It loses a quarter of U at a fouling of 1/3, on its 50th day.
	for _, limit := range []string{"25 %", fmt.Sprintf("%.4f K", cellApproach(1.0/3))} {
		o := forecastSteady(t, c.history, "-e", c.description, "--limit", limit)
		atMost(t, "days by which the date of "+limit+" is off", math.Abs(o.Days-20), 3)
	}

	model := filepath.Join(t.TempDir(), "model.json")
	foulcast(t, "train", c.history, "-e", c.description, "-o", model)
	predicted := csvOf(t, "predict", c.history, "-m", model)
	atMost(t, "the network's cleanliness, share of range", dailyMiss(predicted, "ann_cleanliness", c.cleanliness), 0.04)
	if r := predicted[100]; r["ann"] != "" || !(r.number("ann_lo_cleanliness") < r.number("ann_hi_cleanliness")) {
		t.Errorf("a prediction is %v", r)
	}
	page := filepath.Join(t.TempDir(), "report.html")
	foulcast(t, "report", c.history, "-e", c.description, "-o", page)
	events, _ := foulcast(t, "events", c.history, "-e", c.description)
	if n := strings.Count(strings.ReplaceAll(readFile(t, page), "Rf are not known", ""), "Rf"); n > 0 {
		t.Errorf("the report speaks of Rf %d times", n)
	}
	for _, unit := range []string{"m²", "m2K", " kW"} {
		if strings.Contains(readFile(t, page)+events, unit) {
			t.Errorf("the report or the events give a figure in %s", unit)
		}
	}
}

func TestAChangeOfPumpsIsWarnedOf(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	for _, factor := range []float64{0.7, 1.4} {
		c := simulateCells(t, "25 %", func(day float64) float64 {
			if day >= 91 {
				return factor * cellFlow
			}
			return cellFlow
		})
		_, warnings := foulcast(t, "derive", c.history, "-e", c.description)
		if strings.Count(warnings, "when a pump") != 1 || !strings.Contains(warnings, "2024-04-01 cleanliness") {
			t.Errorf("a flow %g times as large from 2024-04-01 gave: %s", factor, warnings)
		}
	}
}

func TestReferenceStationWithoutFlows(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	history := reference(t, "measured/station/data_small.csv")
	// The approaches are those of 2019-12-19 06:30, in °F. By IAPWS-IF97, water boils at 96.037 °F under 0.842743 psia.
	for name, c := range map[string]struct {
		saturation, inlet, outlet string
		approach                  float64
	}{
		"main": {`saturation = { column = "C19", unit = "degF" }`, "CW213A", "CW216A", 91.1894 - 82.202423},
		"auxiliary": {
			"fluid = \"water\"\n" + `saturation = { column = "FW4537-VACA", unit = "psia" }`,
			"CW313", "CW316", 96.037 - 81.516724,
		},
	} {
		description := steadyCondenser(t, "25 %", c.saturation, c.inlet, c.outlet, "degF")
		rows := csvOf(t, "derive", history, "-e", description)
		expectNoNominal(t, rows)
		valid, approach := 0.0, math.NaN()
		for _, r := range rows {
			if r.number("cleanliness") > 0 {
				valid++
			}
			if strings.HasPrefix(r["time"], "2019-12-19T06:30") {
				approach = r.number("approach_k")
			}
		}
		atLeast(t, name+": readings with a cleanliness", valid/float64(len(rows)), 0.8)
		atMost(t, name+": error of the approach, K", math.Abs(approach-c.approach/1.8), 0.01)
		o := forecastSteady(t, history, "-e", description)
		atLeast(t, name+": cleanliness", o.Cleanliness, 0.5)
		atMost(t, name+": cleanliness", o.Cleanliness, 1.1)
	}
}
