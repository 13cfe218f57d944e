package server

import (
	"math"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/browsertest"
)

// underSubPath puts a proxy in front of a server, and returns the address at which it is then found.
func underSubPath(t *testing.T, server string) string {
	target, err := url.Parse(server)
	check(t, err)
	proxy := httptest.NewServer(http.StripPrefix("/plant/fouling", httputil.NewSingleHostReverseProxy(target)))
	t.Cleanup(proxy.Close)
	return proxy.URL + "/plant/fouling/"
}

func TestPagesInABrowser(t *testing.T) {
	type css = chromedp.CSS
	b := browsertest.Start(t)
	s, do, text := start(t, ""), b.Do, b.Text

	do(chromedp.Navigate(underSubPath(t, s.url)), chromedp.Click(css(".plant a")), chromedp.WaitVisible(css("#history canvas")), chromedp.WaitVisible(css("#forecast canvas")))
	if title := text("h1"); !strings.HasPrefix(title, markup) {
		t.Errorf("the name is shown as %q", title)
	}

	do(chromedp.Click(css("#reading button")))
	network, _ := strconv.ParseFloat(text("#ann"), 64)
	if physics, _ := strconv.ParseFloat(text("#kern"), 64); !(math.Abs(network/physics-1) < 0.1) {
		t.Errorf("ann is %g and kern %g", network, physics)
	}

	do(chromedp.Focus(css("#forecast .u-series:last-child .u-label")), chromedp.KeyEvent(kb.Enter))
	do(chromedp.WaitVisible(css("#forecast .u-series:last-child.u-off")))

	before := text("#outcome")
	do(chromedp.SendKeys(css("[name=cold_flow_factor]"), kb.ArrowLeft))
	b.Until(`document.querySelector("#forecast").textContent.includes("unchanged")`)
	if text("#outcome") == before {
		t.Errorf("less flow leaves the outcome at %q", before)
	}

	bad := filepath.Join(t.TempDir(), "bad&amp;.csv")
	check(t, os.WriteFile(bad, []byte("item,price\neggs,3\nmilk,1\n"), 0o644))
	do(chromedp.SetUploadFiles(css("#upload input"), []string{bad}), chromedp.Click(css("#upload button")))
	if problem := text("#result [role=alert]"); !strings.Contains(problem, "bad&amp;.csv") || !strings.Contains(problem, "TI-201") {
		t.Errorf("the bad file gives %q", problem)
	}

	do(chromedp.SetUploadFiles(css("#upload input"), []string{filepath.Join(s.Dir, "E-1", "history.csv")}), chromedp.Click(css("#upload button")), chromedp.WaitVisible(css("#download")))
	if result := text("#result"); !strings.Contains(result, "800 readings") {
		t.Errorf("the export gives %.100q", result)
	}
}
