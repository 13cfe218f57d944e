package tomledit

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

const noBreakSpace = '\u00a0'

// A place is where a heading, a key with its value, or an item of a list stands in the text.
type place struct {
	path string
	// kind is that of the heading or of the value.
	kind unstable.Kind
	// start is where the key begins, and value where its value does.
	start, value, end int
	// within is the list or one-line table around it, or nil if it begins a line.
	within *place
	// section is the path of the heading above it.
	section string
}

func (p *place) isHeading() bool { return p.kind == unstable.Table || p.kind == unstable.ArrayTable }

// sameLength undoes what mail and web pages do to text, without moving any of it.
var sameLength = strings.NewReplacer("\r\n", "\r\n", "\r", "\n", string(noBreakSpace), "  ")

// A survey finds the places of a valid text.
type survey struct {
	text    string
	places  []*place
	section string
	// entries counts the [[headings]] of each path so far.
	entries map[string]int
}

func placesOf(text string) []*place {
	s := survey{text: text, entries: map[string]int{}}
	var parser unstable.Parser
	parser.Reset([]byte(text))
	for parser.NextExpression() {
		if node := parser.Expression(); node.Kind == unstable.KeyValue {
			s.keyValue(node, s.section, nil)
		} else {
			s.heading(node)
		}
	}
	return s.places
}

func endOf(n *unstable.Node) int { return int(n.Raw.Offset + n.Raw.Length) }

func (s *survey) heading(node *unstable.Node) {
	p := &place{kind: node.Kind}
	for keys := node.Key(); keys.Next(); {
		p.path, p.end = join(p.path, keyName(keys.Node())), endOf(keys.Node())
		if keys.IsLast() && node.Kind == unstable.ArrayTable {
			s.entries[p.path]++
		}
		if n := s.entries[p.path]; n > 0 {
			p.path = Item(p.path, n)
		}
	}
	p.start, p.end = lineStart(s.text, p.end), s.past(p.end, " \t]")
	s.section, p.section = p.path, p.path
	s.places = append(s.places, p)
}

func (s *survey) keyValue(node *unstable.Node, path string, within *place) int {
	keyEnd := 0
	for keys := node.Key(); keys.Next(); {
		path, keyEnd = join(path, keyName(keys.Node())), endOf(keys.Node())
	}
	p := &place{path: path, start: int(node.Raw.Offset), value: s.past(keyEnd, " \t="), within: within}
	return s.value(node.Value(), p)
}

// value returns where it ends, which the parser says only of single values.
func (s *survey) value(node *unstable.Node, p *place) int {
	p.kind, p.section, p.end = node.Kind, s.section, endOf(node)
	s.places = append(s.places, p)
	if node.Kind != unstable.Array && node.Kind != unstable.InlineTable {
		return p.end
	}
	at := s.next(p.value + 1)
	for n, children := 1, node.Children(); children.Next(); n++ {
		if node.Kind == unstable.Array {
			at = s.value(children.Node(), &place{path: Item(p.path, n), start: at, value: at, within: p})
		} else {
			at = s.keyValue(children.Node(), p.path, p)
		}
		at = s.next(at)
	}
	p.end = at + 1
	return p.end
}

func (s *survey) past(at int, set string) int {
	return len(s.text) - len(strings.TrimLeft(s.text[at:], set))
}

// next passes over the commas and comments between items.
func (s *survey) next(at int) int { return skip(s.text, at, " \t\r\n,") }

// skip passes over comments and the characters of a set.
func skip(text string, at int, set string) int {
	for {
		at = len(text) - len(strings.TrimLeft(text[at:], set))
		if !strings.HasPrefix(text[at:], "#") {
			return at
		}
		at = lineEnd(text, at)
	}
}

var bareKey = regexp.MustCompile(`^[\w-]+$`)

// keyName quotes a key that could be taken for a path.
func keyName(key *unstable.Node) string {
	if bareKey.Match(key.Data) {
		return string(key.Data)
	}
	return strconv.Quote(string(key.Data))
}

// Item returns the path of a list's item, counted from 1.
func Item(path string, n int) string { return fmt.Sprintf("%s[%d]", path, n) }

func join(path, key string) string { return strings.TrimPrefix(path+"."+key, ".") }

// inside reports whether a path is another, or leads through it.
func inside(path, outer string) bool {
	rest, ok := strings.CutPrefix(path, outer)
	return outer == "" || ok && (rest == "" || rest[0] == '.' || rest[0] == '[')
}

// below returns the keys that lead from an outer path to one inside it.
func below(path, outer string) []string {
	return strings.Split(strings.TrimPrefix(path[len(outer):], "."), ".")
}

func lineStart(text string, at int) int { return strings.LastIndexByte(text[:at], '\n') + 1 }

// lineEnd returns where a line's break begins.
func lineEnd(text string, at int) int {
	if i := strings.IndexAny(text[at:], "\r\n"); i >= 0 {
		return at + i
	}
	return len(text)
}

// nextLine returns where the following line begins.
func nextLine(text string, at int) int {
	if i := strings.IndexByte(text[at:], '\n'); i >= 0 {
		return at + i + 1
	}
	return len(text)
}

func isBlank(text string) bool { return strings.TrimSpace(text) == "" }
