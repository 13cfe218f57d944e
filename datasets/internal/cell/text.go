package cell

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Text decodes bytes as UTF-8 where they are that, and as Windows-1252 otherwise.
func Text(b []byte) string {
	if utf8.Valid(b) {
		return string(b)
	}
	var s strings.Builder
	for _, c := range b {
		s.WriteRune(charmap.Windows1252.DecodeByte(c))
	}
	return s.String()
}

// Trim drops the blanks around a cell, visible or not, and the ="…" with which
// spreadsheets keep a cell as text.
func Trim(b []byte) []byte {
	if n := len(b); n == 0 || b[0]-'!' < 0x5f && b[n-1]-'#' < 0x5d {
		return b
	}
	if !utf8.Valid(b) {
		for len(b) > 0 && (b[0] <= ' ' || b[0] == 0xa0) {
			b = b[1:]
		}
		for len(b) > 0 && (b[len(b)-1] <= ' ' || b[len(b)-1] == 0xa0) {
			b = b[:len(b)-1]
		}
		return b
	}
	b = bytes.TrimFunc(b, func(r rune) bool { return r <= ' ' || unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' })
	if n := len(b); n >= 3 && b[0] == '=' && b[1] == '"' && b[n-1] == '"' {
		return b[2 : n-1]
	}
	return b
}

// Brief returns a cell on one line, cut to a length that suits a message.
func Brief(b []byte) string {
	const longest = 80
	s := strings.Join(strings.Fields(Text(b)), " ")
	if len(s) > longest {
		return strings.ToValidUTF8(s[:longest], "") + "…"
	}
	return s
}

// Truth reads true, false, yes and no.
func Truth(b []byte) (value, ok bool) {
	if len(b) > len("falsch") {
		return false, false
	}
	switch strings.ToLower(string(b)) {
	case "true", "yes", "wahr", "vrai":
		return true, true
	case "false", "no", "falsch", "faux":
		return false, true
	}
	return false, false
}

func isDigit(c byte) bool { return c-'0' < 10 }
