package htmlparts

import (
	"math"
	"slices"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/preheat"
)

// A Flowsheet fills the "flowsheet" template. The style sheet draws it, so that
// a train of any length folds to the page's width and its text keeps its size.
type Flowsheet struct {
	// Feed ends in the furnace. Others are the streams that do more than pass one of its units.
	Feed   Path
	Others []Path
	// Inlet is the furnace's.
	Inlet string
	// Legend is empty if every unit is clean.
	Legend []Shade
}

// A Path is a stream, or a branch of one under its share.
type Path struct {
	Name  string
	Steps []Step
}

// A Step is a Unit, a Drop or a split into Branches.
type Step struct {
	Unit     *Unit
	Drop     string
	Branches []Path
}

// A Unit is a box on a path, crossed by the stream Other.
type Unit struct {
	Name, Other, Loss string
	Shade             int
}

// A Shade is one of the colours, from 0 for the least loss, with the losses that it stands for.
type Shade struct {
	Shade int
	Range string
}

// shades is the number of colours in the style sheet.
const shades = 5

type draughtsman struct {
	plant *features.Plant
	units tabular.System
	// gains are in the unit shown, as is band, the range of one shade.
	gains map[string]float64
	band  float64
}

// FlowsheetOf draws a train, with each unit shaded by the furnace duty that cleaning it would win.
func FlowsheetOf(p *features.Plant, l *preheat.Losses, units tabular.System) Flowsheet {
	d := draughtsman{plant: p, units: units, gains: map[string]float64{}}
	// Below this, in W, a loss is rounding and must not be drawn dark.
	const leastScale = 1000
	top := units.Convert(tabular.Power, leastScale)
	for _, u := range l.Units {
		if d.gains[u.Name] = units.Convert(tabular.Power, u.FurnaceGain); d.gains[u.Name] > top {
			top = d.gains[u.Name]
		}
	}
	d.band = roundUp(top / shades)

	f := Flowsheet{Inlet: units.Show(tabular.Temperature, l.Inlet)}
	for shade := range shades {
		from, to := float64(shade)*d.band, float64(shade+1)*d.band
		f.Legend = append(f.Legend, Shade{shade, tabular.Short(from, 2) + "–" + d.power(to, 2)})
	}
	if !slices.ContainsFunc(l.Units, func(u preheat.UnitLoss) bool { return u.Rf > 0 }) {
		f.Legend = nil
	}
	for i, s := range p.Streams {
		path := Path{s.Name, d.steps(s.Path, i)}
		if i == p.Furnace.Stream {
			f.Feed = path
		} else if !d.shownOnFeed(s.Path) {
			f.Others = append(f.Others, path)
		}
	}
	return f
}

// roundUp returns the next number of one significant digit.
func roundUp(v float64) float64 {
	decade := math.Pow(10, math.Floor(math.Log10(v)))
	return math.Ceil(v/decade) * decade
}

func (d draughtsman) power(shown float64, digits int) string {
	return tabular.Short(shown, digits) + " " + d.units.Unit(tabular.Power)
}

// shownOnFeed reports whether a path is a single unit of the furnace's stream, whose box says all.
func (d draughtsman) shownOnFeed(path []features.PathStep) bool {
	if len(path) != 1 || path[0].Unit < 0 {
		return false
	}
	u, feed := d.plant.Units[path[0].Unit], d.plant.Furnace.Stream
	return u.Cold == feed || u.Hot == feed
}

func (d draughtsman) steps(path []features.PathStep, stream int) []Step {
	steps := make([]Step, len(path))
	for i, step := range path {
		switch {
		case step.Unit >= 0:
			steps[i].Unit = d.unit(d.plant.Units[step.Unit], stream)
		case step.Branches == nil && step.Drop < 0:
			steps[i].Drop = "+" + d.units.Show(tabular.TemperatureDifference, -step.Drop)
		case step.Branches == nil:
			steps[i].Drop = "−" + d.units.Show(tabular.TemperatureDifference, step.Drop)
		}
		for k, branch := range step.Branches {
			share := tabular.Short(math.Round(100*step.Shares[k]), 2) + "%"
			steps[i].Branches = append(steps[i].Branches, Path{share, d.steps(branch, stream)})
		}
	}
	return steps
}

func (d draughtsman) unit(u features.PlantUnit, stream int) *Unit {
	other, gain := u.Hot, d.gains[u.Name]
	if other == stream {
		other = u.Cold
	}
	// A loss far below one shade would show as digits without meaning.
	const negligible = 1e-3
	if math.Abs(gain) < negligible*d.band {
		gain = 0
	}
	box := &Unit{Name: u.Name, Other: d.plant.Streams[other].Name, Loss: d.power(gain, 3)}
	if gain > 0 {
		box.Shade = min(shades-1, int(gain/d.band))
	}
	return box
}
