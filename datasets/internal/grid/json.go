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

// A collector gathers the records of a file.
type collector struct {
	*Grid
	records []record
	streams []*piStream
	// failures are the errors that a server put in its answer.
	failures []string
	// inBatch is above zero inside a part of a batch, where an object that is no reading is passed over.
	inBatch int
}

var errShape = errors.New(`no readings in the JSON. ` +
	`Give an array of objects such as [{"time": "2024-03-05T14:30:00Z", "TI-101": 281.9}], or a PI Web API answer`)

func (g *Grid) openJSON(s stream) error {
	raw, err := s.all("the JSON", g.size, limit.JSON)
	if err != nil {
		return err
	}
	all, err := documents(raw)
	if err != nil {
		return err
	}
	c := collector{Grid: g}
	for _, document := range all {
		if err := c.collect(document, nil); err != nil {
			return err
		}
	}
	records := c.records
	if len(records) == 0 && c.failures != nil {
		return fmt.Errorf("the server answered with an error and no readings (%s). Fetch it again once that is mended",
			c.failures[0])
	} else if len(records) == 0 {
		return errShape
	}
	if records[0].stream != nil {
		c.nameStreams()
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
func (c *collector) collect(v value, stream *piStream) error {
	if v.isArray() {
		for _, item := range v.members() {
			if !item.isObject() {
				return errShape
			}
			if err := c.collect(item, stream); err != nil {
				return err
			}
		}
		return nil
	}
	if !v.isObject() {
		return errShape
	}
	var k piKeys
	var inner value
	scalars, batch := false, false
	for key, item := range v.members() {
		scalars = scalars || !item.isArray() && !item.isObject()
		switch {
		case stream == nil && !scalars && item.isObject() && isBatchPart(item):
			batch = true
			if err := c.collectPart(string(key), item); err != nil {
				return err
			}
		case k.take(key, item) || !item.isArray():
		case bytes.EqualFold(key, []byte("readings")),
			len(item) > len(inner) && bytes.HasPrefix(bytes.TrimSpace(item[1:]), []byte("{")):
			inner = item
		}
	}
	c.noteTroubles(&k)
	if k.items == nil && !k.stamped && k.reading.get("Timestamp") != nil {
		k.items = k.reading
	}
	switch {
	case batch:
	case k.items != nil:
		return c.collect(k.items, c.streamOf(&k, stream))
	case k.stamped && k.reading != nil && k.name == nil && k.path == nil && (stream != nil || k.judged):
		if stream == nil {
			stream = c.newStream("")
		}
		stream.events++
		c.records = append(c.records, record{v, stream})
	case c.inBatch > 0:
	case inner != nil:
		return c.collect(inner, nil)
	case (k.failures != nil || k.broken != nil) && !k.stamped:
	case !scalars && len(c.records) == 0 && len(bytes.TrimSpace(v[1:])) > 1:
		return errShape
	default:
		c.records = append(c.records, record{value: v})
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
