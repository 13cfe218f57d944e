package figures

import (
	"image/color"
	"math"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
)

// A Figure is one pair of axes. Its numbers are already in the units of its labels.
type Figure struct {
	Title, XLabel, YLabel string
	// Dates says that X is in Unix seconds.
	Dates, LogY bool
	Series      []Series
	// Names, if set, make this a chart of rows from the top down: of Spans, or of Bars, one for each X.
	Names []string
}

// A Mark is how a series is drawn.
type Mark int

// The marks. Rug and Rule use X alone, and Level one Y. Shade has a start and an end in X for each period.
// So has Spans, with the row of the figure's Names in Y, counted from the bottom. A Shade may keep to rows too.
const (
	Line Mark = iota
	Dots
	Band
	Bars
	Rug
	Rule
	Level
	Shade
	Spans
)

// A Series is a named set of points. NaN breaks a line.
type Series struct {
	Name  string
	Mark  Mark
	Style int
	X, Y  []float64
	// Upper is the top of a band whose bottom is Y.
	Upper []float64
}

// The styles that have a meaning. Further ones follow, and repeat.
const (
	Blue = iota
	Vermilion
	Green
	Orange
	Purple
	Sky
	Black
	Grey
)

var palette = []color.NRGBA{
	Blue: {0, 114, 178, 255}, Vermilion: {213, 94, 0, 255}, Green: {0, 158, 115, 255}, Orange: {230, 159, 0, 255},
	Purple: {204, 121, 167, 255}, Sky: {86, 180, 233, 255}, Black: {20, 20, 20, 255}, Grey: {125, 131, 138, 255},
}

// Label joins a quantity's name and its unit.
func Label(name string, q tabular.Quantity, units tabular.System) string {
	if unit := units.Unit(q); unit != "" {
		return name + ", " + unit
	}
	return name
}

func converted(values []float64, q tabular.Quantity, units tabular.System) []float64 {
	out := make([]float64, len(values))
	for i, v := range values {
		out[i] = units.Convert(q, v)
	}
	return out
}

func seconds(times []time.Time) []float64 {
	out := make([]float64, len(times))
	for i, t := range times {
		out[i] = float64(t.UnixMilli()) / 1000
	}
	return out
}

// Thin reduces readings to the lowest and highest in each of so many slices of
// time, so that no peak is lost. Times are Unix milliseconds; x is in seconds.
// A slice that has readings but no value becomes a gap, as does a long time without readings.
func Thin(times []int64, values []float64, slices int) (x, y []float64) {
	if len(times) == 0 {
		return nil, nil
	}
	width := (times[len(times)-1]-times[0])/int64(slices) + 1
	const gapSlices, gapReadings = 3, 10
	gap := max(gapSlices*width, gapReadings*width*int64(slices)/int64(len(times)))
	for from, to := 0, 0; from < len(times); from = to {
		if from > 0 && times[from]-times[from-1] > gap {
			x, y = append(x, float64(times[from-1]+gap/2)/1000), append(y, math.NaN())
		}
		low, high := from, from
		for ; to < len(times) && (times[to]-times[0])/width == (times[from]-times[0])/width; to++ {
			if values[to] < values[low] || math.IsNaN(values[low]) {
				low = to
			}
			if values[to] > values[high] || math.IsNaN(values[high]) {
				high = to
			}
		}
		for k, i := range []int{min(low, high), max(low, high)} {
			if k == 0 || low != high {
				x, y = append(x, float64(times[i])/1000), append(y, values[i])
			}
		}
	}
	return x, y
}

// every keeps about so many evenly spaced values.
func every(values []float64, most int) (kept []float64) {
	for i := 0; i < len(values); i += len(values)/most + 1 {
		kept = append(kept, values[i])
	}
	return kept
}
