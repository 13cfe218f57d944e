package server

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/browsertest"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/htmlreport"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
)

func TestChoosingUnitsLeadsBackOnlyToThisServer(t *testing.T) {
	s := New(Config{Units: tabular.SI})
	for from, want := range map[string]string{
		"http://localhost/sub/train": "http://localhost/sub/train", "http://elsewhere.invalid/": "./", "": "./",
	} {
		r, w := httptest.NewRequest(http.MethodGet, "http://localhost/units?system=us", nil), httptest.NewRecorder()
		r.Header.Set("Referer", from)
		if s.handler().ServeHTTP(w, r); w.Header().Get("Location") != want {
			t.Errorf("from %q it leads to %q", from, w.Header().Get("Location"))
		}
	}
}

// The limit is 0.0008 m²K/W, and the train loses 2000 kW. By NIST SP 811, 1 h·ft²·°F/Btu is 0.1761102 m²K/W
// and 1 Btu/h is 0.2930711 W.
func TestPagesAreAccessibleInBothUnits(t *testing.T) {
	type css = chromedp.CSS
	b, dir := browsertest.Start(t), t.TempDir()
	writeExchanger(t, filepath.Join(dir, "E-1"), 200)
	writePlantFile(t, dir, oneUnit)
	s := serve(t, dir, "")
	s.await(t, "/train", "The schedule saves")
	root := underSubPath(t, s.url)
	expect := func(page string, wanted ...string) {
		t.Helper()
		text := b.Text("main")
		for _, want := range wanted {
			if !strings.Contains(text, want) {
				t.Errorf("%s lacks %q: %.600s", page, want, text)
			}
		}
		b.Accessible()
		b.Screenshot(page)
	}

	b.Do(chromedp.Navigate(root+"exchangers/E-1"), chromedp.WaitVisible(css("#forecast canvas")))
	expect("exchanger", "0.800 m²K/kW", "+0 K")
	b.Do(chromedp.Click(css(`.units a[href$=us]`)), chromedp.WaitVisible(css(`#forecast canvas[aria-label*=kBtu]`)))
	expect("exchanger-us", "4.54 h·ft²·°F/kBtu", "+0 °F")
	if text := b.Text("main"); strings.Contains(text, "m²K") {
		t.Errorf("SI is left on the page: %s", text)
	}
	b.Do(chromedp.Navigate(root))
	expect("fleet-us", "h·ft²·°F/kBtu")
	b.Do(chromedp.Navigate(root + "train"))
	expect("train-us", "6.82 MMBtu/h", "284 °F")
	s.expect(t, "/train", http.StatusOK, "2000 kW", "2.0000") // Another browser keeps the server's units.

	e, _ := s.store.get("E-1")
	var report, trainReport strings.Builder
	check(t, htmlreport.Write(&report, e.good.whole, tabular.SI, "test"))
	j := s.store.train.Load()
	check(t, htmlreport.WriteTrain(&trainReport, j.train.Plant(), j.search.answer, nil, tabular.SI, "test"))
	for name, text := range map[string]string{"report": report.String(), "train-report": trainReport.String()} {
		path := filepath.Join(t.TempDir(), name+".html")
		check(t, os.WriteFile(path, []byte(text), 0o644))
		b.Do(chromedp.Navigate("file://" + filepath.ToSlash(path)))
		expect(name, "m²K/kW")
	}
}
