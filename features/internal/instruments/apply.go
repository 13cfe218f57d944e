package instruments

import (
	"math"
	"slices"
	"sort"
	"time"

	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/readings"
)

// undated is the time of a reading that has none: it is taken to be later than any that was learned from.
const undated = math.MaxInt64 - 1

func timeOf(l readings.Log, row int) int64 {
	if l.Table.Times == nil {
		return undated
	}
	return l.Table.Times[row]
}

// rowsOf returns the range of rows that an error spans.
func rowsOf(l readings.Log, e Error) (from, to int) {
	first := func(t int64) int { return sort.Search(l.Len(), func(row int) bool { return timeOf(l, row) >= t }) }
	return first(e.from()), first(e.last().To)
}

func (found *Findings) list() []Finding {
	if found == nil {
		return nil
	}
	return found.List
}

// On returns the findings that bear on a log, which may be another than they were learned from.
// A fault that lasted keeps its last size, until the log's own balance shows that it has been mended.
func (found *Findings) On(l readings.Log) *Findings {
	if found == nil {
		return nil
	}
	on := &Findings{Until: found.Until}
	list := slices.DeleteFunc(slices.Clone(found.List), func(f Finding) bool { return !f.wellFormed() })
	for i := range list {
		if list[i].End.IsZero() {
			list[i].holdUntil(math.MaxInt64)
		}
	}
	for i := range list {
		f := &list[i]
		if f.End.IsZero() && timeOf(l, l.Len()-1) > found.Until {
			others := l
			for _, other := range slices.Concat(list[:i], list[i+1:]) {
				others = corrected(others, other.Errors[0])
			}
			f.endIfMended(others, found.Until)
		}
		if from, to := rowsOf(l, f.Errors[0]); from < to {
			on.List = append(on.List, *f)
		}
	}
	return on
}

// wellFormed guards against a model file that has been edited.
func (f *Finding) wellFormed() bool {
	for _, e := range f.Errors {
		if _, ok := e.instrument(); !ok {
			return false
		}
	}
	return len(f.Errors) > 0
}

func (f *Finding) holdUntil(t int64) {
	f.Errors = slices.Clone(f.Errors)
	for i, e := range f.Errors {
		f.Errors[i] = e.heldUntil(t)
	}
}

// endIfMended ends a held fault at the row after which the balance closes better without it.
func (f *Finding) endIfMended(l readings.Log, learnedUntil int64) {
	if !l.Exchanger.ChecksBalance() {
		return
	}
	in, _ := f.Errors[0].instrument()
	size := f.Errors[0].last().Last
	mended, gain, most := -1, 0.0, leastImbalance/2
	for row := l.Len() - 1; row >= 0 && timeOf(l, row) > learnedUntil; row-- {
		p := l.Point(row)
		better := math.Abs(imbalance(l.Exchanger, in.without(p, size)) - f.Usual)
		better -= math.Abs(imbalance(l.Exchanger, p) - f.Usual)
		if l.Status[row] == readings.OK && finite(better) {
			gain += better
		}
		// Readings with no times have no order, so they are judged together.
		if gain >= most && (l.Table.Times != nil || row == 0) {
			mended, most = row, gain
		}
	}
	if mended < 0 {
		return
	}
	end := timeOf(l, mended)
	for i := range f.Errors {
		lines := f.Errors[i].Lines
		lines[len(lines)-1].To = end
	}
	if end != undated {
		f.End = time.UnixMilli(end).UTC()
		f.Text += ". From " + date(l, f.End) + " the balance shows it mended, and the readings stand as they are"
	}
}

// Correct returns the log with the named instruments corrected.
func (found *Findings) Correct(l readings.Log) readings.Log {
	for _, f := range found.list() {
		if f.Corrected {
			l = corrected(l, f.Errors[0])
		}
	}
	return l
}

// corrected takes an error out of a copy of its channel, except where the description has a correction of its own.
func corrected(l readings.Log, e Error) readings.Log {
	in, _ := e.instrument()
	k := in.channel(l.Sampler)
	if k < 0 {
		return l
	}
	own := *l.Sampler
	own.Channels = slices.Clone(own.Channels)
	c := &own.Channels[k]
	c.Values = slices.Clone(c.Values)
	from, to := rowsOf(l, e)
	given := in.corrections(l.Exchanger)
	for row := from; row < to; row++ {
		switch t := timeOf(l, row); {
		case covered(given, t):
		case in.isMeter():
			c.Values[row] /= 1 + e.at(t)
		default:
			c.Values[row] -= e.at(t) / c.Unit.Scale
		}
	}
	l.Sampler = &own
	return l
}

func covered(corrections []description.Correction, t int64) bool {
	return slices.ContainsFunc(corrections, func(c description.Correction) bool { return c.Covers(t) })
}

// overruledThroughout reports whether one of the description's corrections spans the whole error.
func (e Error) overruledThroughout(d *description.Exchanger) bool {
	in, _ := e.instrument()
	return slices.ContainsFunc(in.corrections(d), func(c description.Correction) bool {
		return c.Covers(e.from()) && c.Covers(e.last().To-1)
	})
}

// accepted reports whether the description agrees that the instrument was in error at some time of it.
func (e Error) accepted(d *description.Exchanger) bool {
	in, _ := e.instrument()
	return slices.ContainsFunc(d.Accepted, func(c description.Correction) bool {
		return slices.Contains(d.Streams[in.stream].Columns(in.role), c.Column) && c.Overlaps(e.from(), e.last().To)
	})
}
