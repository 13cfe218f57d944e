package features_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
)

// The simulated train: crude passes A, a drop, B beside C, and then D. The stream that heats D goes on to E,
// which heats water. Each unit is counter-current and fouls linearly, and A is bypassed for a cleaning.
const trainLayout = `
furnace = { stream = "crude", efficiency = "85 %", fuel_price = "30 EUR/MWh" }
stream = [
  { name = "crude", path = ["A", { drop = "5 K" }, { split = [["B"], ["C"]], shares = [0.4, 0.6] }, "D"] },
  { name = "a", path = ["A"] }, { name = "b", path = ["B"] }, { name = "c", path = ["C"] },
  { name = "d", path = ["D", "E"] }, { name = "water", path = ["E"] },
]`

const (
	trainRows                = 1200
	trainInterval            = 4 * time.Hour
	bypassFrom, bypassUntil  = 700, 730
	trainArea, trainU        = 200.0, 500.0
	trainHotCp, trainColdCp  = 2600.0, 2200.0
	trainPeak, trainNoise    = 1e-3, 0.15
	trainFlowNoise, faultRow = 0.005, 900
)

var (
	trainUnits = []string{"A", "B", "C", "D", "E"}
	trainKeys  = []string{"hot.inlet", "hot.outlet", "hot.flow", "cold.inlet", "cold.outlet", "cold.flow"}
	trainStart = time.Date(2024, 1, 1, 0, 0, 0, 0, time.UTC)
)

func trainRf(unit string, row int) float64 {
	if unit == "A" && row >= bypassUntil {
		row -= bypassUntil
	}
	return trainPeak * float64(row) / trainRows
}

// trainReadings returns the table of every instrument, named as "A.hot.inlet", and their true values.
func trainReadings() (*datasets.Table, map[string][]float64) {
	random, truth := rand.New(rand.NewPCG(1, 2)), map[string][]float64{}
	table := &datasets.Table{Source: "simulated"}
	for row := range trainRows {
		table.Times = append(table.Times, trainStart.Add(time.Duration(row)*trainInterval).UnixMilli())
		swing := func(period float64) float64 { return 1 + 0.1*math.Sin(float64(row)/period) }
		pass := func(unit string, hotIn, hotFlow, coldIn, coldFlow float64) (hotOut, coldOut float64) {
			hot, cold := hotFlow*trainHotCp, coldFlow*trainColdCp
			// The counter-current balance, with the temperature difference falling exponentially along the unit.
			decay := math.Exp(-trainArea / (1/trainU + trainRf(unit, row)) * (1/hot - 1/cold))
			duty := (hotIn - coldIn) * (1 - decay) / (1/hot - decay/cold)
			hotOut, coldOut = hotIn-duty/hot, coldIn+duty/cold
			values := []float64{hotIn, hotOut, hotFlow, coldIn, coldOut, coldFlow}
			if unit == "A" && row >= bypassFrom && row < bypassUntil {
				// Its thermometers cool down in their dead legs.
				hotOut, coldOut, values = hotIn, coldIn, []float64{20, 20, 0, 20, 20, 0}
			}
			for k, key := range trainKeys {
				truth[unit+"."+key] = append(truth[unit+"."+key], values[k])
			}
			return hotOut, coldOut
		}
		crude := 100 * swing(23)
		_, afterA := pass("A", 180*swing(90), 40*swing(17), 40, crude)
		_, afterB := pass("B", 240, 20*swing(31), afterA-5, 0.4*crude)
		_, afterC := pass("C", 260, 30*swing(13), afterA-5, 0.6*crude)
		afterD, _ := pass("D", 340, 50*swing(19), 0.4*afterB+0.6*afterC, crude)
		pass("E", afterD, 50*swing(19), 30, 90*swing(29))
	}
	for _, unit := range trainUnits {
		for _, key := range trainKeys {
			c := datasets.Column{Name: unit + "." + key, Values: slices.Clone(truth[unit+"."+key])}
			for row := range c.Values {
				if strings.HasSuffix(key, "flow") {
					c.Values[row] *= 1 + trainFlowNoise*random.NormFloat64()
				} else {
					c.Values[row] += trainNoise * random.NormFloat64()
				}
			}
			table.Columns = append(table.Columns, c)
		}
	}
	return table, truth
}

func trainDescription(unit string, lacking []string) string {
	text := fmt.Sprintf("geometry = { area = \"%g m2\", u_clean = \"%g W/m2K\" }\n",
		trainArea, trainU)
	text += fmt.Sprintf("hot.cp = \"%g J/kgK\"\ncold.cp = \"%g J/kgK\"\n", trainHotCp, trainColdCp)
	for _, key := range trainKeys {
		in := "degC"
		if strings.HasSuffix(key, "flow") {
			in = "kg/s"
		}
		if tag := unit + "." + key; !slices.Contains(lacking, tag) {
			text += fmt.Sprintf("%s = { column = %q, unit = %q }\n", key, tag, in)
		}
	}
	return text
}

func joinTrain(t *testing.T, layout string, table *datasets.Table, lacking ...string) (
	*features.Plant, map[string]features.Member,
) {
	t.Helper()
	files := map[string]string{"plant.toml": layout}
	for _, unit := range trainUnits {
		files[unit+"/exchanger.toml"] = trainDescription(unit, lacking)
	}
	dir := writeFiles(t, files)
	p, err := features.LoadPlant(filepath.Join(dir, "plant.toml"))
	if err != nil {
		t.Fatal(err)
	}
	members := map[string]features.Member{}
	for _, unit := range trainUnits {
		e, err := features.LoadUnit(filepath.Join(dir, unit, "exchanger.toml"))
		if err != nil {
			t.Fatal(err)
		}
		members[unit] = features.Member{Exchanger: e, Table: table}
	}
	return p, features.Join(p, members)
}

func deriveMember(t *testing.T, m features.Member) *features.History {
	t.Helper()
	if m.Err != nil {
		t.Fatal(m.Err)
	}
	h, err := features.Derive(m.Exchanger, m.Table)
	if err != nil {
		t.Fatal(err)
	}
	return h
}

func valuesOf(t *testing.T, table *datasets.Table, name string) []float64 {
	t.Helper()
	c, err := table.Column(name, "")
	if err != nil {
		t.Fatal(err)
	}
	return c.Values
}

// expectTrueRf holds a unit's Rf, averaged over each day, to 3% of the peak.
func expectTrueRf(t *testing.T, unit string, h *features.History) {
	t.Helper()
	steps, squares := h.Steps(24*time.Hour), 0.0
	for _, s := range steps {
		squares += math.Pow(s.Rf-trainRf(unit, int(s.Time.Sub(trainStart)/trainInterval)), 2)
	}
	miss, valid := math.Sqrt(squares/float64(len(steps)))/trainPeak, h.Counts()[features.OK]
	if !(miss <= 0.03) || valid < 0.9*trainRows {
		t.Errorf("%s: Rf is off by %.3f of its peak, with %d valid readings. %q", unit, miss, valid, h.Notes)
	}
}

func TestJoinSuppliesLackingInstruments(t *testing.T) {
	t.Parallel()
	table, _ := trainReadings()
	for name, lacking := range map[string][]string{
		"through a drop":          {"A.cold.outlet", "B.cold.inlet", "C.cold.inlet"},
		"from a sibling":          {"B.cold.inlet", "B.hot.flow"},
		"from a mix":              {"D.cold.inlet", "D.hot.flow", "B.cold.outlet"},
		"back through a mix":      {"C.cold.outlet", "C.hot.outlet"},
		"flows":                   {"A.cold.flow", "A.hot.outlet", "B.cold.flow", "B.hot.outlet", "E.hot.flow"},
		"branches without meters": {"B.cold.flow", "C.cold.flow", "B.hot.flow", "C.hot.flow"},
		"off the furnace's path":  {"D.hot.outlet", "E.hot.inlet", "E.cold.flow"},
	} {
		t.Run(name, func(t *testing.T) {
			_, members := joinTrain(t, trainLayout, table, lacking...)
			for _, unit := range trainUnits {
				h := deriveMember(t, members[unit])
				expectTrueRf(t, unit, h)
				if cleaned := len(h.Cleanings) == 1; cleaned != (unit == "A") {
					t.Errorf("%s has the cleanings %+v", unit, h.Cleanings)
				}
				if _, err := features.Parse(h.Exchanger.Text(), "kept"); err != nil {
					t.Errorf("%s: the description does not open alone: %v", unit, err)
				}
			}
		})
	}
}

func TestJoinPassesOverANeighboursBadReadings(t *testing.T) {
	table, truth := trainReadings()
	outlet := valuesOf(t, table, "A.cold.outlet")
	for row := 100; row < 200; row++ {
		outlet[row], outlet[row+200], outlet[row+400] = outlet[99], math.NaN(), -9999
	}
	_, members := joinTrain(t, trainLayout, table, "B.cold.inlet", "C.cold.inlet")
	for row, got := range valuesOf(t, members["B"].Table, "supplied cold.inlet") {
		if want := truth["B.cold.inlet"][row]; !(math.Abs(got-want) < 2.5) {
			t.Fatalf("row %d: the inlet is %g, want %g", row, got, want)
		}
	}
}

func TestJoinRefusesOnlyTheUnitThatNothingSupplies(t *testing.T) {
	table, _ := trainReadings()
	_, members := joinTrain(t, trainLayout, table, "E.cold.inlet", "E.cold.outlet")
	if err := members["E"].Err; err == nil || !strings.Contains(err.Error(), "cold.inlet: is missing") {
		t.Errorf("E gives %v", err)
	}
	expectTrueRf(t, "D", deriveMember(t, members["D"]))
}

func TestJoinTurnsAUnitRoundByItsReadings(t *testing.T) {
	table, _ := trainReadings()
	layout := strings.Replace(trainLayout, `name = "water",`, `name = "water", inlet = "30 degC",`, 1)
	p, members := joinTrain(t, layout, table)
	e := &p.Units[p.UnitNamed("E")]
	e.Hot, e.Cold = e.Cold, e.Hot
	features.Join(p, members)
	if p.Streams[e.Hot].Name != "d" {
		t.Errorf("E's hot stream is %q", p.Streams[e.Hot].Name)
	}
}

func TestSuppliedValuesComeFromThePastAlone(t *testing.T) {
	const rows, name = 500, "supplied cold.inlet"
	table, _ := trainReadings()
	lacking := []string{"B.cold.outlet", "D.cold.inlet"}
	_, whole := joinTrain(t, trainLayout, table, lacking...)
	_, past := joinTrain(t, trainLayout, table.Slice(0, rows), lacking...)
	if !slices.Equal(valuesOf(t, whole["D"].Table, name)[:rows], valuesOf(t, past["D"].Table, name)) ||
		whole["D"].Exchanger.Text() != past["D"].Exchanger.Text() {
		t.Error("later readings change what is supplied for earlier ones")
	}
}

func TestForecastersNeverSeeAnOutletThroughASuppliedInlet(t *testing.T) {
	// A's inlet comes from its own balance throughout, and B's while A is bypassed.
	lacking := map[string][]string{"A": {"A.cold.inlet"}, "B": {"B.cold.inlet", "C.cold.inlet"}}
	for unit, tags := range lacking {
		var inlets [2][]float64
		var h *features.History
		for run := range inlets {
			table, _ := trainReadings()
			for row := bypassFrom; row < trainRows; row++ {
				valuesOf(t, table, unit+".cold.outlet")[row] += 3 * float64(run)
			}
			_, members := joinTrain(t, trainLayout, table, tags...)
			m := members[unit]
			if h == nil {
				h = deriveMember(t, features.Member{Exchanger: m.Exchanger, Table: m.Table.Slice(0, bypassFrom)})
			}
			plan, _, err := h.Exchanger.Plan(m.Table.Slice(bypassFrom, trainRows), h.Reading(10).Point, true)
			if err != nil {
				t.Fatal(err)
			}
			for _, entry := range plan {
				inlets[run] = append(inlets[run], entry.Cold.Inlet)
			}
		}
		if !slices.Equal(inlets[0], inlets[1]) {
			t.Errorf("%s: the inlets to come follow its own outlet", unit)
		}
	}
}

func TestNeighboursSingleOutABadInstrument(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		unit, tag, warning string
		offset, factor     float64
	}{
		{"E", "E.hot.inlet", "K high against D.hot.outlet since 2024-05-30", 8, 1},
		{"D", "D.hot.outlet", "K low against E.hot.inlet since 2024-05-30", -8, 1},
		{"D", "D.cold.flow", "% high against A.cold.flow since 2024-05-30", 0, 1.1},
	} {
		table, _ := trainReadings()
		values := valuesOf(t, table, c.tag)
		for row := faultRow; row < trainRows; row++ {
			values[row] = values[row]*c.factor + c.offset
		}
		_, members := joinTrain(t, trainLayout, table)
		h := deriveMember(t, members[c.unit])
		notes := strings.Join(h.Notes, "\n")
		blamed := len(h.Adjustments()) > 0 && strings.HasPrefix(h.Adjustments()[0], c.tag)
		if !strings.Contains(notes, c.warning) || !blamed {
			t.Errorf("%s: %s", c.tag, notes)
		}
		expectTrueRf(t, c.unit, h)
		if past := deriveMember(t, features.Member{
			Exchanger: members[c.unit].Exchanger, Table: table.Slice(0, faultRow),
		}); strings.Contains(strings.Join(past.Notes, "\n"), "against") {
			t.Errorf("%s is in doubt before its fault: %q", c.tag, past.Notes)
		}
	}
}

func TestUnjoinedFallsBackOnTheHeatBalance(t *testing.T) {
	table, truth := trainReadings()
	_, members := joinTrain(t, trainLayout, table, "D.cold.inlet")
	completed, notes := members["D"].Exchanger.Unjoined(table)
	for row, got := range valuesOf(t, completed, "supplied cold.inlet") {
		if want := truth["D.cold.inlet"][row]; !(math.Abs(got-want) < 2.5) || len(notes) != 1 {
			t.Fatalf("row %d: the inlet is %g, want %g. %q", row, got, want, notes)
		}
	}
}
