package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/present"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/datasets"
)

func (a *app) inspect() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "inspect FILE...",
		Short: "Say how files are read: layout, tags, units, span, bad values",
		Long: `Say how files are read: layout, tags, units, span, bad values.

Numbers are in the files' own units. Where a file is ambiguous, inspect reads it
on an assumption and warns; the other commands stop. A description is used only
for its time zone and its [reading] table.`,
		Example: `  foulcast inspect history.csv
  foulcast inspect tags/*.csv --timezone Europe/Berlin --format json`,
		Args: someFiles,
	}
	in, out := a.describedSource(cmd), a.filePrinter(cmd)
	cmd.RunE = func(_ *cobra.Command, files []string) error {
		in.options.Lenient = true
		if in.description != "" {
			e, err := in.exchanger()
			if err != nil {
				return err
			}
			in.options = in.options.Or(e.Reading)
			in.options.Location = cmp.Or(in.options.Location, e.Location)
		}
		t, err := in.table(files, nil)
		if err != nil {
			return err
		}
		found := inspected(t)
		return out.print(result{
			text: found.write,
			csv:  found.table(),
			json: func(w io.Writer) error { return tabular.WriteJSON(w, found) },
		})
	}
	return cmd
}

// An inspection is what a table holds, as JSON has it.
type inspection struct {
	Files []datasets.File `json:"files"`
	Rows  int             `json:"rows"`
	Start time.Time       `json:"start,omitzero"`
	End   time.Time       `json:"end,omitzero"`
	// Span is from the first row to the last, and Step the median between rows.
	Span     float64      `json:"span_s,omitempty"`
	Step     float64      `json:"step_s,omitempty"`
	Tags     []tagSummary `json:"tags"`
	Warnings []string     `json:"warnings"`
}

type tagSummary struct {
	Name    string         `json:"name"`
	Unit    string         `json:"unit"`
	Text    bool           `json:"text"`
	Good    int            `json:"good"`
	Missing int            `json:"missing"`
	Min     tabular.Number `json:"min"`
	Mean    tabular.Number `json:"mean"`
	Max     tabular.Number `json:"max"`
	Gaps    []datasets.Gap `json:"bad_values"`
}

func inspected(t *datasets.Table) inspection {
	found := inspection{Files: t.Files, Rows: t.Len(), Warnings: append([]string{}, t.Notes...)}
	if n := len(t.Times); n > 0 {
		if step := usualStep(t.Times); step > 0 {
			found.Span = float64(t.Times[n-1]-t.Times[0]) / 1000
			found.Step = float64(step) / 1000
		}
		if !t.Elapsed {
			found.Start, found.End = t.Time(0), t.Time(n-1)
		}
	}
	for _, c := range t.Columns {
		found.Tags = append(found.Tags, summarise(c))
	}
	return found
}

// usualStep returns the median milliseconds between rows, or 0 if time never advances.
func usualStep(times []int64) int64 {
	const sampled = 100_000
	stride := 1 + len(times)/sampled
	var steps []int64
	for i := 1; i < len(times); i += stride {
		if step := times[i] - times[i-1]; step > 0 {
			steps = append(steps, step)
		}
	}
	if steps == nil {
		return 0
	}
	slices.Sort(steps)
	return steps[len(steps)/2]
}

func summarise(c datasets.Column) tagSummary {
	tag := tagSummary{Name: c.Name, Unit: c.Unit, Text: c.Labels != nil}
	low, high, sum := math.Inf(1), math.Inf(-1), 0.0
	for _, v := range c.Values {
		if !math.IsNaN(v) {
			tag.Good++
			sum += v
			low, high = min(low, v), max(high, v)
		}
	}
	if tag.Good == 0 {
		low, high = math.NaN(), math.NaN()
	}
	tag.Missing = len(c.Values) - tag.Good
	tag.Min, tag.Max = tabular.Number(low), tabular.Number(high)
	tag.Mean = tabular.Number(sum / float64(tag.Good))
	tag.Gaps = append([]datasets.Gap{}, c.Gaps...)
	slices.SortStableFunc(tag.Gaps, func(a, b datasets.Gap) int { return b.Count - a.Count })
	return tag
}

// badValues lists the commonest, with their counts.
func (tag tagSummary) badValues() string {
	const shown = 6
	var gaps []string
	for _, g := range tag.Gaps {
		gaps = append(gaps, fmt.Sprintf("%s ×%d", cmp.Or(g.Text, "(empty)"), g.Count))
	}
	if len(gaps) > shown {
		gaps = append(gaps[:shown], "…")
	}
	list := strings.Join(gaps, ", ")
	if tag.Text {
		return fmt.Sprintf("text only: %.70s", list)
	}
	return list
}

func (in inspection) table() tabular.Table {
	columns := tabular.Columns("tag", "unit", "good", "missing", "min", "mean", "max", "bad_values")
	tabular.SetUnit(columns, "that in the column unit", "min", "mean", "max")
	row := func(i int, cells []tabular.Cell) []tabular.Cell {
		tag := in.Tags[i]
		return append(cells,
			tabular.Str(tag.Name), tabular.Str(tag.Unit),
			tabular.Int(tag.Good), tabular.Int(tag.Missing),
			tabular.Num(float64(tag.Min)), tabular.Num(float64(tag.Mean)), tabular.Num(float64(tag.Max)),
			tabular.Str(tag.badValues()))
	}
	return tabular.Table{Columns: columns, Rows: len(in.Tags), Row: row}
}

func (in inspection) write(w io.Writer) error {
	for _, f := range in.Files {
		fmt.Fprintln(w, tabular.Printable(f.Name+": "+fileSummary(f)))
	}
	fmt.Fprintf(w, "\n%s, %s", present.Count(in.Rows, "row"), present.Count(len(in.Tags), "tag"))
	if !in.Start.IsZero() {
		fmt.Fprintf(w, ", from %s to %s UTC", in.Start.Format(time.DateTime), in.End.Format(time.DateTime))
	}
	if in.Span > 0 {
		fmt.Fprintf(w, " (%s), usually %s apart", lengthOfTime(in.Span), lengthOfTime(in.Step))
	}
	fmt.Fprint(w, "\n\n")
	return in.table().Write(w, tabular.Text, tabular.SI)
}

func fileSummary(f datasets.File) string {
	parts := []string{f.Layout + " layout", present.Count(f.Rows, "row"), f.Format}
	add := func(format, value string) {
		if value != "" {
			parts = append(parts, fmt.Sprintf(format, value))
		}
	}
	if f.Gzip {
		parts = append(parts, "gzip")
	}
	add("%s", f.Encoding)
	add("delimiter %q", f.Delimiter)
	add("sheet %q", f.Sheet)
	if f.HeaderRow > 0 {
		add("header in row %s", strconv.Itoa(f.HeaderRow))
	}
	add("decimal %s", f.Decimal)
	add("time: %s", f.TimeColumn)
	add("date order %s", f.DateOrder)
	add("zone %s", f.Zone)
	return strings.Join(parts, ", ")
}

func lengthOfTime(seconds float64) string {
	for _, unit := range []struct {
		name    string
		seconds float64
	}{{"d", 86400}, {"h", 3600}, {"min", 60}} {
		if seconds >= unit.seconds {
			return fmt.Sprintf("%.4g %s", seconds/unit.seconds, unit.name)
		}
	}
	return fmt.Sprintf("%.4g s", seconds)
}
