package plant

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
)

const dayFirst = `hot = { fluid = "water", inlet.column = "A", outlet.column = "B", flow = "10 kg/s" }
cold = { fluid = "water", inlet.column = "C", outlet.column = "D" }
geometry.area = "100 m2"
reading = { date_order = "dmy", delimiter = ";" }
`

func TestEachExportIsReadByItsOwnKeys(t *testing.T) {
	dir := t.TempDir()
	if err := os.Mkdir(filepath.Join(dir, "x"), 0o700); err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"x/exchanger.toml": dayFirst,
		"x/own.csv":        "time;A [degC];B [degC]\n03/04/2024 00:00;90;80\n03/04/2024 01:00;91;81\n",
		"shared.csv":       "time,C [degC],D [degC]\n04/03/2024 00:00,20,30\n04/03/2024 01:00,21,31\n",
		"plant.toml": `reading.date_order = "mdy"
furnace = { stream = "crude", efficiency = "90 %", fuel_price = "30 EUR/MWh" }
stream = [{ name = "crude", path = ["x"] }]`,
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	folders, _ := Scan(dir)
	m := folders[0].top.member(folders[0], datasets.Options{})
	if m.Err != nil {
		t.Fatal(m.Err)
	}
	if m.Table.Len() != 2 || m.Table.Time(0).Month() != time.April {
		t.Errorf("%d rows from %v, want 2 from 3 April", m.Table.Len(), m.Table.Time(0))
	}
}

func TestNewReadingsTakeTheKeysOnlyIfTheyMust(t *testing.T) {
	e, err := features.Parse(dayFirst, "x.toml")
	if err != nil {
		t.Fatal(err)
	}
	for text, needsKeys := range map[string]bool{
		"time;A;B;C;D\n03/04/2024 00:00;90;80;20;30\n":                               true,
		"time,A,B,C,D\n04/03/2024 00:00,90,80,20,30\n04/13/2024 00:00,90,80,20,30\n": false,
		`[{"time": "2024-04-03T00:00:00Z", "A": 90, "B": 80, "C": 20, "D": 30}]`:     false,
	} {
		table, err := ReadNew(e, datasets.Options{}, func(o datasets.Options) (*datasets.Table, error) {
			return datasets.ReadFrom(strings.NewReader(text), "new", o)
		})
		if err != nil {
			t.Fatal(err)
		}
		warned := strings.Contains(strings.Join(table.Notes, " "), "like the model's history")
		if table.Time(0).Month() != time.April || warned != needsKeys {
			t.Errorf("%q begins at %v, with notes %q", text, table.Time(0), table.Notes)
		}
	}
}
