package server

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tomledit"
	"github.com/foulcast/foulcast/features"
)

func (s *Server) historyRoutes() routes {
	return routes{"POST /exchangers/{folder}/history": s.editHistory}
}

// editHistory saves one change of the list below the chart, and has the exchanger worked out again.
func (s *Server) editHistory(w http.ResponseWriter, r *http.Request) error {
	r.Body = http.MaxBytesReader(w, r.Body, lightBody)
	if err := r.ParseForm(); err != nil {
		return refusal{http.StatusBadRequest, err}
	}
	e, err := s.store.find(r)
	if err != nil {
		return err
	}
	l, err := s.openLedger(e)
	if err != nil {
		return refusal{http.StatusConflict, err}
	}
	if r.PostForm.Get("version") != l.version {
		return refuse(http.StatusConflict, "%s %w", l.path, tomledit.ErrChanged)
	}
	if r.PostForm.Get("do") == "undo" {
		err = s.undo(e.folder, l)
	} else {
		err = s.change(e.folder, l, r.PostForm)
	}
	switch {
	case errors.Is(err, tomledit.ErrChanged):
		return refusal{http.StatusConflict, err}
	case err != nil:
		return refusal{http.StatusBadRequest, err}
	}
	s.store.reload(e.folder)
	return seeOther(w, r, "exchangers/"+url.PathEscape(e.folder)+"#changed")
}

func (s *Server) change(folder string, l ledger, form url.Values) error {
	what, err := l.edit(form)
	if err != nil {
		return err
	}
	version, err := l.save()
	if err == nil && version != l.version {
		s.changes.add(folder, change{what, l.version, version})
	}
	return err
}

func (l ledger) save() (version string, err error) {
	return tomledit.Save(l.path, l.version, l.Document, func(text string) error {
		_, err := features.ParseUnit(text, l.path)
		return err
	})
}

// edit does what a form asks, and says it in a sentence.
func (l ledger) edit(form url.Values) (what string, err error) {
	switch form.Get("do") {
	case "add":
		at, err := l.entered(form.Get("date"))
		if err != nil {
			return "", err
		}
		l.Append("cleanings", l.value(at))
		return "Added a cleaning on " + l.words(at) + ".", l.checkCleaning(at, mark{})
	case "exclude":
		return l.exclude(form.Get("from"), form.Get("to"))
	}
	marks := l.marks()
	i := slices.IndexFunc(marks, func(m mark) bool { return m.ID() == form.Get("mark") })
	if i < 0 {
		return "", errors.New("the results have changed since this page was opened. Reload it, and try again")
	}
	m := marks[i]
	at := time.Unix(m.From, 0)
	switch action := form.Get("do"); {
	case action == "move" && (m.Kind == "found" || m.Kind == "listed"):
		return l.move(m, form.Get("date"))
	case action == "reject" && m.Kind == "found":
		l.Append("not_cleanings", l.value(at))
		return "Rejected the cleaning on " + l.words(at) + ".", nil
	case action == "remove" && m.Keys != nil:
		for _, key := range slices.Backward(m.Keys) {
			l.Remove(key)
		}
		return fmt.Sprintf(removals[m.Kind], l.words(at)), nil
	case action == "accept" && slices.Contains(m.Suspects, form.Get("suspect")):
		l.judge(m, form.Get("suspect"), tomledit.Field{Key: "accept", Value: tomledit.Bool(true)})
		return "Accepted the finding on " + form.Get("suspect") + ".", nil
	case action == "overrule" && m.Suspects != nil:
		for _, column := range m.Suspects {
			l.judge(m, column, tomledit.Field{Key: "factor", Value: tomledit.Number(1)})
		}
		return "Overruled the finding on " + strings.Join(m.Suspects, ", ") + ".", nil
	}
	return "", errors.New("that cannot be done with this line of the list. Reload the page, and try again")
}

var removals = map[string]string{
	"listed":   "Removed your cleaning on %s.",
	"rejected": "Took back the rejection of the cleaning on %s.",
	"excluded": "Put back the readings from %s.",
	"fault":    "Took back your word on the finding from %s.",
	"verdict":  "Took back your word on the finding from %s.",
}

// ID names a mark in a form.
func (m mark) ID() string { return fmt.Sprint(m.Kind, m.From, m.Keys) }

// entered reads a date field, or the Unix seconds of a point on the chart after an @.
func (l ledger) entered(text string) (time.Time, error) {
	if digits, onChart := strings.CutPrefix(text, "@"); onChart {
		if seconds, err := strconv.ParseInt(digits, 10, 64); err == nil {
			text = l.field(time.Unix(seconds, 0))
		}
	}
	for _, layout := range []string{time.DateOnly, minuteField} {
		if t, err := time.ParseInLocation(layout, text, l.zone); err == nil {
			return t, nil
		}
	}
	return time.Time{}, fmt.Errorf("%q is not a date. Give a day, a month and a year", text)
}

// value writes a time as briefly as the description allows.
func (l ledger) value(t time.Time) tomledit.Value {
	text := strings.TrimSuffix(t.In(l.zone).Format(time.DateTime), ":00")
	if day, isMidnight := strings.CutSuffix(text, " 00:00"); isMidnight {
		return tomledit.Value(day)
	}
	return tomledit.Text(text)
}

func (l ledger) outside(what string) error {
	return fmt.Errorf("the readings go from %s to %s. Choose %s between those", l.words(l.first), l.words(l.last), what)
}

// checkCleaning refuses a date that would change nothing. moved is the mark that it replaces, if any.
func (l ledger) checkCleaning(at time.Time, moved mark) error {
	if !at.After(l.first) || at.After(l.last) {
		return l.outside("a date")
	}
	same := 0
	for _, key := range l.items("cleanings") {
		if l.date(key).Equal(at) {
			same++
		}
	}
	if same > 1 || moved.Date == l.field(at) {
		return fmt.Errorf("there is a cleaning on %s already. Choose another date", l.words(at))
	}
	return nil
}

func (l ledger) move(m mark, date string) (string, error) {
	from := time.Unix(m.From, 0)
	to, err := l.entered(date)
	if err != nil {
		return "", err
	}
	if m.Kind == "listed" {
		l.Set(m.Keys[0], l.value(to))
	} else {
		l.Append("cleanings", l.value(to))
		l.Append("not_cleanings", l.value(from))
	}
	return fmt.Sprintf("Moved the cleaning from %s to %s.", l.words(from), l.words(to)), l.checkCleaning(to, m)
}

func (l ledger) exclude(first, last string) (string, error) {
	from, errFrom := l.entered(first)
	until, errUntil := l.entered(last)
	if err := errors.Join(errFrom, errUntil); err != nil {
		return "", err
	}
	if l.byDay() {
		until = until.AddDate(0, 0, 1)
	}
	switch {
	case !until.After(from):
		return "", errors.New("the period ends before it begins. Give the earlier date first")
	case from.After(l.last) || !until.After(l.first):
		return "", l.outside("a period")
	case !from.After(l.first) && !until.Before(l.last):
		return "", errors.New("that would leave no readings. Choose a shorter period")
	}
	l.AddEntry("correction",
		tomledit.Field{Key: "from", Value: l.value(from)},
		tomledit.Field{Key: "until", Value: l.value(until)},
		tomledit.Field{Key: "ignore", Value: tomledit.Bool(true)})
	return "Excluded the readings " + l.period(from, until) + ".", nil
}

// judge adds a correction for the whole days of a finding. One that still lasts gets no end.
func (l ledger) judge(m mark, column string, verdict tomledit.Field) {
	day := func(seconds int64, later int) tomledit.Value {
		return tomledit.Value(time.Unix(seconds, 0).In(l.zone).AddDate(0, 0, later).Format(time.DateOnly))
	}
	fields := []tomledit.Field{{Key: "column", Value: tomledit.Text(column)}, {Key: "from", Value: day(m.From, 0)}}
	if m.To < l.last.Unix() {
		fields = append(fields, tomledit.Field{Key: "until", Value: day(m.To, 1)})
	}
	l.AddEntry("correction", append(fields, verdict)...)
}
