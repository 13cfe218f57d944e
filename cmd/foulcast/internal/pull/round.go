package pull

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/foulcast/foulcast/datasets/historian"
)

// A round is one month of one source. It fetches each tag once, however many exchangers name it.
type round struct {
	link       *link
	start, end time.Time
	tags       map[string]*fetch
}

// A fetch is kept only until the last of its takers has had it.
type fetch struct {
	from     time.Time
	takers   int
	done     bool
	readings []historian.Reading
	err      error
}

func newRound(l *link, folders []*folder, start, now time.Time) *round {
	r := &round{link: l, start: start, end: start.AddDate(0, 1, 0), tags: map[string]*fetch{}}
	if now.Before(r.end) {
		r.end = now
	}
	for _, f := range folders {
		for _, column := range f.due(r.end) {
			tag, from := f.Historian.TagOf(column), later(start, f.from[column])
			if r.tags[tag] == nil {
				r.tags[tag] = &fetch{from: from}
			}
			wanted := r.tags[tag]
			if wanted.takers++; from.Before(wanted.from) {
				wanted.from = from
			}
		}
	}
	return r
}

// take returns a tag's readings in this month, from a time on.
func (r *round) take(ctx context.Context, tag string, from time.Time) ([]historian.Reading, error) {
	f := r.tags[tag]
	if !f.done {
		f.readings, f.err = r.link.read(ctx, tag, f.from, r.end)
		f.done = true
	}
	if f.takers--; f.takers == 0 {
		delete(r.tags, tag)
	}
	first, _ := slices.BinarySearchFunc(f.readings, from, func(r historian.Reading, t time.Time) int {
		return r.Time.Compare(t)
	})
	return f.readings[first:], f.err
}

// lastGood returns the zero reading if there is none.
func lastGood(readings []historian.Reading) historian.Reading {
	for _, r := range slices.Backward(readings) {
		if !math.IsNaN(r.Value) {
			return r
		}
	}
	return historian.Reading{}
}
