package server

import (
	"context"
	"encoding/csv"
	"mime"
	"net/http"
	"net/http/httptest"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/datasets"
)

func sheetAt(t *testing.T, s site, path string) []datasets.Row {
	t.Helper()
	status, body := s.ask(t, path, "")
	if status != http.StatusOK {
		t.Fatalf("%s: %d %s", path, status, body)
	}
	sheets, err := datasets.Rows(strings.NewReader(body), path, datasets.Options{})
	check(t, err)
	return sheets[0]
}

// sameAsCSV compares the workbook of a route with its CSV.
func sameAsCSV(t *testing.T, s site, route, query string) {
	t.Helper()
	_, text := s.ask(t, route+query, "", "Accept", "text/csv")
	want, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	check(t, err)
	same := func(a, b string) bool {
		x, errX := strconv.ParseFloat(a, 64)
		y, errY := strconv.ParseFloat(b, 64)
		return a == b || errX == nil && errY == nil && x == y
	}
	sameRow := func(row datasets.Row, want []string) bool {
		return slices.EqualFunc(append(row.Cells, make([]string, len(want)-len(row.Cells))...), want, same)
	}
	if got := sheetAt(t, s, route+".xlsx"+query); !slices.EqualFunc(got, want, sameRow) {
		t.Errorf("%s: the workbook has\n%.500v\nand the CSV\n%.500s", route, got, text)
	}
}

func TestDownloads(t *testing.T) {
	const days, readings = 30, "/api/v1/exchangers/E-1/readings.xlsx"
	dir := t.TempDir()
	writeExchanger(t, dir+"/E-1", days)
	s := serve(t, dir, "")
	sameAsCSV(t, s, "/api/v1/exchangers", "")
	sameAsCSV(t, s, "/api/v1/exchangers/E-1/forecast", "?hot_flow_factor=1.2")
	for query, want := range map[string]int{"": 4 * days, "?resample=1d": days} {
		if got := len(sheetAt(t, s, readings+query)) - 1; got != want {
			t.Errorf("%q: %d rows, want %d", query, got, want)
		}
	}
	for path, want := range map[string]int{
		readings + "?resample=soon":             http.StatusBadRequest,
		"/api/v1/exchangers/none/readings.xlsx": http.StatusNotFound,
		"/api/v1/schedule.xlsx":                 http.StatusNotFound,
	} {
		if got, body := s.ask(t, path, ""); got != want {
			t.Errorf("%s: %d, want %d: %.200s", path, got, want, body)
		}
	}
	for page, link := range map[string]string{"/": "/api/v1/exchangers.xlsx", "/exchangers/E-1": readings} {
		if _, body := s.ask(t, page, ""); !strings.Contains(body, link) {
			t.Errorf("%s does not offer %s", page, link)
		}
	}
}

func TestDownloadWaitsForAPlace(t *testing.T) {
	s := New(Config{Dir: t.TempDir()})
	for range cap(s.heavy) {
		s.heavy <- struct{}{}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	r := httptest.NewRequestWithContext(ctx, http.MethodGet, "/", nil)
	err := s.download(httptest.NewRecorder(), r, "name", func() (tabular.Workbook, error) {
		t.Fatal("the work began without a place")
		return tabular.Workbook{}, nil
	})
	if err == nil {
		t.Error("no refusal")
	}
}

func TestDownloadNames(t *testing.T) {
	for name, want := range map[string]string{
		"E-1 forecast.xlsx":      "E-1 forecast.xlsx",
		"Kühler 冷却.xlsx":         "Kühler 冷却.xlsx",
		"a\"; b\r\nX: y\\z.xlsx": "a_; b__X_ y_z.xlsx",
		"a\u202Eb.xlsx":          "a_b.xlsx",
	} {
		header := disposition(name)
		_, fields, err := mime.ParseMediaType(header)
		isPlain := !strings.ContainsFunc(header, func(r rune) bool { return r < ' ' || r > '~' })
		if err != nil || !isPlain || fields["filename"] != want {
			t.Errorf("%q gives %q (%v), want the name %q", name, header, err, want)
		}
	}
}
