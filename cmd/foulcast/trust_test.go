package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/htmlparts"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/trust"
	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
)

// swinging derives a month of an exchanger whose flows swing daily by ±20%, and whose 1/U rises
// by perFlow for each unit share of flow. Its hot meter reads high by hotMeter.
func swinging(t *testing.T, perFlow, hotMeter float64) *features.History {
	t.Helper()
	var text strings.Builder
	for _, side := range []string{"hot", "cold"} {
		fmt.Fprintf(&text, "[%s]\ncp = '4 kJ/kgK'\nflow = { column = '%[1]s flow', unit = 'kg/s' }\n"+
			"inlet = { column = '%[1]s in', unit = 'degC' }\noutlet = { column = '%[1]s out', unit = 'degC' }\n", side)
	}
	e, err := features.Parse(text.String()+"[geometry]\narea = '100 m2'\nu_clean = '1000 W/m2K'", "x.toml")
	if err != nil {
		t.Fatal(err)
	}
	rng, table := rand.New(rand.NewPCG(1, 0)), &datasets.Table{}
	for _, name := range []string{"hot flow", "hot in", "hot out", "cold flow", "cold in", "cold out"} {
		table.Columns = append(table.Columns, datasets.Column{Name: name})
	}
	for hour := range 720 {
		swing := 0.2 * math.Sin(2*math.Pi*float64(hour)/24)
		flow, resistance := 20*(1+swing), 1.2e-3+1e-7*float64(hour)+perFlow*swing+2e-5*rng.NormFloat64()
		ntu := 100 / resistance / (4000 * flow)
		change := 70 * ntu / (1 + ntu)
		table.Times = append(table.Times, int64(hour)*time.Hour.Milliseconds())
		for k, v := range []float64{flow * (1 + hotMeter), 100, 100 - change, flow, 30, 30 + change} {
			table.Columns[k].Values = append(table.Columns[k].Values, v+0.02*rng.NormFloat64())
		}
	}
	h, err := features.Derive(e, table)
	if err != nil {
		t.Fatal(err)
	}
	return h
}

func TestTrustMeasuresALink(t *testing.T) {
	// The 5th and 95th percentiles of a sine are at 0.988 of its amplitude.
	const perFlow, swing = -5e-4, 2 * 0.2 * 0.988
	link := trust.Of(swinging(t, perFlow, 0)).Links[2]
	atMost(t, link.Factor+": correlation", link.Before.Correlation, -0.9)
	atMost(t, link.Factor+": error of the effect", math.Abs(link.Before.Effect/(perFlow*swing)-1), 0.1)
}

func TestTrustVerdicts(t *testing.T) {
	for _, c := range []struct {
		perFlow, hotMeter float64
		want              string
	}{
		{0, 0, "Yes, as far as these checks go"},
		{-5e-4, 0, "Rf moves with the duty, the hot flow and the cold flow"},
		{-3e-3, 0, "Rf is often well below zero"},
		{0, 0.1, "The heat balance does not close"},
	} {
		h := swinging(t, c.perFlow, c.hotMeter)
		part, err := htmlparts.TrustOf(trust.Of(h), h.Table.Clock(), tabular.SI)
		if err != nil {
			t.Fatal(err)
		}
		if !strings.Contains(part.Verdict, c.want) {
			t.Errorf("%+v: the verdict is %q", c, part.Verdict)
		}
		if strings.Contains(string(part.Scatters[0]), " style=") {
			t.Error("a figure has inline styles, which the dashboard's policy blocks")
		}
	}
}

func TestNotesKeepAColumnsName(t *testing.T) {
	var page strings.Builder
	notes := []string{"no datasheet", "t2 (cold.inlet) drifts", "out (hot.outlet) drifts", "<b> drifts"}
	if err := htmlparts.Templates().ExecuteTemplate(&page, "notes", notes); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"<li>No datasheet", "<li>t2 ", "<li>out ", "<li>&lt;b&gt;"} {
		if !strings.Contains(page.String(), want) {
			t.Errorf("no %q in %s", want, &page)
		}
	}
}
