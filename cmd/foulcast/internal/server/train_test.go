package server

import (
	"encoding/json"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/simtrain"
)

// oneUnit has equal capacity rates of 100 kW/K, so its effectiveness is NTU/(1+NTU): 1/2 when clean, and 1/3 at this
// Rf, which halves U. Of 120 K between the inlets that loses 20 K, or 2000 kW, and 48 MWh of fuel a day.
const oneUnit = `name = "` + markup + `"
[furnace]
stream = "feed"
efficiency = "100 %"
fuel_price = "10 EUR/MWh"
[cleaning]
cost = 5000
downtime = "2 d"
[[stream]]
name = "feed"
inlet = "100 degC"
flow = "50 kg/s"
cp = "2000 J/kgK"
path = ["<b>A"]
[[stream]]
name = "<i>hot"
inlet = "220 degC"
flow = "50 kg/s"
cp = "2000 J/kgK"
path = ["<b>A"]
[[unit]]
name = "<b>A"
area = "200 m2"
u_clean = "500 W/m2K"
rf = "0.002 m2K/W"
fouling = { law = "linear", rate = "1e-7 m2K/W per h" }
[[blocked]]
from = "100 d"
until = "200 d"
`

func writePlantFile(t *testing.T, dir, text string) {
	t.Helper()
	check(t, os.WriteFile(filepath.Join(dir, "plant.toml"), []byte(text), 0o644))
}

func (s site) expect(t *testing.T, path string, status int, wanted ...string) string {
	t.Helper()
	got, text := s.ask(t, path, "")
	if got != status {
		t.Errorf("%s: got %d, want %d: %.300s", path, got, status, text)
	}
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("%s: no %q in %.300s", path, want, text)
		}
	}
	return text
}

func TestATrainOfConstants(t *testing.T) {
	dir := t.TempDir()
	writePlantFile(t, dir, oneUnit)
	s := serve(t, dir, "")
	s.await(t, "/train", "The schedule saves")
	sameAsCSV(t, s, "/api/v1/schedule", "")
	s.expect(t, "/", http.StatusOK, `href="./train"`, "480 EUR a day")
	page := s.expect(t, "/train", http.StatusOK, "<b>&lt;b&gt;A</b>2000 kW", "in at 140 °C", ">blocked<", ">without<")
	for _, unwanted := range []string{"<img", "<b>A", "<i>hot", ` style="`, `href="/`} {
		if strings.Contains(page, unwanted) {
			t.Errorf("the page has %s", unwanted)
		}
	}

	var asked struct {
		Days      float64
		After     string
		Cleanings []struct{ Day int }
	}
	text := s.expect(t, "/api/v1/schedule?days=400&step=50d&after=ignore", http.StatusOK)
	check(t, json.Unmarshal([]byte(text), &asked))
	if asked.Days != 400 || asked.After != "ignore" || len(asked.Cleanings) == 0 {
		t.Errorf("got %+v", asked)
	}
	for _, c := range asked.Cleanings {
		if c.Day%50 != 0 {
			t.Errorf("day %d is no multiple of the step", c.Day)
		}
	}
	for query, want := range map[string]string{
		"days=1e6": "days is", "days=NaN": "days is", "step=1h": "step is", "step=soon": "step is", "after=x": "after is",
	} {
		s.expect(t, "/api/v1/schedule?"+query, http.StatusBadRequest, want)
	}

	writePlantFile(t, dir, strings.Replace(oneUnit, `stream = "feed"`, `stream = "fed"`, 1))
	s.await(t, "/", "cannot be worked out")
	s.expect(t, "/train", http.StatusOK, "plant.toml", "fed")
	s.expect(t, "/api/v1/schedule", http.StatusConflict, "fed")

	writePlantFile(t, dir, strings.Replace(oneUnit, "10 EUR", "20 USD", 1))
	s.await(t, "/train", "960 USD")
	s.expect(t, "/api/v1/schedule", http.StatusOK, `"USD"`)

	check(t, os.Remove(filepath.Join(dir, "plant.toml")))
	s.await(t, "/api/v1/schedule", "has no plant.toml")
	s.expect(t, "/train", http.StatusNotFound)
}

func TestAWrongPlantFileLeavesTheExchangers(t *testing.T) {
	dir := t.TempDir()
	writeExchanger(t, filepath.Join(dir, "E-1"), 30)
	writePlantFile(t, dir, "colour = 1")
	s := serve(t, dir, "")
	s.expect(t, "/", http.StatusOK, "cannot be worked out", "colour", `href="./exchangers/E-1"`)
	s.expect(t, "/api/v1/exchangers", http.StatusOK, `"furnace_loss_w":null`)
}

func TestAFittedTrain(t *testing.T) {
	if testing.Short() {
		t.Skip("it fits four exchangers")
	}
	dir := t.TempDir()
	for name, content := range simtrain.Files(90) {
		check(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o755))
		check(t, os.WriteFile(filepath.Join(dir, name), content, 0o644))
	}
	s := serve(t, dir, "")
	var list struct {
		Exchangers []struct {
			Folder    string
			Own       float64 `json:"lost_duty_w"`
			AtFurnace float64 `json:"furnace_loss_w"`
		}
	}
	check(t, json.Unmarshal([]byte(s.expect(t, "/api/v1/exchangers", http.StatusOK, `"E-4"`)), &list))
	for _, e := range list.Exchangers {
		// The first two have units downstream, which win part of their loss back.
		upstream := e.Folder == "E-1" || e.Folder == "E-2"
		if e.AtFurnace <= 0 || upstream && e.AtFurnace >= e.Own {
			t.Errorf("got %+v", e)
		}
	}
	s.expect(t, "/", http.StatusOK, "<th>Loss at the furnace</th>")
	s.await(t, "/train", "The schedule saves")
	s.expect(t, "/train", http.StatusOK, ">from the readings<", "55%", "−5 K")
}
