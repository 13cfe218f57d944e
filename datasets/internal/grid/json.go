package grid

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/foulcast/foulcast/datasets/internal/limit"
)

// isJSON tells an array from a header such as [default]TAG.
func isJSON(start []byte) bool {
	if len(start) < 2 || start[0] != '{' && start[0] != '[' {
		return false
	}
	inside := bytes.TrimSpace(start[1:])
	return len(inside) == 0 || bytes.IndexByte([]byte(`{["]}`), inside[0]) >= 0
}

// A record is an object that makes one row. Those of a PI Web API stream belong to a tag.
type record struct {
	value
	stream *piStream
}

type piStream struct{ name, unit []byte }

var errShape = errors.New(`no readings in the JSON. Give an array of objects such as [{"time": "2024-03-05T14:30:00Z", "TI-101": 281.9}], or a PI Web API answer`)

func (g *Grid) openJSON(s stream) error {
	raw, err := s.all("the JSON", g.size, limit.JSON)
	if err != nil {
		return err
	}
	all, err := documents(raw)
	if err != nil {
		return err
	}
	var records []record
	for _, document := range all {
		if records, err = g.collect(records, document, nil); err != nil {
			return err
		}
	}
	if len(records) == 0 {
		return errShape
	}
	header, fill := [][]byte{[]byte("Tag"), []byte("Timestamp"), []byte("Value"), []byte("Unit")}, fillEvent
	if records[0].stream == nil {
		if header, fill, err = flatColumns(records); err != nil {
			return err
		}
	}
	cells, n := make([][]byte, len(header)), -1
	g.Format = JSON
	g.Next = func() ([][]byte, int, error) {
		switch n++; {
		case n == 0:
			return header, 0, nil
		case n > len(records):
			return nil, n, io.EOF
		case (records[n-1].stream == nil) != (records[0].stream == nil):
			return nil, n, errShape
		}
		clear(cells)
		return cells, n, fill(cells, records[n-1])
	}
	return nil
}

// collect finds the records in a value, through whatever wraps them.
func (g *Grid) collect(records []record, v value, stream *piStream) (_ []record, err error) {
	if v.isArray() {
		for _, item := range v.members() {
			if !item.isObject() {
				return nil, errShape
			}
			if records, err = g.collect(records, item, stream); err != nil {
				return nil, err
			}
		}
		return records, nil
	}
	if !v.isObject() {
		return nil, errShape
	}
	var inner, items, reading, name, unit, failures value
	var stamped, judged, scalars bool
	for key, item := range v.members() {
		is := func(word string) bool { return bytes.EqualFold(key, []byte(word)) }
		switch {
		case is("Items") && item.isArray() || is("Content") && item.isObject():
			items = item
		case is("Value"):
			reading = item
		case is("Name") || is("Path") && name == nil:
			name = item
		case is("UnitsAbbreviation"):
			unit = item
		case is("Timestamp"):
			stamped = true
		case is("Good"):
			judged = true
		case is("Errors") && item.isArray():
			failures = item
		case item.isArray() && (is("readings") || len(item) > len(inner) && bytes.HasPrefix(bytes.TrimSpace(item[1:]), []byte("{"))):
			inner = item
		}
		scalars = scalars || !item.isArray() && !item.isObject()
	}
	if failures != nil && !stamped {
		for _, failure := range failures.members() {
			g.Notes = append(g.Notes, fmt.Sprintf("the answer holds an error: %.200s", failure.text()))
			break
		}
	}
	if items == nil && !stamped && reading.get("Timestamp") != nil {
		items = reading
	}
	switch {
	case items != nil:
		own := piStream{name: []byte("value")}
		if stream != nil {
			own = *stream
		}
		if name != nil {
			own = piStream{name.text(), unit.text()}
		}
		return g.collect(records, items, &own)
	case stamped && reading != nil && name == nil && (stream != nil || judged):
		if stream == nil {
			stream = &piStream{name: []byte("value")}
		}
		return append(records, record{v, stream}), nil
	case inner != nil:
		return g.collect(records, inner, nil)
	case failures != nil && !stamped:
		return records, nil
	case !scalars && len(records) == 0 && len(bytes.TrimSpace(v[1:])) > 1:
		return nil, errShape
	}
	return append(records, record{value: v}), nil
}

func fillEvent(cells [][]byte, r record) error {
	cells[0], cells[3] = r.stream.name, r.stream.unit
	var flaw []byte
	isState := false
	for key, item := range r.members() {
		is := func(word string) bool { return bytes.EqualFold(key, []byte(word)) }
		switch {
		case is("Timestamp"):
			cells[1] = item.text()
		case is("Value"):
			cells[2], isState = item.text(), item.isObject()
		case is("UnitsAbbreviation") && len(item.text()) > 0:
			cells[3] = item.text()
		case is("Good") && string(item) == "false":
			flaw = []byte("not good")
		case is("Questionable") && string(item) == "true":
			flaw = []byte("questionable")
		}
	}
	if flaw != nil && !isState {
		cells[2] = flaw
	}
	return nil
}

// flatColumns gives a column to every key of any record.
func flatColumns(records []record) (header [][]byte, fill func([][]byte, record) error, err error) {
	columns := map[string]int{}
	filled := 0
	for _, r := range records {
		for key := range r.members() {
			if _, known := columns[string(key)]; !known {
				columns[string(key)], header = len(header), append(header, key)
			}
			if filled++; len(header) > limit.Columns {
				return nil, nil, limit.ErrColumns
			}
		}
	}
	if len(header) == 0 {
		return nil, nil, errShape
	}
	seen := make([]bool, len(header))
	return header, func(cells [][]byte, r record) error {
		clear(seen)
		for key, item := range r.members() {
			j := columns[string(key)]
			if seen[j] {
				return fmt.Errorf("the key %q is given twice. Keep one", key)
			}
			cells[j], seen[j] = item.text(), true
		}
		return nil
	}, limit.Table(len(header)*len(records), filled)
}
