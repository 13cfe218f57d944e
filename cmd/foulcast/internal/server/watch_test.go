package server

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/cache"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
)

func TestRestartAndNewReadingsUseTheKeptModels(t *testing.T) {
	if testing.Short() {
		t.Skip("it fits an exchanger twice")
	}
	const (
		forecast = "/api/v1/exchangers/E-1/forecast"
		rows     = 60 * 4
	)
	dir := t.TempDir()
	writeExchanger(t, filepath.Join(dir, "E-1"), 70)
	path := filepath.Join(dir, "E-1", "history.csv")
	raw, err := os.ReadFile(path)
	check(t, err)
	lines := strings.SplitAfter(string(raw), "\n")
	export := func(rows int) { check(t, os.WriteFile(path, []byte(strings.Join(lines[:1+rows], "")), 0o644)) }
	timeOf := func(row int) string {
		return `"` + strings.Replace(lines[row][:len(time.DateTime)], " ", "T", 1) + `Z"`
	}
	export(rows)
	kept := cache.New(t.TempDir(), "test", func(err error) { t.Error(err) })
	c := Config{Dir: dir, Poll: 20 * time.Millisecond, Job: plant.Job{Cache: kept}}

	first := serveWith(t, c)
	s := serveWith(t, c)
	for _, route := range []string{
		forecast, forecast + "?cold_flow_factor=1.2", "/api/v1/exchangers", "/api/v1/exchangers/E-1/events",
		"/exchangers/E-1", "/exchangers/E-1/chart",
	} {
		_, want := first.ask(t, route, "")
		if status, got := s.ask(t, route, ""); status != 200 || got != want {
			t.Errorf("%s differs after a restart, with status %d", route, status)
		}
	}
	check(t, first.stop())

	export(rows + 1)
	s.await(t, "/exchangers/E-1", "newer readings have updated the forecast")
	_, body := s.ask(t, forecast, "")
	for _, want := range []string{`"time":` + timeOf(rows+1), `"fitted_up_to":` + timeOf(rows)} {
		if !strings.Contains(strings.ReplaceAll(body, " ", ""), want) {
			t.Errorf("the forecast lacks %s", want)
		}
	}
	export(rows + 30)
	s.await(t, "/exchangers/E-1", "on readings up to "+lines[rows+30][:len("2006-01-02 15:04")])
}

func TestHalfWrittenLineIsLeftToRest(t *testing.T) {
	dir := t.TempDir()
	check(t, os.Mkdir(filepath.Join(dir, "E-1"), 0o755))
	for text, wait := range map[string]bool{"t,a\n1,28": true, "t,a\n1,280.5\r\n": false} {
		check(t, os.WriteFile(filepath.Join(dir, "E-1", "history.csv"), []byte(text), 0o644))
		kept := cache.New(t.TempDir(), "test", func(err error) { t.Error(err) })
		s := New(Config{Dir: dir, Poll: time.Hour, Job: plant.Job{Cache: kept}}).store
		changed := s.sight(nil, false)
		changed["E-1"].since = time.Now().Add(-s.briefRest())
		if s.updateAll(t.Context(), changed); changed["E-1"].offered == wait {
			t.Errorf("%q: taken up %v", text, !wait)
		}
	}
}
