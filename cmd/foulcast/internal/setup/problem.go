package setup

import (
	"errors"
	"path/filepath"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
)

// A Problem is for the user to mend, and is in the form's words.
type Problem struct {
	// Key is the field beside which to show it, or empty.
	Key  string `json:"key"`
	Text string `json:"text"`
}

func (p *Problem) Error() string { return p.Text }

// A keyError is a description's, about one of its keys.
type keyError interface {
	error
	KeyProblem() (key, problem string)
}

// problemOf puts an error beside the field that it is about.
func (s *Session) problemOf(err error, posted entries) *Problem {
	if p, ok := errors.AsType[*Problem](err); ok {
		return p
	}
	if lack, ok := errors.AsType[*datasets.ColumnError](err); ok {
		key, _, _ := strings.Cut(lack.Use, " ")
		return &Problem{Key: fieldOf(key).key, Text: "The exports have no tag “" + lack.Name + "”."}
	}
	about, ok := errors.AsType[keyError](err)
	if !ok {
		return &Problem{Text: s.plain(err.Error())}
	}
	key, problem := about.KeyProblem()
	f := fieldOf(key)
	if f.key == "" {
		f = fieldOf(key[:max(0, strings.LastIndex(key, "."))])
	}
	switch {
	case f.key == "":
		// The form cannot mend it, so the file's own words are needed.
		return &Problem{Text: err.Error()}
	case posted[f.key] == entry{} && f.needed != "":
		return &Problem{Key: f.key, Text: f.needed}
	}
	if startsWithVerb.MatchString(problem) {
		problem = "This " + problem
	}
	return &Problem{Key: f.key, Text: s.plain(problem)}
}

var (
	startsWithVerb = regexp.MustCompile(`^(is|should|goes|needs|cannot|serves|describes|gives|reads) `)
	sentenceEnd    = regexp.MustCompile(`\. +(\p{Lu})`)
	// jargon marks advice that is meant for someone at a terminal or in the description's file.
	jargon  = regexp.MustCompile(`--[a-z]| = |\[(hot|cold|geometry|costs|screening)\]|foulcast [a-z]|\.toml|this key`)
	example = regexp.MustCompile(`, as in \w+ = .*|; foulcast .*`)
	keyName = regexp.MustCompile(`\b(hot|cold|geometry)\.[a-z_]+`)
	// ownNames start a sentence as they are: a file's name, or a tag.
	ownName = regexp.MustCompile(`^\S*[.:\d]`)
)

// reworded puts a draft's advice in terms of the form.
var reworded = strings.NewReplacer(
	`Name one exchanger, as in --for "E-101", and give a list of the tags' descriptions with --tags`,
	"Type words that this exchanger's tags mention, or choose its tags below. A tag list, in the first step, helps",
	"Give a list of the tags' descriptions with --tags", "Add a tag list in the first step",
	"Give --for ", "Give ", " with --for", "",
)

// plain rewrites a message for the form: files by name alone, fields by label, and no advice about flags or keys.
func (s *Session) plain(message string) string {
	for _, path := range s.exports() {
		message = strings.ReplaceAll(message, path, filepath.Base(path))
	}
	message = keyName.ReplaceAllStringFunc(message, func(key string) string {
		if f := fieldOf(key); f.key != "" {
			return "the " + strings.ToLower(f.label)
		}
		return key
	})
	message = reworded.Replace(message)
	var kept []string
	for sentence := range strings.SplitSeq(sentenceEnd.ReplaceAllString(message, "\n$1"), "\n") {
		sentence = example.ReplaceAllString(sentence, "")
		if kept == nil || !jargon.MatchString(sentence) {
			kept = append(kept, strings.TrimSuffix(sentence, "."))
		}
	}
	message = strings.Join(kept, ". ") + "."
	if ownName.MatchString(message) {
		return message
	}
	return capital(message)
}

var guessNote = regexp.MustCompile(`^.* marked ` + features.GuessMark + `(?: \((.*?)\))?.*`)

// PointingToSettings returns notes in which the one about unchecked guesses leads to the form, and not to the file.
func PointingToSettings(notes []string) (all []string) {
	for _, note := range notes {
		if found := guessNote.FindStringSubmatch(note); found != nil {
			note = "some settings are still guesses (" + strings.ReplaceAll(found[1], "_", " ") +
				"), and the results are no better than those. Check them under Settings"
		}
		all = append(all, note)
	}
	return all
}

func (s *Session) plainAll(messages []string) (all []string) {
	for _, message := range messages {
		all = append(all, s.plain(message))
	}
	return all
}

func capital(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:]
}
