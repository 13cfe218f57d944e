package instruments

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/readings"
)

// Faults returns the faults in order of time.
func (found *Findings) Faults() (faults []Fault) {
	for _, f := range found.list() {
		faults = append(faults, f.Fault)
	}
	slices.SortStableFunc(faults, func(a, b Fault) int { return a.Start.Compare(b.Start) })
	return faults
}

// Notes say what was found and what was done about it.
func (found *Findings) Notes() (notes []string) {
	for _, f := range found.Faults() {
		notes = append(notes, f.Text)
	}
	return notes
}

// describe fills in the Fault, whose Size so far is the imbalance. until is the time of the last reading.
func (f *Finding) describe(l readings.Log, until int64) {
	e, likeliest := l.Exchanger, f.Errors[0]
	f.Start, f.End, f.Unit = time.UnixMilli(likeliest.from()).UTC(), time.Time{}, "%"
	if end := likeliest.last().To; end <= until {
		f.End = time.UnixMilli(end).UTC()
	}
	when := f.period(l)
	if len(f.Errors) > 1 {
		var choices []string
		for _, suspect := range f.Errors {
			in, _ := suspect.instrument()
			f.Suspects = append(f.Suspects, in.name(e))
			choices = append(choices, fmt.Sprintf("%s (%s)", in.name(e), in.amount(suspect.largest())))
		}
		f.Text = fmt.Sprintf("the heat balance is out by up to %.0f%% %s, "+
			"and the readings do not single out the cause: %s. Nothing is corrected, and the range of Rf is wider. "+
			"Check them, and enter what you find as a [[correction]]",
			math.Abs(f.Size), when, strings.Join(choices, " or "))
		return
	}
	in, _ := likeliest.instrument()
	f.Instrument, f.Size = in.name(e), likeliest.largest()
	if in.isMeter() {
		f.Size *= 100
	} else {
		f.Unit = "K"
	}
	f.Text = fmt.Sprintf("%s (%s) %s %s %s, by the heat balance and the continuity of Rf. %s",
		f.Instrument, in.key(), likeliest.verb(), in.amount(likeliest.largest()), when, f.remedy(e))
}

func date(l readings.Log, t time.Time) string { return l.Table.Clock().When(t.UTC()) }

func (f *Finding) period(l readings.Log) string {
	if f.End.IsZero() {
		return "since " + date(l, f.Start)
	}
	return fmt.Sprintf("from %s to %s", date(l, f.Start), date(l, f.End))
}

func (f *Finding) remedy(e *description.Exchanger) string {
	const wider = ", and the range of Rf is wider"
	overlaps := func(c description.Correction) bool {
		startsAfter := !f.End.IsZero() && c.From.After(f.End)
		endsBefore := !c.Until.IsZero() && c.Until.Before(f.Start)
		return !startsAfter && !endsBefore
	}
	in, _ := f.Errors[0].instrument()
	switch {
	case f.Errors[0].overruledThroughout(e):
		return "Its [[correction]] stands and nothing more is corrected, but the range of Rf is wider"
	case f.Corrected && f.Errors[0].accepted(e):
		return "The description accepts this, and its readings are corrected"
	case e.Screening.KeepInstruments:
		return "It is not corrected, since correct_instruments = false" + wider
	case !f.Corrected:
		return "It has no column to correct" + wider
	case slices.ContainsFunc(in.corrections(e), overlaps):
		return "Its readings are corrected, except in the period of its [[correction]], which stands"
	}
	return "Its readings are corrected; a [[correction]] overrules this"
}

func (e Error) verb() string {
	for _, l := range e.Lines {
		if l.First != e.Lines[0].First || l.Last != l.First {
			return "drifts to"
		}
	}
	return "reads"
}

// amount is as in "4.5 K low".
func (in instrument) amount(size float64) string {
	side := "high"
	if size < 0 {
		side = "low"
	}
	if in.isMeter() {
		return fmt.Sprintf("%.1f%% %s", 100*math.Abs(size), side)
	}
	return fmt.Sprintf("%.1f K %s", math.Abs(size), side)
}
