package layout

import (
	"cmp"
	"slices"
	"strings"

	"github.com/foulcast/foulcast/datasets/internal/cell"
	"github.com/foulcast/foulcast/datasets/internal/grid"
)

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
	isElapsed := func(j int) bool {
		_, ok := cell.Elapsed(cell.ParseHeader(r.names[j]).Name, "")
		return ok
	}
	if value < 0 && !forced && slices.ContainsFunc(others, isElapsed) {
		// A list of runs: exchanger, date and days.
		return false, nil
	}
	if value < 0 && (len(others) == 1 || forced && len(others) > 0) {
		value, others = others[0], others[1:]
	} else if value >= 0 && tag < 0 && forced && len(others) > 0 {
		tag, others = others[0], others[1:]
	}
	texts = slices.DeleteFunc(texts, func(j int) bool { return j == value })
	if tag < 0 && value >= 0 && len(texts) > 0 {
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
		r.notef("the values are read from column %q, and not from %.40q. If those are tags, give --layout wide",
			r.names[value], names)
	}
	r.Layout, r.tags = Long, map[string]*track{}
	r.useClock(&clock)
	r.long.clock, r.long.tag, r.long.value, r.long.unit = clock, tag, value, unit
	r.long.qualities = r.newQualities(qualities)
	return true, nil
}

// nameStream names a column after its PI Web API stream, or after the file if the stream has no name.
// The heading stays, so that it tells equal names apart.
func (r *reader) nameStream(c *column) {
	tag, ok := r.Grid.Tags[c.Heading]
	if !ok {
		return
	}
	c.Header = cell.ParseHeader(tag.Name)
	if tag.Path != "" && tag.Path != tag.Name {
		c.Path = strings.TrimSuffix(tag.Path, tag.Name)
	}
	if tag.Name == "" {
		c.Name = cmp.Or(stem(r.Name), "value")
	}
	if tag.Summary != "" {
		c.Name, c.Unit = c.Name+" "+tag.Summary, ""
	}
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
