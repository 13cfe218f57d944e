package features

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/thermal/units"
)

// A document is a TOML file being read. It keeps the first error, so that the
// code that reads keys stays free of error handling.
type document struct {
	source string
	lines  map[string]int
	err    error
}

// A section is one TOML table of a document.
type section struct {
	doc    *document
	path   string
	values map[string]any
}

// pasted undoes what mail and web pages do to text, and TOML forbids.
var pasted = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u00a0", " ")

func parseDocument(text, source string) (section, error) {
	root := section{doc: &document{source: source, lines: map[string]int{}}}
	text = pasted.Replace(text)
	if err := toml.Unmarshal([]byte(text), &root.values); err != nil {
		place := source
		if syntax, ok := errors.AsType[*toml.DecodeError](err); ok {
			line, _ := syntax.Position()
			place = fmt.Sprintf("%s line %d", source, line)
		}
		return root, fmt.Errorf(`%s: %s. Write keys as name = "text", with a number and its unit inside the straight quotes`,
			place, strings.TrimPrefix(err.Error(), "toml: "))
	}
	var parser unstable.Parser
	parser.Reset([]byte(text))
	table := ""
	for parser.NextExpression() {
		node := parser.Expression()
		path := table
		if node.Kind != unstable.KeyValue {
			path = ""
		}
		for keys := node.Key(); keys.Next(); {
			path = joinKey(path, string(keys.Node().Data))
			root.doc.lines[path] = parser.Shape(keys.Node().Raw).Start.Line
		}
		if node.Kind != unstable.KeyValue {
			table = path
		}
	}
	return root, nil
}

func joinKey(path, key string) string { return strings.Trim(path+"."+key, ".") }

func (s section) fail(key, format string, args ...any) {
	if s.doc.err != nil {
		return
	}
	path, place := joinKey(s.path, key), s.doc.source
	for p := path; p != ""; p = p[:max(0, strings.LastIndex(p, "."))] {
		if line, ok := s.doc.lines[p]; ok {
			place = fmt.Sprintf("%s line %d", place, line)
			break
		}
	}
	s.doc.err = fmt.Errorf("%s: %s: %s", place, path, fmt.Sprintf(format, args...))
}

func (s section) has(key string) bool { return s.values[key] != nil }

// allow rejects any key but the known ones.
func (s section) allow(known ...string) {
	for _, key := range slices.Sorted(maps.Keys(s.values)) {
		if slices.Contains(known, key) {
			continue
		}
		if nearest := datasets.Nearest(key, known); nearest != "" {
			s.fail(key, "unknown key. Did you mean %q?", nearest)
		}
		s.fail(key, "unknown key. Known here: %s", strings.Join(known, ", "))
	}
}

// typed returns a key's value, or the zero value if the key is absent.
func typed[T any](s section, key, want string) T {
	v, ok := s.values[key].(T)
	if !ok && s.has(key) {
		s.fail(key, "should be %s", want)
	}
	return v
}

func (s section) section(key string, known ...string) section {
	sub := section{s.doc, joinKey(s.path, key), typed[map[string]any](s, key, "a table, headed ["+key+"]")}
	sub.allow(known...)
	return sub
}

func (s section) text(key string) string { return typed[string](s, key, "text in quotes") }

func (s section) list(key string) []any { return typed[[]any](s, key, "a list in square brackets") }

func (s section) choice(key string, options ...string) string {
	v := strings.ToLower(strings.TrimSpace(s.text(key)))
	if s.has(key) && !slices.Contains(options, v) {
		s.fail(key, "%q is not one of: %s", v, strings.Join(options, ", "))
	}
	return v
}

func asNumber(v any) (float64, bool) {
	switch n := v.(type) {
	case int64:
		return float64(n), true
	case string:
		parsed, err := strconv.ParseFloat(strings.TrimSpace(n), 64)
		if err == nil {
			return asNumber(parsed)
		}
	case float64:
		return n, !math.IsNaN(n) && !math.IsInf(n, 0)
	}
	return 0, false
}

// number returns a bare number that is not negative, or 0 if the key is absent.
func (s section) number(key string) float64 {
	n, ok := asNumber(s.values[key])
	if s.has(key) && (!ok || n < 0) {
		s.fail(key, "should be a number, not negative, without a unit")
	}
	return n
}

func (s section) count(key string, most int) int {
	n := s.number(key)
	if s.has(key) && (n < 1 || n > float64(most) || n != math.Trunc(n)) {
		s.fail(key, "should be a whole number from 1 to %d", most)
		return 0
	}
	return int(n)
}

func (s section) numbers(key string) []float64 {
	var out []float64
	for _, v := range s.list(key) {
		n, ok := asNumber(v)
		if !ok {
			s.fail(key, "%v is not a number. List numbers without units", v)
		}
		out = append(out, n)
	}
	return out
}

// measure returns a constant with its unit, in SI, or 0 if the key is absent.
func (s section) measure(key string, want ...units.Dimension) (float64, units.Dimension) {
	if !s.has(key) {
		return 0, want[0]
	}
	if n, bare := asNumber(s.values[key]); bare {
		s.fail(key, `%g has no unit. Write the number and its unit in quotes, as in "19.05 mm"`, n)
	}
	v, unit, err := units.Quantity(s.text(key), want...)
	if err != nil {
		s.fail(key, "%v", err)
	} else if v < 0 {
		s.fail(key, "%q should not be negative", s.text(key))
	}
	return v, unit.Dimension
}

// positive is measure for a value that cannot be zero when it is given.
func (s section) positive(key string, want units.Dimension) float64 {
	v, _ := s.measure(key, want)
	if s.has(key) && v == 0 {
		s.fail(key, "should be more than zero")
	}
	return v
}
