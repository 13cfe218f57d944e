package plant

import (
	"fmt"
	"reflect"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
)

// ReadingFor returns the options with which to read an exchanger's own exports. Those given win over its keys.
func ReadingFor(e *features.Exchanger, options datasets.Options) datasets.Options {
	return TagsFor(e, options).Or(e.Reading)
}

// TagsFor is [ReadingFor] for any other file: it takes only the exchanger's tags and zone.
func TagsFor(e *features.Exchanger, options datasets.Options) datasets.Options {
	if options.Tags = e.Columns(); options.Location == nil {
		options.Location = e.Location
	}
	return options
}

// PlanReading is for a plan, which is another file in a form of its own: only the reading of times carries over.
func PlanReading(options datasets.Options) datasets.Options {
	return datasets.Options{
		Stdin: options.Stdin, Location: options.Location, DateOrder: options.DateOrder, Tags: options.Tags,
		Start: options.Start,
	}
}

// Read reads an exchanger's files, with a column of elapsed time taken for the time.
func Read(paths []string, options datasets.Options) (*datasets.Table, error) {
	t, err := datasets.Read(paths, options)
	if err != nil {
		return nil, err
	}
	return t.Timeline(options)
}

// ReadNew reads new readings for a model. They may come from anywhere, so the [reading] of its description
// is tried only if they cannot be read without it, and a note then says so.
func ReadNew(
	e *features.Exchanger, options datasets.Options, read func(datasets.Options) (*datasets.Table, error),
) (*datasets.Table, error) {
	options = TagsFor(e, options)
	t, err := read(options)
	// The period of averaging and the start belong to the history, not to the form of its files.
	form := e.Reading
	form.Resample, form.Start = 0, ""
	lacking := err != nil || len(lacks(t, options.Tags)) > 0
	if !lacking || reflect.ValueOf(form).IsZero() {
		return t, err
	}
	again, errAgain := read(options.Or(form))
	if errAgain != nil || err == nil && len(lacks(again, options.Tags)) >= len(lacks(t, options.Tags)) {
		return t, err
	}
	note := fmt.Sprintf("%s does not say how it is written, so it is read like the model's history, "+
		"by the description's [reading]", again.Source)
	return withNotes(again, append(again.Notes, note)), nil
}
