package plant

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/cache"
	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/features/simulated"
	"github.com/foulcast/foulcast/models"
)

// A keptPlant is one simulated exchanger, with a cache of its own.
type keptPlant struct {
	*testing.T
	dir, cacheDir, description string
	// lines are those of a longer export than is written at first.
	lines []string
}

const keptRows = 80 * 4

var keptCrude = simulated.Plant{Kind: simulated.Crude, Seed: 3, Days: 100, Interval: 6 * time.Hour}

func newKeptPlant(t *testing.T) *keptPlant {
	if testing.Short() {
		t.Skip("it fits a simulated exchanger many times")
	}
	p := &keptPlant{T: t, dir: t.TempDir(), cacheDir: t.TempDir()}
	x, err := keptCrude.Generate()
	p.check(err)
	var export bytes.Buffer
	p.check(simulated.WriteCSV(&export, x.History))
	p.description, p.lines = x.Description, strings.SplitAfter(export.String(), "\n")
	p.check(os.Mkdir(filepath.Join(p.dir, "E-1"), 0o755))
	p.write(descriptionName, p.description)
	p.export(keptRows)
	return p
}

func (p *keptPlant) check(err error) {
	p.Helper()
	if err != nil {
		p.Fatal(err)
	}
}

func (p *keptPlant) write(name, text string) {
	p.check(os.WriteFile(filepath.Join(p.dir, "E-1", name), []byte(text), 0o644))
}

func (p *keptPlant) export(rows int) { p.write("history.csv", strings.Join(p.lines[:1+rows], "")) }

// revise changes the last digit of a row.
func (p *keptPlant) revise(row int) { p.lines[row] = strings.TrimSpace(p.lines[row]) + "1\n" }

// try loads the exchanger, and names the slow stages that were run.
func (p *keptPlant) try(refit Refit) (*Result, string, error) {
	options := models.DefaultOptions()
	options.Members, options.Epochs = 1, 5
	ran := map[string]bool{}
	job := Job{Training: &options, Refit: refit, Cache: cache.New(p.cacheDir, "test", func(err error) { p.Error(err) })}
	job.Progress = func(stage string) func(int, int) { return func(int, int) { ran[stage] = true } }
	folders, err := Scan(p.dir)
	p.check(err)
	r, err := folders[0].Load(p.Context(), job, datasets.Options{})
	stages := slices.DeleteFunc([]string{"backtesting", "training"}, func(stage string) bool { return !ran[stage] })
	return r, strings.Join(stages, " "), err
}

func (p *keptPlant) load(after, want string) *Result {
	p.Helper()
	r, ran, err := p.try(RefitWhenDue)
	if p.check(err); ran != want {
		p.Errorf("after %s it ran %q, want %q", after, ran, want)
	}
	return r
}

// worded is all that a result says, but for the time of its fit.
func (p *keptPlant) worded(r *Result) string {
	file, err := r.Model.Encode()
	p.check(err)
	prediction, err := r.Model.Predict(r.History.Table, 0.9)
	p.check(err)
	o, h, ranked := *r.Outlook, r.History, r.Model.Ranking()
	cost, spell := o.Cost, o.Spell
	o.Cost, o.Spell = nil, nil
	// The operation at which it was priced is not kept: nothing reads it once the outlook is made.
	outlook, _, _ := strings.Cut(fmt.Sprintf("%+v", o), "typical:")
	return fmt.Sprint(outlook, cost, spell, r.Notes, r.Analysis.Models, string(file), *prediction, ranked.Scores,
		ranked.Rows, ranked.Actual, ranked.Predicted, h.Rf, h.Counts(), h.Cleanings, h.Events())
}

const both = "backtesting training"

func TestOnlyWhatChangedIsWorkedOutAgain(t *testing.T) {
	p := newKeptPlant(t)
	if _, _, err := p.try(RefitNever); !errors.Is(err, ErrNotKept) {
		t.Errorf("with nothing kept: %v", err)
	}
	first := p.load("nothing", both)
	p.export(keptRows)
	if second := p.load("writing the same file", ""); p.worded(second) != p.worded(first) || second.Fit != first.Fit {
		t.Error("the second load differs from the first")
	}

	changed := strings.NewReplacer("0.0008 m2K/W", "0.0005 m2K/W", "30 EUR", "60 EUR").Replace(p.description)
	p.write(descriptionName, changed+"# a remark\n")
	priced := p.load("a new limit and price", "")
	if o := priced.Outlook; o.Limit != 0.0005 || o.Cost.PerDay != 2*first.Outlook.Cost.PerDay {
		t.Errorf("the limit is %g, and the cost went from %v to %v", o.Limit, first.Outlook.Cost, o.Cost)
	}
	p.write("plan.csv", p.lines[0]+strings.Join(p.lines[keptRows+1:], ""))
	if !p.load("a plan", "").Outlook.Planned {
		t.Error("the plan is not followed")
	}
	p.write(descriptionName, changed+"[network]\nhidden = [3]\n")
	p.load("a new network", "training")
	p.write(descriptionName, strings.Replace(changed, "tubes = 620", "tubes = 600", 1))
	p.load("a change of the exchanger", both)
	if _, ran, err := p.try(RefitAlways); err != nil || ran != both {
		t.Errorf("told to refit, it ran %q: %v", ran, err)
	}

	entries, err := filepath.Glob(filepath.Join(p.cacheDir, "*"))
	p.check(err)
	for _, path := range entries {
		raw, err := os.ReadFile(path)
		if p.check(err); bytes.Contains(raw, []byte("tube_passes")) {
			t.Error("the description is in the cache")
		}
		p.check(os.WriteFile(path, raw[:len(raw)/2], 0o600))
	}
	p.load("damage", both)
	p.load("the repair", "")
}

func TestNewReadingsGoOnFromTheKeptModels(t *testing.T) {
	p := newKeptPlant(t)
	first := p.load("nothing", both)
	p.revise(keptRows - 1)
	p.export(keptRows + 2)
	r := p.load("two readings and a late value", "")
	if !r.Fit.Behind || r.Fit.Due || !r.Fit.UpTo.Equal(first.Outlook.Now) {
		t.Errorf("the fit is %+v", r.Fit)
	}
	if moved := r.Outlook.Now.Sub(first.Outlook.Now); moved != 12*time.Hour {
		t.Errorf("the outlook moved on by %v", moved)
	}
	if p.worded(p.load("no further change", "")) != p.worded(r) {
		t.Error("the same files gave another result")
	}

	p.export(keptRows + keptRows/refitParts)
	if r, ran, err := p.try(RefitNever); err != nil || ran != "" || !r.Fit.Due {
		t.Fatalf("without a refit it ran %q: %v", ran, err)
	}
	if fit := p.load("enough new readings", both).Fit; fit.Behind || fit.Due {
		t.Errorf("the refit is %+v", fit)
	}
	p.revise(keptRows / 2)
	p.export(keptRows + keptRows/refitParts)
	p.load("a change further back", both)
	p.export(keptRows - 1)
	p.load("a shorter export", both)
}

func TestCleaningCallsForARefit(t *testing.T) {
	p := newKeptPlant(t)
	stamp, _, _ := strings.Cut(p.lines[keptRows+2], ",")
	p.write(descriptionName, fmt.Sprintf("cleanings = [%q]\n%s", stamp, p.description))
	before := p.load("nothing", both)
	p.export(keptRows + 4)
	if after := p.load("a cleaning", both); len(after.History.Cleanings) != len(before.History.Cleanings)+1 {
		t.Errorf("the cleanings are %v", after.History.Cleanings)
	}
}

// Both histories end when the fit does, so only the fault can make the difference.
func TestInstrumentFaultCallsForARefit(t *testing.T) {
	const reranged = 1.2
	derive := func(factor float64) *features.History {
		x, err := keptCrude.Generate()
		if err != nil {
			t.Fatal(err)
		}
		e, err := features.Parse(x.Description, descriptionName)
		if err != nil {
			t.Fatal(err)
		}
		flow, err := x.History.Column("FI-202", "")
		if err != nil {
			t.Fatal(err)
		}
		for row := len(flow.Values) / 2; row < len(flow.Values); row++ {
			flow.Values[row] *= factor
		}
		h, err := features.Derive(e, x.History)
		if err != nil {
			t.Fatal(err)
		}
		return h
	}
	sound, faulty := derive(1), derive(reranged)
	times := sound.Table.Times
	fit := keptFit{Basis: basis{First: times[0], Last: times[len(times)-1]}, Turns: turnsOf(sound)}
	if fit.outgrownBy(sound) {
		t.Error("the same history calls for a refit")
	}
	if len(faulty.Cleanings) != len(sound.Cleanings) || !fit.outgrownBy(faulty) {
		t.Errorf("the turns went from %q to %q", fit.Turns, turnsOf(faulty))
	}
}
