package server

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"sync"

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

	fit     plant.Fit
	summary string
	notes   []string
	quality htmlparts.Table
	found   found
	// These are worked out when they are first asked for.
	events  func() present.Events
	history func() thinned
	drawn   func() (drawings, error)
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

// drawings are the figures of an exchanger's page.
type drawings struct {
	trust *inBoth[htmlparts.Trust]
	// hydraulic is nil without a pressure drop.
	hydraulic *htmlparts.Wide
}

func draw(h *features.History, o *forecast.Outlook) (d drawings, err error) {
	check := trust.Of(h)
	d.trust, err = drawBoth(func(units tabular.System) (htmlparts.Trust, error) {
		return htmlparts.TrustOf(check, h.Table.Clock(), units.Relative(h.Exchanger.NominalU()))
	})
	var drawer htmlparts.Drawer
	d.hydraulic = drawer.Hydraulic(h, o)
	return d, cmp.Or(err, drawer.Err)
}

func thin(h *features.History) thinned {
	// Enough slices to zoom into a week of two years.
	const slicesOfTime = 4000
	if h.Table.Times == nil {
		return thinned{}
	}
	times, rf := figures.Thin(h.Table.Times, h.Rf, slicesOfTime)
	chart := historyChart{Times: times, Events: figures.Periods(h), Excluded: figures.Excluded(h, slicesOfTime)}
	return thinned{chart, rf}
}

func condense(r *plant.Result) (*loaded, error) {
	// An analysis holds on to a history of up to so many readings anyway. A longer one is let go at once.
	const mostHeld = 40_000
	h, o := r.History, r.Outlook
	l := &loaded{
		exchanger: h.Exchanger, model: r.Model, analysis: r.Analysis, outlook: o, question: r.Question,
		fit: r.Fit, summary: present.Summary(h), notes: r.Notes,
		quality: htmlparts.TableOf(present.Quality(h), tabular.SI, math.MaxInt),
		events:  sync.OnceValue(func() present.Events { return present.EventsOf(h) }),
		history: sync.OnceValue(func() thinned { return thin(h) }),
		drawn:   sync.OnceValues(func() (drawings, error) { return draw(h, o) }),
	}
	l.resampling, l.found = books.Resampling(h.Table), foundIn(h)
	if r.Plant != nil {
		l.whole = r
	}
	if h.Len() > mostHeld {
		l.events()
		l.history()
		if _, err := l.drawn(); err != nil {
			return nil, err
		}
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
