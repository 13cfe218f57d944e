package grid

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/foulcast/foulcast/datasets/internal/cell"
	"github.com/foulcast/foulcast/datasets/internal/limit"
)

// A stored cell is one that is filled, as the workbook has it.
type stored struct {
	column int
	text   []byte
	// value and style are those of a number.
	isNumber bool
	value    float64
	style    style
}

// sheetRows streams the rows of a sheet.
type sheetRows struct {
	book  *book
	xml   *xml.Decoder
	line  int
	cells []stored
	texts []byte
	// inData says that the list of rows has begun, and so must end.
	inData bool
}

func (s *Sheet) stream() (*sheetRows, error) {
	d, err := s.book.decoder(s.part)
	return &sheetRows{book: s.book, xml: d}, err
}

// next reads the next row that has a filled cell, or returns io.EOF.
func (r *sheetRows) next() error {
	r.cells, r.texts = r.cells[:0], r.texts[:0]
	column := -1
	for {
		token, err := r.xml.RawToken()
		if err != nil && r.inData {
			return cutShort(err)
		} else if err != nil {
			return err
		}
		switch t := token.(type) {
		case xml.StartElement:
			switch t.Name.Local {
			case "sheetData":
				r.inData = true
			case "row":
				n, _ := strconv.Atoi(attribute(t, "r"))
				r.line, column = max(n, r.line+1), -1
			case "c":
				if j, _ := reference(attribute(t, "r")); j >= 0 {
					column = j
				} else {
					column++
				}
				if err := r.addCell(t, column); err != nil {
					return err
				}
			}
		case xml.EndElement:
			if t.Name.Local == "sheetData" {
				r.inData = false
			} else if t.Name.Local == "row" && len(r.cells) > 0 {
				return nil
			}
		}
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// reference reads B7 as column 1 and line 7. The column is -1 if there is none.
func reference(text string) (column, line int) {
	for ; text != "" && text[0]|0x20-'a' < 26 && column <= limit.Columns; text = text[1:] {
		column = 26*column + int(text[0]|0x20-'a') + 1
	}
	line, _ = strconv.Atoi(text)
	return column - 1, line
}

// uncalculated stands for a formula that a program wrote and no spreadsheet has opened since.
const uncalculated = "formula without a saved value"

func (r *sheetRows) addCell(start xml.StartElement, column int) error {
	from := len(r.texts)
	texts, formula, err := content(r.xml, r.texts)
	if err != nil {
		return err
	}
	r.texts = texts
	c := stored{column: column, text: texts[from:len(texts):len(texts)]}
	switch kind := attribute(start, "t"); {
	case len(c.text) == 0 && formula && kind != "str":
		c.text = []byte(uncalculated)
	case len(c.text) == 0:
	case kind == "s":
		i, err := strconv.Atoi(string(bytes.TrimSpace(c.text)))
		if err != nil || i < 0 || i >= len(r.book.strings) {
			return fmt.Errorf("text %s is missing", cell.Brief(c.text))
		}
		r.texts = append(r.texts[:from], r.book.strings[i]...)
		c.text = r.texts[from:len(r.texts):len(r.texts)]
	case kind == "b" && (c.text[0] == '1' || c.text[0] == 't'):
		c.text = []byte("TRUE")
	case kind == "b":
		c.text = []byte("FALSE")
	case kind == "d":
		c.text = withoutDayZero(c.text)
	case kind == "n" || kind == "":
		c.value, c.isNumber = cell.Bare(c.text)
		if i, _ := strconv.Atoi(attribute(start, "s")); i >= 0 && i < len(r.book.styles) {
			c.style = r.book.styles[i]
		}
	}
	switch {
	case len(c.text) == 0:
	case column >= limit.Columns || len(r.cells) >= limit.Columns:
		return limit.ErrColumns
	case len(r.texts) > limit.Line:
		return errLongRow
	default:
		r.cells = append(r.cells, c)
	}
	return nil
}

var errLongRow = errors.New("a row holds more text than any table does")

// withoutDayZero leaves the time of an ISO date cell that has no real date.
func withoutDayZero(iso []byte) []byte {
	day, timeOfDay, _ := bytes.Cut(iso, []byte("T"))
	switch string(day) {
	case "", "1899-12-30", "1899-12-31", "1904-01-01":
		return bytes.TrimSuffix(timeOfDay, []byte("Z"))
	}
	return iso
}

// Open starts to read a sheet from its first row.
func (s *Sheet) Open() (*Grid, error) {
	rows, err := s.stream()
	if err != nil {
		return nil, damagedWorkbook(err)
	}
	merged, err := s.merges()
	if err != nil {
		return nil, damagedWorkbook(err)
	}
	var cells [][]byte
	var spelled []byte
	next := func() ([][]byte, int, error) {
		if err := rows.next(); errors.Is(err, io.EOF) {
			return nil, rows.line, io.EOF
		} else if err != nil {
			return nil, rows.line, damagedWorkbook(err)
		}
		cells, spelled = cells[:0], spelled[:0]
		for _, c := range rows.cells {
			if c.isNumber {
				if more, ok := s.spell(spelled, c); ok {
					c.text, spelled = more[len(spelled):len(more):len(more)], more
				}
			}
			cells = put(cells, c.column, c.text)
		}
		cells = merged.expand(cells, rows.line, len(rows.cells) == 1)
		return cells, rows.line, nil
	}
	return &Grid{Format: Workbook, Sheet: s.Name, Next: next}, nil
}

// put sets a cell, and lengthens the row if need be.
func put(cells [][]byte, column int, text []byte) [][]byte {
	for len(cells) <= column {
		cells = append(cells, nil)
	}
	cells[column] = text
	return cells
}
