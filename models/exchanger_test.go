package models

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/features/simulated"
)

func simulatedHistory(kind simulated.Kind, days int) (*simulated.Export, *features.Exchanger) {
	x := must(simulated.Plant{Kind: kind, Seed: 9, Days: days, Interval: 6 * time.Hour}.Generate())
	return x, must(features.Parse(x.Description, "x.toml"))
}

func TestALostInstrument(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	x, e := simulatedHistory(simulated.Crude, 800)
	const cut = 2600
	past, later := must(features.Derive(e, x.History.Slice(0, cut))), x.History.Slice(cut, x.History.Len())
	// With both of the hot side's outlet and flow gone, the heat balance cannot stand in.
	later.Columns = slices.DeleteFunc(later.Columns, func(c datasets.Column) bool { return c.Name == "TI-202" || c.Name == "FI-201" })

	_, err := must(Train(t.Context(), must(FromHistory(past, Columns{})), quick())).Predict(later, 0.9)
	if err == nil || !strings.Contains(err.Error(), "--inputs") {
		t.Errorf("a model that needs the lost columns gave %v", err)
	}
	m := must(Train(t.Context(), must(FromHistory(past, Columns{Inputs: []string{"TI-201", "TI-203", "TI-204", "FI-202"}})), quick()))
	p := must(must(Decode(must(m.Encode()), "m.json")).Predict(later, 0.9))
	later.Columns = append(later.Columns, datasets.Column{Name: "TI-202", Values: slices.Repeat([]float64{math.NaN()}, later.Len())})
	if dead := must(m.Predict(later, 0.9)); column(dead, "ann")[0] != column(p, "ann")[0] {
		t.Error("a dead column that is still in the export changes the prediction")
	}
	var truth, ann, mean []float64
	for i, v := range column(p, "ann") {
		if !math.IsNaN(v) {
			truth, ann, mean = append(truth, x.Truth[cut+i].Rf), append(ann, v), append(mean, column(p, "mean")[i])
		}
		if !math.IsNaN(column(p, "kern")[i]) {
			t.Fatal("kern has a value without its instruments")
		}
	}
	if got, flat := scoreOf("", ann, truth).RMSE, scoreOf("", mean, truth).RMSE; len(ann) < 500 || got > 0.75*flat {
		t.Errorf("%d predictions with an RMSE of %g; the mean's is %g", len(ann), got, flat)
	}
}

func TestDamagedExchangerFilesNeverPanic(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	x, e := simulatedHistory(simulated.Blend, 200)
	o := quick()
	o.Members, o.Epochs = 1, 3
	raw := must(must(Train(t.Context(), must(FromHistory(must(features.Derive(e, x.History)), Columns{})), o)).Encode())
	checkDamageIsSafe(t, raw, x.History.Slice(0, 12))
}

// Drivers is an exported field, which a program may change between two predictions.
func TestARenamedDriverIsFound(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	x, e := simulatedHistory(simulated.Blend, 200)
	samples := must(FromHistory(must(features.Derive(e, x.History)), Columns{Inputs: []string{"q_w", "lmtd_k"}}))
	m := must(Train(t.Context(), samples, quick()))
	before := must(m.Predict(x.History, 0.9))

	must(x.History.Column("AI-205", "")).Name = "blend"
	m.Exchanger().Drivers[0] = "blend"
	after := must(m.Predict(x.History, 0.9))
	if !slices.Equal(after.Notes, before.Notes) {
		t.Errorf("the notes went from %q to %q", before.Notes, after.Notes)
	}
}
