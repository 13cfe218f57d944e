package features

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/thermal/fluid"
)

func (h *History) notef(format string, args ...any) {
	h.Notes = append(h.Notes, fmt.Sprintf(format, args...))
}

func (c *rangeCounts) add(e *Exchanger, r *Reading) {
	if !r.Shell.InRange {
		c.shell++
	}
	if !r.Tube.InRange {
		c.tube++
	}
	if !e.streams[hot].covers(r.Hot.mean()) || !e.streams[cold].covers(r.Cold.mean()) {
		c.properties++
	}
}

// covers reports whether the stream's property data reach a temperature.
func (spec *streamSpec) covers(kelvin float64) bool {
	for k := cp; k <= conductivity; k++ {
		if q := &spec.q[k]; q.origin == fromCurve && !q.curve.Covers(kelvin) {
			return false
		}
	}
	return spec.fluid != water || kelvin >= fluid.WaterMin && kelvin <= fluid.WaterMax
}

func (h *History) noteRanges(c rangeCounts) {
	if c.shell > 0 {
		h.notef("at %d readings the shell side is outside the range of Kern's correlation (Re 2e3 to 1e6), so their clean U is less sure", c.shell)
	}
	if c.tube > 0 {
		h.notef("at %d readings the tube side is outside the range of the Sieder-Tate correlations, so their clean U is less sure", c.tube)
	}
	if c.properties > 0 {
		h.notef("at %d readings a stream's mean temperature is beyond its property data, which were extended", c.properties)
	}
}

func (h *History) noteAssumptions() {
	e := h.Exchanger
	if guesses := e.guesses(); len(guesses) > 0 {
		h.notef("%s still has lines marked %s (%s). The results are no better than those guesses: correct them and delete the marks", e.source, GuessMark, strings.Join(guesses, ", "))
	}
	if lacking := e.unmeasured(); len(lacking) > 0 && e.balanced() {
		h.notef("%s is not measured: it is inferred from the heat balance, which therefore cannot be checked", lacking[0])
	}
	if e.datasheet && !e.usesKern {
		h.notef("Kern's correlations are not used, because the description lacks %s", strings.Join(e.lacksForKern(), ", "))
	}
	switch {
	case e.usesKern && e.givenCleanU > 0:
		h.notef("u_clean is not used: the datasheet gives the clean U at each reading's own conditions")
	case e.givenCleanU > 0:
		h.notef("the clean U is fixed at u_clean, so low flow looks like fouling; with a datasheet, or a history and no u_clean, it follows the flows")
	case e.learnsCleanU():
		h.noteLearned()
	}
	for i := range e.streams {
		if s := &e.streams[i]; e.usesKern && s.fluid == petroleum && !s.q[viscosity].given() {
			h.notef("the %s stream's viscosity is estimated from API gravity and can be off by half; give viscosity if you have it", streamNames[i])
		}
	}
	h.noteImbalance()
}

// noteDoubts speaks up where a whole history suggests that the description is wrong.
func (h *History) noteDoubts() {
	const check = "Check the description's flow units, area, shells and properties"
	e, counts := h.Exchanger, h.Counts()
	if 2*counts[Cross] > h.Len()-counts[Offline] {
		if series.Median(h.sample(func(row int) float64 { p := h.sampler.point(row); return driving(&p) })) < 0 {
			h.notef("the hot inlet is colder than the cold inlet in most readings. Are [hot] and [cold] swapped in %s?", e.source)
		} else if h.Len() > 1 {
			h.notef("most readings are a temperature cross. Check inlets against outlets in %s, and shells and tube_passes", e.source)
		}
	}
	for j, values := range h.sampler.drivers {
		if values != nil && h.Len() > 1 && !(series.Quantile(h.sample(h.ifSound(values)), 1) > series.Quantile(h.sample(h.ifSound(values)), 0)) && counts[OK] > 1 {
			h.notef("driver %q is empty or constant, so nothing is learned from it", e.Drivers[j])
		}
	}
	if counts[OK] == 0 {
		return
	}
	r := h.Reading(slices.Index(h.Status, OK))
	switch low := series.Quantile(h.sample(func(row int) float64 { return h.Rf[row] }), 0.05); {
	case r.U < 3 || r.U > 30_000:
		h.notef("U is %.3g W/m²K, which no exchanger has. %s", r.U, check)
	case e.learnsCleanU():
	case low < -0.1/r.CleanU:
		h.notef("Rf is often well below zero (%.2g m²K/W), so the clean U is too low. %s", low, check)
	case low > 0.5/r.CleanU && len(h.Cleanings) > 0:
		h.notef("even after cleaning Rf is about %.2g m²K/W, so either much deposit stays or the clean U is too high. %s", low, check)
	}
}

// GuessMark, in a comment after a key, says that nobody has checked its value yet.
const GuessMark = "GUESS"

func (e *Exchanger) guesses() (keys []string) {
	for line := range strings.Lines(e.text) {
		key, value, _ := strings.Cut(line, "=")
		if key = strings.TrimSpace(key); strings.Contains(value, "# "+GuessMark) && !strings.HasPrefix(key, "#") && !slices.Contains(keys, key) {
			keys = append(keys, key)
		}
	}
	return keys
}

func (h *History) noteLearned() {
	const enough = 10
	from := fmt.Sprintf("the clean U is learned from %d changes of flow or temperature in the history", h.Exchanger.calibration.Clean.Changes)
	if h.Exchanger.calibration.Clean.Changes < enough {
		from = "the history has too few changes of operation to show how the clean U follows the flows, so typical film coefficients are assumed"
	}
	h.notef("no datasheet: %s. Rf counts from the cleanest state seen, so a deposit that no cleaning removed is not in it", from)
}

// noteImbalance reports the longest stretch over which the two duties keep apart.
func (h *History) noteImbalance() {
	const noticeable, parts, fewest = 0.02, 24, 12
	if e := h.Exchanger; !e.measuresDuty(hot) || !e.measuresDuty(cold) || h.Len() < fewest {
		return
	}
	values := h.imbalances()
	size := max(fewest, len(values)/parts)
	var bestFrom, bestTo, from int
	previous := 0.0
	for at := 0; at+size <= len(values); at += size {
		part := values[at : at+size]
		bias := series.Median(part)
		if math.IsNaN(bias) {
			continue
		}
		if math.Abs(bias) < max(noticeable, 4*series.Spread(part)/math.Sqrt(float64(size))) {
			previous = 0
			continue
		}
		if bias*previous <= 0 {
			from = at
		}
		if previous = bias; at+size-from > bestTo-bestFrom {
			bestFrom, bestTo = from, at+size
		}
	}
	if bestTo == 0 {
		return
	}
	when := ""
	if h.Table.Times != nil && bestTo-bestFrom < len(values)-2*size {
		date := func(at int) string { return h.Table.Time(at * (h.Len() - 1) / len(values)).Format(time.DateOnly) }
		when = fmt.Sprintf(" from about %s to %s", date(bestFrom), date(bestTo))
	}
	bias, relation := series.Median(values[bestFrom:bestTo]), "above"
	if bias < 0 {
		relation = "below"
	}
	h.notef("lasting heat imbalance: the hot duty is %.1f%% %s the cold%s, a probable meter bias. Check both flow meters, the units and cp; a smaller sigma on the better meter gives it more weight",
		100*math.Abs(bias), relation, when)
}
