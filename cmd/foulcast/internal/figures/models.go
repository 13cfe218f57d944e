package figures

import (
	"fmt"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/models"
	"github.com/foulcast/foulcast/models/forecast"
	"github.com/foulcast/foulcast/models/lifetime"
)

// A Target is what a model predicts, as figures should name it.
type Target struct {
	Name     string
	Quantity tabular.Quantity
	Units    tabular.System
}

func (t Target) label(prefix string) string { return Label(prefix+t.Name, t.Quantity, t.Units) }

func (t Target) sample(values []float64) []float64 {
	return converted(every(values, 500), t.Quantity, t.Units)
}

// Parity draws one model's predictions for unseen rows against their targets.
func Parity(title string, r *models.Ranking, model string, t Target) Figure {
	actual := t.sample(r.Actual)
	ends := []float64{slices.Min(actual), slices.Max(actual)}
	return Figure{Title: title, XLabel: t.label("derived "), YLabel: t.label("predicted "), Series: []Series{
		{Style: Grey, X: ends, Y: ends}, {Mark: Dots, X: actual, Y: t.sample(r.Predicted[model])},
	}}
}

// Residuals draws the network's errors on unseen rows against their targets.
func Residuals(r *models.Ranking, t Target) Figure {
	errors := floats.SubTo(make([]float64, len(r.Actual)), r.Predicted["ann"], r.Actual)
	residual := Label("predicted less derived", t.Quantity, t.Units)
	return Figure{Title: "Residuals of ann", XLabel: t.label("derived "), YLabel: residual, Series: []Series{
		{Mark: Level, Style: Black, Y: []float64{0}}, {Mark: Dots, X: t.sample(r.Actual), Y: t.sample(errors)},
	}}
}

// TrainingCurve draws the error of an ensemble's first member as a share of its error at the start.
func TrainingCurve(t models.Training) Figure {
	var s Series
	for epoch, mse := range t.Curve {
		s.X, s.Y = append(s.X, float64(epoch)), append(s.Y, max(1e-30, mse/t.Curve[0]))
	}
	return Figure{
		Title:  "Training the network for " + t.Target,
		XLabel: "epoch",
		YLabel: "MSE ÷ its first value",
		LogY:   true,
		Series: []Series{s},
	}
}

func bars[T any](title, label string, items []T, of func(T) (string, float64)) Figure {
	f, s := Figure{Title: title, XLabel: label, Names: []string{}}, Series{Mark: Bars}
	for _, item := range items {
		name, value := of(item)
		f.Names, s.X = append(f.Names, name), append(s.X, value)
	}
	f.Series = []Series{s}
	return f
}

// Importances draws the rise in error when each input is shuffled.
func Importances(r *models.Ranking, t Target) Figure {
	const mostInputs = 12
	shown := r.Importances[:min(mostInputs, len(r.Importances))]
	return bars("What ann leans on", Label("rise in RMSE when shuffled", t.Quantity, t.Units), shown,
		func(in models.Importance) (string, float64) {
			return in.Input, t.Units.Convert(t.Quantity, in.Permutation)
		})
}

// Estimators draws their errors on unseen rows.
func Estimators(r *models.Ranking, t Target) Figure {
	return bars("Estimating", t.label("RMSE of "), r.Scores,
		func(s models.Score) (string, float64) { return s.Model, t.Units.Convert(t.Quantity, s.RMSE) })
}

// Forecasters draws their errors at the longest horizon of the backtest, which must have scores.
func Forecasters(r forecast.Ranking, units tabular.System) Figure {
	days := r.Scores[len(r.Scores)-1].Days
	longest := slices.DeleteFunc(slices.Clone(r.Scores), func(s forecast.Score) bool { return s.Days != days })
	title := fmt.Sprintf("Forecasting %.3g days ahead", days)
	if r.Clock.Unit != 0 {
		title = "Forecasting " + r.Clock.Length(time.Duration(days*24*float64(time.Hour))) + " ahead"
	}
	return bars(title, Label(units.Worded("RMSE of Rf"), tabular.Resistance, units), longest,
		func(s forecast.Score) (string, float64) { return s.Model, units.Convert(tabular.Resistance, s.RMSE) })
}

// ProbabilityPlots has a figure for each distribution, with the line of each method.
func ProbabilityPlots(fits []lifetime.Fit) (figures []Figure) {
	place := map[lifetime.Distribution]int{}
	for _, fit := range fits {
		k, seen := place[fit.Distribution]
		if !seen {
			x, y := fit.Distribution.Axes()
			k, place[fit.Distribution] = len(figures), len(figures)
			runs := Series{Name: "runs", Mark: Dots, Style: Black, X: fit.X, Y: fit.Y}
			figures = append(figures, Figure{
				Title: string(fit.Distribution), XLabel: x, YLabel: y, Series: []Series{runs},
			})
		}
		low, high := slices.Min(fit.X), slices.Max(fit.X)
		line := Series{
			Name:  "maximum likelihood",
			Style: Vermilion,
			X:     []float64{low, high},
			Y:     []float64{fit.Intercept + fit.Slope*low, fit.Intercept + fit.Slope*high},
		}
		if finite(fit.R2) {
			line.Name, line.Style = fmt.Sprintf("plot, R² %.3f", fit.R2), Blue
		}
		figures[k].Series = append(figures[k].Series, line)
	}
	return figures
}

// Columns has a figure for each of some columns of a table, against its column x.
// If by is not "", each value of that column gets a line of its own.
func Columns(t tabular.Table, units tabular.System, x, by string, ys ...string) (figures []Figure) {
	index := func(name string) int {
		return slices.IndexFunc(t.Columns, func(c tabular.Column) bool { return c.Name == name })
	}
	label := func(j int) string {
		name, _ := t.Columns[j].Title(units)
		return Label(name, t.Columns[j].Quantity, units)
	}
	for _, y := range ys {
		f := Figure{XLabel: label(index(x)), YLabel: label(index(y))}
		for i := range t.Rows {
			cells, name := t.Row(i, nil), ""
			if by != "" {
				name = by + " " + fmt.Sprint(cells[index(by)].Number())
			}
			if len(f.Series) == 0 || f.Series[len(f.Series)-1].Name != name {
				f.Series = append(f.Series, Series{Name: name, Style: len(f.Series)})
			}
			value := func(j int) float64 { return units.Convert(t.Columns[j].Quantity, cells[j].Number()) }
			s := &f.Series[len(f.Series)-1]
			s.X, s.Y = append(s.X, value(index(x))), append(s.Y, value(index(y)))
		}
		figures = append(figures, f)
	}
	return figures
}
