package server

import (
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/browsertest"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tomledit"
	"github.com/foulcast/foulcast/models"
)

const networkPath = "/exchangers/E-1/network"

// downloaded returns the layers of the model that the page offers.
func (s site) downloaded(t *testing.T) []int {
	t.Helper()
	_, text := s.ask(t, networkPath+"/model", "")
	path := filepath.Join(t.TempDir(), "model.json")
	check(t, os.WriteFile(path, []byte(text), 0o644))
	m, err := models.Load(path)
	check(t, err)
	return m.Trainings()[0].Sizes
}

func TestTrainingSavesOnlyWhatSucceeds(t *testing.T) {
	if testing.Short() {
		t.Skip("it trains several times")
	}
	dir := t.TempDir()
	writeExchanger(t, filepath.Join(dir, "E-1"), 20)
	s, path := openPlant(t, dir), filepath.Join(dir, "E-1", "exchanger.toml")
	before, version, err := tomledit.Open(path)
	check(t, err)
	press := func(version, size string, inputs ...string) string {
		form := url.Values{"version": {version}, "size": {size}, "input": inputs}
		_, page := s.ask(t, networkPath, form.Encode(), "Content-Type", "application/x-www-form-urlencoded")
		return page
	}
	// A training that ends at once is told of by the page that follows the press, and any other by a later one.
	outcome := func(version, size string, inputs ...string) string {
		first := press(version, size, inputs...)
		s.await(t, networkPath+"/progress", `"done":true`)
		_, later := s.ask(t, networkPath, "")
		return first + later
	}
	for want, page := range map[string]string{
		"Tick at least one input": outcome(version, "10"),
		"Choose a size":           outcome(version, "big", "q_w"),
		"no input &#34;colour":    outcome(version, "10", "colour"),
		"weights":                 outcome(version, "900,900", "q_w"),
		"changed by someone else": outcome("older", "2", "q_w"),
	} {
		if !strings.Contains(page, want) {
			t.Errorf("no page says %q", want)
		}
	}
	press(version, "40,40", "q_w", "lmtd_k")
	if _, page := s.ask(t, networkPath+"/stop", "a=1"); !strings.Contains(page, "was stopped") {
		t.Errorf("after a stop the page is %.900s", page)
	}
	if _, now, _ := tomledit.Open(path); now != version || !slices.Equal(s.downloaded(t), []int{8, 10, 1}) {
		t.Fatal("a training that failed or was stopped has changed something")
	}

	outcome(version, "3,2", "q_w", "lmtd_k")
	atOnce := s.downloaded(t)
	s.settle(t, "E-1")
	if want, loaded := []int{2, 3, 2, 1}, s.downloaded(t); !slices.Equal(atOnce, want) || !slices.Equal(loaded, want) {
		t.Errorf("the layers are %v, and %v from the saved folder", atOnce, loaded)
	}
	after, _, err := tomledit.Open(path)
	check(t, err)
	added, kept := strings.CutPrefix(after.String(), before.String())
	if want := "[network]\ninputs = [\"q_w\", \"lmtd_k\"]\nhidden = [3, 2]"; !kept || strings.TrimSpace(added) != want {
		t.Errorf("the description is now %s", after)
	}
	if _, report := s.ask(t, networkPath+"/report", ""); !strings.Contains(report, "2-3-2-1") || strings.Contains(report, markup) {
		t.Errorf("the report is %.300s", report)
	}
}

func TestFromTheDemoToANetworkInABrowser(t *testing.T) {
	type css = chromedp.CSS
	b := browsertest.Start(t)
	source, files := t.TempDir(), map[string][]byte{}
	writeExchanger(t, source, 120)
	for _, name := range []string{"exchanger.toml", "history.csv"} {
		content, err := os.ReadFile(filepath.Join(source, name))
		check(t, err)
		files[name] = content
	}
	demo := func() (map[string]map[string][]byte, error) { return map[string]map[string][]byte{"E-1": files}, nil }
	s := serveWith(t, Config{Dir: t.TempDir(), Secret: testSecret, Poll: time.Hour, Demo: demo})
	look := func(name string, awaited css) {
		b.Do(chromedp.WaitVisible(awaited))
		b.Accessible()
		b.Screenshot(name)
	}

	b.Do(chromedp.Navigate(s.entrance()))
	look("empty-plant", "#demo")
	b.Until(`location.search === "" && document.cookie === ""`)
	b.Do(chromedp.SendKeys(css("#demo"), kb.Enter))
	look("demo-plant", ".plant a")
	b.Do(chromedp.Click(css(".plant a")), chromedp.Click(css("#network")), chromedp.WaitVisible(css("#train")))

	b.Do(chromedp.SendKeys(css("[value=pr_tube]"), " "), chromedp.SendKeys(css("[name=size]:checked"), kb.ArrowUp))
	b.Do(chromedp.SendKeys(css("#train"), kb.Enter))
	look("network", "#news")
	if layout := b.Text("#layout"); layout != "7 inputs, and 5 hidden units" {
		t.Errorf("the network has %s", layout)
	}
	if title, scores := b.Text("h1"), b.Text("#scores"); !strings.Contains(title, markup) || !strings.Contains(scores, "(ann)") {
		t.Errorf("the page on %q has the scores %q", title, scores)
	}

	// A network this large is still being trained when it is stopped.
	b.Until(`Boolean(document.querySelector("[name=size]:checked").value = "35,35")`)
	b.Do(chromedp.SendKeys(css("#train"), kb.Enter))
	look("training", "#stop")
	b.Do(chromedp.SendKeys(css("#stop"), kb.Enter))
	if news := b.Text("#news"); !strings.Contains(news, "stopped") {
		t.Errorf("a stop gives %q", news)
	}

	check(t, os.Mkdir(filepath.Join(s.Dir, "broken"), 0o755))
	check(t, os.WriteFile(filepath.Join(s.Dir, "broken", "exchanger.toml"), []byte("colour = 1"), 0o644))
	s.store.reload("broken")
	b.Do(chromedp.Navigate(s.url + "/exchangers/broken"))
	look("broken", "[href$=settings]")
}
