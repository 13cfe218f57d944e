package server

import (
	"bytes"
	"fmt"
	"net/http"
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
	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tomledit"
	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/features/simulated"
)

// disputed is a simulated exchanger whose cold meter reads 20% high at the end, with a description from Windows.
func disputed(t *testing.T, days int) (dir, description string) {
	x, err := simulated.Plant{Kind: simulated.Crude, Seed: 3, Days: days, Interval: 12 * time.Hour}.Generate()
	check(t, err)
	meter, err := x.History.Column("FI-202", "")
	check(t, err)
	for row := len(meter.Values) * 4 / 5; row < len(meter.Values); row++ {
		meter.Values[row] *= 1.2
	}
	var history bytes.Buffer
	check(t, simulated.WriteCSV(&history, x.History))
	dir = t.TempDir()
	check(t, writeNewFolder(filepath.Join(dir, "E-1"), map[string][]byte{
		"history.csv":    history.Bytes(),
		"exchanger.toml": []byte("\ufeff# my remark\r\n" + strings.ReplaceAll(x.Description, "\n", "\r\n")),
	}))
	return dir, filepath.Join(dir, "E-1", "exchanger.toml")
}

// derivedFrom reads the saved folder afresh, as the command events does.
func derivedFrom(t *testing.T, description string) *features.History {
	t.Helper()
	e, err := features.Load(description)
	check(t, err)
	export := filepath.Join(filepath.Dir(description), "history.csv")
	table, err := plant.Read([]string{export}, plant.ReadingFor(e, datasets.Options{}))
	check(t, err)
	h, err := features.Derive(e, table)
	check(t, err)
	return h
}

func cleaningDays(h *features.History) (days []string) {
	for _, e := range h.Events() {
		if e.Kind == features.CleaningEvent {
			days = append(days, e.Start.UTC().Format(time.DateOnly))
		}
	}
	return days
}

func TestCorrectingTheHistoryInABrowser(t *testing.T) {
	type css = chromedp.CSS
	type point struct{ X, Y float64 }
	b := browsertest.Start(t)
	dir, path := disputed(t, 200)
	original, err := os.ReadFile(path)
	check(t, err)
	before := derivedFrom(t, path)
	if len(before.Cleanings) == 0 || len(before.Findings()) != 1 {
		t.Fatalf("the fixture has the events %v", before.Events())
	}
	s := openPlant(t, dir)
	b.Do(chromedp.Navigate(s.entrance()), chromedp.Navigate(s.url+"/exchangers/E-1"), chromedp.WaitVisible(css("#tools")))

	// at is a share of the way across an element.
	at := func(selector string, share float64) point {
		p, err := chromedp.Run(b, chromedp.Evaluate[point](fmt.Sprintf(`{
			document.querySelector("#tools").scrollIntoView();
			const box = document.querySelector(%q).getBoundingClientRect();
			({X: box.left + %g * box.width, Y: box.top + box.height / 2}) }`, selector, share)))
		check(t, err)
		return p
	}
	drag := func(from point, by float64) {
		b.Do(chromedp.MouseEvent("mousePressed", from.X, from.Y, chromedp.ButtonLeft, chromedp.ClickCount(1)),
			chromedp.MouseEvent("mouseMoved", from.X+by, from.Y, chromedp.ButtonLeft),
			chromedp.MouseEvent("mouseReleased", from.X+by, from.Y, chromedp.ButtonLeft, chromedp.ClickCount(1)))
	}
	// saved waits for the page that tells of a change, and returns what the saved folder now gives.
	saved := func(news string) *features.History {
		t.Helper()
		shows := fmt.Sprintf(`!!document.querySelector("#changed")?.textContent.includes(%q) &&
			!!document.querySelector(".edit-layer") && document.readyState == "complete"`, news)
		// The page is replaced twice meanwhile, which ends any wait inside it.
		for end := time.Now().Add(time.Minute); time.Now().Before(end); {
			if done, _ := chromedp.Run(b, chromedp.Evaluate[bool](shows)); done {
				return derivedFrom(t, path)
			}
			time.Sleep(100 * time.Millisecond)
		}
		t.Fatalf("the page never said %q", news)
		return nil
	}
	undo := func(news string) {
		t.Helper()
		b.Do(chromedp.SendKeys(css("#changed button"), kb.Enter))
		saved("Undone: " + news)
	}
	key := func(name string) string {
		d, _, err := tomledit.Open(path)
		check(t, err)
		return d.Text(name)
	}

	drag(at(".cleaning .handle", 0.5), -30)
	days, found := cleaningDays(saved("Moved")), cleaningDays(before)
	if moved := key("cleanings[1]"); days[0] != moved || moved >= found[0] || !slices.Equal(days[1:], found[1:]) {
		t.Errorf("moving %s back to %s gives %v", found[0], moved, days)
	}
	undo("Moved")
	if now, _ := os.ReadFile(path); !bytes.Equal(now, original) {
		t.Errorf("undoing leaves\n%s", now)
	}

	drag(at(".cleaning .handle", 0.5), 0)
	b.Do(chromedp.WaitVisible(css("dialog [value=reject]")))
	b.Accessible()
	b.Screenshot("history-dialog")
	b.Do(chromedp.Click(css("dialog [value=reject]")))
	if days := cleaningDays(saved("Rejected")); !slices.Equal(days, found[1:]) {
		t.Errorf("rejecting the first of %v leaves %v", found, days)
	}

	b.Do(chromedp.Click(css("[data-tool=exclude]")))
	drag(at(".edit-layer", 0.05), 40)
	h := saved("Excluded")
	from, until := key("correction[1].from"), key("correction[1].until")
	for row, status := range h.Status {
		day := h.Table.Time(row).Format(time.DateOnly)
		if within := from <= day && day < until; within != (status == features.Missing) {
			t.Fatalf("with %s until %s excluded, %s is %v", from, until, day, status)
		}
	}
	if h.Counts()[features.Missing] == 0 {
		t.Error("nothing is excluded")
	}

	b.Do(chromedp.Click(css("[data-tool=add]")))
	drag(at(".edit-layer", 0.15), 0)
	if days := cleaningDays(saved("Added")); days[0] != key("cleanings[1]") {
		t.Errorf("adding %s gives %v", key("cleanings[1]"), days)
	}

	// The first part of a date field is its day or its month, and either moves it.
	added := key("cleanings[1]")
	b.Do(chromedp.SendKeys(css(".listed [name=date]"), kb.ArrowUp+kb.Enter))
	if days := cleaningDays(saved("Moved")); days[0] != key("cleanings[1]") || days[0] == added {
		t.Errorf("moving %s by keyboard gives %v", added, days)
	}

	b.Do(chromedp.SendKeys(css(".marks [value=overrule]"), kb.Enter))
	if f := saved("Overruled").Findings(); len(f) != 1 || f[0].Corrected || key("correction[2].column") != "FI-202" {
		t.Errorf("overruled, the findings are %v", f)
	}
	undo("Overruled")
	b.Do(chromedp.SendKeys(css(".marks [value=accept]"), kb.Enter))
	if f := saved("Accepted").Findings(); len(f) != 1 || !f[0].Corrected || !strings.Contains(f[0].Text, "accepts") {
		t.Errorf("accepted, the findings are %v", f)
	}

	b.Do(chromedp.SendKeys(css(".rejected button"), kb.Enter))
	if days := cleaningDays(saved("Took back")); !slices.Equal(days[1:], found) {
		t.Errorf("with the rejection taken back, the cleanings are %v", days)
	}
	b.Accessible()
	b.Screenshot("history")
	now, _ := os.ReadFile(path)
	bareBreaks := bytes.Count(now, []byte("\n")) - bytes.Count(now, []byte("\r\n"))
	if !bytes.HasPrefix(now, []byte("\ufeff# my remark\r\n")) || bareBreaks > 0 {
		t.Errorf("the file's form is lost: %q", now)
	}
}

func TestBadChangesOfTheHistorySaveNothing(t *testing.T) {
	dir, path := disputed(t, 35)
	s := openPlant(t, dir)
	_, version, err := tomledit.Open(path)
	check(t, err)
	post := func(s site, form string) (int, string) {
		return s.ask(t, "/exchangers/E-1/history", form, "Content-Type", "application/x-www-form-urlencoded")
	}
	first := url.QueryEscape(fmt.Sprint("@", derivedFrom(t, path).Table.Time(10).Unix()))
	for form, want := range map[string]string{
		"do=add&date=1999-01-01":                   "the readings go from",
		"do=add&date=soon":                         "is not a date",
		"do=exclude&from=1999-01-01&to=2099-01-01": "would leave no readings",
		"do=exclude&to=1999-01-01&from=" + first:   "ends before it begins",
		"do=reject&mark=found1":                    "results have changed",
		"do=undo":                                  "nothing to undo",
	} {
		status, body := post(s, form+"&version="+version)
		if status != http.StatusBadRequest || !strings.Contains(body, want) {
			t.Errorf("%s gives %d %s", form, status, body)
		}
	}
	if status, body := post(s, "do=add&version=old&date="+first); status != http.StatusConflict {
		t.Errorf("a stale page gives %d %s", status, body)
	}
	if _, now, _ := tomledit.Open(path); now != version {
		t.Error("the description was changed")
	}
}
