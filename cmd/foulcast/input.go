package main

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/present"
	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/forecast"
)

// A source reads the files of a command.
type source struct {
	*app
	description string
	options     datasets.Options
	// extra names columns that the command needs besides those of the exchanger.
	extra []string
	// admit, if set, may refuse a history's readings before they are derived.
	admit func(*datasets.Table) error
}

func (a *app) source(cmd *cobra.Command) *source {
	s := &source{app: a, options: datasets.Options{Stdin: a.stdin}}
	o := &s.options
	// A wrong value is reported as the flag is read, which makes it wrong usage.
	flag := func(name, kind, usage string, set func(text string) error) {
		parsed(cmd, name, kind, usage, func(text string) error {
			if err := set(text); err != nil {
				return err
			}
			return o.Check()
		})
	}
	text := func(to *string) func(string) error {
		return func(text string) error { *to = text; return nil }
	}
	zone := func(name string) (err error) {
		o.Location, err = datasets.Zone(name)
		if err != nil {
			return errors.New("give a zone such as Europe/Berlin, America/Chicago or UTC")
		}
		return nil
	}
	flag("timezone", "zone",
		"zone of times without an offset, such as Europe/Berlin (default: the description's, else UTC)", zone)
	choiceFlag(cmd, &o.DateOrder, "date-order", "order of day, month and year in the files", "dmy", "mdy", "ymd")
	choiceFlag(cmd, &o.Decimal, "decimal", "decimal mark of the files", "point", "comma")
	flag("delimiter", "character", "what parts the cells: one character, tab or space", text(&o.Delimiter))
	flag("encoding", "name", "character encoding of the files, such as windows-1251", text(&o.Encoding))
	flag("sheet", "name", "workbook sheet to read, by name or number", text(&o.Sheet))
	flag("header-row", "line", "line that holds the column names, from 1", func(text string) (err error) {
		if o.HeaderRow, err = strconv.Atoi(text); err != nil || o.HeaderRow < 1 {
			return errors.New("give a line number, from 1")
		}
		return nil
	})
	choiceFlag(cmd, &o.Layout, "layout",
		"a column for each tag, a row for each value, a time column for each tag, or no time",
		"wide", "long", "pairs", "plain")
	flag("time-column", "name", "column that holds the time, by name or number", text(&o.TimeColumn))
	choiceFlag(cmd, &o.TimeUnit, "time-unit", "unit of times written as numbers", "s", "ms", "min", "h", "d", "excel")
	flag("time-format", "format",
		`how times are written, such as "dd/MM/yyyy HH:mm" or "%d/%m/%Y %H:%M"`, text(&o.TimeFormat))
	flag("start", "date", `when a log of elapsed time began, such as "2024-03-05 14:30"`, text(&o.Start))
	flag("good-quality", "codes",
		"quality codes that mean good, such as 0 or 192,216, or opc, opc-da or opc-ua", text(&o.GoodQuality))
	cmd.Flags().BoolVar(&o.KeepTotals, "keep-totals", false, `keep rows named like totals, such as "max" or "mean"`)
	flag("resample", "period", "average the readings over this period, such as 15min, 1h or 1d", period(&o.Resample))
	flag("max-gap", "period",
		"longest gap to bridge when tags are aligned (default: from each tag's own pace)", period(&o.MaxGap))
	return s
}

// describedSource is a source whose command takes an exchanger's description.
func (a *app) describedSource(cmd *cobra.Command) *source {
	s := a.source(cmd)
	cmd.Flags().StringVarP(&s.description, "exchanger", "e", "", "the exchanger's description, a TOML `file`")
	_ = cmd.MarkFlagFilename("exchanger", "toml")
	return s
}

// targetFlag is for a command that takes a plain table of Rf in place of a described history.
func targetFlag(cmd *cobra.Command) *string {
	target := cmd.Flags().String("target", "", "the Rf `column` of a plain table (default: its only one, or rf_m2k_w)")
	cmd.MarkFlagsMutuallyExclusive("exchanger", "target")
	return target
}

// table reads files. For an exchanger it keeps the columns that it needs, in
// its time zone, and takes a column of elapsed time for the time.
func (s *source) table(files []string, e *features.Exchanger) (*datasets.Table, error) {
	options, read := s.options, datasets.Read
	if e != nil {
		options = plant.TagsFor(e, options)
		options.Tags = append(options.Tags, s.extra...)
	}
	if e != nil || options.Resample > 0 || options.Start != "" {
		read = plant.Read
	}
	s.inputs = append(s.inputs, files...)
	t, err := read(files, options)
	if err != nil {
		return nil, err
	}
	s.warn(t.Notes)
	return t, nil
}

func (s *source) exchanger() (*features.Exchanger, error) {
	s.inputs = append(s.inputs, s.description)
	return features.Load(s.description)
}

// described reads the description and its files, together with the rest of its train if it is part of one.
func (s *source) described(files []string) (*features.Exchanger, *datasets.Table, error) {
	options := s.options
	options.Tags = s.extra
	if m, read, ok := plant.InTrain(s.description, files, options); ok {
		if s.inputs = slices.Concat(s.inputs, files, read); m.Err == nil {
			s.warn(m.Table.Notes)
		}
		return m.Exchanger, m.Table, m.Err
	}
	e, err := s.exchanger()
	if err != nil {
		return nil, nil, err
	}
	own := *s
	own.options = plant.ReadingFor(e, s.options)
	t, err := own.table(files, e)
	return e, t, err
}

// newReadings reads files for a model, whose exchanger is nil if it was trained on a plain table.
func (s *source) newReadings(files []string, e *features.Exchanger) (*datasets.Table, error) {
	if e == nil {
		return s.table(files, nil)
	}
	s.inputs = append(s.inputs, files...)
	// Standard input may have to be read twice.
	var seen bytes.Buffer
	t, err := plant.ReadNew(e, s.options, func(options datasets.Options) (*datasets.Table, error) {
		options.Stdin = io.MultiReader(bytes.NewReader(seen.Bytes()), io.TeeReader(s.stdin, &seen))
		return plant.Read(files, options)
	})
	if err == nil {
		s.warn(t.Notes)
	}
	return t, err
}

// history reads and derives, and tells the user what was found.
func (s *source) history(files []string) (*features.History, error) {
	e, t, err := s.described(files)
	if err == nil && s.admit != nil {
		err = s.admit(t)
	}
	if err != nil {
		return nil, err
	}
	h, err := features.Derive(e, t)
	if err != nil {
		return nil, err
	}
	s.say("%s", present.Summary(h))
	s.warn(h.Notes)
	return h, nil
}

// historyOrTable reads an exchanger's history or, with no description, a plain table.
func (s *source) historyOrTable(files []string) (h *features.History, t *datasets.Table, err error) {
	if s.description != "" {
		h, err = s.history(files)
	} else {
		t, err = s.table(files, nil)
	}
	return h, t, err
}

// analyse fits and backtests the forecasters on a history or, if that is nil, on a table's target.
func (s *source) analyse(h *features.History, t *datasets.Table, target string) (*forecast.Analysis, error) {
	r, err := s.record(h, t, target)
	if err != nil {
		return nil, err
	}
	s.warn(r.Notes)
	return forecast.Analyse(s.ctx, r, s.progress("backtesting"))
}

func (s *source) record(h *features.History, t *datasets.Table, target string) (*forecast.Record, error) {
	if h != nil {
		return forecast.FromHistory(h)
	}
	timed, err := s.timeline(t)
	if err != nil {
		return nil, err
	}
	return forecast.FromTable(timed, target)
}

// timeline takes a plain table's column of elapsed time for its time, if it has no dates.
func (s *source) timeline(t *datasets.Table) (*datasets.Table, error) {
	timed, err := t.Timeline(s.options)
	if err != nil {
		return nil, err
	}
	alreadyShown := min(len(t.Notes), len(timed.Notes))
	s.warn(timed.Notes[alreadyShown:])
	return timed, nil
}
