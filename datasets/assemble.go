package datasets

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/foulcast/foulcast/datasets/internal/align"
	"github.com/foulcast/foulcast/datasets/internal/cell"
	"github.com/foulcast/foulcast/datasets/internal/frame"
	"github.com/foulcast/foulcast/datasets/internal/layout"
	"github.com/foulcast/foulcast/datasets/internal/limit"
)

// assemble makes one table of what the files hold.
func assemble(files []*layout.File, opts Options) (t *Table, err error) {
	var notes, names []string
	files = layout.WithSheets(files)
	for _, f := range files {
		first := files[0]
		bothOrNeitherPlain := (f.Layout == layout.Plain) == (first.Layout == layout.Plain)
		bothOrNeitherElapsed := (f.Elapsed == 0) == (first.Elapsed == 0)
		if !bothOrNeitherPlain || !bothOrNeitherElapsed {
			return nil, fmt.Errorf("%s and %s cannot be merged, as only one of them has dates. "+
				"Give them separately, or check --time-column", first.Name, f.Name)
		}
		notes, names = append(append(notes, f.Notes...), nameApart(f)...), append(names, f.Name)
	}
	names = slices.Compact(names) // The sheets of a workbook have one name.
	source := strings.Join(names, ", ")
	if len(names) > 3 {
		source = fmt.Sprintf("%s and %d more files", names[0], len(names)-1)
	}
	if files[0].Layout == layout.Plain {
		t, err = plainTable(files)
	} else {
		t, err = history(files, source, opts)
	}
	if err != nil {
		return nil, err
	}
	t.Source, t.Notes = source, append(notes, t.Notes...)
	for _, f := range files {
		t.Files = append(t.Files, describe(f))
	}
	if t.Times == nil && (opts.Resample > 0 || opts.Start != "") {
		flag := "--resample"
		if opts.Start != "" {
			flag = "--start"
		}
		if k, _, _ := t.elapsedColumn(opts); k < 0 {
			return nil, fmt.Errorf("%s: %s needs times, and there are none. Name their column with --time-column",
				source, flag)
		}
	}
	return t, nil
}

// nameApart gives a file's columns distinct names: the whole heading where bare names are equal, and then a number.
func nameApart(f *layout.File) (notes []string) {
	var columns []*frame.Column
	for _, b := range f.Blocks {
		for k := range b.Columns {
			columns = append(columns, &b.Columns[k])
		}
	}
	slices.SortStableFunc(columns, func(a, b *frame.Column) int { return a.Place - b.Place })
	uses := make(map[string]int, len(columns))
	for _, c := range columns {
		uses[c.Name]++
	}
	if len(uses) == len(columns) {
		return nil
	}
	taken := map[string]int{}
	var renamed []string
	for _, c := range columns {
		if uses[c.Name] > 1 {
			c.Name = c.Heading
		}
		base := c.Name
		for taken[c.Name] > 0 || c.Name != base && uses[c.Name] > 0 {
			taken[base]++
			c.Name = base + cell.TwinMark + strconv.Itoa(taken[base])
		}
		if taken[c.Name] = 1; c.Name != base {
			c.Heading, renamed = c.Name, append(renamed, c.Name)
		}
	}
	if renamed != nil {
		notes = append(notes, fmt.Sprintf("%s: some headers repeat, so the later columns are named %q",
			f.Name, renamed[:min(len(renamed), 10)]))
	}
	return notes
}

func exported(c frame.Column) Column {
	column := Column{Name: c.Name, Unit: c.Unit, Values: c.Values, Labels: c.Labels, heading: c.Heading}
	for _, g := range c.Gaps {
		column.Gaps = append(column.Gaps, Gap(g))
	}
	return column
}

// history merges the files tag by tag, and puts the tags on one clock.
func history(files []*layout.File, source string, opts Options) (*Table, error) {
	t := &Table{Times: []int64{}, Elapsed: files[0].Elapsed != 0, clock: Clock{Unit: files[0].Elapsed}}
	if t.Elapsed {
		if err := t.placeInTime(piecesOfFiles(files), source, opts); err != nil {
			return nil, err
		}
	} else if opts.Start != "" {
		t.Notes = append(t.Notes, source+": there are dates already, so --start is not used")
	}
	continueNames(files)
	tags := t.gather(files)
	if opts.Tags != nil {
		tags = t.narrow(tags, opts.Tags)
	}
	if len(tags) > limit.Columns {
		return nil, fmt.Errorf("%s: %w", source, limit.ErrColumns)
	}
	all := make([]align.Series, len(tags))
	overlap := align.Overlap{When: t.clock.stamp}
	for k := range tags {
		var err error
		if all[k], err = align.Merge(tags[k], &overlap); err != nil {
			return nil, err
		}
		if k > 0 && align.SameTimes(all[k].Times, all[k-1].Times) {
			all[k].Times = all[k-1].Times
		}
		if tags[k] = nil; len(files) > 1 {
			frame.Release(len(all[k].Times))
		}
	}
	t.Notes = append(t.Notes, overlap.Notes()...)
	if len(all) == 0 {
		return t, nil
	}
	return t, t.fill(all, source, opts)
}

// fill sets the table's times and columns from series.
func (t *Table) fill(all []align.Series, source string, opts Options) (err error) {
	var notes []string
	if opts.Resample > 0 {
		t.Times, err = align.Resample(all, opts.Resample.Milliseconds(), opts.MaxGap.Milliseconds())
	} else {
		t.Times, notes, err = align.Align(all, opts.MaxGap.Milliseconds())
	}
	if err != nil {
		return fmt.Errorf("%s: %w", source, err)
	}
	if t.Times == nil {
		t.Times = []int64{}
	}
	for _, note := range notes {
		t.Notes = append(t.Notes, source+": "+note)
	}
	t.Columns = make([]Column, len(all))
	for k, s := range all {
		t.Columns[k] = exported(s.Column)
	}
	return nil
}

// gather sorts the files' blocks, and takes from them the parts of each tag.
func (t *Table) gather(files []*layout.File) (tags [][]align.Series) {
	places := map[string]int{}
	for _, f := range files {
		var repeats align.Repeats
		var own []align.Series
		for i := range f.Blocks {
			b := &f.Blocks[i]
			align.Sort(b, &repeats)
			for _, c := range b.Columns {
				own = append(own, align.Series{Column: c, Source: b.Source, Times: b.Times, Pulled: f.Pulled})
			}
		}
		f.Blocks = nil
		t.Notes, t.skipped = append(t.Notes, repeats.Notes(f.Name, t.clock.stamp)...), append(t.skipped, f.Skipped...)
		slices.SortStableFunc(own, func(a, b align.Series) int { return a.Place - b.Place })
		for _, s := range own {
			k, known := places[s.Name]
			// One name under two paths is two instruments.
			if known && s.Path != "" && tags[k][0].Path != "" && !strings.EqualFold(s.Path, tags[k][0].Path) {
				tags[k][0].Name, s.Name = tags[k][0].Heading, s.Heading
				k, known = places[s.Name]
			}
			if !known {
				k, places[s.Name], tags = len(tags), len(tags), append(tags, nil)
			}
			tags[k] = append(tags[k], s)
		}
	}
	return tags
}

// narrow keeps the tags that the wanted names would find.
func (t *Table) narrow(tags [][]align.Series, wanted []string) (kept [][]align.Series) {
	columns, keep := make([]Column, len(tags)), make([]bool, len(tags))
	for k, parts := range tags {
		columns[k] = Column{Name: parts[0].Name, Unit: parts[0].Unit, heading: parts[0].Heading}
	}
	for _, name := range wanted {
		for _, k := range matches(columns, name) {
			keep[k] = true
		}
	}
	for k, parts := range tags {
		if keep[k] {
			kept = append(kept, parts)
		} else {
			t.skipped = append(t.skipped, parts[0].Name)
		}
	}
	return kept
}
