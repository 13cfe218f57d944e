package grid

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/foulcast/foulcast/datasets/internal/limit"
)

// A value is JSON that is known to be valid. Walking it in place keeps the
// order of keys and the digits of numbers, and builds no tree.
type value []byte

func (v value) isObject() bool { return len(v) > 0 && v[0] == '{' }
func (v value) isArray() bool  { return len(v) > 0 && v[0] == '[' }

// extent returns the length of the value that b starts with, and how deep it nests.
func extent(b []byte) (n, deepest int) {
	depth := 0
	for i := 0; i < len(b); i++ {
		switch b[i] {
		case '"':
			for i++; i < len(b) && b[i] != '"'; i++ {
				if b[i] == '\\' {
					i++
				}
			}
			if depth == 0 {
				return min(i+1, len(b)), deepest
			}
		case '{', '[':
			depth++
			deepest = max(deepest, depth)
		case '}', ']':
			if depth == 0 {
				return i, deepest
			}
			if depth--; depth == 0 {
				return i + 1, deepest
			}
		case ',', ' ', '\t', '\r', '\n':
			if depth == 0 {
				return i, deepest
			}
		}
	}
	return len(b), deepest
}

func cutValue(b []byte) (v value, rest []byte) {
	for len(b) > 0 && (b[0] <= ' ' || b[0] == ',' || b[0] == ':') {
		b = b[1:]
	}
	n, _ := extent(b)
	return b[:n], b[n:]
}

// members yields an object's keys and values, or an array's values with no key.
func (v value) members() iter.Seq2[[]byte, value] {
	return func(yield func([]byte, value) bool) {
		for rest := []byte(v[1:]); ; {
			var key, item value
			if v.isObject() {
				key, rest = cutValue(rest)
			}
			if item, rest = cutValue(rest); len(item) == 0 || !yield(key.text(), item) {
				return
			}
		}
	}
}

// get returns an object's member, whatever the case of its key.
func (v value) get(key string) value {
	if v.isObject() {
		for k, item := range v.members() {
			if bytes.EqualFold(k, []byte(key)) {
				return item
			}
		}
	}
	return nil
}

// text returns a value as a cell. A state such as {"Name":"I/O Timeout","Value":246} is its name.
func (v value) text() []byte {
	switch {
	case len(v) == 0 || v[0] == 'n':
		return nil
	case v.isObject():
		if name := v.get("Name"); name != nil {
			return name.text()
		}
		return v
	case v[0] != '"':
		return v
	case bytes.IndexByte(v, '\\') < 0:
		return v[1 : len(v)-1]
	}
	var s string
	_ = json.Unmarshal(v, &s) // It is a valid string.
	return []byte(s)
}

// documents checks and parts a file of one JSON value, or of one on each line.
func documents(raw []byte) (all []value, err error) {
	for rest := bytes.TrimSpace(raw); len(rest) > 0; {
		n, depth := extent(rest)
		if depth > limit.JSONDepth {
			return nil, fmt.Errorf("the JSON nests more than %d deep. Give an array of flat objects", limit.JSONDepth)
		}
		if !json.Valid(rest[:n]) {
			at := len(bytes.TrimRight(raw, " \t\r\n")) - len(rest)
			err := json.NewDecoder(bytes.NewReader(rest)).Decode(new(json.RawMessage))
			if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
				at += int(syntax.Offset)
			} else {
				at, err = len(raw), io.ErrUnexpectedEOF
			}
			line := 1 + bytes.Count(raw[:min(at, len(raw))], []byte("\n"))
			return nil, fmt.Errorf("the JSON is broken at line %d (%w). Mend it, or export it again", line, err)
		}
		all, rest = append(all, rest[:n]), bytes.TrimSpace(rest[n:])
	}
	return all, nil
}
