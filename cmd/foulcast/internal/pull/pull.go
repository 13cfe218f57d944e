package pull

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/datasets/historian"
)

// An Outcome is what a pull did for one exchanger.
type Outcome struct {
	Folder          string
	Added, Replaced int
	// Last is the time of the latest good value that came, or zero.
	Last time.Time

	failures []failure
}

// A failure names the columns that it stopped, or none if it stopped the whole folder.
type failure struct {
	cause   string
	columns []string
}

func (o *Outcome) fail(column string, err error) {
	i := slices.IndexFunc(o.failures, func(f failure) bool { return f.cause == err.Error() })
	if i < 0 {
		i, o.failures = len(o.failures), append(o.failures, failure{cause: err.Error()})
	}
	if column != "" {
		o.failures[i].columns = append(o.failures[i].columns, column)
	}
}

// Problems says what could not be fetched, and why. It is empty if all was.
func (o Outcome) Problems() (lines []string) {
	for _, f := range o.failures {
		if len(f.columns) == 0 {
			lines = append(lines, f.cause)
		} else {
			lines = append(lines, strings.Join(f.columns, ", ")+": "+f.cause)
		}
	}
	return lines
}

// Changed reports whether any file was written.
func (o Outcome) Changed() bool { return o.Added+o.Replaced > 0 }

// Summary says in a few words what was stored.
func (o Outcome) Summary() string {
	text := "nothing new"
	if o.Changed() {
		text = fmt.Sprintf("values added: %d, changed: %d", o.Added, o.Replaced)
	}
	if !o.Last.IsZero() {
		text += "; the latest is of " + o.Last.UTC().Format("2006-01-02 15:04 UTC")
	}
	return text
}

// Options are those of a pull.
type Options struct {
	// Reading is for the exports that were made by hand.
	Reading datasets.Options
	// Waiting is told of a folder that another pull holds. Several sources may call it at once.
	Waiting func(folder string)
}

// Run pulls up to the present, from all sources at once, and returns an outcome for each feed.
func Run(ctx context.Context, feeds []plant.Feed, options Options) []Outcome {
	if options.Waiting == nil {
		options.Waiting = func(string) {}
	}
	outcomes := make([]Outcome, len(feeds))
	sources := map[historian.Settings][]*folder{}
	for i, feed := range feeds {
		outcomes[i].Folder = feed.Name
		if feed.Err != nil {
			outcomes[i].fail("", feed.Err)
		} else if settings, err := settingsOf(feed.Historian); err != nil {
			outcomes[i].fail("", err)
		} else {
			sources[settings] = append(sources[settings], &folder{Feed: feed, outcome: &outcomes[i]})
		}
	}
	var group sync.WaitGroup
	for settings, folders := range sources {
		group.Go(func() { fromSource(ctx, &link{settings: settings}, folders, options) })
	}
	group.Wait()
	return outcomes
}

// fromSource takes the folders in the order of their names, so that two pulls never wait for each other.
func fromSource(ctx context.Context, l *link, folders []*folder, options Options) {
	defer l.close()
	first := time.Now()
	for _, f := range folders {
		release, err := f.lock(ctx, options.Waiting)
		if err == nil {
			defer release()
			err = f.plan(options.Reading)
		}
		if err != nil {
			f.outcome.fail("", err)
		}
		for _, from := range f.from {
			if from.Before(first) {
				first = from
			}
		}
	}
	now := time.Now()
	for start := monthOf(first); start.Before(now); start = start.AddDate(0, 1, 0) {
		r := newRound(l, folders, start, now)
		for _, f := range folders {
			if err := f.update(ctx, r); err != nil {
				f.from = nil
				f.outcome.fail("", err)
			}
		}
	}
}
