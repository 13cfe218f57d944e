package forecast

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"
	"time"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/thermal/units"
)

// A Record is Rf over time: an exchanger's history, or a plain table of the two.
type Record struct {
	// Notes say how the data was prepared.
	Notes []string
	// SpareCores is the number of cores that its backtest leaves to other work. It always takes one.
	SpareCores int

	table *datasets.Table
	// history is nil for a plain table, which has rf and perhaps cycles instead.
	history    *features.History
	rf, cycles []float64
	// width is that of a step, in milliseconds.
	width int64
}

const (
	hour = int64(time.Hour / time.Millisecond)
	day  = 24 * hour
	// mostReadings keeps a backtest, which derives the past afresh at each origin, to seconds.
	mostReadings = 40_000
	fewestSteps  = 5
)

func hours(ms int64) float64 { return float64(ms) / float64(hour) }

// FromHistory prepares an exchanger's history for forecasting.
func FromHistory(h *features.History) (*Record, error) {
	short, err := h.Condense(mostReadings)
	if err != nil {
		return nil, err
	}
	r := &Record{table: short.Table, history: short}
	if short != h {
		r.Notes = append(r.Notes, fmt.Sprintf("for forecasting, the %d readings are averaged into %d, one every %.3g h", h.Len(), short.Len(), short.Interval().Hours()))
	}
	return r, r.setWidth()
}

// FromTable takes Rf from a column of a table that has times. With no name it
// takes the only column, or rf_m2k_w. A column named cycle numbers the cycles;
// without one, a sudden fall by half is a cleaning.
func FromTable(t *datasets.Table, name string) (*Record, error) {
	if name == "" && len(t.Columns) == 1 {
		name = t.Columns[0].Name
	} else if name == "" {
		name = "rf_m2k_w"
	}
	c, err := t.Column(name, "the Rf; name it with --target, or describe the exchanger with -e")
	if err != nil {
		return nil, err
	}
	r := &Record{table: t, rf: slices.Clone(c.Values)}
	if unit, err := units.Parse(c.Unit, units.Resistance); err == nil {
		for i, v := range r.rf {
			r.rf[i] = unit.ToSI(v)
		}
	} else if !strings.HasSuffix(c.Name, "m2k_w") {
		r.Notes = append(r.Notes, fmt.Sprintf("%s states no unit of resistance for %q, so it is taken as m²K/W. For another, head the column as in \"Rf (m2K/kW)\"", t.Source, c.Name))
	}
	if cycles, err := t.Column("cycle", ""); err == nil {
		r.cycles = cycles.Values
	}
	return r, r.setWidth()
}

func (r *Record) setWidth() error {
	const fewest, most = 400, 2000
	if r.table.Times == nil {
		return fmt.Errorf("%s: a forecast needs a time for each reading. Add a column of dates or hours, or name it with --time-column", r.table.Source)
	}
	// Half a day follows changes of operation; a short or very long record scales it.
	r.width = max(1, min(12*hour, r.span()/fewest), r.span()/most)
	return nil
}

func (r *Record) span() int64 {
	if r.table.Len() == 0 {
		return 0
	}
	return r.table.Times[r.table.Len()-1] - r.table.Times[0]
}

// rowsUpTo counts the rows at or before a time.
func (r *Record) rowsUpTo(t int64) int {
	return sort.Search(r.table.Len(), func(i int) bool { return r.table.Times[i] > t })
}

// pastOf returns what was known after so many rows. Screening, cleanings and
// the learned clean U are all worked out again from those rows alone.
func (r *Record) pastOf(rows int) (*past, error) {
	if rows == 0 {
		return nil, fmt.Errorf("%s: no readings", r.table.Source)
	}
	p := &past{now: r.table.Times[rows-1], width: r.width, source: r.table.Source}
	if r.history == nil {
		p.steps, p.startsClean = r.tableSteps(0, rows), r.table.Elapsed
		if n := len(p.steps); n > 0 && p.now-p.steps[n-1].time > 2*r.width {
			p.now = p.steps[n-1].time
		}
		return p, p.complete(false)
	}
	h := r.history
	if rows < h.Len() {
		fresh, err := h.Exchanger.Calibrated(nil)
		if err == nil {
			h, err = features.Derive(fresh, r.table.Slice(0, rows))
		}
		if err != nil {
			return nil, err
		}
	}
	p.exchanger, p.steps = h.Exchanger, historySteps(h, r.width)
	if len(p.steps) == 0 {
		return p, p.complete(false)
	}
	last, unseen := rows-1, int64(0)
	for ; h.Status[last] != features.OK; last-- {
		if h.Status[last] != features.Offline {
			unseen += r.table.Times[last] - r.table.Times[last-1]
		}
	}
	p.instrumentSigma = h.Reading(last).RfSigma
	justCleaned := h.Cycle(rows-1) > h.Cycle(last)
	if unseen > 2*r.width && !justCleaned {
		// A stop holds Rf still, but a dead instrument does not: the forecast then has to start from the last that was seen.
		p.now = r.table.Times[last]
	}
	return p, p.complete(justCleaned)
}

func historySteps(h *features.History, width int64) (steps []step) {
	for _, s := range h.Steps(time.Duration(width) * time.Millisecond) {
		steps = append(steps, step{
			state: state{rf: s.Rf, age: s.Age / 3600, point: s.Point},
			time:  s.Time.UnixMilli(), cycle: s.Cycle, weight: float64(s.Count),
		})
	}
	return steps
}

// tableSteps turns rows of a plain table into steps.
func (r *Record) tableSteps(from, to int) (steps []step) {
	const mostUnbinned = 2000
	times, cycles, width := r.table.Times, r.cycles, r.width
	if cycles == nil {
		cycles = cyclesOf(r.rf[:to])
	}
	if r.table.Len() <= mostUnbinned {
		width = 1
	}
	began, first := times[0], -1
	if r.table.Elapsed {
		began = min(0, began)
	}
	for row := from; row < to; row++ {
		if math.IsNaN(r.rf[row]) || math.IsNaN(cycles[row]) {
			continue
		}
		if first >= 0 && cycles[row] != cycles[first] {
			began = times[row]
		}
		if first < 0 || cycles[row] != cycles[first] || times[row]/width != times[first]/width {
			first, steps = row, append(steps, step{cycle: int(cycles[row]), time: times[row]})
		}
		s := &steps[len(steps)-1]
		s.weight++
		s.rf += (r.rf[row] - s.rf) / s.weight
		s.time += int64(float64(times[row]-s.time) / s.weight)
		s.age = hours(s.time - began)
	}
	return steps
}
