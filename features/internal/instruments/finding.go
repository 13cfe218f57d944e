package instruments

import (
	"math"
	"slices"

	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/physics"
	"github.com/foulcast/foulcast/features/internal/readings"
)

// Findings are the faults of a history, in the order in which their corrections apply. Model files keep them.
// A nil pointer stands for none.
type Findings struct {
	// Until is the time of the last reading that they were learned from, in milliseconds.
	Until int64     `json:"until_ms"`
	List  []Finding `json:"faults"`
}

// A Finding is a fault with the errors that would explain it.
type Finding struct {
	Fault
	// Errors has one entry for each suspect, the likeliest first. If Corrected, there is one.
	Errors    []Error `json:"errors"`
	Corrected bool    `json:"corrected"`
	// Usual is ln(hot duty/cold duty) in the absence of the fault.
	Usual float64 `json:"usual"`
}

// An Error is by how much an instrument reads high over time: in kelvin, or as a share of the true flow.
type Error struct {
	// Key is the instrument's place in the description, such as "hot.outlet".
	Key   string `json:"key"`
	Lines []Line `json:"lines"`
}

// A Line goes from First at the time From to Last just before To. Times are in milliseconds.
type Line struct {
	From  int64   `json:"from_ms"`
	To    int64   `json:"to_ms"`
	First float64 `json:"first"`
	Last  float64 `json:"last"`
}

func (l Line) at(t int64) float64 {
	return l.First + (l.Last-l.First)*float64(t-l.From)/float64(max(1, l.To-l.From))
}

// at is zero outside the lines.
func (e Error) at(t int64) float64 {
	for _, l := range e.Lines {
		if l.From <= t && t < l.To {
			return l.at(t)
		}
	}
	return 0
}

func (e Error) from() int64 { return e.Lines[0].From }

func (e Error) last() Line { return e.Lines[len(e.Lines)-1] }

// largest keeps its sign.
func (e Error) largest() (size float64) {
	for _, l := range e.Lines {
		for _, v := range []float64{l.First, l.Last} {
			if math.Abs(v) > math.Abs(size) {
				size = v
			}
		}
	}
	return size
}

// between returns the parts of the lines that lie in a period.
func (e Error) between(from, to int64) (lines []Line) {
	for _, l := range e.Lines {
		if from, to := max(from, l.From), min(to, l.To); from < to {
			lines = append(lines, Line{From: from, To: to, First: l.at(from), Last: l.at(to)})
		}
	}
	return lines
}

// heldUntil keeps the last size up to a later time.
func (e Error) heldUntil(t int64) Error {
	if last := e.last(); t > last.To {
		e.Lines = append(slices.Clone(e.Lines), Line{From: last.To, To: t, First: last.Last, Last: last.Last})
	}
	return e
}

// instrument is false for a key that is not an instrument's, or an error with no lines.
func (e Error) instrument() (instrument, bool) {
	for _, in := range all {
		if in.key() == e.Key {
			return in, len(e.Lines) > 0
		}
	}
	return instrument{}, false
}

// An instrument is one of the six that a heat balance rests on.
type instrument struct {
	stream int
	role   description.Role
}

var all = [...]instrument{
	{description.Hot, description.Inlet}, {description.Hot, description.Outlet}, {description.Hot, description.Flow},
	{description.Cold, description.Inlet}, {description.Cold, description.Outlet}, {description.Cold, description.Flow},
}

func (in instrument) key() string { return description.Key(in.stream, in.role) }

func (in instrument) isMeter() bool { return in.role == description.Flow }

// twin is the instrument whose error would move the balance in the same way.
func (in instrument) twin() instrument {
	if in.isMeter() {
		return instrument{description.Hot + description.Cold - in.stream, in.role}
	}
	return instrument{in.stream, description.Inlet + description.Outlet - in.role}
}

// name is the instrument's column, or its key if it has none.
func (in instrument) name(e *description.Exchanger) string {
	if column := e.Streams[in.stream].Quantities[in.role].Column; column != "" {
		return column
	}
	return in.key()
}

// channel is the instrument's place among a sampler's channels, or -1.
func (in instrument) channel(s *readings.Sampler) int {
	return slices.IndexFunc(s.Channels, func(c readings.Channel) bool {
		return c.Stream == in.stream && c.Role == in.role
	})
}

// corrections are the description's own for the instrument's column, or for any tag of its formula.
func (in instrument) corrections(e *description.Exchanger) []description.Correction {
	columns := e.Streams[in.stream].Columns(in.role)
	return slices.DeleteFunc(slices.Clone(e.Corrections), func(c description.Correction) bool {
		return !slices.Contains(columns, c.Column)
	})
}

// without takes an error out of a point.
func (in instrument) without(p physics.Point, size float64) physics.Point {
	if v := physics.Value(&p, in.stream, in.role); in.isMeter() {
		*v /= 1 + size
	} else {
		*v -= size
	}
	return p
}

// imbalance is ln(hot duty/cold duty). It is not finite unless both streams pass heat the right way.
func imbalance(e *description.Exchanger, p physics.Point) float64 {
	var logs [2]float64
	for i := range logs {
		s := physics.StreamOf(&p, i)
		cp := physics.Property(&e.Streams[i], description.Cp, s, physics.Bulk(s))
		logs[i] = math.Log(s.Flow * cp * physics.Change(&p, i))
	}
	return logs[description.Hot] - logs[description.Cold]
}

// leverage is the imbalance that a unit of the instrument's error makes, taken over the whole of an excess.
func (in instrument) leverage(e *description.Exchanger, p physics.Point, excess float64) float64 {
	// The secant needs some length.
	const least = 1e-3
	excess = math.Copysign(max(least, math.Abs(excess)), excess)
	overRead := math.Exp(-physics.Direction[in.stream] * excess)
	size := overRead - 1
	if !in.isMeter() {
		size = physics.Direction[in.stream] * physics.Change(&p, in.stream) * (1 - 1/overRead)
	}
	if in.role == description.Inlet {
		size = -size
	}
	return (imbalance(e, p) - imbalance(e, in.without(p, size))) / size
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func square(x float64) float64 { return x * x }

// Columns names a column of each suspect that has one, the likeliest first.
func (f *Finding) Columns(e *description.Exchanger) (columns []string) {
	for _, suspect := range f.Errors {
		in, _ := suspect.instrument()
		if own := e.Streams[in.stream].Columns(in.role); len(own) > 0 {
			columns = append(columns, own[0])
		}
	}
	return columns
}
