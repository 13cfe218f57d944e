package server

import (
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/books"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/figures"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/htmlparts"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/present"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/trust"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models"
	"github.com/foulcast/foulcast/models/forecast"
)

// loaded is what the server keeps of a result: not the full history, which may be very long.
type loaded struct {
	exchanger *features.Exchanger
	// model, or analysis and outlook, may be nil.
	model    *models.Model
	analysis *forecast.Analysis
	outlook  *forecast.Outlook
	question forecast.Question
	// whole is the result itself, which only a train needs. It is nil without a plant.toml.
	whole *plant.Result

	at      time.Time
	summary string
	notes   []string
	quality htmlparts.Table
	history thinned
	events  present.Events
	found   found
	trust   *inBoth[htmlparts.Trust]
	// hydraulic is nil without a pressure drop.
	hydraulic *htmlparts.Wide
	// fields are those of the form for a reading, filled in with the last valid one.
	fields []field
	// flows says whether the hot and the cold stream have one.
	flows [2]bool
	// resampling is the period over which the readings must be averaged to fit a workbook, if they must.
	resampling string
}

type field struct{ Name, Role, Value string }

// historyChart has times in Unix seconds, and Rf in the page's unit.
type historyChart struct {
	Times    []float64        `json:"times"`
	Rf       []tabular.Number `json:"rf"`
	Events   []figures.Period `json:"events"`
	Excluded []float64        `json:"excluded"`
}

// thinned is a history for its chart, which lacks Rf until the unit is known.
type thinned struct {
	chart historyChart
	rf    []float64
}

func (t thinned) in(units tabular.System) *historyChart {
	t.chart.Rf = shown(t.rf, units)
	return &t.chart
}

// own adapts a page's units to the exchanger, whose Rf may be known only as cleanliness.
func (l *loaded) own(units tabular.System) tabular.System {
	return units.Relative(l.exchanger.NominalU())
}

func shown(rf []float64, units tabular.System) []tabular.Number {
	out := make([]tabular.Number, len(rf))
	for i, v := range rf {
		out[i] = tabular.Number(units.Convert(tabular.Fouling, v))
	}
	return out
}

func condense(r *plant.Result) (*loaded, error) {
	// Enough slices to zoom into a week of two years.
	const slicesOfTime = 4000
	h := r.History
	check := trust.Of(h)
	evidence, err := drawBoth(func(units tabular.System) (htmlparts.Trust, error) {
		return htmlparts.TrustOf(check, h.Table.Clock(), units.Relative(h.Exchanger.NominalU()))
	})
	if err != nil {
		return nil, err
	}
	l := &loaded{
		exchanger: h.Exchanger, model: r.Model, analysis: r.Analysis, outlook: r.Outlook, question: r.Question,
		at: time.Now(), summary: present.Summary(h), notes: r.Notes, events: present.EventsOf(h), trust: evidence,
		quality: htmlparts.TableOf(present.Quality(h), tabular.SI, math.MaxInt),
	}
	l.resampling, l.found = books.Resampling(h.Table), foundIn(h)
	if r.Plant != nil {
		l.whole = r
	}
	if h.Table.Times != nil {
		times, rf := figures.Thin(h.Table.Times, h.Rf, slicesOfTime)
		chart := historyChart{Times: times, Events: figures.Periods(h), Excluded: figures.Excluded(h, slicesOfTime)}
		l.history = thinned{chart, rf}
	}
	var drawer htmlparts.Drawer
	if l.hydraulic = drawer.Hydraulic(h, r.Outlook); drawer.Err != nil {
		return nil, drawer.Err
	}
	last := 0
	for row, status := range slices.Backward(h.Status) {
		if last = row; status == features.OK {
			break
		}
	}
	latest := h.Reading(last)
	l.flows = [2]bool{latest.Hot.Flow > 0, latest.Cold.Flow > 0}
	for _, name := range h.Exchanger.Columns() {
		f := field{Name: name, Role: h.Exchanger.Role(name)}
		if c, err := h.Table.Column(name, ""); err == nil && !math.IsNaN(c.Values[last]) {
			f.Value = strconv.FormatFloat(c.Values[last], 'g', 6, 64)
		}
		l.fields = append(l.fields, f)
	}
	return l, nil
}
