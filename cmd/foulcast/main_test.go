package main

import (
	"bytes"
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/cache"
	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features/simulated"
)

func TestMain(m *testing.M) {
	// No test may touch the user's cache. Those of the cache name a folder of their own.
	if inScript := strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe") == "foulcast"; !inScript {
		if err := os.Setenv(cache.Variable, cache.Off); err != nil {
			panic(err)
		}
	}
	testscript.Main(m, map[string]func(){"foulcast": main})
}

// slowScripts train many networks or simulate years, and are left out by -short.
var slowScripts = []string{
	"advice",
	"fleet.txtar", "forecast.txtar", "lifetimes.txtar", "report.txtar", "simulate.txtar", "train.txtar",
}

func TestScripts(t *testing.T) {
	scripts, err := filepath.Glob(filepath.Join("testdata", "script", "*.txtar"))
	if err != nil {
		t.Fatal(err)
	}
	if testing.Short() {
		scripts = slices.DeleteFunc(scripts, func(path string) bool {
			return slices.Contains(slowScripts, filepath.Base(path))
		})
	}
	testscript.Run(t, testscript.Params{
		Files: scripts,
		Setup: func(env *testscript.Env) error {
			env.Setenv(cache.Variable, filepath.Join(env.WorkDir, ".cache"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": scriptStatus, "homs": scriptHoms, "plant": scriptPlant,
		},
	})
}

// scriptStatus is "status N COMMAND...": it runs the command and expects exit status N.
func scriptStatus(ts *testscript.TestScript, _ bool, args []string) {
	got := "exit status 0"
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		got = err.Error()
	}
	if got != "exit status "+args[0] {
		ts.Fatalf("got %s, want %s", got, args[0])
	}
}

// scriptHoms is "homs NAME": it writes NAME.csv from the bundled tables.
func scriptHoms(ts *testscript.TestScript, _ bool, args []string) {
	raw, err := datasets.HomsFile(args[0])
	ts.Check(err)
	ts.Check(os.WriteFile(ts.MkAbs(args[0]+".csv"), raw, 0o644))
}

// scriptPlant is "plant KIND DAYS DIR": it writes a simulated exchanger's folder.
func scriptPlant(ts *testscript.TestScript, _ bool, args []string) {
	days, err := strconv.Atoi(args[1])
	ts.Check(err)
	ts.Check(writePlant(ts.MkAbs(args[2]), simulated.Kind(args[0]), days))
}

func writePlant(dir string, kind simulated.Kind, days int) error {
	files, err := plantFiles(simulated.Plant{Kind: kind, Seed: 7, Days: days, PlanDays: 30, Interval: 2 * demoInterval, Faults: true}, "")
	if err != nil {
		return err
	}
	return writeNew(dir, files)
}

func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("too slow for -short")
	}
}

// foulcast runs a command that must succeed.
func foulcast(t *testing.T, args ...string) (stdout, stderr string) {
	t.Helper()
	var out, errs bytes.Buffer
	if code := run(t.Context(), args, nil, &out, &errs); code != 0 {
		t.Fatalf("foulcast %s: exit %d\n%s", strings.Join(args, " "), code, &errs)
	}
	return out.String(), errs.String()
}

// A record is a CSV row by column name.
type record map[string]string

func (r record) number(name string) float64 {
	v, err := strconv.ParseFloat(r[name], 64)
	if err != nil {
		return math.NaN()
	}
	return v
}

func records(t *testing.T, text string) (out []record) {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatalf("not CSV with a row (%v):\n%.300s", err, text)
	}
	for _, row := range rows[1:] {
		r := record{}
		for j, name := range rows[0] {
			r[name] = row[j]
		}
		out = append(out, r)
	}
	return out
}

// csvOf runs a command and parses what it prints as CSV.
func csvOf(t *testing.T, args ...string) []record {
	t.Helper()
	out, _ := foulcast(t, append(args, "--format", "csv")...)
	return records(t, out)
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	raw, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(raw)
}

func tempFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}
