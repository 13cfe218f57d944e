package server

import (
	"bytes"
	"errors"
	"html/template"
	"net/http"
	"net/url"
	"path/filepath"
	"slices"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/htmlparts"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/present"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/setup"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/models/forecast"
)

// Every link is relative, through the page's Root, so that a proxy may put the server under any path.
var templates = template.Must(htmlparts.Templates().
	Funcs(template.FuncMap{"segment": url.PathEscape}).
	ParseFS(assets, "templates/*.html"))

func render[T any](name string, content T) ([]byte, error) {
	var b bytes.Buffer
	err := templates.ExecuteTemplate(&b, name, content)
	return b.Bytes(), err
}

func (s *Server) sendPage(w http.ResponseWriter, r *http.Request, name string, content any) error {
	body, err := render(name, content)
	return send(w, "text/html; charset=utf-8", s.shortenPaths(r, body), err)
}

func (s *Server) plantPage(w http.ResponseWriter, r *http.Request) error {
	type row struct {
		plant.Standing
		present.Brief
		AtFurnace present.FurnaceBrief
	}
	dir, _ := filepath.Abs(s.Dir) // It serves only as a title.
	content := struct {
		Title, Root     string
		ByLoss, Loading bool
		Rows, Problems  []row
		Train           *joined
		Units           unitSwitch
		Editing         bool
		Dir             string
		Waiting         []waiting
		Sources         []sourceState
	}{
		Title:   filepath.Base(dir),
		Root:    "./",
		ByLoss:  r.URL.Query().Get("sort") == "loss",
		Loading: !s.store.ready.Load(),
		Train:   s.store.train.Load(),
		Editing: s.editing(),
	}
	content.Sources = s.sources()
	awaited := map[string]bool{}
	if s.editing() {
		content.Dir, content.Loading = dir, false
		for _, p := range s.store.unfinished() {
			content.Waiting, awaited[p.Folder] = append(content.Waiting, waiting{Root: content.Root, progress: p}), true
		}
	}
	content.Units = s.switchOf(r, content.Root)
	units := s.pageUnits(r)
	for _, standing := range s.store.standings(content.ByLoss) {
		if standing.Outlook != nil {
			brief, furnace := present.BriefOf(standing.Outlook, units), present.FurnaceBriefOf(standing, units)
			content.Rows = append(content.Rows, row{standing, brief, furnace})
		}
		if (standing.Outlook == nil || standing.Problem != "") && !awaited[standing.Folder] {
			content.Problems = append(content.Problems, row{Standing: standing})
		}
	}
	return s.sendPage(w, r, "plant.html", content)
}

func (s *Server) exchangerPage(w http.ResponseWriter, r *http.Request) error {
	e, err := s.store.find(r)
	if err != nil {
		return err
	}
	l := e.good
	drawn, err := l.drawn()
	if err != nil {
		return err
	}
	units := l.own(s.pageUnits(r))
	content := struct {
		Title, Root, Folder, Problem, Summary, Trained, Method, Degree string
		Answer                                                         *htmlparts.Answer
		Notes                                                          []string
		Fields                                                         []field
		Resampling                                                     string
		Flows                                                          map[string]bool
		Quality                                                        htmlparts.Table
		Events                                                         htmlparts.Events
		Trust                                                          *htmlparts.Trust
		Hydraulic                                                      *htmlparts.Wide
		Units                                                          unitSwitch
		Corrections                                                    *corrections
		Source                                                         *sourceState
		Backtest                                                       *htmlparts.Table
		Editing                                                        bool
	}{
		Title:   l.exchanger.Name,
		Root:    "../",
		Folder:  e.folder,
		Problem: e.problem,
		Summary: l.summary,
		Trained: present.Fitted(l.fit, l.outlook),
		Degree:  units.Unit(tabular.TemperatureDifference),
		Answer:  htmlparts.AnswerOf(l.outlook, units),
		Notes:   units.AllWorded(l.notes),
		Quality: l.quality,
		Events:  htmlparts.EventsOf(l.events(), units),
		Trust:   drawn.trust.in(units),
		Editing: s.editing(),
	}
	content.Hydraulic, content.Units = drawn.hydraulic, s.switchOf(r, content.Root)
	content.Resampling, content.Source = l.resampling, s.sourceOf(e.folder)
	content.Corrections = s.correctionsOf(e)
	if l.model != nil {
		content.Fields = l.fields
	}
	if l.outlook != nil {
		// A boiling or condensing stream has no flow to change.
		content.Flows = map[string]bool{"hot": l.flows[0], "cold": l.flows[1]}
	}
	if l.outlook != nil && len(l.outlook.Scores) > 0 {
		backtest := htmlparts.TableOf(present.Forecasts(l.outlook.Ranking), units, len(l.outlook.Scores))
		content.Backtest, content.Method = &backtest, present.BacktestMethod(l.outlook.Ranking)
	}
	if s.editing() {
		content.Notes = setup.PointingToSettings(content.Notes)
	}
	return s.sendPage(w, r, "exchanger.html", content)
}

// forecastChart has times in Unix seconds, and Rf in the page's unit.
type forecastChart struct {
	// Unit, of UnitSeconds, is that of a log of elapsed time.
	Unit        string  `json:"time_unit,omitempty"`
	UnitSeconds float64 `json:"time_unit_s,omitempty"`

	Measure string           `json:"measure"`
	Times   []int64          `json:"times"`
	Best    string           `json:"best"`
	BestRf  []tabular.Number `json:"best_rf"`
	Low     []tabular.Number `json:"low"`
	High    []tabular.Number `json:"high"`
	Curves  []curveChart     `json:"curves"`
	Limit   float64          `json:"limit"`
}

type curveChart struct {
	Model string           `json:"model"`
	Rf    []tabular.Number `json:"rf"`
}

func chartOf(o *forecast.Outlook, units tabular.System) *forecastChart {
	c := &forecastChart{
		Unit: o.Clock.Symbol(), UnitSeconds: o.Clock.Unit.Seconds(),
		Measure: units.FoulingName(),
		Best:    o.Best,
		BestRf:  shown(o.Curve.Rf, units),
		Low:     shown(o.Low, units),
		High:    shown(o.High, units),
	}
	if o.Limit > 0 {
		c.Limit = units.Convert(tabular.Fouling, o.Limit)
	}
	if units.IsRelative() {
		c.Low, c.High = c.High, c.Low
	}
	for _, t := range o.Times {
		c.Times = append(c.Times, t.Unix())
	}
	for _, curve := range o.Curves {
		c.Curves = append(c.Curves, curveChart{curve.Model, shown(curve.Rf, units)})
	}
	return c
}

// chart serves the page's script. A what-if that cannot be is shown in the page, as a form's mistakes are.
func (s *Server) chart(w http.ResponseWriter, r *http.Request) error {
	e, err := s.store.find(r)
	if err != nil {
		return err
	}
	units := e.good.own(s.pageUnits(r))
	content := struct {
		Unit     string         `json:"unit"`
		History  *historyChart  `json:"history,omitempty"`
		Forecast *forecastChart `json:"forecast"`
		Outcome  string         `json:"outcome"`
	}{Unit: units.Unit(tabular.Fouling)}
	if r.URL.RawQuery == "" {
		content.History = e.good.history().in(units)
	}
	var outcome struct{ Sentences, Notes []string }
	if o, err := s.whatIf(r, e); err != nil {
		outcome.Notes = []string{err.Error()}
	} else if o != nil {
		content.Forecast, outcome.Sentences = chartOf(o, units), present.WhatIf(o, r.URL.RawQuery != "", units)
		outcome.Notes = units.AllWorded(e.good.newNotes(o.Notes))
	}
	html, err := render("outcome", outcome)
	if err != nil {
		return err
	}
	content.Outcome = string(html)
	return sendJSON(w, content)
}

// readingsFragment answers the page's two forms. A file that cannot be read is
// a result to show there, so unlike the API it is no error of the request.
func (s *Server) readingsFragment(w http.ResponseWriter, r *http.Request) error {
	const mostRows = 50
	e, err := s.store.find(r)
	if err != nil {
		return err
	}
	var content struct {
		Problem, Status, Outside, ANN, Low, High, Kern, Hybrid, Level, Unit string
		Measure                                                             string
		Rows, Shown                                                         int
		Table                                                               htmlparts.Table
		Notes                                                               []string
	}
	t, p, err := s.predictions(w, r, e)
	if _, refused := errors.AsType[refusal](err); refused {
		content.Problem = err.Error()
		return s.sendPage(w, r, "readings", content)
	} else if err != nil {
		return err
	}
	last := t.Len() - 1
	content.Rows, content.Shown = t.Len(), min(mostRows, t.Len())
	content.Status, content.Outside = p.Status[last], p.Outside[last]
	units := e.good.own(s.pageUnits(r))
	content.Level, content.Unit = tabular.Short(100*s.Job.Question.Level, 2), units.Unit(tabular.Fouling)
	headline := map[string]*string{
		"ann": &content.ANN, "ann_lo": &content.Low, "ann_hi": &content.High,
		"kern": &content.Kern, "hybrid": &content.Hybrid,
	}
	for _, c := range p.Columns {
		if to := headline[c.Name]; to != nil {
			*to = units.Digits(tabular.Fouling, c.Values[last], 4)
		}
	}
	if content.Measure = "Rf"; units.IsRelative() {
		content.Measure, content.Low, content.High = "cleanliness", content.High, content.Low
	}
	rows := present.Predicted(e.good.model, t, p)
	newestFirst := func(i int, cells []tabular.Cell) []tabular.Cell { return rows.Row(last-i, cells) }
	latest := tabular.Table{Columns: rows.Columns, Rows: content.Shown, Row: newestFirst}
	content.Table = htmlparts.TableOf(latest, units, mostRows)
	content.Notes = units.AllWorded(e.good.newNotes(t.Notes, p.Notes))
	return s.sendPage(w, r, "readings", content)
}

// newNotes leaves out the warnings that the exchanger's page shows already.
func (l *loaded) newNotes(notes ...[]string) []string {
	known := func(note string) bool { return slices.Contains(l.notes, note) }
	return slices.DeleteFunc(slices.Concat(notes...), known)
}
