package main

import (
	"bytes"
	"fmt"
	"io"
	"maps"
	"math"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/internal/historiantest"
)

// cooler is described by four tags, of which one is in a formula.
const cooler = `
[hot]
inlet = { column = "T1", unit = "degC" }
outlet = { column = "T2", unit = "degC" }
flow = { formula = "2 * [F1]", unit = "kg/s" }
cp = "2 kJ/kgK"
[cold]
inlet = { column = "T3", unit = "degC" }
flow = "20 kg/s"
fluid = "water"
[geometry]
area = "50 m2"
u_clean = "900 W/m2K"
`

var coolerTags = []string{"T1", "T2", "F1", "T3"}

// recent is a midnight some days ago, so that a pull up to the present has few months to ask for.
var recent = time.Now().UTC().Truncate(24*time.Hour).AddDate(0, 0, -5)

func hour(n int) time.Time { return recent.Add(time.Duration(n) * time.Hour) }

// counting gives each tag the value n at hour n.
func counting(hours int, names ...string) historiantest.Tags {
	tags := historiantest.Tags{}
	for _, name := range names {
		for n := range hours {
			tags[name] = append(tags[name], historiantest.Value{Time: hour(n), Number: float64(n)})
		}
	}
	return tags
}

func sourceTable(url, trust string, since time.Time, more ...string) string {
	return fmt.Sprintf("\n[source]\nurl = %q\ntrust = %q\nsince = %s\nuser = %q\nsecret_file = %q\n%s\n",
		url, trust, since.Format(time.RFC3339), historiantest.User, "historian.secret", strings.Join(more, "\n"))
}

func put(t *testing.T, dir string, namesAndTexts ...string) {
	t.Helper()
	for pair := range slices.Chunk(namesAndTexts, 2) {
		path := filepath.Join(dir, filepath.FromSlash(pair[0]))
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(pair[1]), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

// fedPlant has one cooler, E1, and a plant.toml that holds only its source.
func fedPlant(t *testing.T, pi *historiantest.PI, more ...string) string {
	dir := t.TempDir()
	put(t, dir, "plant.toml", sourceTable(pi.URL, pi.Trust, recent, more...),
		"historian.secret", historiantest.Password+"\n", "E1/exchanger.toml", cooler)
	return dir
}

func tryPull(t *testing.T, dir string) (status int, said string) {
	var out bytes.Buffer
	status = run(t.Context(), []string{"pull", dir}, nil, &out, &out)
	if strings.Contains(out.String(), "c0rrect") {
		t.Errorf("the password is shown: %s", &out)
	}
	return status, out.String()
}

// held returns a column as the plant's commands read it.
func held(t *testing.T, dir, folder, column string) (*datasets.Table, []float64) {
	t.Helper()
	m := plant.Readings(dir, folder, datasets.Options{})
	if m.Err != nil {
		t.Fatal(m.Err)
	}
	c, err := m.Table.Column(column, "")
	if err != nil {
		t.Fatal(err)
	}
	return m.Table, c.Values
}

// expectCounting wants the value n at hour n, but for some exceptions.
func expectCounting(t *testing.T, dir, folder, column string, hours int, except map[int]float64) {
	t.Helper()
	table, values := held(t, dir, folder, column)
	if len(values) != hours {
		t.Fatalf("%s has %d readings, want %d", column, len(values), hours)
	}
	for n, got := range values {
		want, excepted := except[n]
		if !excepted {
			want = float64(n)
		}
		if same := got == want || math.IsNaN(got) && math.IsNaN(want); !same || !table.Time(n).Equal(hour(n)) {
			t.Fatalf("%s is %g at %v, want %g at %v", column, got, table.Time(n), want, hour(n))
		}
	}
}

func stampOf(t *testing.T, dir string) string {
	folders, err := plant.Scan(dir)
	if err != nil {
		t.Fatal(err)
	}
	return folders[0].Stamp
}

func TestPullGoesOnFromTheLastReading(t *testing.T) {
	t.Parallel()
	pi := historiantest.StartPI(t, counting(10, coolerTags...), historiantest.PIOptions{})
	dir := fedPlant(t, pi)
	if out, _ := foulcast(t, "pull", dir); !strings.Contains(out, "E1: values added: 40, changed: 0") {
		t.Error(out)
	}
	before := stampOf(t, dir)
	if out, _ := foulcast(t, "pull", filepath.Join(dir, "E1")); !strings.Contains(out, "nothing new") {
		t.Error(out)
	}
	if stampOf(t, dir) != before {
		t.Error("a pull that brought nothing has touched a file")
	}

	// Hour 8 lies within the overlap, and hour 2 before it. The outage from hour 12 on is filled in later.
	tags := counting(20, append(coolerTags, "=pH")...)
	tags["T1"][2].Number, tags["T1"][8].Number, tags["T2"][8].Doubtful = 102, 108, true
	for n := 12; n < 20; n++ {
		tags["T3"][n].Number = math.NaN()
	}
	pi.Set(tags)
	put(t, dir, "E1/exchanger.toml", `drivers = ["=pH"]`+cooler)
	foulcast(t, "pull", dir)
	expectCounting(t, dir, "E1", "T1", 20, map[int]float64{8: 108})
	expectCounting(t, dir, "E1", "T2", 20, map[int]float64{8: math.NaN()})
	expectCounting(t, dir, "E1", "=pH", 20, nil)
	pi.Set(counting(20, append(coolerTags, "=pH")...))
	if out, _ := foulcast(t, "pull", dir); !strings.Contains(out, "added: 0, changed: 8") {
		t.Error(out)
	}
	expectCounting(t, dir, "E1", "T3", 20, nil)
	if strings.Contains(readFile(t, filepath.Join(dir, "E1", plant.PulledName(recent))), ",=") {
		t.Error("a spreadsheet would take a tag for a formula")
	}
}

func TestPullContinuesAnExportMadeByHand(t *testing.T) {
	t.Parallel()
	berlin, _ := datasets.Zone("Europe/Berlin")
	// Its headers are spelled otherwise than in the description, and its values are marked by a half.
	export, halves := "Zeit;t1 [degC];T2;F1;T3\n", map[int]float64{}
	for n := range 10 {
		export += hour(n).In(berlin).Format("02/01/2006 15:04") + strings.Repeat(fmt.Sprintf(";%d,5", n), 4) + "\n"
		if n < 7 {
			halves[n] = float64(n) + 0.5
		}
	}
	const zone = "timezone = \"Europe/Berlin\"\n"
	const form = "[reading]\ndecimal = \"comma\"\ndelimiter = \";\"\n" +
		"layout = \"wide\"\ntime_format = \"dd/MM/yyyy HH:mm\"\n"
	pi := historiantest.StartPI(t, counting(20, coolerTags...), historiantest.PIOptions{})
	own, shared := fedPlant(t, pi), fedPlant(t, pi)
	put(t, own, "E1/history.csv", export, "E1/exchanger.toml", zone+cooler+form)
	put(t, shared, "history.csv", export, "plant.toml", zone+form+sourceTable(pi.URL, pi.Trust, recent))
	for _, dir := range []string{own, shared} {
		foulcast(t, "pull", dir)
		expectCounting(t, dir, "E1", "T1", 20, halves)
		table, _ := held(t, dir, "E1", "T1")
		if notes := strings.Join(table.Notes, "\n"); strings.Contains(notes, "conflict") {
			t.Error(notes)
		}
	}
}

func TestPulledTagsKeepTheirOwnTimes(t *testing.T) {
	t.Parallel()
	tags := counting(10, coolerTags...)
	tags["T2"] = nil
	for n := range 9 {
		halfPast := historiantest.Value{Time: hour(n).Add(30 * time.Minute), Number: float64(n) + 0.5}
		tags["T2"] = append(tags["T2"], halfPast)
	}
	tags["T2"][4].Number = math.NaN()
	dir := fedPlant(t, historiantest.StartPI(t, tags, historiantest.PIOptions{}))
	foulcast(t, "pull", dir)
	// Nothing is made up beside the bad value, or past the ends.
	gap := math.NaN()
	expectCounting(t, dir, "E1", "T2", 10, map[int]float64{0: gap, 4: gap, 5: gap, 9: gap})
}

func TestPullKeepsOnlyFinishedAverages(t *testing.T) {
	t.Parallel()
	tags := counting(24*7, coolerTags...)
	pi := historiantest.StartPI(t, tags, historiantest.PIOptions{})
	dir := fedPlant(t, pi, `average = "1 d"`)
	foulcast(t, "pull", dir)
	table, values := held(t, dir, "E1", "T1")
	if end := table.Time(table.Len()-1).AddDate(0, 0, 1); end.After(time.Now()) || time.Since(end) > 25*time.Hour {
		t.Errorf("the last average ends at %v", end)
	}
	// Hours 24 to 47, with or without the slope up to 48.
	if values[1] < 35.5 || values[1] > 36 {
		t.Errorf("the second day's average is %g", values[1])
	}
	before := stampOf(t, dir)
	for _, name := range coolerTags {
		tags[name] = []historiantest.Value{{Time: recent, Number: math.NaN()}}
	}
	pi.Set(tags)
	if foulcast(t, "pull", dir); stampOf(t, dir) != before {
		t.Error("averages were given up because the historian no longer has them")
	}
}

func TestOneFailureDoesNotStopAPull(t *testing.T) {
	t.Parallel()
	var mu sync.Mutex
	asked := map[string]int{}
	count := func(_ http.ResponseWriter, r *http.Request) bool {
		mu.Lock()
		defer mu.Unlock()
		asked[r.URL.String()]++
		return false
	}
	pi := historiantest.StartPI(t, counting(10, "U1.T1", "U1.T2", "U1.F1", "U1.T3", "other"),
		historiantest.PIOptions{Intercept: count})
	dir := fedPlant(t, pi, `tag = "U1.{column}"`)
	unset := fmt.Sprintf("[source]\nurl = %q\nsince = 2024-01-01\nsecret_env = \"FOULCAST_NEVER_SET\"", pi.URL)
	foreign := "E5/" + plant.PulledName(recent)
	put(t, dir,
		"E2/exchanger.toml", cooler+"[source.tags]\nT2 = \"absent\"\nT3 = \"other\"",
		"E3/exchanger.toml", cooler+unset,
		"E4/exchanger.toml", "colour = 1",
		"E5/exchanger.toml", cooler, foreign, "my own notes")
	status, said := tryPull(t, dir)
	for _, want := range []string{
		"4 of 5 folders", "E2: T2: ", "absent", "FOULCAST_NEVER_SET is not set", "colour", "is left alone",
	} {
		if status != exitFailure || !strings.Contains(said, want) {
			t.Errorf("status %d, and no %q in:\n%s", status, want, said)
		}
	}
	expectCounting(t, dir, "E1", "T2", 10, nil)
	expectCounting(t, dir, "E2", "T3", 10, nil)
	if readFile(t, filepath.Join(dir, foreign)) != "my own notes" {
		t.Error("a file that pull did not write was replaced")
	}
	if most := slices.Max(slices.Collect(maps.Values(asked))); most != 1 {
		t.Errorf("something was asked for %d times: %v", most, asked)
	}
}

func TestASourceHoldsNoSecret(t *testing.T) {
	t.Parallel()
	pi := historiantest.StartPI(t, nil, historiantest.PIOptions{})
	defer func() {
		if pi.Requests() > 0 {
			t.Error("a source that was refused has been asked")
		}
	}()
	at := strings.TrimPrefix(pi.URL, "https://")
	address := fmt.Sprintf("url = %q\ntrust = %q\nsince = 2024-01-01\n", pi.URL, pi.Trust)
	for keys, want := range map[string]string{
		address + `password = "hunter2"`:                 "must not stand here",
		address + `token = "hunter2"`:                    "must not stand here",
		address + `user = "me:hunter2"`:                  "the name alone",
		address + `user = "me"`:                          "needs a password",
		address + `secret_env = "hunter2"`:               "starts with FOULCAST_",
		address + `secret_env = "HOME"`:                  "starts with FOULCAST_",
		address + `secret_env = "` + tokenVariable + `"`: "not " + tokenVariable,
		address + `secret_file = "hunter2"`:              "ends in .secret",
		address + `secret_file = "empty.secret"`:         "is empty",
		address + `average = "7 min"`:                    "divide a day",
		address + `tag = "U1."`:                          "{column}",
		`url = "https://me:hunter2@` + at + `"`:          "no login",
		`url = "https://` + at + `?key=hunter2"`:         "no login",
		`url = "https://` + at + `"`:                     "since: is missing",
		`url = "ftp://` + at + `"`:                       "should be like",
		`average = "1 h"`:                                "has no url",
	} {
		dir := t.TempDir()
		put(t, dir, "exchanger.toml", cooler+"[source]\n"+keys, "empty.secret", "\n")
		if status, said := tryPull(t, dir); status != exitFailure || !strings.Contains(said, want) ||
			strings.Contains(said, "hunter2") {
			t.Errorf("%s: status %d, want %q in: %s", keys, status, want, said)
		}
	}

	dir := t.TempDir()
	put(t, dir, "exchanger.toml", cooler+"[source]\n"+address+`secret_file = "link.secret"`, "diary", "private")
	if err := os.Symlink("diary", filepath.Join(dir, "link.secret")); err != nil {
		t.Skip(err)
	}
	if _, said := tryPull(t, dir); !strings.Contains(said, "no link") {
		t.Error(said)
	}
}

func TestAPlantFileOfSettingsIsNoTrain(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	put(t, dir, "plant.toml", `timezone = "Europe/Berlin"`, "E1/exchanger.toml", cooler, "E2/exchanger.toml", cooler)
	before := stampOf(t, dir)
	if put(t, dir, "E2/history.csv", "time,T1"); plant.TrainStamp(dir) != "" || stampOf(t, dir) != before {
		t.Error("the exchangers are tied together")
	}
	var said bytes.Buffer
	run(t.Context(), []string{"schedule", dir}, nil, io.Discard, &said)
	if !strings.Contains(said.String(), "no train") {
		t.Error(&said)
	}
	if _, said := tryPull(t, dir); !strings.Contains(said, "no exchanger here has a source") {
		t.Error(said)
	}
}
