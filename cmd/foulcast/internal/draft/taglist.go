package draft

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/thermal/units"
)

// A TagList is the cells of a file that has a row for each tag. Its columns may be in any order, headed or not.
type TagList struct {
	Source string
	// Of Sheets, the one that names most of the export's tags is read.
	Sheets [][][]string
}

// An entry is what a tag list says of one tag.
type entry struct {
	description, unit string
	// cells are the whole row, of which one may name the equipment.
	cells []string
}

// tagExtras matches a path before a tag, and the attribute for its value after it.
var tagExtras = regexp.MustCompile(`^.*\\|^\[[^\]]*\]|[./](pv|value|f_cv|meas)$`)

func tagKey(name string) string {
	return tagExtras.ReplaceAllString(strings.ToLower(strings.TrimSpace(name)), "")
}

func cellAt(row []string, i int) string {
	if i < 0 || i >= len(row) {
		return ""
	}
	return strings.Join(strings.Fields(row[i]), " ")
}

// fullest returns the column in which most cells pass a test, and their number. It is -1 if none does.
func fullest(rows [][]string, passes func(column int, text string) bool) (best, most int) {
	counts := map[int]int{}
	best = -1
	for _, row := range rows {
		for i := range row {
			if text := cellAt(row, i); text != "" && passes(i, text) {
				counts[i]++
			}
			if counts[i] > most {
				best, most = i, counts[i]
			}
		}
	}
	return best, most
}

// entries returns what the list says of each of the table's columns, by name.
func (l *TagList) entries(t *datasets.Table, v *vocabulary) (map[string]entry, error) {
	names := map[string][]string{}
	for _, c := range t.Columns {
		names[tagKey(c.Name)] = append(names[tagKey(c.Name)], c.Name)
	}
	isTag := func(_ int, text string) bool { return names[tagKey(text)] != nil }
	var sheet [][]string
	tag, most := -1, 0
	for _, rows := range l.Sheets {
		// An export's own sheet has its tags across, one to a column.
		if column, count := fullest(rows, isTag); count > most {
			sheet, tag, most = rows, column, count
		}
	}
	if tag < 0 {
		return nil, fmt.Errorf("%s: names none of the tags in %s. A tag list has a row for each tag, spelled as "+
			"foulcast inspect shows it", l.Source, t.Source)
	}
	unlisted := func(row []string) bool { return !isTag(tag, cellAt(row, tag)) }
	rows := slices.DeleteFunc(slices.Clone(sheet), unlisted)
	unit, _ := fullest(rows, func(i int, text string) bool {
		u, err := units.Parse(localUnits.Replace(text))
		return i != tag && err == nil && kindsByDimension[u.Dimension] != unknown
	})
	header := v.header(sheet, tag, slices.IndexFunc(sheet, func(row []string) bool { return !unlisted(row) }))
	description := v.descriptionColumn(rows, header, tag, unit)
	if unit < 0 && description < 0 {
		return nil, fmt.Errorf("%s: found the tags, but no descriptions or units beside them. "+
			"Add a column headed Description or Unit", l.Source)
	}
	found := map[string]entry{}
	for _, row := range rows {
		sharing := names[tagKey(cellAt(row, tag))]
		for _, name := range sharing {
			// T1 and t1 are different instruments.
			_, seen := found[name]
			if name == cellAt(row, tag) || !seen && len(sharing) == 1 {
				found[name] = entry{cellAt(row, description), cellAt(row, unit), row}
			}
		}
	}
	return found, nil
}

// header returns the row above the first tag that heads the columns, or nil.
func (v *vocabulary) header(sheet [][]string, tag, first int) []string {
	const deepest = 10
	heads := func(text string) bool { return v.description.MatchString(plain(text)) }
	for _, row := range sheet[:min(first, deepest)] {
		hasUnit := slices.ContainsFunc(row, func(text string) bool { return v.unit.MatchString(plain(text)) })
		filled := len(slices.DeleteFunc(slices.Clone(row), func(text string) bool { return text == "" }))
		if cellAt(row, tag) != "" && filled > 1 && (hasUnit || slices.ContainsFunc(row, heads)) {
			return row
		}
	}
	return nil
}

// descriptionColumn finds the column with the most different phrases, among those headed so if there are any.
func (v *vocabulary) descriptionColumn(rows [][]string, header []string, tag, unit int) int {
	headed := func(i int) bool { return v.description.MatchString(plain(cellAt(header, i))) }
	phrase := regexp.MustCompile(`\pL{2}.* .*\pL|[\p{Han}\p{Katakana}]`)
	for _, passes := range []func(int, string) bool{
		func(i int, text string) bool { return headed(i) && phrase.MatchString(text) },
		func(i int, _ string) bool { return headed(i) },
		func(_ int, text string) bool { return phrase.MatchString(text) },
		func(_ int, text string) bool { return v.kindOf(plain(text)) != unknown },
	} {
		seen := map[string]bool{}
		best, _ := fullest(rows, func(i int, text string) bool {
			key := fmt.Sprint(i, " ", text)
			fresh := !seen[key]
			seen[key] = true
			return fresh && i != tag && i != unit && passes(i, text)
		})
		if best >= 0 {
			return best
		}
	}
	return -1
}

// A Listed is what a tag list says of a tag. Either part may be empty.
type Listed struct{ Description, Unit string }

// Describe returns what the list says of each of the table's columns, by name.
func (l *TagList) Describe(t *datasets.Table) (map[string]Listed, error) {
	entries, err := l.entries(t, sharedVocabulary())
	listed := map[string]Listed{}
	for name, e := range entries {
		listed[name] = Listed{e.description, localUnits.Replace(e.unit)}
	}
	return listed, err
}
