package pull

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/gofrs/flock"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/datasets"
)

const (
	lockName     = ".pull.lock"
	lockPoll     = 100 * time.Millisecond
	usualOverlap = 2 * time.Hour
)

// A folder is one exchanger's, while it is pulled.
type folder struct {
	plant.Feed
	outcome *Outcome
	// from is where each column's fetch starts. A column that fails is taken out, so that it gets no hole.
	from map[string]time.Time
}

// lock waits until no other pull has the folder. The system lets go of it if the process is killed.
func (f *folder) lock(ctx context.Context, waiting func(folder string)) (release func(), err error) {
	lock := flock.New(filepath.Join(f.Path, lockName), flock.SetPermissions(0o666))
	free, err := lock.TryLock()
	if err == nil && !free {
		waiting(f.Name)
		_, err = lock.TryLockContext(ctx, lockPoll)
	}
	if err != nil {
		return nil, fmt.Errorf("the folder cannot be locked for writing: %w", err)
	}
	if err := os.Remove(filepath.Join(f.Path, scratchName)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, errors.Join(err, lock.Close())
	}
	return func() { _ = lock.Close() }, nil
}

// plan finds where to go on for each column. That is before its last good value, not its last of any kind,
// since a historian may fill in an outage of any length afterwards.
func (f *folder) plan(reading datasets.Options) error {
	last, err := f.lastPulled()
	if err != nil {
		return err
	}
	var exported map[string]time.Time
	if slices.ContainsFunc(f.Columns, func(column string) bool { return last[column].IsZero() }) {
		if exported, err = f.LastExported(reading); err != nil {
			return err
		}
	}
	h := f.Historian
	f.from = map[string]time.Time{}
	for _, column := range f.Columns {
		again := cmp.Or(last[column], exported[column]).Add(-cmp.Or(h.Overlap, usualOverlap))
		f.from[column] = later(h.Since, again).Truncate(max(h.Average, time.Millisecond)).UTC()
	}
	return nil
}

// lastPulled returns the time of each column's last good value in the pulled files.
func (f *folder) lastPulled() (map[string]time.Time, error) {
	entries, err := os.ReadDir(f.Path)
	if err != nil {
		return nil, err
	}
	last := map[string]time.Time{}
	unseen := func(column string) bool { return last[column].IsZero() }
	for _, entry := range slices.Backward(entries) {
		if !plant.IsPulled(entry.Name()) || !slices.ContainsFunc(f.Columns, unseen) {
			continue
		}
		m, err := readMonth(filepath.Join(f.Path, entry.Name()))
		if err != nil {
			return nil, err
		}
		for at, value := range m {
			if !math.IsNaN(value) {
				last[at.column] = later(last[at.column], time.UnixMilli(at.ms))
			}
		}
	}
	return last, nil
}

// due lists the columns that have something to fetch before a time.
func (f *folder) due(end time.Time) []string {
	return slices.DeleteFunc(slices.Clone(f.Columns), func(column string) bool {
		from, wanted := f.from[column]
		return !wanted || !from.Before(end)
	})
}

// update brings the file of one month up to date. It is not touched if nothing has changed.
func (f *folder) update(ctx context.Context, r *round) error {
	columns := f.due(r.end)
	if len(columns) == 0 {
		return nil
	}
	path := filepath.Join(f.Path, plant.PulledName(r.start))
	m, err := readMonth(path)
	if err != nil {
		return err
	}
	added, replaced, last := 0, 0, f.outcome.Last
	for _, column := range columns {
		readings, err := r.take(ctx, f.Historian.TagOf(column), f.from[column])
		if err != nil {
			delete(f.from, column)
			f.outcome.fail(column, err)
			continue
		}
		a, b := m.merge(column, readings, f.Historian.Average > 0)
		added, replaced = added+a, replaced+b
		last = later(last, lastGood(readings).Time)
	}
	if added+replaced > 0 {
		if err := m.write(path); err != nil {
			return err
		}
	}
	f.outcome.Added += added
	f.outcome.Replaced += replaced
	f.outcome.Last = last
	return nil
}

func later(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}
