package server

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"net/http"
	"net/url"
	"strconv"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/htmlparts"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/present"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/models/preheat"
	"github.com/foulcast/foulcast/thermal/units"
)

// The bounds of a request's schedule. They keep one request from holding the cores for long.
const (
	mostDays  = 3660
	mostSteps = 250
)

var errNoTrain = refuse(http.StatusNotFound,
	"this plant has no plant.toml. Add one to join its exchangers into a train")

func (s *Server) trainPage(w http.ResponseWriter, r *http.Request) error {
	j := s.store.train.Load()
	if j == nil {
		return errNoTrain
	}
	system := s.pageUnits(r)
	content := struct {
		Title, Root, Problem, Waiting string
		Train                         *htmlparts.Train
		Units                         unitSwitch
	}{Title: "The train", Root: "./", Problem: j.Problem, Train: j.Page.in(system), Units: s.switchOf(r, "./")}
	switch {
	case j.Problem != "":
	case j.search == nil:
		content.Waiting = "The exchangers are still being trained."
	case j.search.ended() && j.search.err != nil:
		content.Problem = "There is no schedule: " + j.search.err.Error()
	case j.search.ended():
		content.Train = j.search.page.in(system)
	case j.earlier != nil:
		content.Train, content.Waiting = j.earlier.in(system), "The files have changed. "+
			"These results are from before, and new ones are being worked out."
	default:
		content.Waiting = "The schedule is being worked out."
	}
	if content.Train != nil {
		content.Title = content.Train.Name
	}
	return s.sendPage(w, r, "train.html", content)
}

// scheduleFor answers the question in a request's query.
func (s *Server) scheduleFor(r *http.Request) (*preheat.Answer, error) {
	if s.store.train.Load() == nil {
		return nil, errNoTrain
	}
	q, err := questionOf(r.URL.Query())
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(r.Context(), requestTimeout)
	defer cancel()
	return s.answerTo(r.WithContext(ctx), q)
}

func (s *Server) schedule(w http.ResponseWriter, r *http.Request) error {
	answer, err := s.scheduleFor(r)
	if err != nil {
		return err
	}
	if wantsCSV(r) {
		return sendCSV(w, present.Schedule(answer))
	}
	var b bytes.Buffer
	err = tabular.WriteJSON(&b, present.ScheduleDocument(answer))
	return send(w, "application/json", b.Bytes(), err)
}

// answerTo waits for the train, and for the search in the background if that is the one asked for.
func (s *Server) answerTo(r *http.Request, q preheat.Question) (*preheat.Answer, error) {
	const lookEvery = 50 * time.Millisecond
	usual := plant.UsualQuestion()
	isUsual := q.Days == usual.Days && q.Step == usual.Step && q.IgnoreAfter == usual.IgnoreAfter
	for ticker := time.Tick(lookEvery); ; {
		switch j := s.store.train.Load(); {
		case j == nil:
			return nil, errNoTrain
		case j.Problem != "":
			return nil, refuse(http.StatusConflict, "%s", j.Problem)
		case j.search == nil:
		case !isUsual:
			return s.searchFor(r, j.train, q)
		case !j.search.ended(), errors.Is(j.search.err, context.Canceled):
		case j.search.err != nil:
			return nil, refusal{http.StatusConflict, j.search.err}
		default:
			return j.search.answer, nil
		}
		select {
		case <-ticker:
		case <-r.Context().Done():
			return nil, refuse(http.StatusServiceUnavailable,
				"the schedule is still being worked out. Try again shortly")
		}
	}
}

func (s *Server) searchFor(r *http.Request, train *preheat.Train, q preheat.Question) (*preheat.Answer, error) {
	release, err := s.queue(r)
	if err != nil {
		return nil, err
	}
	defer release()
	answer, err := train.Schedule(r.Context(), q)
	switch {
	case err == nil:
		return answer, nil
	case r.Context().Err() != nil:
		return nil, refuse(http.StatusServiceUnavailable,
			"the search took too long. Ask for fewer days or a longer step, or run foulcast schedule")
	}
	return nil, refusal{http.StatusConflict, err}
}

func questionOf(query url.Values) (q preheat.Question, err error) {
	q = plant.UsualQuestion()
	if q.Days, err = daysOf(query, "days", q.Days, 1); err != nil {
		return q, err
	}
	if q.Step, err = daysOf(query, "step", q.Step, q.Days/mostSteps); err != nil {
		return q, err
	}
	after := cmp.Or(query.Get("after"), "continue")
	if q.IgnoreAfter = after == "ignore"; !q.IgnoreAfter && after != "continue" {
		return q, refuse(http.StatusBadRequest, "after is %q. Give continue or ignore", after)
	}
	return q, nil
}

// daysOf reads a number of days, or a time with its unit.
func daysOf(query url.Values, name string, fallback, least float64) (float64, error) {
	text := query.Get(name)
	if text == "" {
		return fallback, nil
	}
	days, err := strconv.ParseFloat(text, 64)
	if err != nil {
		days, _, err = units.Quantity(text, units.Time)
		days /= (24 * time.Hour).Seconds()
	}
	if err != nil || !(days >= least && days <= mostDays) {
		return 0, refuse(http.StatusBadRequest, "%s is %q. Give from %g to %d days, as in 30 or 30d",
			name, text, least, mostDays)
	}
	return days, nil
}
