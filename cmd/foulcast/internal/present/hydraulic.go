package present

import (
	"fmt"
	"math"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/forecast"
)

// withColumns puts numbers after a table's own columns.
func withColumns(t tabular.Table, names []string, values ...func(row int) float64) tabular.Table {
	own := t.Row
	t.Columns = append(t.Columns, tabular.Columns(names...)...)
	t.Row = func(row int, cells []tabular.Cell) []tabular.Cell {
		cells = own(row, cells)
		for _, value := range values {
			cells = append(cells, tabular.Num(value(row)))
		}
		return cells
	}
	return t
}

func element(values []float64) func(int) float64 { return func(i int) float64 { return values[i] } }

// withRatios adds the pressure drop's columns to a table of readings. y may be nil.
func withRatios(t tabular.Table, y *features.Hydraulics) tabular.Table {
	if y == nil {
		return t
	}
	t = withColumns(t, []string{"hydraulic_ratio"}, element(y.Ratio))
	if y.Bore == 0 {
		return t
	}
	thickness := func(row int) float64 { return y.ApparentThickness(y.Ratio[row]) }
	return withColumns(t, []string{"apparent_thickness_m"}, thickness)
}

// withRatioCurves adds the pressure drop's forecast to a table of curves. y may be nil.
func withRatioCurves(t tabular.Table, y *forecast.Hydraulic) tabular.Table {
	if y == nil {
		return t
	}
	return withColumns(t, []string{"hydraulic_ratio", "hydraulic_ratio_lo", "hydraulic_ratio_hi"},
		element(y.Curve), element(y.Low), element(y.High))
}

func hasPressureLimit(o *forecast.Outlook) bool { return o.Hydraulic != nil && o.Hydraulic.Limit > 0 }

// hydraulicLines give the pressure drop's state and its forecast, and which limit comes first.
func hydraulicLines(o *forecast.Outlook, units tabular.System) []string {
	y := o.Hydraulic
	if y == nil {
		return nil
	}
	now := fmt.Sprintf("The %s stream's hydraulic resistance is %.2f times the clean one %s",
		y.Stream, y.Ratio, o.Clock.On(y.Now))
	if !math.IsNaN(y.ApparentThickness) {
		now += ", an apparent thickness of " + thickness(y.ApparentThickness, units)
	}
	model := fmt.Sprintf("Its model is %s, which goes by time alone.", MadeOf(y.Ranking))
	return append([]string{now + ". " + model}, pressureVerdict(o)...)
}

func thickness(metres float64, units tabular.System) string {
	const millimetre, inch = 1e-3, 0.0254
	if units.IsUS() {
		return fmt.Sprintf("%.3f in", max(0, metres)/inch)
	}
	return fmt.Sprintf("%.2f mm", max(0, metres)/millimetre)
}

func pressureVerdict(o *forecast.Outlook) []string {
	if !hasPressureLimit(o) {
		return nil
	}
	y := o.Hydraulic
	line := fmt.Sprintf("The pressure drop's limit, %.2f times the clean resistance, ", y.Limit)
	switch y.Verdict {
	case forecast.Past:
		line += "is already past."
	case forecast.Reached:
		line += "is reached " + o.Clock.On(y.Date)
		own := forecast.Outlook{Clock: o.Clock, Early: y.Early, Late: y.Late}
		if bounds := Range(&own); bounds != "" {
			line += fmt.Sprintf(" (%s%% range: %s)", tabular.Short(100*o.Level, 2), bounds)
		}
		line += "."
	case forecast.NoTrend:
		line += "is not reached, as no model predicts growth; that does not rule it out."
	default:
		line += fmt.Sprintf("is not reached by %s.", When(o, o.Searched))
	}
	switch due := o.Due(); due.Verdict {
	case forecast.Past:
		return []string{line, fmt.Sprintf("Clean now, for %s.", cause(o))}
	case forecast.Reached:
		return []string{line, fmt.Sprintf("The date to clean is %s, in %s, set by %s.",
			When(o, due.Date), Span(o.Clock, DaysLeft(due)), cause(o))}
	}
	return []string{line}
}

// cause words the limit that sets the date to clean. It is "" if there is no date, or no limit but that of Rf.
func cause(o *forecast.Outlook) string {
	switch {
	case !hasPressureLimit(o) || o.Due().Date.IsZero():
		return ""
	case o.ByPressure():
		return "pressure drop"
	}
	return "heat transfer"
}

// limitedBy is the same for programs, and is empty only if there is no date.
func limitedBy(o *forecast.Outlook) tabular.Cell {
	switch {
	case o.Due().Date.IsZero():
		return none
	case o.ByPressure():
		return tabular.Str("pressure_drop")
	}
	return tabular.Str("heat_transfer")
}

var hydraulicColumns = tabular.Columns("limited_by", "hydraulic_ratio", "hydraulic_limit")

// hydraulicCells are those of hydraulicColumns. o may be nil.
func hydraulicCells(o *forecast.Outlook) []tabular.Cell {
	switch {
	case o == nil:
		return []tabular.Cell{none, none, none}
	case o.Hydraulic == nil:
		return []tabular.Cell{limitedBy(o), none, none}
	}
	return []tabular.Cell{limitedBy(o), tabular.Num(o.Hydraulic.Ratio), tabular.Num(float64(orNull(o.Hydraulic.Limit)))}
}

// A HydraulicBrief is the pressure drop in a few words. Limit and Thickness may be empty.
type HydraulicBrief struct{ Ratio, Limit, Thickness string }

func hydraulicBrief(y *forecast.Hydraulic, units tabular.System) *HydraulicBrief {
	if y == nil {
		return nil
	}
	b := &HydraulicBrief{Ratio: fmt.Sprintf("%.2f × clean", y.Ratio)}
	if y.Limit > 0 {
		b.Limit = fmt.Sprintf("%.2f", y.Limit)
	}
	if !math.IsNaN(y.ApparentThickness) {
		b.Thickness = thickness(y.ApparentThickness, units)
	}
	return b
}

type hydraulicJSON struct {
	Stream    string           `json:"stream"`
	Time      tabular.Cell     `json:"time"`
	Ratio     tabular.Number   `json:"hydraulic_ratio"`
	Limit     tabular.Number   `json:"hydraulic_limit"`
	Thickness tabular.Number   `json:"apparent_thickness_m"`
	Verdict   forecast.Verdict `json:"verdict"`
	Date      tabular.Cell     `json:"date"`
	Early     tabular.Cell     `json:"date_early"`
	Late      tabular.Cell     `json:"date_late"`
	Best      string           `json:"best"`
	RfDate    tabular.Cell     `json:"heat_transfer_date"`
}

func hydraulicOf(o *forecast.Outlook) *hydraulicJSON {
	y := o.Hydraulic
	if y == nil {
		return nil
	}
	at := func(t time.Time) tabular.Cell { return moment(o, t) }
	return &hydraulicJSON{
		Stream: y.Stream, Time: at(y.Now), Ratio: tabular.Number(y.Ratio), Limit: orNull(y.Limit),
		Thickness: tabular.Number(y.ApparentThickness), Verdict: y.Verdict,
		Date: at(y.Date), Early: at(y.Early), Late: at(y.Late), Best: y.Best, RfDate: at(o.Date),
	}
}
