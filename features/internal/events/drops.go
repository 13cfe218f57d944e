package events

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/physics"
	"github.com/foulcast/foulcast/features/internal/readings"
)

const (
	// runningStrictness multiplies what is asked of a drop away from a stop, since deposits also flake off.
	runningStrictness = 2.0
	// No cleaning is asked to remove more than mostRemoved of the deposit.
	mostRemoved = 0.9
	// A drop must exceed noiseSigmas of the noise, and leastShare of the peak Rf and of 1/U.
	noiseSigmas = 5
	leastShare  = 0.04
	// suddenShare of the drop must come in one step.
	suddenShare = 0.4

	// With fewestRises sudden rises or more, a cleaning must be beyondRises times their riseQuantile.
	fewestRises  = 3
	beyondRises  = 1.5
	riseQuantile = 0.9
	// A rise over a gap of unseenGrowth or more is not sudden.
	unseenGrowth = 7 * 24 * time.Hour

	lowQuantile, highQuantile = 0.02, 0.98
)

// A trace is Rf in steps, with the sizes that a drop is judged by.
type trace struct {
	e        *description.Exchanger
	baseline physics.Baseline
	steps    []readings.Step

	noise, zero, peak float64
}

// drops returns the steps at which Rf falls at once, stays down, and loses a fair share of what had built up.
func drops(e *description.Exchanger, steps []readings.Step, b physics.Baseline) (taken []int) {
	const fewestSteps = 3
	if len(steps) < fewestSteps {
		return nil
	}
	rf := readings.Values(steps)
	t := trace{e: e, baseline: b, steps: steps, noise: readings.StepNoise(rf)}
	t.zero, t.peak = series.Quantile(rf, lowQuantile), series.Quantile(rf, highQuantile)
	if !e.LearnsCleanU() {
		t.zero = min(0, t.zero)
	}
	taken = t.drops()
	// A deposit does not grow at once. If Rf keeps jumping up, operation moves it, and can move it down as far.
	if rises := t.rises(); len(rises) >= fewestRises {
		usual := series.Quantile(rises, riseQuantile)
		taken = slices.DeleteFunc(taken, func(k int) bool { return t.size(k) < beyondRises*usual })
	}
	return taken
}

// drops keeps the strongest of those that lie close together.
func (t *trace) drops() (taken []int) {
	var candidates []int
	for k := 1; k < len(t.steps); k++ {
		if t.isDrop(k) {
			candidates = append(candidates, k)
		}
	}
	strength := func(k int) float64 { return t.fall(k) / t.strictness(k) }
	slices.SortStableFunc(candidates, func(a, b int) int { return cmp.Compare(strength(b), strength(a)) })
	for _, k := range candidates {
		near := func(other int) bool { return max(k-other, other-k) < sideSteps }
		if !slices.ContainsFunc(taken, near) {
			taken = append(taken, k)
		}
	}
	slices.Sort(taken)
	return taken
}

// rises returns the sizes of the sudden rises, which are the drops of the trace backwards in time.
func (t *trace) rises() []float64 {
	slices.Reverse(t.steps)
	defer slices.Reverse(t.steps)
	return t.sizes()
}

func (t *trace) size(k int) float64 {
	before, after := sides(t.steps, k)
	return before - after
}

// sizes are those of the drops, leaving out any across a long gap.
func (t *trace) sizes() (sizes []float64) {
	for _, k := range t.drops() {
		if t.steps[k].Time.Sub(t.steps[k-1].Time).Abs() < unseenGrowth || t.steps[k].Run == t.steps[k-1].Run {
			sizes = append(sizes, t.size(k))
		}
	}
	return sizes
}

func (t *trace) fall(k int) float64 { return t.steps[k-1].Value - t.steps[k].Value }

func (t *trace) strictness(k int) float64 {
	if t.steps[k].Run != t.steps[k-1].Run {
		return 1
	}
	return runningStrictness
}

func (t *trace) isDrop(k int) bool {
	fall := t.fall(k)
	// Most falls are within the noise, which is the quickest to tell.
	if !(fall > 0) || fall <= t.ofNoise(k)/2 {
		return false
	}
	before, after := sides(t.steps, k)
	drop, needed := before-after, t.needed(k, before, after)
	// A cleaning inside a step of many readings shows as two smaller falls.
	maySplit := max(t.steps[k-1].Count, t.steps[k].Count) > 1
	sudden := fall > needed || maySplit && fall > needed/2
	return drop > needed && sudden && fall > suddenShare*drop
}

// needed is the least drop at step k that counts as a cleaning.
func (t *trace) needed(k int, before, after float64) float64 {
	strictness := t.strictness(k)
	ofDeposit := min(mostRemoved/strictness, t.e.Screening.CleaningDrop) * (before - t.zero)
	resistance := 1/t.baseline.Clean(t.steps[k].Point).CleanU + after
	ofWhole := strictness * leastShare * max(t.peak-t.zero, resistance)
	return strictness * max(ofDeposit, t.ofNoise(k), ofWhole)
}

// ofNoise is the least drop at step k that noise does not explain.
func (t *trace) ofNoise(k int) float64 {
	stepsBefore, stepsAfter := min(k, sideSteps), min(len(t.steps)-k, sideSteps)
	return noiseSigmas * t.noise * math.Sqrt(1/float64(stepsBefore)+1/float64(stepsAfter))
}
