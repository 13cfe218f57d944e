package grid

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/foulcast/foulcast/datasets/internal/cell"
)

// Encoding finds a character encoding by any of its usual names.
func Encoding(name string) (encoding.Encoding, error) {
	if e, err := htmlindex.Get(name); err == nil {
		return e, nil
	}
	if e, err := ianaindex.IANA.Encoding(name); err == nil && e != nil {
		return e, nil
	}
	respelled := strings.NewReplacer("utf", "utf-", "latin-", "latin").Replace(strings.ToLower(name))
	if e, err := htmlindex.Get(respelled); err == nil {
		return e, nil
	}
	return nil, fmt.Errorf("unknown encoding %q. Give one such as utf-8, utf-16, windows-1252 or shift_jis", name)
}

// decode turns wide or named encodings into UTF-8. It leaves Windows-1252 as
// it is, for [cell.Text]: its first accent may come anywhere in the file.
func decode(s stream, name string) (_ stream, found string, err error) {
	var from encoding.Encoding
	even, odd := 0, 0
	start := bytes.TrimRight(s.head[:min(len(s.head), 256)], "\x00")
	for i := 0; i+1 < len(start); i += 2 {
		if start[i] == 0 && start[i+1] != 0 {
			even++
		} else if start[i] != 0 && start[i+1] == 0 {
			odd++
		}
	}
	switch {
	case s.starts("\xef\xbb\xbf"):
		found = "utf-8"
	case s.starts("\xff\xfe\x00\x00") || s.starts("\x00\x00\xfe\xff"):
		from, found = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "utf-32"
	case s.starts("\xff\xfe") || s.starts("\xfe\xff"):
		from, found = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "utf-16"
	case name != "":
		if from, err = Encoding(name); err != nil {
			return s, "", err
		}
		found = name
	case odd > len(start)/4:
		from, found = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "utf-16"
	case even > len(start)/4:
		from, found = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "utf-16"
	case utf8.Valid(s.lines()):
		found = "utf-8"
	default:
		found = "windows-1252"
	}
	if from != nil {
		s, err = peek(from.NewDecoder().Reader(s.reader()))
	}
	s.head = bytes.TrimPrefix(s.head, []byte("\ufeff"))
	return s, found, err
}

// lines returns the head without a last line that may be cut.
func (s stream) lines() []byte {
	if at := bytes.LastIndexAny(s.head, "\r\n"); s.rest != nil && at >= 0 {
		return s.head[:at]
	}
	return s.head
}

// Decode returns the text of a small file.
func Decode(raw []byte) string {
	// Detected encodings replace what they cannot decode, and memory cannot fail to be read.
	s, _, _ := decode(stream{head: raw}, "")
	if s.rest != nil {
		s.head, _ = io.ReadAll(s.reader())
	}
	return cell.Text(s.head)
}
