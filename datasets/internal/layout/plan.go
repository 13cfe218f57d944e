package layout

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/foulcast/foulcast/datasets/internal/cell"
)

// A plan says what each column of the file is.
type plan struct {
	header, above, units row
	names                []string
	columns              []profile
	// A long file has one time, tag and value in a row, and perhaps a unit and a quality.
	long struct {
		clock            timeColumn
		tag, value, unit int
		qualities        []*quality
	}
}

func (r *reader) makePlan() error {
	if r.Grid.Incomplete != "" {
		if err := r.doubt(r.Grid.Incomplete, "what arrived is read"); err != nil {
			return err
		}
	}
	r.columns = profiles(r.head, len(r.header.cells))
	r.names = make([]string, len(r.columns))
	for j := range r.names {
		r.names[j] = strings.Join(strings.Fields(cell.Text(at(r.header.cells, j))), " ")
	}
	if len(r.names) > 1 && len(r.names[0]) > 1 {
		// numpy and gnuplot write the header as a comment.
		r.names[0] = strings.TrimPrefix(r.names[0], "# ")
	}
	clocks, err := r.findClocks()
	if err != nil {
		return err
	}
	wanted := r.opts.Layout
	if wanted == "" || wanted == Long {
		if found, err := r.planLong(clocks); found || err != nil {
			return err
		}
	}
	switch {
	case wanted == Long:
		return r.errorf("--layout long needs a column each of tags, times and values, and the header has %.40q. "+
			"Check --header-row and --time-column", r.names)
	case len(clocks) == 0 && wanted == Pairs:
		return r.errorf("--layout pairs needs columns of dates, and there are none. Check --header-row and --time-unit")
	case len(clocks) == 0:
		r.Layout = Plain
		return r.addTrack(nil, r.between(0, len(r.names), nil))
	case wanted == Pairs || wanted == "" && r.paired(clocks):
		return r.planPairs(clocks)
	}
	r.Layout = Wide
	r.useClock(&clocks[0])
	if len(clocks) > 1 && wanted == "" && r.opts.TimeColumn == "" {
		r.notef("several columns hold dates, and %q is taken as the time of every tag. "+
			"If it is not, give --time-column or --layout pairs", r.TimeColumn)
	}
	return r.addTrack(&clocks[0], r.between(0, len(r.names), &clocks[0]))
}

func (r *reader) isSpacer(j int) bool { return r.names[j] == "" && r.columns[j].filled() == 0 }

// between returns the columns from up to to, without spacers and a clock's own.
func (r *reader) between(from, to int, clock *timeColumn) (columns []int) {
	for j := from; j < to; j++ {
		if !r.isSpacer(j) && (clock == nil || j != clock.column && j != clock.clock) {
			columns = append(columns, j)
		}
	}
	return columns
}

// addTrack plans columns that share a clock, or have none.
func (r *reader) addTrack(clock *timeColumn, values []int) error {
	t := &track{clock: clock}
	values, qualities := r.pairQualities(values, clock != nil)
	if clock != nil {
		t.explained = slices.ContainsFunc(values, func(j int) bool { return isQualityName(r.names[j]) })
	}
	unit := -1
	holdsUnits := func(j int) bool { return unitWords[cell.Letters(r.names[j])] && r.columns[j].kind() == text }
	if len(values) == 2 && clock != nil && holdsUnits(values[1]) {
		values, unit = values[:1], values[1]
	}
	for _, j := range values {
		c := r.newColumn(r.heading(j, clock, len(values)), j)
		if c.unitAt = unit; c.Unit == "" {
			c.Unit = unitText(at(r.units.cells, j))
		}
		c.durations = r.columns[j].kind() == timeOfDay && isTimeName(c.Name)
		if len(values) == 1 && r.Layout == Wide && isValueWord(c.Name) && stem(r.Name) != "" {
			c.Name = stem(r.Name)
		}
		if c.unwanted = clock != nil && !r.wants(c); c.unwanted {
			r.Skipped = append(r.Skipped, c.Name)
		}
		c.qualities = qualities[j]
		t.columns = append(t.columns, c)
	}
	if len(t.columns) == 0 && r.Layout != Pairs {
		return r.errorf("there are times but no values. " +
			"Check that the export has its tags, and that --delimiter is right")
	}
	r.tracks = append(r.tracks, t)
	return nil
}

func (r *reader) wants(c *column) bool {
	return r.opts.Wanted == nil || r.opts.Wanted(c.Name) || r.opts.Wanted(c.Heading)
}

// heading names a column. In a pair, the tag may stand over the value, over the time or a row higher.
func (r *reader) heading(j int, clock *timeColumn, siblings int) string {
	name := r.names[j]
	if r.Layout == Pairs && siblings == 1 {
		h := cell.ParseHeader(name)
		tag := withoutRole(h.Name, isValueWord)
		if tag == "" {
			tag = withoutRole(r.names[clock.column], isTimeName)
		}
		for _, k := range [...]int{j, clock.column} {
			if tag == "" || isTimeName(tag) && len(tag) <= len("date") {
				tag = cell.Text(at(r.above.cells, k))
			}
		}
		if tag != "" && tag != h.Name {
			if name = h.Path + tag; h.Unit != "" {
				name += " [" + h.Unit + "]"
			}
		}
	}
	if name == "" {
		return "column " + strconv.Itoa(j+1)
	}
	return name
}

// find returns the column that a flag names, by its header or its place.
func (r *reader) find(flag, name string) (int, error) {
	j := slices.Index(r.names, name)
	if j < 0 {
		j = slices.IndexFunc(r.names, func(h string) bool {
			return cell.Fold(h) == cell.Fold(name) || cell.Fold(cell.ParseHeader(h).Name) == cell.Fold(name)
		})
	}
	if n, err := strconv.Atoi(name); j < 0 && err == nil && n >= 1 && n <= len(r.names) {
		j = n - 1
	}
	if j < 0 {
		return 0, fmt.Errorf("%s: no column %q (%s). Give one of %.40q",
			r.Name, name, flag, r.names[:min(len(r.names), 20)])
	}
	return j, nil
}
