package server

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

const testSecret = "made-for-this-test"

// openPlant serves a plant with editing on. It never polls, so only a reload can pick up a change.
func openPlant(tb testing.TB, dir string) site {
	tb.Helper()
	return serveWith(tb, Config{Dir: dir, Secret: testSecret, Poll: time.Hour})
}

// entrance is where a browser must go first.
func (s site) entrance() string { return s.url + "/?key=" + testSecret }

// cookie is what an admitted browser sends, as ask does unless it is given another.
func (s site) cookie() string {
	address, _ := url.Parse(s.url) // It is the listener's.
	return "foulcast-" + address.Port() + "=" + s.Secret
}

const fromBrowser = "text/html,application/xhtml+xml"

// settle waits until a folder's latest files have been tried.
func (s site) settle(tb testing.TB, folder string) {
	tb.Helper()
	s.await(tb, "/exchangers/"+folder+"/progress", `"done":true`)
}

func TestOnlyTheAdmittedBrowserMayEdit(t *testing.T) {
	dir := t.TempDir()
	var demos atomic.Int32
	demo := func() (map[string]map[string][]byte, error) { demos.Add(1); return nil, nil }
	s := serveWith(t, Config{Dir: dir, Secret: testSecret, Poll: time.Hour, Demo: demo})
	name, _, _ := strings.Cut(s.cookie(), "=")
	for _, c := range []struct {
		name, path, header, value string
		want                      int
	}{
		{"no cookie", "/demo", "Cookie", "", 401},
		{"an earlier run's cookie", "/demo", "Cookie", name + "=old", 401},
		{"another plant's cookie", "/demo", "Cookie", "foulcast-1=" + testSecret, 401},
		{"the secret in the address alone", "/demo?key=" + testSecret, "Cookie", "", 401},
		{"another site", "/demo", "Origin", "https://example.com", 403},
		{"another port", "/demo", "Origin", "http://127.0.0.1:1", 403},
		{"a local file", "/demo", "Origin", "null", 403},
		{"another port, without an origin", "/demo", "Sec-Fetch-Site", "same-site", 403},
		{"another name", "/demo", "Host", "example.com", 403},
	} {
		if status, _ := s.ask(t, c.path, "a=1", c.header, c.value); status != c.want || demos.Load() > 0 {
			t.Errorf("%s: status %d, want %d; the demo ran %d times", c.name, status, c.want, demos.Load())
		}
	}
	if s.ask(t, "/demo", "a=1", "Origin", s.url, "Sec-Fetch-Site", "same-origin"); demos.Load() != 1 {
		t.Error("the server's own page is refused")
	}
	for _, path := range []string{"/", "/?key=old", "/api/v1/exchangers", "/metrics"} {
		if status, text := s.ask(t, path, "", "Cookie", ""); status != 401 || strings.Contains(text, testSecret) {
			t.Errorf("%s without the cookie: %d %s", path, status, text)
		}
	}
	if _, text := s.ask(t, "/", "", "Cookie", "", "Accept", fromBrowser); !strings.Contains(text, "<h1>This page is locked") {
		t.Errorf("a stranger's browser gets %s", text)
	}
	for _, path := range []string{"/absent", "/exchangers/absent", "/exchangers/..%2F..%2Fx/network"} {
		if status, text := s.ask(t, path, "", "Accept", fromBrowser); status != 404 || !strings.Contains(text, "<h1>There is no such page") {
			t.Errorf("%s: %d %s", path, status, text)
		}
	}

	entered := httptest.NewRecorder()
	s.handler().ServeHTTP(entered, httptest.NewRequest(http.MethodGet, s.entrance(), nil))
	cookie, err := http.ParseSetCookie(entered.Header().Get("Set-Cookie"))
	check(t, err)
	if cookie.Name != name || !cookie.HttpOnly || cookie.SameSite != http.SameSiteLaxMode || entered.Header().Get("Location") != "./" {
		t.Errorf("the entrance answers with %v", entered.Header())
	}
}

func TestServingHasNoEditingRoutes(t *testing.T) {
	mux := New(Config{Dir: t.TempDir()}).handler()
	wildcard := regexp.MustCompile(`\{[^}]*\}`)
	for _, group := range New(Config{Dir: t.TempDir(), Secret: testSecret}).editingRoutes() {
		for pattern := range group {
			method, path, _ := strings.Cut(wildcard.ReplaceAllString(pattern, "x"), " ")
			w := httptest.NewRecorder()
			if mux.ServeHTTP(w, httptest.NewRequest(method, "http://localhost"+path, nil)); w.Body.String() != "404 page not found\n" {
				t.Errorf("%s answers %d %.100s", pattern, w.Code, w.Body)
			}
		}
	}
}

func TestReloadAndTheDemo(t *testing.T) {
	dir := t.TempDir()
	own := filepath.Join(dir, "taken", "exchanger.toml")
	check(t, os.Mkdir(filepath.Dir(own), 0o755))
	check(t, os.WriteFile(own, []byte("colour = 1"), 0o644))
	files := map[string][]byte{"exchanger.toml": []byte("flavour = 1")}
	demo := func() (map[string]map[string][]byte, error) {
		return map[string]map[string][]byte{"taken": files, "free": files}, nil
	}
	s := serveWith(t, Config{Dir: dir, Secret: testSecret, Poll: time.Hour, Demo: demo})
	s.ask(t, "/demo", "a=1")
	s.settle(t, "free")
	kept, err := os.ReadFile(own)
	check(t, err)
	if entries, _ := os.ReadDir(dir); string(kept) != "colour = 1" || len(entries) != 2 {
		t.Errorf("the demo leaves %v, and %q in the user's own folder", entries, kept)
	}
	for _, path := range []string{"/", "/exchangers/free"} {
		if _, page := s.ask(t, path, ""); !strings.Contains(page, "flavour") || !strings.Contains(page, "exchangers/free/settings") {
			t.Errorf("%s does not lead from the problem to the settings: %s", path, page)
		}
	}

	writeExchanger(t, filepath.Join(dir, "free"), 20)
	s.store.reload("free")
	s.store.reload("free")
	if p, _ := s.store.progress("free"); p.Done {
		t.Error("it is done as soon as it is asked for")
	}
	s.settle(t, "free")
	if _, page := s.ask(t, "/exchangers/free", ""); !strings.Contains(page, "80 readings") {
		t.Errorf("after a reload the page is %.600s", page)
	}

	swept := false
	s.atShutdown(func() { swept = true })
	if check(t, s.stop()); !swept {
		t.Error("a chore was left undone at shutdown")
	}
}
