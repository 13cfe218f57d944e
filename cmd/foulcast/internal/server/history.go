package server

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tomledit"
	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
)

// found is what a history showed that the user may dispute.
type found struct {
	// first and last are the times of the readings. They are zero without dates.
	first, last time.Time
	cleanings   []time.Time
	faults      []features.Finding
}

func foundIn(h *features.History) (f found) {
	if h.Table.Times == nil || h.Table.Elapsed {
		return f
	}
	f = found{first: h.Table.Time(0), last: h.Table.Time(h.Len() - 1), faults: h.Findings()}
	for _, c := range h.Cleanings {
		if !c.Listed {
			f.cleanings = append(f.cleanings, c.Time)
		}
	}
	return f
}

// A ledger is a description, open for changes to its history.
type ledger struct {
	*tomledit.Document
	found
	path, version string
	// zone is that of the description's dates.
	zone *time.Location
}

func (s *Server) openLedger(e entry) (l ledger, err error) {
	l = ledger{found: e.good.found, path: filepath.Join(s.Dir, e.folder, "exchanger.toml")}
	if l.Document, l.version, err = tomledit.Open(l.path); err != nil {
		return l, err
	}
	l.zone, err = datasets.Zone(cmp.Or(l.Text("timezone"), "UTC"))
	return l, err
}

// minuteField is the form of a datetime-local field.
const minuteField = "2006-01-02T15:04"

// byDay is false for a history so short that its changes need a time of day.
func (l ledger) byDay() bool {
	const month = 30 * 24 * time.Hour
	return l.last.Sub(l.first) > month
}

func (l ledger) field(t time.Time) string {
	if l.byDay() {
		return t.In(l.zone).Format(time.DateOnly)
	}
	return t.In(l.zone).Format(minuteField)
}

func (l ledger) words(t time.Time) string { return strings.Replace(l.field(t), "T", " ", 1) }

// period says when something lasted, which ends just before until.
func (l ledger) period(from, until time.Time) string {
	if l.byDay() && !until.IsZero() {
		until = until.Add(-time.Second)
	}
	switch {
	case from.IsZero() && until.IsZero():
		return "throughout"
	case until.IsZero():
		return "since " + l.words(from)
	case from.IsZero():
		return "up to " + l.words(until)
	}
	return "from " + l.words(from) + " to " + l.words(until)
}

// date is zero for a key that is absent or is no date.
func (l ledger) date(key string) time.Time {
	if t, ok := l.Get(key).(time.Time); ok {
		return t
	}
	dates, err := datasets.Dates([]string{l.Text(key)}, datasets.Options{})
	if err != nil || dates[0].IsZero() {
		return time.Time{}
	}
	t := dates[0]
	if hasOffset.MatchString(l.Text(key)) {
		return t
	}
	return time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), 0, l.zone)
}

var hasOffset = regexp.MustCompile(`:\d\d(Z|[+-]\d\d:\d\d)$`)

func (l ledger) items(list string) (keys []string) {
	for n := range l.Len(list) {
		keys = append(keys, tomledit.Item(list, n+1))
	}
	return keys
}

// A mark is a line of the list below the chart.
type mark struct {
	// Kind is found, listed, rejected, excluded, fault or verdict.
	Kind string
	// From and To place it on the chart, in Unix seconds.
	From, To     int64
	Title, State string
	// Date fills its field.
	Date string
	// Keys are where the description has it.
	Keys     []string
	Suspects []string
}

// corrections is what the template of that name shows.
type corrections struct {
	Folder, Version, Problem string
	// Field is the type of the date fields, which go from First to Last.
	Field, First, Last, Zone string
	// Latest is the change that Undo takes back, and Undone one that it just has.
	Latest, Undone string
	Marks          []mark
}

// correctionsOf returns nil unless the pages may edit.
func (s *Server) correctionsOf(e entry) *corrections {
	if !s.editing() {
		return nil
	}
	l, err := s.openLedger(e)
	switch {
	case err != nil:
		return &corrections{Problem: asSentence(err.Error())}
	case l.first.IsZero():
		return &corrections{Problem: "These readings have no dates, so cleanings and periods cannot be marked."}
	}
	c := &corrections{
		Folder: e.folder, Version: l.version, Marks: l.marks(),
		Field: "datetime-local", First: l.field(l.first), Last: l.field(l.last), Zone: l.zone.String(),
	}
	if l.byDay() {
		c.Field = "date"
	}
	latest, undone := s.changes.latest(e.folder, l.version)
	c.Latest, c.Undone = latest.what, undone
	return c
}

func (l ledger) marks() (marks []mark) {
	cleaning := func(kind string, t time.Time, state string, keys ...string) {
		marks = append(marks, mark{
			Kind: kind, From: t.Unix(), Title: "Cleaning on " + l.words(t), State: state, Date: l.field(t), Keys: keys,
		})
	}
	for _, t := range l.cleanings {
		cleaning("found", t, "Found in the readings")
	}
	for _, key := range l.items("cleanings") {
		cleaning("listed", l.date(key), "Given by you", key)
	}
	for _, key := range l.items("not_cleanings") {
		cleaning("rejected", l.date(key), "Rejected by you", key)
	}
	judged := map[string]bool{}
	for _, f := range l.faults {
		m := l.faultMark(f)
		marks = append(marks, m)
		for _, key := range m.Keys {
			judged[key] = true
		}
	}
	for _, key := range l.items("correction") {
		from, until := l.date(key+".from"), l.date(key+".until")
		m := mark{From: cmp.Or(from, l.first).Unix(), To: cmp.Or(until, l.last).Unix(), Keys: []string{key}}
		switch verdict := l.verdict(key); {
		case !l.Has(key + ".column"):
			m.Kind, m.Title, m.State = "excluded", "Readings "+l.period(from, until), "Excluded by you"
		case verdict != "" && !judged[key]:
			// Its finding is gone, but it must stay possible to take it back.
			m.Kind, m.State = "verdict", verdict
			m.Title = "A finding on " + l.Text(key+".column") + " " + l.period(from, until)
		default:
			continue
		}
		marks = append(marks, m)
	}
	slices.SortStableFunc(marks, func(a, b mark) int { return cmp.Compare(a.From, b.From) })
	return marks
}

// verdict is empty for a correction that does more than judge a finding.
func (l ledger) verdict(key string) string {
	switch {
	case l.Has(key + ".accept"):
		return "Accepted by you: the readings of " + l.Text(key+".column") + " are corrected"
	case l.Text(key+".factor") == "1":
		return "Overruled by you: the readings stand as they are"
	}
	return ""
}

func (l ledger) faultMark(f features.Finding) mark {
	end := cmp.Or(f.End, l.last)
	// The later sentences tell what to write in the description.
	finding, _, _ := strings.Cut(f.Text, ". ")
	m := mark{Kind: "fault", From: f.Start.Unix(), To: end.Unix(), Title: finding, Suspects: f.Suspects}
	if f.Instrument == "" {
		m.Title = strings.TrimSuffix(asSentence(finding), ".")
	}
	if m.State = "The readings are not corrected"; f.Corrected {
		m.State = "The readings are corrected"
	}
	for _, key := range l.items("correction") {
		from, until := l.date(key+".from"), l.date(key+".until")
		overlaps := from.Before(end) && (until.IsZero() || until.After(f.Start))
		if verdict := l.verdict(key); verdict != "" && overlaps && slices.Contains(f.Suspects, l.Text(key+".column")) {
			m.State, m.Keys = verdict, append(m.Keys, key)
		}
	}
	return m
}
