package layout

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/foulcast/foulcast/datasets/internal/cell"
	"github.com/foulcast/foulcast/datasets/internal/grid"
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
		quality          *quality
	}
}

func (r *reader) makePlan() error {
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
		return r.errorf("--layout long needs a column each of tags, times and values, and the header has %.40q. Check --header-row and --time-column", r.names)
	case len(clocks) == 0 && wanted == Pairs:
		return r.errorf("--layout pairs needs columns of dates, and there are none. Check --header-row and --time-unit")
	case len(clocks) == 0:
		r.Layout = Plain
		return r.addTrack(nil, 0, len(r.names))
	case wanted == Pairs || wanted == "" && r.paired(clocks):
		r.Layout, r.TimeColumn = Pairs, "one for each tag"
		for i := range clocks {
			if err := r.addTrack(&clocks[i], clocks[i].column, r.groupEnd(clocks, i)); err != nil {
				return err
			}
		}
		return nil
	}
	r.Layout = Wide
	r.useClock(&clocks[0])
	return r.addTrack(&clocks[0], 0, len(r.names))
}

func (r *reader) groupEnd(clocks []timeColumn, i int) int {
	if i+1 < len(clocks) {
		return clocks[i+1].column
	}
	return len(r.names)
}

func (r *reader) isSpacer(j int) bool { return r.names[j] == "" && r.columns[j].filled() == 0 }

// paired reports whether every time column is followed by as many values as the first.
func (r *reader) paired(clocks []timeColumn) bool {
	if len(clocks) < 2 {
		return false
	}
	widths, alike := make([]int, len(clocks)), true
	for i, c := range clocks {
		for j := c.column + 1; j < r.groupEnd(clocks, i); j++ {
			if j != c.clock && !r.isSpacer(j) {
				widths[i]++
			}
		}
		alike = alike && r.names[c.column] == r.names[clocks[0].column]
	}
	return slices.Min(widths) > 0 && (alike || slices.Min(widths) == slices.Max(widths))
}

// addTrack plans the columns from up to to, which share a clock or have none.
func (r *reader) addTrack(clock *timeColumn, from, to int) error {
	t := &track{clock: clock}
	var values []int
	for j := from; j < to; j++ {
		if !r.isSpacer(j) && (clock == nil || j != clock.column && j != clock.clock) {
			values = append(values, j)
		}
	}
	qualities := map[int]int{}
	if clock != nil {
		values = r.pairQualities(values, qualities)
		t.explained = slices.ContainsFunc(values, func(j int) bool { return isQualityName(r.names[j]) })
	}
	unit := -1
	if len(values) == 2 && clock != nil && unitWords[cell.Letters(r.names[values[1]])] && r.columns[values[1]].kind() == text {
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
		} else if q, ok := qualities[j]; ok {
			c.quality = r.newQuality(q)
		}
		t.columns = append(t.columns, c)
	}
	if len(t.columns) == 0 && r.Layout != Pairs {
		return r.errorf("there are times but no values. Check that the export has its tags, and that --delimiter is right")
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

// pairQualities takes the quality columns out of values, and notes which value each one judges.
func (r *reader) pairQualities(values []int, qualities map[int]int) (rest []int) {
	bare := 0
	for _, j := range values {
		if isQualityName(r.names[j]) {
			bare++
		}
	}
	for _, j := range values {
		if len(rest) == 0 || !isQualityName(r.names[j]) {
			rest = append(rest, j)
			continue
		}
		last := rest[len(rest)-1]
		owner := cell.ParseHeader(r.names[last]).Name
		prefix := withoutRole(r.names[j], isQualityName)
		words, codes := r.qualityCells(j)
		own := prefix == owner || prefix != "" && prefix == withoutRole(owner, isValueWord) ||
			prefix == "" && (2*bare == len(values) && (bare > 1 || r.Layout == Pairs) || isValueWord(owner))
		switch {
		case own && (words || codes):
			qualities[last] = j
		case prefix == "" && (words && r.saysGood(j) || codes && r.opts.GoodCodes != "" || codes && knownRule(r.names[j]) != undecided):
			for _, k := range rest {
				qualities[k] = j
			}
		default:
			rest = append(rest, j)
		}
	}
	return rest
}

// named returns the first column whose name is among words and whose place is free, or -1.
func (r *reader) named(words map[string]bool, free func(j int) bool) int {
	for j, name := range r.names {
		if free(j) && words[cell.Letters(cell.ParseHeader(name).Name)] {
			return j
		}
	}
	return -1
}

// planLong looks for a column of tags and one of their values.
func (r *reader) planLong(clocks []timeColumn) (found bool, err error) {
	if len(r.names) < 3 || r.paired(clocks) && r.opts.Layout == "" {
		return false, nil
	}
	var clock timeColumn
	if len(clocks) > 0 {
		clock = clocks[0]
	} else if clock, found = r.elapsedClock(); !found {
		return false, nil
	}
	var texts, numbers, qualities []int
	unit := r.named(unitWords, func(j int) bool { return r.columns[j].kind() != number })
	for j, name := range r.names {
		switch k := r.columns[j].kind(); {
		case j == clock.column || j == clock.clock || j == unit || k == date || r.isSpacer(j):
		case isQualityName(name):
			qualities = append(qualities, j)
		case k == number && isTimeName(name) && !tagWords[cell.Letters(name)]:
		case k == number:
			numbers = append(numbers, j)
		case !remarkWords[cell.Letters(name)]:
			texts = append(texts, j)
		}
	}
	value := r.named(valueWords, func(j int) bool { return slices.Contains(numbers, j) })
	if value < 0 {
		value = r.named(valueWords, func(j int) bool { return slices.Contains(texts, j) })
	}
	tag := r.tagColumn(texts, numbers, value)
	forced := r.opts.Layout == Long
	others := slices.DeleteFunc(slices.Clone(numbers), func(j int) bool { return j == tag || j == value })
	if value < 0 && (len(others) == 1 || forced && len(others) > 0) {
		value, others = others[0], others[1:]
	} else if value >= 0 && tag < 0 && forced && len(others) > 0 {
		tag, others = others[0], others[1:]
	}
	if texts = slices.DeleteFunc(texts, func(j int) bool { return j == value }); tag < 0 && value >= 0 && len(texts) > 0 {
		if forced || len(others) == 0 && len(clocks) > 0 && r.looksLikeTags(texts[0], clock.column, value) {
			tag = texts[0]
		}
	}
	if tag < 0 || value < 0 || !forced && len(clocks) == 0 && (len(others) > 0 || !isValueWord(r.names[value])) {
		return false, nil
	}
	if len(others) > 0 {
		var names []string
		for _, j := range others {
			names = append(names, r.names[j])
		}
		r.notef("the values are read from column %q, and not from %.40q. If those are tags, give --layout wide", r.names[value], names)
	}
	r.Layout, r.tags = Long, map[string]*track{}
	r.useClock(&clock)
	r.long.clock, r.long.tag, r.long.value, r.long.unit = clock, tag, value, unit
	if len(qualities) > 0 {
		// Of several, one whose name gives its meaning is best.
		i := slices.IndexFunc(qualities, func(j int) bool { return knownRule(r.names[j]) != undecided })
		r.long.quality = r.newQuality(qualities[max(i, 0)])
	}
	return true, nil
}

// tagColumn prefers a name to an id, and TagName to a vaguer word such as Source.
func (r *reader) tagColumn(texts, numbers []int, value int) int {
	best, bestScore := -1, 0
	for _, j := range slices.Concat(texts, numbers) {
		word := cell.Letters(r.names[j])
		if !tagWords[word] || j == value {
			continue
		}
		score := 1
		if strings.Contains(word, "tag") || strings.Contains(word, "name") {
			score++
		}
		if slices.Contains(texts, j) {
			score += 2
		} else if value < 0 || word == "id" {
			continue
		}
		if score > bestScore {
			best, bestScore = j, score
		}
	}
	return best
}

// looksLikeTags judges a column of text whose header does not say what it is.
func (r *reader) looksLikeTags(j, clock, value int) bool {
	if r.columns[j].filled() < r.columns[clock].filled() {
		return false
	}
	if isValueWord(r.names[value]) || r.HeaderRow == 0 && r.Grid.Format != grid.JSON {
		return true
	}
	// Several tags have a value at the same time.
	tagAt, shared := map[string]string{}, 0
	for _, w := range r.head {
		when, tag := string(at(w.cells, clock)), string(at(w.cells, j))
		if other, ok := tagAt[when]; ok && other != tag {
			shared++
		}
		tagAt[when] = tag
	}
	return 3*shared >= len(r.head)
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
		return 0, fmt.Errorf("%s: no column %q (%s). Give one of %.40q", r.Name, name, flag, r.names[:min(len(r.names), 20)])
	}
	return j, nil
}
