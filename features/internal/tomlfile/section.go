package tomlfile

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/thermal/units"
)

// A Section is one table of a file.
type Section struct {
	doc    *document
	path   string
	values map[string]any
}

// Err returns the first failure in any section of the file.
func (s Section) Err() error { return s.doc.err }

// Path returns a key's full name, such as "hot.inlet".
func (s Section) Path(key string) string { return joinKey(s.path, key) }

// Fail records what is wrong with a key, unless something has failed already.
func (s Section) Fail(key, format string, args ...any) {
	if s.doc.err == nil {
		path := s.Path(key)
		s.doc.err = keyError{s.doc.place(path), path, fmt.Sprintf(format, args...)}
	}
}

type keyError struct{ place, key, problem string }

func (e keyError) Error() string { return e.place + ": " + e.key + ": " + e.problem }

// KeyProblem lets a form show the problem beside its field.
func (e keyError) KeyProblem() (key, problem string) { return e.key, e.problem }

// IsTable reports whether a key holds a table rather than a single value.
func (s Section) IsTable(key string) bool {
	_, ok := s.values[key].(map[string]any)
	return ok
}

// Has reports whether a key is given.
func (s Section) Has(key string) bool { return s.values[key] != nil }

// Given counts those of some keys that are given.
func (s Section) Given(keys ...string) (n int) {
	for _, key := range keys {
		if s.Has(key) {
			n++
		}
	}
	return n
}

// Allow rejects any key but the known ones.
func (s Section) Allow(known ...string) {
	for _, key := range slices.Sorted(maps.Keys(s.values)) {
		if slices.Contains(known, key) {
			continue
		}
		if nearest := datasets.Nearest(key, known); nearest != "" {
			s.Fail(key, "unknown key. Did you mean %q?", nearest)
		}
		s.Fail(key, "unknown key. Known here: %s", strings.Join(known, ", "))
	}
}

// Typed returns a key's value, or the zero value if the key is absent.
func Typed[T any](s Section, key, want string) T {
	v, ok := s.values[key].(T)
	if !ok && s.Has(key) {
		s.Fail(key, "should be %s", want)
	}
	return v
}

// Section returns a table, which may hold only the known keys.
func (s Section) Section(key string, known ...string) Section {
	sub := s.Opened(key)
	sub.Allow(known...)
	return sub
}

// Opened returns a table whose keys are checked elsewhere.
func (s Section) Opened(key string) Section {
	return Section{s.doc, joinKey(s.path, key), Typed[map[string]any](s, key, "a table, headed ["+key+"]")}
}

// Sections returns the tables of an array, each of which may hold only the known keys.
func (s Section) Sections(key string, known ...string) (sections []Section) {
	want := "a table under double brackets, [[" + key + "]]"
	for i, item := range Typed[[]any](s, key, want) {
		values, ok := item.(map[string]any)
		if !ok {
			s.Fail(key, "should be %s", want)
		}
		sub := Section{s.doc, numbered(s.Path(key), i+1), values}
		sub.Allow(known...)
		sections = append(sections, sub)
	}
	return sections
}

// Value returns what a key holds, of whatever type, or nil.
func (s Section) Value(key string) any { return s.values[key] }

// Signed returns a bare number of either sign, if the key holds one.
func (s Section) Signed(key string) (float64, bool) { return asNumber(s.values[key]) }

// Text returns a string, or "" if the key is absent.
func (s Section) Text(key string) string { return Typed[string](s, key, "text in quotes") }

// List returns an array, or nil if the key is absent.
func (s Section) List(key string) []any { return Typed[[]any](s, key, "a list in square brackets") }

// Choice returns one of the options in lower case, or "" if the key is absent.
func (s Section) Choice(key string, options ...string) string {
	v := strings.ToLower(strings.TrimSpace(s.Text(key)))
	if s.Has(key) && !slices.Contains(options, v) {
		s.Fail(key, "%q is not one of: %s", v, strings.Join(options, ", "))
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

// Number returns a bare number that is not negative, or 0 if the key is absent.
func (s Section) Number(key string) float64 {
	n, ok := asNumber(s.values[key])
	if s.Has(key) && (!ok || n < 0) {
		s.Fail(key, "should be a number, not negative, without a unit")
	}
	return n
}

// Count returns a whole number from 1 to most, or 0 if the key is absent.
func (s Section) Count(key string, most int) int {
	n := s.Number(key)
	if s.Has(key) && (n < 1 || n > float64(most) || n != math.Trunc(n)) {
		s.Fail(key, "should be a whole number from 1 to %d", most)
		return 0
	}
	return int(n)
}

// Numbers returns a list of bare numbers.
func (s Section) Numbers(key string) []float64 {
	var out []float64
	for _, v := range s.List(key) {
		n, ok := asNumber(v)
		if !ok {
			s.Fail(key, "%v is not a number. List numbers without units", v)
		}
		out = append(out, n)
	}
	return out
}

// Measure returns a constant with its unit, in SI, or 0 if the key is absent.
func (s Section) Measure(key string, want ...units.Dimension) (float64, units.Unit) {
	if !s.Has(key) {
		return 0, units.Unit{Dimension: want[0], Scale: 1}
	}
	if n, bare := asNumber(s.values[key]); bare {
		s.Fail(key, `%g has no unit. Write the number and its unit in quotes, as in "19.05 mm"`, n)
	}
	v, unit, err := units.Quantity(s.Text(key), want...)
	if err != nil {
		s.Fail(key, "%v", err)
	} else if v < 0 {
		s.Fail(key, "%q should not be negative", s.Text(key))
	}
	return v, unit
}

// Positive is [Section.Measure] for a value that cannot be zero when it is given.
func (s Section) Positive(key string, want units.Dimension) float64 {
	v, _ := s.Measure(key, want)
	if s.Has(key) && v == 0 {
		s.Fail(key, "should be more than zero")
	}
	return v
}

// Inline returns an item of a key's list as a table, if it is one. Its errors name the list.
func (s Section) Inline(key string, item any) (Section, bool) {
	values, ok := item.(map[string]any)
	return Section{s.doc, s.Path(key), values}, ok
}

// Add gives a key a value as if the file held it. It does nothing in a table that the file lacks.
func (s Section) Add(key string, value any) {
	if s.values != nil {
		s.values[key] = value
	}
}
