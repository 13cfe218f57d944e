package plant

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
)

// tagged describes an exchanger whose outlets are the tags that begin with a prefix.
func tagged(prefix string) string {
	return fmt.Sprintf(`
hot = { inlet = "200 degC", outlet = { column = "%s.hot", unit = "degC" }, flow = "9 kg/s", cp = "2 kJ/kgK" }
cold = { inlet = "20 degC", outlet = { column = "%[1]s.cold", unit = "degC" }, cp = "2 kJ/kgK" }
geometry = { area = "50 m2" }`, prefix)
}

func exportOf(value int, tags ...string) string {
	cells := strings.Repeat(fmt.Sprintf(",%d", value), len(tags))
	return "time," + strings.Join(tags, ",") + "\n2024-01-01 00:00" + cells + "\n2024-01-01 01:00" + cells + "\n"
}

func put(t *testing.T, dir string, files map[string]string) map[string]Folder {
	t.Helper()
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	folders, err := Scan(dir)
	if err != nil {
		t.Fatal(err)
	}
	byName := map[string]Folder{}
	for _, f := range folders {
		byName[f.Name] = f
	}
	return byName
}

func opened(f Folder) features.Member { return f.top.member(f, datasets.Options{}) }

func TestTheExportAtTheTopIsSharedAndReadOnce(t *testing.T) {
	dir := t.TempDir()
	folders := put(t, dir, map[string]string{
		"all.csv":            exportOf(100, "a.hot", "a.cold", "b.hot", "b.cold", "own.hot", "own.cold", "half.cold"),
		"prices.csv":         exportOf(5, "gas"),
		"old ranking.csv":    "urgency,exchanger\n1,a\n",
		"a/exchanger.toml":   tagged("a"),
		"b/exchanger.toml":   tagged("b"),
		"bad/exchanger.toml": "hot = ",
		"own/exchanger.toml": tagged("own"), "own/x.csv": exportOf(70, "own.hot", "own.cold"),
		"half/exchanger.toml": tagged("half"), "half/x.csv": exportOf(80, "half.hot"),
	})
	expect := func(name, tag string, want float64) {
		t.Helper()
		m := opened(folders[name])
		if m.Err != nil {
			t.Fatal(m.Err)
		}
		if c, err := m.Table.Column(tag, ""); err != nil || c.Values[0] != want {
			t.Errorf("%s: %s is %v, %v, want %g", name, tag, c, err, want)
		}
	}
	expect("a", "a.hot", 100)
	expect("own", "own.hot", 70)
	expect("half", "half.hot", 80)
	expect("half", "half.cold", 100)
	if err := os.Remove(filepath.Join(dir, "all.csv")); err != nil {
		t.Fatal(err)
	}
	expect("b", "b.cold", 100)
	files := folders["a"].Files()
	if !slices.Contains(files, filepath.Join(dir, "all.csv")) ||
		slices.Contains(files, filepath.Join(dir, "old ranking.csv")) {
		t.Errorf("the inputs are %q", files)
	}
}

func TestStampsCoverWhatIsShared(t *testing.T) {
	dir := t.TempDir()
	stamp := put(t, dir, map[string]string{"a/exchanger.toml": tagged("a")})["a"].Stamp
	for _, c := range []struct {
		file    string
		matters bool
	}{{"ranking.csv", false}, {"all.csv", true}, {"b/x.csv", false}, {"plant.toml", true}, {"b/y.csv", true}} {
		next := put(t, dir, map[string]string{c.file: "text"})["a"].Stamp
		if changed := next != stamp; changed != c.matters {
			t.Errorf("%s changes the stamp: %t", c.file, changed)
		}
		stamp = next
	}
}

func TestABrokenLayoutLeavesTheExchangersAlone(t *testing.T) {
	m := opened(put(t, t.TempDir(), map[string]string{
		"plant.toml": "furnce = 1", "all.csv": exportOf(100, "a.hot", "a.cold"), "a/exchanger.toml": tagged("a"),
	})["a"])
	if m.Err != nil || !strings.Contains(strings.Join(m.Table.Notes, ""), "plant.toml line 1") {
		t.Errorf("got %+v", m)
	}
}
