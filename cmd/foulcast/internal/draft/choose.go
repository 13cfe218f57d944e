package draft

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/foulcast/foulcast/datasets"
)

// survey describes the columns of numbers that belong to the exchanger asked for, and counts those in the tag list.
func survey(t *datasets.Table, r Request) (columns []*column, listed int, err error) {
	v := sharedVocabulary()
	var entries map[string]entry
	if r.Tags != nil {
		if entries, err = r.Tags.entries(t, v); err != nil {
			return nil, 0, err
		}
	}
	wanted := tokens(r.For)
	for i := range t.Columns {
		c, e := &t.Columns[i], entries[t.Columns[i].Name]
		isEquipment := func(text string) bool { return slices.Equal(tokens(text), wanted) }
		belongs := mentions(c.Name, wanted) || mentions(e.description, wanted) ||
			slices.ContainsFunc(e.cells, isEquipment)
		unit := c.Unit
		if strings.TrimSpace(unit) == "" {
			unit = e.unit
		}
		if !c.HasNumbers() || !belongs {
			continue
		}
		d := v.describe(c.Name, e.description, unit)
		d.place = i
		// Whoever asks for a make-up heater means its tags.
		d.bystander = d.bystander && !v.bystander.MatchString(plain(r.For))
		columns = append(columns, d)
	}
	if len(columns) == 0 && r.For != "" {
		if r.Tags == nil {
			return nil, 0, fmt.Errorf("%s: no column's name mentions %q. "+
				"Give a list of the tags' descriptions with --tags, or use words of the names", t.Source, r.For)
		}
		return nil, 0, fmt.Errorf("%s: no tag of the export is described with every word of %q. "+
			"Give --for fewer words, as the list writes them", r.Tags.Source, r.For)
	}
	sample(t, columns)
	return joinTwins(columns), len(entries), nil
}

// mentions reports whether a text has all the wanted words, in any order and perhaps abbreviated.
func mentions(text string, wanted []string) bool {
	has := tokens(text)
	for i := 0; i < len(wanted); i++ {
		length := 1
		// The letter and number of E-101 stay together.
		if i+1 < len(wanted) && len(wanted[i]) == 1 && isNumber(wanted[i+1]) && !isNumber(wanted[i]) {
			length = 2
		}
		switch {
		case containsRun(has, wanted[i:i+length]):
			i += length - 1
		case i+1 < len(wanted) && slices.Contains(has, initials(wanted[i:i+2])):
			i++
		case !hasInitials(has, wanted[i]):
			return false
		}
	}
	return true
}

func containsRun(has, run []string) bool {
	for i := 0; i+len(run) <= len(has); i++ {
		if slices.EqualFunc(has[i:i+len(run)], run, sameWord) {
			return true
		}
	}
	return false
}

// hasInitials reports whether two words in a row are what short stands for, as "high pressure" is for HP.
func hasInitials(has []string, short string) bool {
	for i := 0; i+1 < len(has); i++ {
		if initials(has[i:i+2]) == short {
			return true
		}
	}
	return false
}

func initials(run []string) (letters string) {
	for _, w := range run {
		if isNumber(w) {
			return ""
		}
		letters += string([]rune(w)[0])
	}
	return letters
}

func isNumber(word string) bool { return word[0] <= '9' }

func sameWord(has, wanted string) bool {
	// A word this long is no accident inside a compound, such as Hauptkondensator.
	const distinctive = 8
	switch {
	case isNumber(has) || isNumber(wanted):
		return isNumber(has) && strings.TrimLeft(has, "0") == strings.TrimLeft(wanted, "0")
	case isUnspaced(wanted) || len([]rune(wanted)) >= distinctive && strings.Contains(has, wanted):
		return strings.Contains(has, wanted)
	}
	has, wanted = withoutEnding(has), withoutEnding(wanted)
	return has == wanted || abbreviates(has, wanted) || abbreviates(wanted, has)
}

// withoutEnding drops the ending by which a Russian word shows its case.
func withoutEnding(word string) string {
	letters := []rune(word)
	const shortestStem = 4
	if len(letters) <= shortestStem || !unicode.Is(unicode.Cyrillic, letters[0]) {
		return word
	}
	return strings.TrimRight(strings.TrimSuffix(word, "го"), "аеиоуыэюяь")
}

// abbreviates reports whether short is the start of a word (AUX), that start with some later consonants (CONDR),
// or its first letter with them (HTR).
func abbreviates(short, word string) bool {
	s, w := []rune(short), []rune(word)
	shared := 0
	for shared < min(len(s), len(w)) && s[shared] == w[shared] {
		shared++
	}
	const shortestStart = 3
	if shared == len(s) || shared == 0 {
		return shared >= shortestStart
	}
	rest := w[shared:]
	for _, letter := range s[shared:] {
		at := slices.Index(rest, letter)
		if at < 0 || strings.ContainsRune("aeiou", letter) {
			return false
		}
		rest = rest[at+1:]
	}
	return true
}
