package browsertest

import (
	"os"
	"path/filepath"

	"github.com/chromedp/chromedp"
)

// axePath is where .ci/run installs axe-core.
func axePath() string {
	cache := os.Getenv("XDG_CACHE_HOME")
	if cache == "" {
		home, _ := os.UserHomeDir() // Without a home, the file is not found.
		cache = filepath.Join(home, ".cache")
	}
	return filepath.Join(cache, "foulcast-ci", "node", "node_modules", "axe-core", "axe.min.js")
}

type finding struct{ Rule, Impact, Help, Where string }

// Without preload, axe-core would fetch style sheets that the page's policy may refuse it.
const runAxe = `axe.run({preload: false, resultTypes: ["violations"]}).then(result => result.violations.map(v => ({
	Rule: v.id, Impact: v.impact, Help: v.help, Where: v.nodes.map(node => node.target).join("; "),
})))`

// Accessible runs axe-core on the page as it stands. A serious or critical finding fails the test,
// and a lesser one is logged.
func (b *Browser) Accessible() {
	b.t.Helper()
	source, err := os.ReadFile(axePath())
	if err != nil && needed() {
		b.t.Fatalf("axe-core is not installed, as .ci/run does it: %v", err)
	} else if err != nil {
		b.t.Logf("the check of accessibility was skipped: %v", err)
		return
	}
	title, err := chromedp.Run(b.Context, chromedp.Evaluate[string](string(source)+"\n;document.title"))
	b.check(err)
	findings, err := chromedp.Run(b.Context, chromedp.Evaluate[[]finding](runAxe, chromedp.EvalAwaitPromise))
	b.check(err)
	for _, f := range findings {
		tell := b.t.Logf
		if f.Impact == "serious" || f.Impact == "critical" {
			tell = b.t.Errorf
		}
		tell("%s: %s: %s (%s), at %.400s", title, f.Impact, f.Help, f.Rule, f.Where)
	}
}
