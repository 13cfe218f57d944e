package features

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/foulcast/foulcast/datasets"
)

// An EventKind says what happened. More kinds may be added.
type EventKind string

// The kinds of event.
const (
	CleaningEvent   EventKind = "cleaning"
	StopEvent       EventKind = "stop"
	InstrumentEvent EventKind = "instrument"
	// FastFoulingEvent is growth that operation does not explain, and SheddingEvent a fall without a cleaning.
	FastFoulingEvent EventKind = "fast_fouling"
	SheddingEvent    EventKind = "shedding"
)

// An Event is something that happened to an exchanger or to its instruments.
type Event struct {
	Kind EventKind
	// Start and End bound it. End is zero while it lasts, and equals Start for a cleaning without a stop.
	Start, End time.Time
	// Instrument is a column's name: the instrument in error, or the driver that moved with fast fouling
	// or shedding. It is empty for other kinds, and if the readings cannot single one out.
	Instrument string
	// Size is in Unit: the Rf that a cleaning removed in "m2K/W", the time out of service in "h", an instrument's
	// largest error in "K" or in "%" of a flow, or the heat imbalance in "%" if none is named. It may be NaN.
	// For fast fouling it is the Rf gained beyond what operation explains, and for shedding the Rf lost.
	// Where Rf is not known, it is in "% of clean 1/U".
	Size float64
	Unit string
	// Text says it in a sentence.
	Text string
}

// Events lists the cleanings, stops, faults of instruments and [History.Spells] in order of time.
// Readings without times have none.
func (h *History) Events() (list []Event) {
	stops := h.stops()
	for _, group := range groupStops(stops) {
		list = append(list, h.stopEvent(group))
	}
	for _, c := range h.Cleanings {
		e := h.cleaningEvent(c)
		if i := slices.IndexFunc(stops, func(s stop) bool { return s.from <= c.Row && c.Row < s.to }); i >= 0 {
			e.End = h.endOf(stops[i])
		}
		list = append(list, e)
	}
	for _, f := range h.Findings() {
		list = append(list, f.Event)
	}
	list = append(list, h.Spells()...)
	slices.SortStableFunc(list, func(a, b Event) int { return a.Start.Compare(b.Start) })
	return list
}

// A Finding is a fault of an instrument, which a [[correction]] may accept or overrule.
type Finding struct {
	Event
	// Suspects has a column for each instrument that would explain it, the likeliest first.
	Suspects []string
	// Corrected says that the error is taken out of the readings.
	Corrected bool
}

// Findings returns the events of the kind [InstrumentEvent], with their suspects.
func (h *History) Findings() (list []Finding) {
	if h.findings == nil {
		return nil
	}
	for _, f := range h.findings.List {
		event := Event{
			Kind: InstrumentEvent, Start: f.Start, End: f.End,
			Instrument: f.Instrument, Size: f.Size, Unit: f.Unit, Text: f.Text,
		}
		list = append(list, Finding{event, f.Columns(h.Exchanger.described()), f.Corrected})
	}
	return list
}

// EventOfCleaning describes a cleaning that took no time.
func EventOfCleaning(c Cleaning) Event {
	e := Event{Kind: CleaningEvent, Start: c.Time, End: c.Time, Size: c.Before - c.After, Unit: "m2K/W"}
	e.Text = sourceOf(c)
	switch {
	case e.Size <= 0:
		e.Text += "; Rf did not fall"
	case c.After <= 0:
		e.Text += "; Rf fell to zero"
	case e.Size > 0:
		e.Text += fmt.Sprintf("; Rf fell by %.0f%%", 100*e.Size/c.Before)
	}
	return e
}

func sourceOf(c Cleaning) string {
	if c.Listed {
		return "listed in the description"
	}
	return "found in the readings"
}

const (
	// Neither a stop nor a run that is shorter than flicker counts as one.
	flicker = 2 * time.Hour
	// A restart has failed if it gives one valid reading at most, and ends within failedStart.
	failedStart = 24 * time.Hour
	// At least fewestRoutine stops are a routine, such as nights and weekends, if neither they
	// nor the runs between them are longer than these.
	fewestRoutine           = 5
	routineStop, routineRun = 3 * 24 * time.Hour, 6 * 24 * time.Hour
)

// A stop is a range of rows. It ends at the first reading in service, or else at the last one.
type stop struct {
	from, to   int
	start, end time.Time
}

func (s stop) length() time.Duration { return s.end.Sub(s.start) }

func (h *History) stops() (stops []stop) {
	if h.Table.Times == nil {
		return nil
	}
	valid := 0
	for row, status := range h.Status {
		if status != Offline {
			if status == OK {
				valid++
			}
			continue
		}
		if now := h.Table.Time(row); len(stops) == 0 || restarted(now.Sub(stops[len(stops)-1].end), valid) {
			stops = append(stops, stop{from: row, start: now})
		}
		last := &stops[len(stops)-1]
		last.to, last.end, valid = row+1, h.Table.Time(min(row+1, h.Len()-1)), 0
	}
	// A stop that has only just begun may yet last.
	return slices.DeleteFunc(stops, func(s stop) bool { return s.length() < flicker && s.to < h.Len() })
}

func restarted(run time.Duration, validReadings int) bool {
	return run > failedStart || run >= flicker && validReadings > 1
}

// groupStops puts the stops of a routine together, and each other stop alone.
func groupStops(stops []stop) (groups [][]stop) {
	continues := func(a, b stop) bool {
		return max(a.length(), b.length()) <= routineStop && b.start.Sub(a.end) <= routineRun
	}
	for len(stops) > 0 {
		n := 1
		for n < len(stops) && continues(stops[n-1], stops[n]) {
			n++
		}
		if n < fewestRoutine {
			n = 1
		}
		groups, stops = append(groups, stops[:n]), stops[n:]
	}
	return groups
}

func (h *History) endOf(s stop) time.Time {
	if s.to == h.Len() {
		return time.Time{}
	}
	return s.end
}

func (h *History) stopEvent(group []stop) Event {
	var total time.Duration
	for _, s := range group {
		total += s.length()
	}
	first, last := group[0], group[len(group)-1]
	e := Event{Kind: StopEvent, Start: first.start, End: h.endOf(last), Size: total.Hours(), Unit: "h"}
	switch length := lengthIn(h.Table, total); {
	case len(group) > 1:
		e.Text = fmt.Sprintf("ran on and off, with %d stops of %s in all", len(group), length)
	case e.End.IsZero():
		e.Text = "still out of service at the last reading, after " + length
	case first.from == 0:
		e.Text = "out of service for the first " + length + " of the readings"
	default:
		e.Text = "out of service for " + length
	}
	return e
}

func lengthIn(t *datasets.Table, d time.Duration) string {
	if t.Elapsed {
		return t.Clock().Length(d)
	}
	const day = 24
	if d.Hours() < 2*day {
		return fmt.Sprintf("%.0f h", d.Hours())
	}
	return fmt.Sprintf("%g days", math.Round(10*d.Hours()/day)/10)
}
