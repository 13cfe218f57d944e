package tabular

import (
	"bytes"
	"encoding/json"
	"io"
	"runtime"
	"strings"
	"time"
)

// appendField quotes where CSV needs it, and puts an apostrophe before what a
// spreadsheet would otherwise run as a formula.
func appendField(b []byte, text string) []byte {
	if text != "" && strings.ContainsRune("=+-@\t\r", rune(text[0])) {
		text = "'" + text
	}
	if strings.ContainsAny(text, ",;\t\"\r\n") {
		text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return append(b, text...)
}

func appendString(b []byte, text string) []byte {
	quoted, _ := json.Marshal(text) // A string always marshals.
	return append(b, quoted...)
}

func (t Table) writeCSV(w io.Writer) error {
	var header []byte
	for _, c := range t.Columns {
		header = append(appendField(header, c.Name), ',')
	}
	header[len(header)-1] = '\n'
	return t.stream(w, header, nil, func(b []byte, _ int, cells []Cell) []byte {
		for _, c := range cells {
			switch c.kind {
			case textCell:
				b = appendField(b, c.text)
			case timeCell:
				b = c.time().AppendFormat(b, time.RFC3339Nano)
			default:
				b = appendNumber(b, c.number, "")
			}
			b = append(b, ',')
		}
		b[len(b)-1] = '\n'
		return b
	})
}

func (t Table) writeJSON(w io.Writer) error {
	keys := make([][]byte, len(t.Columns))
	for j, c := range t.Columns {
		keys[j] = append(appendString(nil, c.Name), ':')
	}
	return t.stream(w, []byte("["), []byte("\n]\n"), func(b []byte, i int, cells []Cell) []byte {
		if i > 0 {
			b = append(b, ',')
		}
		b = append(b, "\n{"...)
		for j, c := range cells {
			b = append(c.appendJSON(append(b, keys[j]...)), ',')
		}
		b[len(b)-1] = '}'
		return b
	})
}

func (c Cell) appendJSON(b []byte) []byte {
	switch c.kind {
	case textCell:
		return appendString(b, c.text)
	case timeCell:
		return append(c.time().AppendFormat(append(b, '"'), time.RFC3339Nano), '"')
	}
	return appendNumber(b, c.number, "null")
}

// MarshalJSON implements [json.Marshaler].
func (c Cell) MarshalJSON() ([]byte, error) { return c.appendJSON(nil), nil }

// stream encodes blocks of rows on all cores and writes them in order.
func (t Table) stream(w io.Writer, head, tail []byte, encode func(b []byte, i int, cells []Cell) []byte) error {
	const block = 2048
	fill := func(b []byte, from int) []byte {
		cells := make([]Cell, 0, len(t.Columns))
		for i := from; i < min(t.Rows, from+block); i++ {
			b = encode(b, i, t.Row(i, cells))
		}
		return b
	}
	if t.Rows <= block {
		_, err := w.Write(append(fill(head, 0), tail...))
		return err
	}
	if _, err := w.Write(head); err != nil {
		return err
	}
	// Several blocks for each core are under way, so that encoding goes on while one is written.
	blocks := (t.Rows + block - 1) / block
	slots := make([]chan []byte, min(blocks, 3*runtime.GOMAXPROCS(0)))
	for k := range slots {
		slots[k] = make(chan []byte, 1)
		go func() { slots[k] <- fill(nil, k*block) }()
	}
	for k := range blocks {
		slot := slots[k%len(slots)]
		b := <-slot
		if _, err := w.Write(b); err != nil {
			return err
		}
		if next := k + len(slots); next < blocks {
			go func() { slot <- fill(b[:0], next*block) }()
		}
	}
	_, err := w.Write(tail)
	return err
}

// MarshalJSON lets a table stand inside a larger document.
func (t Table) MarshalJSON() ([]byte, error) {
	var b bytes.Buffer
	err := t.writeJSON(&b)
	return b.Bytes(), err
}

// A Number is a float64 that JSON has as null when it is missing.
type Number float64

// MarshalJSON implements [json.Marshaler].
func (n Number) MarshalJSON() ([]byte, error) { return appendNumber(nil, float64(n), "null"), nil }

// WriteJSON prints a document, indented.
func WriteJSON[T any](w io.Writer, document T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(document)
}
