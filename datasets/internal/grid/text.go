package grid

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/foulcast/foulcast/datasets/internal/limit"
)

// A scanner splits delimited text. Unlike encoding/csv it takes a lone CR for a
// line end, bounds a line's length, and allocates nothing for a row.
type scanner struct {
	buf       []byte
	pos       int
	rest      io.Reader
	delimiter byte
	// wide says that only runs of two or more spaces part cells.
	wide  bool
	line  int
	cells [][]byte
	// headings are the lines above the data that have another delimiter than it, in cells.
	headings map[string][][]byte
}

func (g *Grid) openText(s stream, delimiter byte) {
	sc := &scanner{buf: s.head, rest: s.rest, cells: make([][]byte, 0, 16)}
	first := s.head
	if end := bytes.IndexAny(first, "\r\n"); end >= 0 {
		first = first[:end]
	}
	const hintStart = "sep="
	hint := bytes.Trim(first, `" `)
	hinted := len(hint) > len(hintStart) && bytes.EqualFold(hint[:len(hintStart)], []byte(hintStart))
	if hinted && len(bytes.Trim(hint[len(hintStart)+1:], delimiters)) == 0 {
		// Its line end stays, so that lines keep their numbers.
		if sc.pos = len(first); delimiter == 0 {
			delimiter = hint[len(hintStart)]
		}
	}
	if delimiter == 0 {
		delimiter = detectDelimiter(s.lines())
	}
	if delimiter == ' ' {
		sc.wide = aligned(s.lines())
	} else {
		sc.headings = foreignHeadings(s.lines(), delimiter)
	}
	sc.delimiter = delimiter
	g.Format, g.Next = Text, sc.next
	if delimiter != oneColumn {
		g.Delimiter = delimiter
	}
}

// aligned reports whether wide gaps alone part the middle line into all its cells.
func aligned(head []byte) bool {
	lines := bytes.FieldsFunc(head, func(r rune) bool { return r == '\n' || r == '\r' })
	if len(lines) == 0 {
		return false
	}
	line := lines[len(lines)/2]
	return len(splitBlanks(nil, line, true)) == len(splitBlanks(nil, line, false))
}

var errShort = errors.New("the row goes on past the buffer")

func (s *scanner) next() ([][]byte, int, error) {
	for {
		if s.pos == len(s.buf) && s.rest == nil {
			return nil, s.line, io.EOF
		}
		line := s.line + 1
		err := s.split()
		if err == nil {
			if len(s.cells) == 1 && s.headings[string(s.cells[0])] != nil {
				s.cells = append(s.cells[:0], s.headings[string(s.cells[0])]...)
			}
			return s.cells, line, nil
		}
		if errors.Is(err, errShort) {
			err = s.fill()
		}
		if err != nil {
			return nil, line, err
		}
	}
}

func (s *scanner) fill() error {
	kept := s.buf[s.pos:]
	if len(kept) >= limit.Line {
		return fmt.Errorf("the line is longer than %d MiB. Check that this is a table, with a row on each line",
			limit.Line>>20)
	}
	if 2*len(kept) >= cap(s.buf) {
		s.buf = make([]byte, max(headSize, 2*cap(s.buf)))
	}
	s.buf, s.pos = s.buf[:cap(s.buf)], 0
	n := copy(s.buf, kept)
	for n < len(s.buf) {
		more, err := s.rest.Read(s.buf[n:])
		if n += more; errors.Is(err, io.EOF) {
			s.rest = nil
			break
		} else if err != nil {
			return err
		}
	}
	s.buf = s.buf[:n]
	return nil
}

// split reads one row into cells, or nothing.
func (s *scanner) split() error {
	b, i, d, lines := s.buf, s.pos, s.delimiter, 1
	if d == ' ' {
		d = oneColumn
	}
	cells := s.cells[:0]
	for {
		from := i
		for i < len(b) && b[i] == ' ' {
			i++
		}
		var text []byte
		if i < len(b) && b[i] == '"' && s.delimiter != ' ' {
			quoted, end, breaks, err := s.quoted(i + 1)
			if err != nil {
				return err
			}
			if end > 0 {
				text, i, lines = quoted, end, lines+breaks
			}
		}
		if text == nil {
			for i < len(b) && b[i] != d && b[i] != '\n' && b[i] != '\r' {
				i++
			}
			text = b[from:i]
		}
		if cells = append(cells, text); len(cells) > limit.Columns {
			return limit.ErrColumns
		}
		// One byte more is needed to tell CR from CRLF.
		if i+1 >= len(b) && s.rest != nil {
			return errShort
		}
		if i == len(b) {
			break
		}
		end := b[i]
		if i++; end == '\r' && i < len(b) && b[i] == '\n' {
			i++
		}
		if end == '\r' || end == '\n' {
			break
		}
	}
	if s.delimiter == ' ' {
		if cells = splitBlanks(cells[:0], cells[0], s.wide); len(cells) > limit.Columns {
			return limit.ErrColumns
		}
	}
	s.cells, s.pos, s.line = cells, i, s.line+lines
	return nil
}

var errQuote = errors.New(`a quote (") opens here and is not closed where its cell ends. Remove it, or close it`)

// quoted reads a cell from after its opening quote. end is 0 if the quotes are just part of its text.
func (s *scanner) quoted(from int) (text []byte, end, breaks int, err error) {
	b, doubled := s.buf, false
	for i := from; i < len(b); i++ {
		switch c := b[i]; {
		case c == '\n' || c == '\r' && (i+1 == len(b) || b[i+1] != '\n'):
			if breaks++; breaks > limit.QuotedLines {
				return nil, 0, 0, errQuote
			}
		case c == '"' && i+1 < len(b) && b[i+1] == '"':
			doubled = true
			i++
		case c == '"':
			for end = i + 1; end < len(b) && b[end] == ' '; {
				end++
			}
			if end < len(b) && b[end] != s.delimiter && b[end] != '\n' && b[end] != '\r' {
				if breaks > 0 {
					return nil, 0, 0, errQuote
				}
				return nil, 0, 0, nil
			}
			if text = b[from:i]; doubled {
				text = bytes.ReplaceAll(text, []byte(`""`), []byte(`"`))
			}
			return text, end, breaks, nil
		}
	}
	if s.rest != nil {
		return nil, 0, 0, errShort
	}
	return nil, 0, 0, errQuote
}
