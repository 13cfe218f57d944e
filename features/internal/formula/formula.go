// Package formula reads arithmetic on an export's tags, such as "([TI-2A] + [TI-2B]) / 2",
// and works it out for whole columns. It knows nothing of units or exchangers.
package formula

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"
)

// maxLength, in characters, also bounds the depth of a formula and the work for each row.
const maxLength = 1000

// A Kind is what a formula gives.
type Kind uint8

// The kinds. A condition comes out as 1 or 0.
const (
	Number Kind = iota
	Condition
)

var remedies = [...]string{
	Number: `Use tags in square brackets, numbers, + - * / ^, round brackets, abs, sqrt, min and max, ` +
		`as in "([TI-2A] + [TI-2B]) / 2"`,
	Condition: `Compare tags in square brackets by < <= > >= == or !=, and join comparisons by and, or, not, ` +
		`as in "[JI-1] > 50"`,
}

// A Formula is safe for concurrent use.
type Formula struct {
	Text string
	// Tags are the columns that it reads, each once.
	Tags []string
	root term
}

// A mistake is what is wrong at a character, counted from 0.
type mistake struct {
	at   int
	what string
}

func (m *mistake) Error() string { return fmt.Sprintf("at character %d: %s", m.at+1, m.what) }

// Parse reads a formula. Its error gives the place and the remedy.
func Parse(text string, kind Kind) (*Formula, error) {
	if n := len([]rune(text)); n > maxLength {
		return nil, fmt.Errorf("has %d characters, and may have %d. Work out a part of it in the historian",
			n, maxLength)
	}
	f := &Formula{Text: strings.Join(strings.Fields(text), " ")}
	if err := f.compile([]rune(text), kind); err != nil {
		return nil, fmt.Errorf("%q %w. %s", text, err, remedies[kind])
	}
	return f, nil
}

func (f *Formula) compile(text []rune, kind Kind) error {
	masked, tagAt, err := f.maskTags(text)
	if err != nil {
		return err
	}
	if len(f.Tags) == 0 {
		return errors.New("names no column")
	}
	// The parser would drop the rest as a comment.
	for _, comment := range []string{"//", "/*"} {
		if at := strings.Index(masked, comment); at >= 0 {
			return &mistake{at, comment + " is not an operator"}
		}
	}
	tree, err := parser.Parse(masked)
	if syntax, ok := errors.AsType[*file.Error](err); ok {
		if strings.Contains(syntax.Message, "EOF") {
			return errors.New("ends too early: a value or a closing bracket is missing")
		}
		return &mistake{syntax.From, "an operator or a value is missing or out of place"}
	} else if err != nil {
		return err
	}
	f.root, err = compiler{tagAt}.compile(tree.Node, kind)
	return err
}

// typeset are the signs that a word processor puts in place of the plain ones.
var typeset = map[rune]rune{'−': '-', '–': '-', '×': '*', '·': '*', '÷': '/'}

// maskTags writes a plain name over each tag, which may hold any character, and keeps every
// character in its place. tagAt gives the index in Tags of the name at a place.
func (f *Formula) maskTags(text []rune) (masked string, tagAt map[int]int, err error) {
	plain := slices.Repeat([]byte{' '}, len(text))
	tagAt = map[int]int{}
	for at := 0; at < len(text); at++ {
		switch r := text[at]; {
		case r == '[':
			end := closing(text, at)
			if end < 0 {
				return "", nil, &mistake{at, "this [ is never closed"}
			}
			tag := strings.TrimSpace(string(text[at+1 : end]))
			if tag == "" {
				return "", nil, &mistake{at, "the square brackets hold no tag"}
			}
			if !slices.Contains(f.Tags, tag) {
				f.Tags = append(f.Tags, tag)
			}
			plain[at+1], tagAt[at+1] = 't', slices.Index(f.Tags, tag)
			at = end
		case unicode.IsSpace(r):
		case typeset[r] != 0:
			plain[at] = byte(typeset[r])
		case r > unicode.MaxASCII:
			return "", nil, &mistake{at, fmt.Sprintf("%q has no meaning outside a tag", r)}
		default:
			plain[at] = byte(r)
		}
	}
	return string(plain), tagAt, nil
}

// closing returns the place of the bracket that closes the one at open, or -1. A tag may hold pairs of its own.
func closing(text []rune, open int) int {
	depth := 0
	for at := open; at < len(text); at++ {
		switch text[at] {
		case '[':
			depth++
		case ']':
			if depth--; depth == 0 {
				return at
			}
		}
	}
	return -1
}

// Evaluate works out every row, given a column for each of Tags. A row is NaN
// where a tag that matters is, or where the arithmetic has no finite answer.
func (f *Formula) Evaluate(columns [][]float64) []float64 {
	values := make([]float64, len(columns[0]))
	for row := range values {
		values[row] = finite(f.root(columns, row))
	}
	return values
}

func finite(v float64) float64 {
	if math.IsInf(v, 0) {
		return math.NaN()
	}
	return v
}
