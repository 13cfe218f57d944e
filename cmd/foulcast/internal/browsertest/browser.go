// Package browsertest drives Chromium for the tests of the pages. Only tests import it.
//
// Without Chromium a test is skipped, and without axe-core its check of accessibility is,
// unless FOULCAST_NEED_BROWSER is set. Screenshots are saved only if FOULCAST_SCREENSHOTS names a folder.
package browsertest

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

// The sizes of the window, in pixels: a desktop's and a phone's.
const wide, narrow, height = 1280, 390, 900

// A Browser is one tab of Chromium. Its methods fail the test on an error. It is also the context for [chromedp.Run].
type Browser struct {
	context.Context
	t *testing.T
}

func needed() bool { return os.Getenv("FOULCAST_NEED_BROWSER") != "" }

func chromium(t *testing.T) string {
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if needed() {
		t.Fatal("Chromium is not on the PATH")
	}
	t.Skip("Chromium is not on the PATH")
	return ""
}

// Start opens Chromium, and fails the test at its end if a page logged an error. It skips the test under -short.
func Start(t *testing.T) *Browser {
	t.Helper()
	if testing.Short() {
		t.Skip("it starts a browser")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(chromium(t)), chromedp.WindowSize(wide, height), chromedp.WSURLReadTimeout(time.Minute),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	ctx, cancelTimeout := context.WithTimeout(context.Background(), 3*time.Minute)
	ctx, cancelProcess := chromedp.NewExecAllocator(ctx, options...)
	ctx, cancel := chromedp.NewContext(ctx)
	messages, problems := chromedp.Console(ctx), make(chan []string)
	go func() {
		var seen []string
		for m, err := range messages {
			if err == nil && (m.Type == "error" || m.Type == chromedp.ConsoleException) {
				seen = append(seen, m.Text+" "+m.URL)
			}
		}
		problems <- seen
	}()
	t.Cleanup(func() {
		cancel()
		cancelProcess()
		cancelTimeout()
		if seen := <-problems; len(seen) > 0 {
			t.Errorf("console errors: %q", seen)
		}
	})
	return &Browser{ctx, t}
}

func (b *Browser) check(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

// Do takes the steps in turn.
func (b *Browser) Do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	b.check(chromedp.Do(b.Context, steps...))
}

// Text waits for an element, and returns its visible text.
func (b *Browser) Text(selector chromedp.CSS) string {
	b.t.Helper()
	text, err := chromedp.Run(b.Context, chromedp.Text(selector))
	b.check(err)
	return text
}

// Until waits for a JavaScript expression to be true.
func (b *Browser) Until(expression string) {
	b.t.Helper()
	_, err := chromedp.Run(b.Context, chromedp.Poll[bool](expression))
	b.check(err)
}

// Screenshot saves the whole page as NAME-wide.png and NAME-narrow.png, if FOULCAST_SCREENSHOTS names a folder.
func (b *Browser) Screenshot(name string) {
	b.t.Helper()
	const lossless, redraw = 100, 300 * time.Millisecond
	dir := os.Getenv("FOULCAST_SCREENSHOTS")
	if dir == "" {
		return
	}
	b.check(os.MkdirAll(dir, 0o755))
	save := func(suffix string, width int64) {
		b.Do(chromedp.EmulateViewport(width, height), chromedp.Sleep(redraw))
		picture, err := chromedp.Run(b.Context, chromedp.FullScreenshot(lossless))
		b.check(err)
		b.check(os.WriteFile(filepath.Join(dir, name+suffix), picture, 0o644))
	}
	save("-narrow.png", narrow)
	save("-wide.png", wide)
}
