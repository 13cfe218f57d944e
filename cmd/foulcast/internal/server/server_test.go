package server

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/features/simulated"
	"github.com/foulcast/foulcast/models"
	"github.com/foulcast/foulcast/models/forecast"
)

const (
	// markup is a name that must stay text wherever it is shown.
	markup  = `<img src=x onerror=alert(1)>`
	predict = "/api/v1/exchangers/E-1/predict"
	reading = `{"time": "2024-07-20T00:00:00Z", "TI-201": 280, "TI-202": 248.2, "FI-201": 220, "TI-203": 190, "TI-204": 227, "FI-202": 200}`
)

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func writeExchanger(tb testing.TB, dir string, days int) {
	tb.Helper()
	x, err := simulated.Plant{Kind: simulated.Crude, Seed: 3, Days: days, Interval: 6 * time.Hour, Faults: true}.Generate()
	check(tb, err)
	var history bytes.Buffer
	check(tb, simulated.WriteCSV(&history, x.History))
	check(tb, os.MkdirAll(dir, 0o755))
	check(tb, os.WriteFile(filepath.Join(dir, "history.csv"), history.Bytes(), 0o644))
	check(tb, os.WriteFile(filepath.Join(dir, "exchanger.toml"), []byte(strings.Replace(x.Description, "simulated crude", markup, 1)), 0o644))
}

// A site is a running server of one working exchanger, E-1, and one broken one.
type site struct {
	*Server
	url string
	// stop ends it and waits.
	stop func() error
}

func start(tb testing.TB, token string) site {
	tb.Helper()
	dir := tb.TempDir()
	days := 200
	if testing.Short() {
		days = 30
	}
	writeExchanger(tb, filepath.Join(dir, "E-1"), days)
	check(tb, os.MkdirAll(filepath.Join(dir, "broken"), 0o755))
	check(tb, os.WriteFile(filepath.Join(dir, "broken", "exchanger.toml"), []byte("colour = 1"), 0o644))
	return serve(tb, dir, token)
}

func serve(tb testing.TB, dir, token string) site {
	tb.Helper()
	return serveWith(tb, Config{Dir: dir, Token: token, Poll: 20 * time.Millisecond})
}

func serveWith(tb testing.TB, c Config) site {
	tb.Helper()
	options := models.DefaultOptions()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(tb, err)
	c.Job.Training, c.Job.Question = &options, forecast.Question{Level: 0.9}
	c.Units = tabular.SI
	s := New(c)
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan error, 1)
	go func() { done <- s.Serve(ctx, listener) }()
	running := site{s, "http://" + listener.Addr().String(), sync.OnceValue(func() error { cancel(); return <-done })}
	tb.Cleanup(func() { check(tb, running.stop()) })
	running.await(tb, "/healthz", `"ok"`)
	return running
}

// ask sends a request with headers given as name, value, name, value.
func (s site) ask(tb testing.TB, path, body string, headers ...string) (int, string) {
	tb.Helper()
	method := http.MethodGet
	if body != "" {
		method = http.MethodPost
	}
	r, err := http.NewRequest(method, s.url+path, strings.NewReader(body))
	check(tb, err)
	if s.editing() {
		r.Header.Set("Cookie", s.cookie())
	}
	for i := 0; i < len(headers); i += 2 {
		if r.Header.Set(headers[i], headers[i+1]); headers[i] == "Host" {
			r.Host = headers[i+1]
		}
	}
	response, err := http.DefaultClient.Do(r)
	check(tb, err)
	defer func() { _ = response.Body.Close() }()
	text, err := io.ReadAll(response.Body)
	check(tb, err)
	return response.StatusCode, string(text)
}

func (s site) await(tb testing.TB, path, want string) {
	tb.Helper()
	for deadline := time.Now().Add(5 * time.Minute); ; time.Sleep(20 * time.Millisecond) {
		if _, text := s.ask(tb, path, ""); strings.Contains(text, want) {
			return
		} else if time.Now().After(deadline) {
			tb.Fatalf("%s never came to hold %s: %.300s", path, want, text)
		}
	}
}

func packed(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = io.WriteString(w, text) // A buffer takes all.
	_ = w.Close()
	return b.String()
}

func TestRequests(t *testing.T) {
	s := start(t, "")
	for _, c := range []struct {
		path, body string
		headers    []string
		status     int
		want       string
	}{
		{"/", "", nil, 200, "&lt;img src=x"},
		{"/", "", nil, 200, "colour: unknown key"},
		{"/exchangers/E-1", "", nil, 200, "<h1>&lt;img"},
		{"/api/v1/exchangers", "", nil, 200, `"folder":"E-1"`},
		{"/api/v1/exchangers/E-1/forecast?cold_flow_factor=0.8", "", nil, 200, `"best_hi"`},
		{"/exchangers/E-1", "", nil, 200, "Can I trust this Rf?"},
		{"/api/v1/exchangers/E-1/events", "", nil, 200, `{"events":[`},
		{"/api/v1/exchangers/E-1/events", "", []string{"Accept", "text/csv"}, 200, "kind,start,end,instrument,size,unit,text\n"},
		{"/api/v1/exchangers/E-9/events", "", nil, 404, "E-9"},
		{"/metrics", "", nil, 200, `foulcast_days_to_limit{exchanger="E-1"}`},
		{"/metrics", "", nil, 200, `foulcast_rf_m2k_w{exchanger="E-1"}`},
		{"/metrics", "", nil, 200, `foulcast_up{exchanger="broken"} 0`},
		{"/static/vendor/uPlot.LICENSE", "", nil, 200, "MIT"},
		{predict, reading, nil, 200, `"ann_lo":`},
		{predict, packed(reading), []string{"Origin", s.url}, 200, `"ann_lo":`},

		{predict, `{"TI-201": 280}`, nil, 400, "TI-202"},
		{predict, `{"TI-201": `, nil, 400, "the request"},
		{predict, "\x00\x01\x02", nil, 400, "the request"},
		{predict + "?level=2", reading, nil, 400, "level"},
		{predict + "?timezone=Mars", reading, nil, 400, "timezone"},
		{predict + "?date_order=x", reading, nil, 400, "dmy"},
		{predict, strings.Repeat("1", maxBody+1), nil, 413, "32 MiB"},
		{predict, packed(strings.Repeat("1\n", 1<<20)), nil, 413, "unpacks"},
		{predict, packed(packed(reading)), nil, 400, "inside an archive"},
		{predict, "", nil, 405, `"error"`},
		{"/api/v1/exchangers", reading, nil, 405, "Use GET"},
		{"/api/v2/exchangers", "", nil, 404, `"error"`},
		{"/api/v1/exchangers", "", []string{"Accept", "text/csv;q=0, */*"}, 200, `"folder":"E-1"`},
		{"/api/v1/exchangers", "", []string{"Accept", "text/csv;q=0.4, application/json"}, 200, `"folder":"E-1"`},
		{"/api/v1/exchangers/E-1/events", "", []string{"Accept", "application/json;q=0.2, Text/CSV"}, 200, "kind,start"},
		{"/metrics", "", nil, 200, `foulcast_time_to_limit_seconds{exchanger="E-1"}`},
		{"/api/v1/exchangers/broken/predict", reading, nil, 409, "unknown key"},
		{"/api/v1/exchangers/..%2FE-1/predict", reading, nil, 404, "no exchanger"},
		{"/api/v1/exchangers/E-1/forecast?hot_flow_factor=NaN", "", nil, 400, "hot_flow_factor"},
		{"/api/v1/exchangers/E-1/forecast?hot_inlet_shift_k=-99&cold_inlet_shift_k=99", "", nil, 400, "no hotter"},
		{"/", "", []string{"Host", "elsewhere.test"}, 403, "Host"},
		{predict, reading, []string{"Origin", "https://elsewhere.test"}, 403, "Origin"},
		{predict, reading, []string{"Origin", "null"}, 403, "Origin"},
	} {
		if status, text := s.ask(t, c.path, c.body, c.headers...); status != c.status || !strings.Contains(text, c.want) || strings.Contains(text, "<img") {
			t.Errorf("%s with %.40q: got %d %.300s, want %d %s", c.path, c.body, status, text, c.status, c.want)
		}
	}

	var api struct {
		Paths map[string]map[string]json.RawMessage
	}
	_, text := s.ask(t, "/api/v1/openapi.json", "")
	if check(t, json.Unmarshal([]byte(text), &api)); len(api.Paths) != 11 {
		t.Errorf("the description has %d paths", len(api.Paths))
	}
	// This plant is no train. The tests of one ask for its schedule.
	s.expect(t, "/api/v1/schedule", http.StatusNotFound, "no plant.toml")
	if text := s.expect(t, "/api/v1/exchangers", http.StatusOK); strings.Contains(text, "furnace") {
		t.Errorf("a plant that is no train has %s", text)
	}
	s.expect(t, "/api/v1/schedule.xlsx", http.StatusNotFound, "no plant.toml")
	delete(api.Paths, "/api/v1/schedule")
	delete(api.Paths, "/api/v1/schedule.xlsx")
	for path, methods := range api.Paths {
		if status, _ := s.ask(t, strings.Replace(path, "{folder}", "E-1", 1), map[bool]string{true: reading}[methods["post"] != nil]); status != http.StatusOK {
			t.Errorf("%s is described, and gives %d", path, status)
		}
	}
}

func TestToken(t *testing.T) {
	s := start(t, "secret")
	// The last is user:secret.
	for header, want := range map[string]int{"": 401, "Bearer secre": 401, "secret": 401, "Bearer secret": 200, "Basic dXNlcjpzZWNyZXQ=": 200} {
		for _, path := range []string{"/", "/metrics", "/api/v1/exchangers"} {
			if status, _ := s.ask(t, path, "", "Authorization", header); status != want {
				t.Errorf("%s with %q: got %d, want %d", path, header, status, want)
			}
		}
	}
}

func TestReload(t *testing.T) {
	if testing.Short() {
		t.Skip("it trains three times")
	}
	s := start(t, "")
	_, before := s.ask(t, predict, reading)
	ctx, cancel := context.WithCancel(t.Context())
	var clients sync.WaitGroup
	for range 2 {
		clients.Go(func() {
			for ; ctx.Err() == nil; time.Sleep(2 * time.Millisecond) {
				if status, text := s.ask(t, predict, reading); status != http.StatusOK {
					t.Errorf("during a reload: %d %s", status, text)
				}
			}
		})
	}
	defer clients.Wait()
	defer cancel()

	folder := filepath.Join(s.Dir, "E-1")
	check(t, os.WriteFile(filepath.Join(folder, "history.csv"), []byte("half a fi"), 0o644))
	s.await(t, "/", "The last good results are shown")
	if _, kept := s.ask(t, predict, reading); kept != before {
		t.Error("a broken export changed the predictions")
	}
	writeExchanger(t, folder, 230)
	s.await(t, "/api/v1/exchangers", `"time":"2024-08-17T18:00:00Z"`)
	if _, after := s.ask(t, predict, reading); after == before {
		t.Error("a longer export did not change the model")
	}
	check(t, os.RemoveAll(filepath.Join(s.Dir, "broken")))
	writeExchanger(t, filepath.Join(s.Dir, "E-2"), 20)
	s.await(t, "/metrics", `foulcast_up{exchanger="E-2"} 1`)
	if _, text := s.ask(t, "/", ""); strings.Contains(text, "broken") {
		t.Error("a removed folder is still listed")
	}
	if files, _ := os.ReadDir(folder); len(files) != 2 {
		t.Errorf("the folder now holds %v", files)
	}
}

func TestShutdownLetsARequestFinish(t *testing.T) {
	s := start(t, "")
	body, send := io.Pipe()
	stopped := make(chan error, 1)
	go func() {
		// An upload of unknown length holds a place in the queue once it is being read.
		_, _ = io.WriteString(send, reading[:20])
		for len(s.heavy) == 0 {
			time.Sleep(time.Millisecond)
		}
		time.AfterFunc(100*time.Millisecond, func() {
			_, _ = io.WriteString(send, reading[20:])
			_ = send.Close()
		})
		stopped <- s.stop()
	}()
	response, err := http.Post(s.url+predict, "application/json", body)
	check(t, err)
	check(t, response.Body.Close())
	if check(t, <-stopped); response.StatusCode != http.StatusOK {
		t.Errorf("got %d", response.StatusCode)
	}
}

func BenchmarkPredict(b *testing.B) {
	s := start(b, "")
	check(b, s.stop())
	handler := s.handler()
	b.ReportAllocs()
	for b.Loop() {
		w := httptest.NewRecorder()
		if handler.ServeHTTP(w, httptest.NewRequest(http.MethodPost, s.url+predict, strings.NewReader(reading))); w.Code != http.StatusOK {
			b.Fatal(w.Body)
		}
	}
}
