// Package htmlreport writes an exchanger's or a train's results as a page that needs
// nothing else: no script, and nothing to fetch.
package htmlreport

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"slices"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/figures"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/htmlparts"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/present"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/trust"
	"github.com/foulcast/foulcast/models"
	"github.com/foulcast/foulcast/models/lifetime"
)

//go:embed report.html
var layout string

var page = template.Must(htmlparts.Templates().New("report").Parse(layout))

// content fills the template. Whatever a history does not allow stays empty.
type content struct {
	Style                      template.CSS
	Name, Span                 string
	Summary, Version           string
	Description                string
	Answer                     *htmlparts.Answer
	History, Forecasts         *htmlparts.Wide
	Hydraulic                  *htmlparts.Wide
	Events                     htmlparts.Events
	Trust                      htmlparts.Trust
	Beside, Network, Lifetimes []template.HTML
	Threshold                  template.HTML
	Training, RunLength        string
	Estimates, Backtest        *ranking
	Dates, Constants           *htmlparts.Table
	Quality, Cleanings         *htmlparts.Table
	Notes, Assumptions         []string

	units  tabular.System
	drawer htmlparts.Drawer
}

type ranking struct {
	Method  string
	Table   *htmlparts.Table
	Skipped []models.Skipped
	// Dates says how well the forecasts' dates did.
	Dates []string
}

// Write writes the report.
func Write(w io.Writer, r *plant.Result, units tabular.System, version string) error {
	h := r.History
	units = units.OnPage().Relative(h.Exchanger.NominalU())
	c := &content{
		Style: template.CSS(htmlparts.Style), Name: h.Exchanger.Name, Summary: present.Summary(h), Version: version,
		Description: h.Exchanger.Text(), Answer: htmlparts.AnswerOf(r.Outlook, units), units: units,
		Notes: units.AllWorded(slices.Concat(h.Table.Notes, h.Notes, r.Notes)),
	}
	c.Quality, c.Cleanings = c.table(present.Quality(h)), c.table(present.Cleanings(h))
	var err error
	if c.Trust, err = htmlparts.TrustOf(trust.Of(h), h.Table.Clock(), units); err != nil {
		return err
	}
	if h.Table.Times != nil {
		c.Events = htmlparts.EventsOf(present.EventsOf(h), units)
		c.History = c.wide(figures.History(h, r.Outlook, units))
		c.Hydraulic = c.drawer.Hydraulic(h, r.Outlook)
		clock := h.Table.Clock()
		c.Span = clock.When(h.Table.Time(0)) + " to " + clock.When(h.Table.Time(h.Len()-1))
	}
	if r.Outlook != nil {
		c.addForecasts(r)
	}
	if r.Model != nil {
		if err := c.addNetwork(r); err != nil {
			return err
		}
	}
	c.addAssumptions(r)
	if c.drawer.Err != nil {
		return c.drawer.Err
	}
	return page.Execute(w, c)
}

func (c *content) wide(f figures.Figure) *htmlparts.Wide { return c.drawer.Wide(f, 280) }

func (c *content) halves(fs ...figures.Figure) (drawn []template.HTML) {
	for _, f := range fs {
		drawn = append(drawn, c.drawer.SVG(f, 360, 230))
	}
	return drawn
}

func (c *content) table(t tabular.Table) *htmlparts.Table {
	if t.Rows == 0 {
		return nil
	}
	laid := htmlparts.TableOf(t, c.units, t.Rows)
	return &laid
}

func (c *content) addForecasts(r *plant.Result) {
	a, o, h := r.Analysis, r.Outlook, r.History
	c.Forecasts = c.wide(figures.Forecasts(h, o, c.units))
	c.Dates = c.table(present.Dates(o))
	c.Constants = c.table(present.Constants(a))
	told := "Told the inlets, flows and drivers to come; "
	if !o.Planned {
		told = "Assuming recent operation, as this forecast does; "
	}
	c.Backtest = &ranking{
		Method:  told + present.BacktestMethod(o.Ranking),
		Table:   c.table(present.Forecasts(o.Ranking)),
		Skipped: present.SkippedForecasters(a),
		Dates:   c.units.AllWorded(present.DateRecordOf(a, o, o.Planned).Lines()),
	}
	if m, surfaces, ok := a.Threshold(); ok {
		c.Threshold = c.halves(figures.Threshold(m, surfaces, c.units))[0]
	}
	limit := lifetime.UsableLimit(h)
	fits, err := lifetime.FitAll(lifetime.FromHistory(h, limit), o.Level)
	switch {
	case err != nil:
		c.RunLength = fmt.Sprintf("There are no probability plots (%v).", err)
	case limit > 0:
		c.RunLength = "A run is the days in service until Rf reached the limit. " +
			"Runs that lie on a line follow that distribution."
	default:
		c.RunLength = "Too few cycles reached a limit, " +
			"so a run is the days in service from cleaning to cleaning. " +
			"Runs that lie on a line follow that distribution."
	}
	c.RunLength = c.units.Worded(c.RunLength)
	c.Lifetimes = c.halves(figures.ProbabilityPlots(fits)...)
}

func (c *content) addNetwork(r *plant.Result) error {
	const mostReadings = 40_000
	training := r.Model.Trainings()
	c.Training = present.Training(training[len(training)-1])
	if ranked := r.Model.Ranking(); ranked != nil {
		target := figures.Target{Name: c.Trust.Subject, Quantity: tabular.Resistance, Units: c.units}
		scores := present.Rankings{Estimate: ranked, Quantity: tabular.Resistance}.Estimates()
		c.Estimates = &ranking{Method: ranked.Method, Table: c.table(scores)}
		for _, s := range ranked.Skipped {
			s.Reason = c.units.Worded(s.Reason)
			c.Estimates.Skipped = append(c.Estimates.Skipped, s)
		}
		c.Network = c.halves(
			figures.Parity("ann on unseen readings", ranked, "ann", target),
			figures.Residuals(ranked, target),
			figures.Importances(ranked, target))
	}
	c.Network = append(c.Network, c.halves(figures.TrainingCurve(training[len(training)-1]))...)
	if r.Outlook == nil {
		return nil
	}
	short, err := r.History.Condense(mostReadings)
	if err != nil {
		return err
	}
	p, err := r.Model.Predict(short.Table, r.Outlook.Level)
	if err != nil {
		return err
	}
	c.Beside = c.halves(figures.Beside(short, p.Columns, c.units)...)
	return nil
}

func (c *content) addAssumptions(r *plant.Result) {
	c.Assumptions = present.HistoryAssumptions(r.History.Exchanger)
	if r.Outlook != nil {
		c.Assumptions = append(c.Assumptions, present.ForecastAssumptions()...)
	}
}
