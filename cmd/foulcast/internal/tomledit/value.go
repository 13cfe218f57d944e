package tomledit

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// A Value is written as TOML has it.
type Value string

// A Field is a key of a table, with its value.
type Field struct {
	Key   string
	Value Value
}

func (f Field) String() string { return f.Key + " = " + string(f.Value) }

// Text is a string, whatever it holds.
func Text(text string) Value {
	var b strings.Builder
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			b.WriteString(`\` + string(r))
		case unicode.IsControl(r), r == noBreakSpace:
			fmt.Fprintf(&b, `\u%04X`, r)
		default:
			b.WriteRune(r)
		}
	}
	return Value(`"` + b.String() + `"`)
}

// Number is a finite number.
func Number(n float64) Value {
	const largestWhole = 1e15
	if -largestWhole < n && n < largestWhole {
		return Value(strconv.FormatFloat(n, 'f', -1, 64))
	}
	return Value(strconv.FormatFloat(n, 'e', -1, 64))
}

// Bool is true or false.
func Bool(b bool) Value { return Value(strconv.FormatBool(b)) }

// List is a list on one line.
func List(items ...Value) Value {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = string(item)
	}
	return Value("[" + strings.Join(texts, ", ") + "]")
}

// Table is a table on one line.
func Table(fields ...Field) Value {
	texts := make([]string, len(fields))
	for i, f := range fields {
		texts[i] = f.String()
	}
	return Value("{ " + strings.Join(texts, ", ") + " }")
}

// nested puts a value inside a table for each of some keys.
func nested(keys []string, v Value) Value {
	if len(keys) == 0 {
		return v
	}
	return Table(Field{keys[0], nested(keys[1:], v)})
}
