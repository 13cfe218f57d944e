package main

import (
	"math/rand/v2"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/features/simulated"
	"github.com/foulcast/foulcast/internal/historiantest"
)

// A year is a simulated exchanger's hourly history, as a CSV file and as a historian holds it.
type year struct {
	description string
	tags        historiantest.Tags
	since       time.Time
	// derived is what derive makes of the CSV file.
	derived string
}

var emptyCell = regexp.MustCompile(`,([,\r\n])`)

// crudeYear takes the reference plant, or else one of our own.
func crudeYear(t *testing.T) (y year) {
	const hours = 365 * 24
	dir := dataPath("plants/crude")
	if _, err := os.Stat(dir); err != nil {
		dir = t.TempDir()
		own := simulated.Plant{Kind: simulated.Crude, Seed: 7, Days: 366, PlanDays: 1, Faults: true}
		files, err := plantFiles(own, "")
		if err != nil || writeNew(dir, files) != nil {
			t.Fatal("the plant cannot be simulated", err)
		}
	}
	t.Log("the readings are those of", dir)
	lines := strings.SplitAfter(readFile(t, filepath.Join(dir, "history.csv")), "\n")
	text := strings.Join(lines[:1+hours], "")
	history := tempFile(t, "history.csv", text)
	// An empty cell is a gap, which a historian holds as a bad value. A time without any value is merely compression.
	served := tempFile(t, "served.csv", emptyCell.ReplaceAllString(text, ",No Data$1"))
	description := filepath.Join(dir, "exchanger.toml")
	y.description, y.tags = readFile(t, description), historiantest.ReadCSV(t, served)
	y.derived, _ = foulcast(t, "derive", history, "-e", description)
	y.since = time.Now()
	for _, values := range y.tags {
		if values[0].Time.Before(y.since) {
			y.since = values[0].Time
		}
	}
	return y
}

func (y year) folder(t *testing.T, url, trust string) string {
	dir := t.TempDir()
	put(t, dir, "exchanger.toml", y.description+sourceTable(url, trust, y.since),
		"historian.secret", historiantest.Password)
	return dir
}

func pulledFiles(dir string) []string {
	files, _ := filepath.Glob(filepath.Join(dir, "pulled-*")) // The pattern is valid.
	return files
}

// check wants the same derived values, each reading just once, and nothing left lying about.
func (y year) check(t *testing.T, dir string) {
	t.Helper()
	files := pulledFiles(dir)
	got, _ := foulcast(t, slices.Concat([]string{"derive", "-e", filepath.Join(dir, "exchanger.toml")}, files)...)
	if got != y.derived {
		t.Errorf("the pulled year derives to %d bytes that are not the CSV's %d", len(got), len(y.derived))
	}
	surplus := 0
	for _, file := range files {
		surplus += strings.Count(readFile(t, file), "\n") - 1
	}
	for _, values := range y.tags {
		surplus -= len(values)
	}
	if surplus != 0 {
		t.Errorf("the files hold %d values more than the historian", surplus)
	}
	entries, _ := os.ReadDir(dir)
	expected := []string{"exchanger.toml", "historian.secret", ".pull.lock"}
	for _, e := range entries {
		if !plant.IsPulled(e.Name()) && !slices.Contains(expected, e.Name()) {
			t.Errorf("%s is left in the folder", e.Name())
		}
	}
}

// startPull runs the program as a process of its own, which TestMain has put on the path.
func startPull(t *testing.T, dir string) (process *os.Process, ended <-chan error) {
	cmd := exec.CommandContext(t.Context(), "foulcast", "pull", dir)
	cmd.Stderr = t.Output()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	done := make(chan error, 1)
	go func() { done <- cmd.Wait() }()
	return cmd.Process, done
}

// killPull kills a pull at a random moment after it has written so many months, and reports whether it still ran.
func killPull(t *testing.T, dir string, months int, random *rand.Rand) bool {
	process, ended := startPull(t, dir)
	for len(pulledFiles(dir)) < months {
		select {
		case <-ended:
			return false
		case <-time.After(time.Millisecond):
		}
	}
	time.Sleep(time.Duration(random.Int64N(int64(30 * time.Millisecond))))
	_ = process.Kill() // It may have just ended.
	return <-ended != nil
}

// survive pulls the year through kills, and then with two pulls at once.
func (y year) survive(t *testing.T, url, trust string) {
	dir, random, kills := y.folder(t, url, trust), rand.New(rand.NewPCG(1, 2)), 0
	for months := 0; months < 10; months += 1 + random.IntN(3) {
		if killPull(t, dir, months, random) {
			kills++
		}
	}
	if t.Logf("%d kills", kills); kills < 3 {
		t.Errorf("only %d pulls were killed", kills)
	}
	// This is what a kill in the midst of writing leaves.
	put(t, dir, ".pull.tmp", "historian_time,tag,value\n2023-01-01T00:00:00Z,TI-1")
	_, first := startPull(t, dir)
	_, second := startPull(t, dir)
	if a, b := <-first, <-second; a != nil || b != nil {
		t.Errorf("two pulls at once end with %v and %v", a, b)
	}
	y.check(t, dir)
}

func TestAYearFromPIDerivesAsItsCSV(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	y := crudeYear(t)
	pi := historiantest.StartPI(t, y.tags, historiantest.PIOptions{})
	dir := y.folder(t, pi.URL, pi.Trust)
	foulcast(t, "pull", dir)
	y.check(t, dir)

	pi.Configure(historiantest.PIOptions{FaultRate: 0.1, Seed: 3})
	proxy := historiantest.StartProxy(t, pi.URL, 1<<20, 4)
	if y.survive(t, proxy.URL, pi.Trust); proxy.Drops() == 0 {
		t.Error("no connection was dropped")
	}

	// Refusals are not tried again within a pull, so tags fall behind each other and must catch up.
	var mu sync.Mutex
	random, failed := rand.New(rand.NewPCG(5, 6)), 0
	pi.Configure(historiantest.PIOptions{Intercept: func(w http.ResponseWriter, _ *http.Request) bool {
		mu.Lock()
		defer mu.Unlock()
		refused := random.IntN(8) == 0
		if refused {
			http.Error(w, `{"Errors": ["Access is denied."]}`, http.StatusForbidden)
		}
		return refused
	}})
	dir = y.folder(t, pi.URL, pi.Trust)
	for range 3 {
		status, _ := tryPull(t, dir)
		failed += status
	}
	if failed == 0 {
		t.Error("no pull failed")
	}
	pi.Configure(historiantest.PIOptions{})
	foulcast(t, "pull", dir)
	y.check(t, dir)
}

func TestAYearFromOPCUADerivesAsItsCSV(t *testing.T) {
	skipIfShort(t)
	y := crudeYear(t)
	server := historiantest.StartOPCUA(t, y.tags)
	dir := y.folder(t, server.URL, server.Trust)
	foulcast(t, "pull", dir)
	y.check(t, dir)

	proxy := historiantest.StartProxy(t, server.URL, 150<<10, 4)
	if y.survive(t, proxy.URL, server.Trust); proxy.Drops() == 0 {
		t.Error("no connection was dropped")
	}

	server.StartFaults()
	dir = y.folder(t, server.URL, server.Trust)
	failed := 0
	for range 3 {
		status, _ := tryPull(t, dir)
		failed += status
	}
	faults := server.StopFaults()
	if t.Logf("%d error answers", faults); failed == 0 {
		t.Error("no pull failed")
	}
	foulcast(t, "pull", dir)
	y.check(t, dir)
}
