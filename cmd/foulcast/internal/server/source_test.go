package server

import (
	"fmt"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/browsertest"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tomledit"
	"github.com/foulcast/foulcast/internal/historiantest"
)

// fedExchanger writes E-1 with 30 days of readings, and starts a historian that has 32.
func fedExchanger(t *testing.T) (dir string, pi *historiantest.PI) {
	dir, longer := t.TempDir(), t.TempDir()
	writeExchanger(t, filepath.Join(dir, "E-1"), 30)
	writeExchanger(t, longer, 32)
	check(t, os.WriteFile(filepath.Join(dir, "E-1", "pi.secret"), []byte(historiantest.Token), 0o600))
	tags := historiantest.ReadCSV(t, filepath.Join(longer, "history.csv"))
	return dir, historiantest.StartPI(t, tags, historiantest.PIOptions{})
}

func TestPullingOnATimer(t *testing.T) {
	if testing.Short() {
		t.Skip("it trains three times")
	}
	dir, pi := fedExchanger(t)
	source := fmt.Sprintf("[source]\nurl = %q\ntrust = %q\nsince = 2024-01-01\nsecret_file = \"E-1/pi.secret\"",
		pi.URL, pi.Trust)
	check(t, os.WriteFile(filepath.Join(dir, "plant.toml"), []byte(source), 0o644))

	idle := serve(t, dir, "")
	idle.expect(t, "/api/v1/schedule", http.StatusNotFound)
	check(t, idle.stop())
	if entries, _ := os.ReadDir(filepath.Join(dir, "E-1")); len(entries) != 3 || pi.Requests() > 0 {
		t.Fatalf("without being asked to pull, it made %d requests and left %v", pi.Requests(), entries)
	}

	// It never polls, so only the pull can have the new readings loaded.
	refusing := historiantest.PIOptions{Intercept: func(w http.ResponseWriter, r *http.Request) bool {
		http.Error(w, fmt.Sprintf(`{"Errors": [%q]}`, markup+r.Header.Get("Authorization")), http.StatusBadRequest)
		return true
	}}
	pi.Configure(refusing)
	s := serveWith(t, Config{Dir: dir, Poll: time.Hour, Pull: 200 * time.Millisecond})
	const forecast, newest = "/api/v1/exchangers/E-1/forecast", `"time":"2024-02-01T`
	s.await(t, forecast, `"time":"2024-01-30T`)
	pi.Configure(historiantest.PIOptions{})
	s.await(t, forecast, newest)
	s.await(t, forecast, `"up":true`)

	pi.Configure(refusing)
	s.await(t, forecast, `"up":false`)
	for path, want := range map[string][]string{
		forecast:             {newest, `"age_s":`, `"last_success":`},
		"/api/v1/exchangers": {`"up":false`, `"age_s":`},
		"/":                  {"from the historian failed", "days old"},
		"/exchangers/E-1":    {"from the historian failed", "days old", "What if"},
	} {
		text := s.expect(t, path, http.StatusOK, want...)
		if strings.Contains(text, historiantest.Token) || strings.Contains(text, markup) {
			t.Errorf("%s shows the token, or markup: %s", path, text)
		}
	}
	pi.Configure(historiantest.PIOptions{})
	s.await(t, forecast, `"up":true`)
	s.expect(t, "/exchangers/E-1/source", http.StatusNotFound)
}

func TestSettingASource(t *testing.T) {
	if testing.Short() {
		t.Skip("it trains twice")
	}
	dir, pi := fedExchanger(t)
	s, path := openPlant(t, dir), filepath.Join(dir, "E-1", "exchanger.toml")
	form := url.Values{"url": {pi.URL}, "since": {"2024-01-01"}, "trust": {pi.Trust}}
	press := func(button, key, value string, want ...string) {
		t.Helper()
		_, version, err := tomledit.Open(path)
		check(t, err)
		form.Set("version", version)
		form.Set("do", button)
		form.Set(key, value)
		_, page := s.ask(t, "/exchangers/E-1/source", form.Encode(),
			"Content-Type", "application/x-www-form-urlencoded")
		saved, err := os.ReadFile(path)
		check(t, err)
		if strings.Contains(page+string(saved), historiantest.Token) {
			t.Errorf("the token is shown or saved: %s", page)
		}
		for _, part := range want {
			if !strings.Contains(page, part) {
				t.Errorf("%s with %s = %q: no %q in %s", button, key, value, part, page)
			}
		}
	}
	press("test", "secret_env", historiantest.Token, "Nothing was saved", "starts with FOULCAST_")
	press("test", "secret_env", "FOULCAST_NEVER_SET", "FOULCAST_NEVER_SET is not set")
	form.Del("secret_env")
	press("test", "secret_file", "pi.secret", "every tag has values", "TI-201", "2024-02-01", historiantest.Unit)
	press("test", "tag", "U9.{column}", "Not every tag can be read", "U9.TI-201")
	if pulled, _ := filepath.Glob(filepath.Join(dir, "E-1", "pulled*")); pulled != nil {
		t.Errorf("a test has stored %v", pulled)
	}
	press("pull", "tag", "", "Pulled: values added")
	s.await(t, "/api/v1/exchangers/E-1/forecast", `"time":"2024-02-01T`)

	form = url.Values{}
	press("save", "url", "", "Saved.")
	if saved, _ := os.ReadFile(path); strings.Contains(string(saved), "[source]") {
		t.Errorf("an empty form leaves %s", saved)
	}
}

func TestTestingASourceInABrowser(t *testing.T) {
	type css = chromedp.CSS
	b := browsertest.Start(t)
	dir, pi := fedExchanger(t)
	s := openPlant(t, dir)
	b.Do(chromedp.Navigate(s.entrance()), chromedp.Navigate(s.url+"/exchangers/E-1/source"))
	b.Accessible()

	typed := map[string]string{"url": pi.URL, "since": "2024-01-01", "trust": pi.Trust, "secret_file": "pi.secret"}
	for key, value := range typed {
		b.Do(chromedp.SendKeys(css("[name="+key+"]"), value))
	}
	b.Do(chromedp.Click(css("#test")))
	if samples := b.Text("#samples"); !strings.Contains(samples, "TI-201") || !strings.Contains(samples, "2024-02-01") {
		t.Errorf("the test shows %q", samples)
	}
	b.Accessible()
	b.Screenshot("historian")
}
