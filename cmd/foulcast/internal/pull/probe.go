package pull

import (
	"context"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/datasets/historian"
)

// A Sample is a column's latest good value, which is zero if it has none, or why it cannot be read.
type Sample struct {
	Column, Tag string
	Latest      historian.Reading
	// Unit is as the historian spells it, and may be empty.
	Unit string
	Err  error
}

// Probe tests a source by reading each tag's latest good value, and stores nothing.
// The error is set if the source cannot be reached at all.
func Probe(ctx context.Context, feed plant.Feed) ([]Sample, error) {
	if feed.Err != nil {
		return nil, feed.Err
	}
	settings, err := settingsOf(feed.Historian)
	if err != nil {
		return nil, err
	}
	l := &link{settings: settings}
	defer l.close()
	var samples []Sample
	for _, column := range feed.Columns {
		s := Sample{Column: column, Tag: feed.Historian.TagOf(column)}
		if s.Latest, s.Err = l.latest(ctx, s.Tag, feed.Historian.Since); l.down != nil {
			return nil, l.down
		}
		if s.Err == nil && l.connection != nil {
			s.Unit, _ = l.connection.Unit(ctx, s.Tag) // A pull does not need it.
		}
		samples = append(samples, s)
	}
	return samples, nil
}

// latest looks back in spans that grow, so that a live tag costs one small request.
func (l *link) latest(ctx context.Context, tag string, since time.Time) (historian.Reading, error) {
	const growth, longest = 4, 90 * 24 * time.Hour
	step := max(l.settings.Average, time.Second)
	to := time.Now().Truncate(step)
	for span := max(step, time.Hour); to.After(since); span = min(growth*span, longest) {
		from := later(since, to.Add(-span)).Truncate(step)
		readings, err := l.read(ctx, tag, from, to)
		if found := lastGood(readings); err != nil || !found.Time.IsZero() {
			return found, err
		}
		to = from
	}
	return historian.Reading{}, nil
}
