package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/browsertest"
)

// An engineer works the pages of foulcast open, on a plant that is empty at first.
type engineer struct {
	*browsertest.Browser
	t     *testing.T
	plant string
	// actions counts the clicks and typed fields. With byKeyboard, there is no mouse.
	actions    int
	byKeyboard bool
}

func newEngineer(t *testing.T) *engineer {
	e := &engineer{Browser: browsertest.Start(t), t: t, plant: filepath.Join(t.TempDir(), "plant")}
	ctx, stop := context.WithCancel(context.Background())
	printed, stdout := io.Pipe()
	ended := make(chan int)
	go func() {
		code := run(ctx, []string{"open", e.plant, "--no-browser"}, nil, stdout, io.Discard)
		_ = stdout.Close()
		ended <- code
	}()
	t.Cleanup(func() { stop(); <-ended })
	address, err := bufio.NewReader(printed).ReadString('\n')
	if err != nil {
		t.Fatal(err)
	}
	e.Do(chromedp.Navigate(strings.TrimSpace(address)), chromedp.WaitVisible(withID("add")))
	return e
}

func withID(id string) chromedp.CSS { return chromedp.CSS(fmt.Sprintf("[id=%q]", id)) }

func (e *engineer) value(expression string) string {
	e.t.Helper()
	value, err := chromedp.Run(e.Context, chromedp.Evaluate[string]("String("+expression+")"))
	if err != nil {
		e.t.Fatal(err)
	}
	return value
}

func (e *engineer) settle() {
	e.t.Helper()
	e.Until(`document.readyState === "complete" && document.querySelector("#setup:not([data-busy])") !== null`)
}

func (e *engineer) tabTo(id string) {
	e.t.Helper()
	const mostStops = 120
	for range mostStops {
		if e.value("document.activeElement.id") == id {
			return
		}
		e.Do(chromedp.KeyEvent(kb.Tab))
	}
	e.t.Fatalf("the Tab key never reaches %s", id)
}

func (e *engineer) reach(id string) {
	e.t.Helper()
	e.actions++
	if e.Do(chromedp.WaitVisible(withID(id))); e.byKeyboard {
		e.tabTo(id)
	} else {
		e.Do(chromedp.Focus(withID(id)))
	}
}

func (e *engineer) press(id string) {
	e.t.Helper()
	if e.reach(id); !e.byKeyboard {
		e.Do(chromedp.Click(withID(id)))
	} else if e.value("document.activeElement.type") == "checkbox" {
		e.Do(chromedp.KeyEvent(" "))
	} else {
		e.Do(chromedp.KeyEvent(kb.Enter))
	}
}

// click presses a button that leads to another step of the form.
func (e *engineer) click(id, step string) {
	e.t.Helper()
	e.press(id)
	e.Do(chromedp.WaitVisible(withID(step)))
	e.settle()
}

// fill types over what a field holds or, in a list, types the start of a choice.
func (e *engineer) fill(id, text string) {
	e.t.Helper()
	e.reach(id)
	e.value("document.activeElement.select?.()")
	e.Do(chromedp.KeyEvent(text))
	e.settle()
}

// give stands for the system's own dialog, which the keyboard or a click opens.
func (e *engineer) give(id string, paths ...string) {
	e.t.Helper()
	e.reach(id)
	for i := range paths {
		paths[i], _ = filepath.Abs(paths[i])
	}
	e.value(`document.getElementById("exports").dataset.old = ""`)
	e.Do(chromedp.SetUploadFiles(withID(id), paths))
	e.Until(`!document.querySelector("[data-old]")`)
	e.settle()
}

// drop lets go of a file over the page.
func (e *engineer) drop(path string) {
	e.t.Helper()
	e.value(fmt.Sprintf(`((dataTransfer) => {
		dataTransfer.items.add(new File([%q], %q));
		document.querySelector(".dropzone").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
	})(new DataTransfer())`, readFile(e.t, path), filepath.Base(path)))
	e.settle()
}

func (e *engineer) expect(selector chromedp.CSS, want string) {
	e.t.Helper()
	if got := e.Text(selector); !strings.Contains(got, want) {
		e.t.Fatalf("%s says %q, without %q", selector, got, want)
	}
}

func (e *engineer) expectTags(roles map[string]string) {
	e.t.Helper()
	for role, want := range roles {
		if got := e.value(fmt.Sprintf("document.getElementById(%q).value", role+":source")); got != "tag:"+want {
			e.t.Errorf("%s is %s, want %s", role, got, want)
		}
	}
}

// look checks the step that is shown.
func (e *engineer) look(name string) {
	e.t.Helper()
	e.Accessible()
	e.Screenshot(name)
}

type dueDate struct {
	Verdict, Date, Best string
	Rf                  float64 `json:"rf_m2k_w"`
}

// save goes on to the answer, which must be that of forecast on the saved files.
func (e *engineer) save(folder string, exports ...string) dueDate {
	e.t.Helper()
	e.press("save")
	e.Do(chromedp.WaitVisible(chromedp.CSS("#history canvas")))
	args := []string{"forecast", "-e", filepath.Join(e.plant, folder, "exchanger.toml")}
	for _, export := range exports {
		saved := filepath.Join(e.plant, folder, filepath.Base(export))
		if args = append(args, saved); readFile(e.t, saved) != readFile(e.t, export) {
			e.t.Errorf("%s is not as it was uploaded", saved)
		}
	}
	if plans, _ := filepath.Glob(filepath.Join(e.plant, folder, "plan.*")); plans != nil {
		args = append(args, "--plan", plans[0])
	}
	want := decoded[dueDate](e.t, args...)
	ask := fmt.Sprintf(`fetch(%q).then((r) => r.json())`, "../api/v1/exchangers/"+folder+"/forecast")
	got, err := chromedp.Run(e.Context, chromedp.Evaluate[dueDate](ask, chromedp.EvalAwaitPromise))
	if err != nil || got != want {
		e.t.Errorf("the server answers %+v (%v), and forecast %+v", got, err, want)
	}
	shown := e.value(`[...document.querySelectorAll(".card")].find((c) => /Date to clean/.test(c.innerText)).innerText`)
	e.t.Logf("after %d clicks and typed fields: %q, and forecast gives %+v", e.actions, shown, want)
	day, _, _ := strings.Cut(want.Date, "T")
	switch want.Verdict {
	case "no_trend":
		day = "no trend"
	case "never":
		day = "never"
	case "past":
		day = "now"
	}
	if day == "" || !strings.Contains(strings.ToLower(shown), day) {
		e.t.Errorf("the page shows %q, without %q", shown, day)
	}
	return want
}

// onExports runs a flow on reference data or, where that is absent, on simulated exports of the same form.
func onExports(t *testing.T, simulate func(*testing.T) []string, names []string, flow func(*engineer, []string)) {
	skipIfShort(t)
	absent := true
	t.Run("reference", func(t *testing.T) {
		var paths []string
		for _, name := range names {
			paths = append(paths, reference(t, name))
		}
		absent = false
		flow(newEngineer(t), paths)
	})
	if absent {
		t.Run("simulated", func(t *testing.T) { flow(newEngineer(t), simulate(t)) })
	}
}

func TestAddAWaterCooler(t *testing.T) {
	onExports(t, simulatedCooler, []string{"plants/water/history.csv"}, func(e *engineer, files []string) {
		name := "add-water-" + filepath.Base(e.t.Name())
		e.click("add", "exports")
		e.look(name + "-0-empty")
		e.give("files", files[0])
		e.look(name + "-1-exports")
		e.click("to-exchanger", "exchanger")
		e.expectTags(map[string]string{"hot.inlet": "TI-101.PV", "cold.outlet": "TI-104.PV", "cold.flow": "FI-102.PV"})
		e.fill("name", "E-101")
		e.fill("geometry.area", "221.2")
		e.fill("geometry.tube_passes", "2")
		e.expect("#verdict", "the hot cp was made up")
		e.fill("hot.cp", "2.14")
		e.expect("#verdict", "The heat balance closes")
		e.look(name + "-2-exchanger")
		e.press("checked")
		e.click("to-limits", "limits")
		e.fill("limit", "0.9")
		e.fill("limit:unit", "m")
		e.look(name + "-3-limits")
		if due := e.save("E-101", files[0]); due.Date == "" {
			e.t.Errorf("there is no date: %+v", due)
		}
		e.look(name + "-4-answer")
		atMost(e.t, "clicks and typed fields", float64(e.actions), 12)
		saved := readFile(e.t, filepath.Join(e.plant, "E-101", "exchanger.toml"))
		if strings.Contains(saved, "GUESS") || !strings.Contains(saved, `limit = "0.9 m2K/kW"`) {
			e.t.Errorf("the description is:\n%s", saved)
		}
	})
}

func TestAddAKettleByKeyboard(t *testing.T) {
	onExports(t, simulatedKettle, []string{"measured/kettle/data_test.xlsx"}, func(e *engineer, files []string) {
		e.byKeyboard = true
		e.click("add", "exports")
		e.give("files", files[0])
		e.click("to-exchanger", "exchanger")
		e.expectTags(map[string]string{
			"hot.flow": "Q1", "hot.cp": "Cp1", "hot.density": "Ro1", "cold.saturation": "t2",
		})
		e.fill("name", "kettle")
		e.fill("geometry.area", "223.5")
		e.fill("hot.side", "In the t")
		e.expect("#verdict", "cannot be checked")
		e.press("checked")
		e.look("add-kettle-" + filepath.Base(e.t.Name()))
		e.click("to-limits", "limits")
		e.save("kettle", files[0])
	})
}

func TestAddAStationsCondenser(t *testing.T) {
	names := []string{"measured/station/data_small.csv", "measured/station/meta_data.csv"}
	onExports(t, simulatedStation, names, func(e *engineer, files []string) {
		name := "add-station-" + filepath.Base(e.t.Name())
		e.click("add", "exports")
		e.give("files", files[0])
		e.give("tag-list", files[1])
		e.Screenshot(name + "-1-exports")
		e.fill("search", "main cond")
		e.expect("#matches", "3 of the tags")
		e.click("to-exchanger", "exchanger")
		e.fill("kind", "Steam c")
		e.fill("words", "main condenser"+kb.Tab)
		e.expectTags(map[string]string{"hot.saturation": "C19", "cold.inlet": "CW213A", "cold.outlet": "CW216A"})
		got := e.value(`["kind", "cold.fluid"].map((id) => document.getElementById(id).value)`)
		if got != "condenser,water" {
			e.t.Errorf("the kind and the coolant are %s", got)
		}
		e.click("to-limits", "exchanger")
		e.expect(withID("cold.flow:note"), "“Steady” if it has no meter")
		e.look(name + "-2-problem")
		e.fill("cold.flow:source", "Steady")
		e.expect("#fouling-title", "Cleanliness")
		e.Screenshot(name + "-3-exchanger")
		e.click("to-limits", "limits")
		if due := e.save("main condenser", files[0]); due.Verdict != "no_trend" && due.Verdict != "never" {
			e.t.Errorf("a condenser that does not foul has the answer %+v", due)
		}
		e.expect("main", "still guesses")
		e.Screenshot(name + "-4-answer")
	})
}

func TestAQuestionAWrongUnitAndLeaving(t *testing.T) {
	skipIfShort(t)
	staging := t.TempDir()
	e := newEngineer(t)
	t.Setenv("TMPDIR", staging)
	staged := func() []os.DirEntry { found, _ := os.ReadDir(staging); return found }
	e.click("add", "exports")
	e.give("files", tempFile(t, "picture.csv", "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR"))
	if e.expect("#trouble", "Nothing of this upload was kept"); len(staged()) > 0 {
		t.Errorf("an unreadable file leaves %v", staged())
	}

	oneDay := "time,TI-101.PV,TI-102.PV\n03/04/2021 10:00,90,60\n03/04/2021 11:00,91,61\n"
	e.give("files", tempFile(t, "day.csv", oneDay))
	e.expect("#ask", "day or the month")
	e.look("add-question")
	e.Do(chromedp.Click(chromedp.CSS("button[value=mdy]")))
	e.expect("#span", "2021-03-04")
	e.Do(chromedp.Click(chromedp.CSS("[data-send=remove]")))
	e.Until(`!document.querySelector(".files")`)

	e.drop(coolerExport(t, 730, time.Hour))
	e.click("to-exchanger", "exchanger")
	start := time.Now()
	e.fill("cold.flow:unit", "kg/s")
	t.Logf("two years of hourly readings were redrawn in %v", time.Since(start))
	// There are 3.6 t/h in 1 kg/s.
	e.expect("#verdict", "the cold stream takes 3.6 times the heat")
	e.fill("geometry.area", "221,2")
	e.expect(withID("geometry.area:note"), "no comma")
	e.fill("geometry.area", "221.2")
	e.look("add-wrong-unit")

	// The browser would ask whether to leave.
	e.value("unsaved = false")
	e.Do(chromedp.Click(chromedp.CSS("main a")), chromedp.WaitVisible(withID("add")))
	for range 100 {
		if len(staged()) > 0 {
			time.Sleep(50 * time.Millisecond)
		}
	}
	if inPlant, _ := os.ReadDir(e.plant); len(staged())+len(inPlant) > 0 {
		t.Errorf("leaving the form leaves %v", slices.Concat(staged(), inPlant))
	}
}

func TestSettingsChangeOnlyWhatTheUserDid(t *testing.T) {
	e := newEngineer(t)
	if err := writePlant(filepath.Join(e.plant, "E-7"), "water", 200); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(e.plant, "E-7", "exchanger.toml")
	before := readFile(t, path)
	settings := e.value("location.origin") + "/exchangers/E-7/settings"
	e.Do(chromedp.Navigate(settings), chromedp.WaitVisible(withID("summary")))
	e.settle()
	e.look("settings")
	e.click("to-limits", "limits")
	e.fill("costs.cleaning", "31415")
	e.save("E-7", filepath.Join(e.plant, "E-7", "history.csv"))
	var changed []string
	for line := range strings.Lines(readFile(t, path)) {
		if !strings.Contains(before, line) {
			changed = append(changed, line)
		}
	}
	if len(changed) != 1 || !strings.HasPrefix(changed[0], "cleaning = 31415") {
		t.Errorf("the changed lines are %q", changed)
	}
	e.click("settings", "exchanger")
	if got := e.value(`document.getElementById("costs.cleaning").value`); got != "31415" {
		t.Errorf("the cost is shown again as %q", got)
	}
}
