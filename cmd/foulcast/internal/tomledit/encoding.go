package tomledit

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

const byteOrderMark = "\ufeff"

// An encoder writes text as a file had it.
type encoder func(text string) []byte

// decode returns a file's text, with any byte-order mark still at its head.
func decode(raw []byte) (string, encoder) {
	switch zero := bytes.IndexByte(raw, 0); {
	case bytes.HasPrefix(raw, []byte{0xff, 0xfe}), zero == 1:
		return decodeUTF16(raw, binary.LittleEndian)
	case bytes.HasPrefix(raw, []byte{0xfe, 0xff}), zero == 0:
		return decodeUTF16(raw, binary.BigEndian)
	case utf8.Valid(raw):
		return string(raw), func(text string) []byte { return []byte(text) }
	}
	runes := make([]rune, len(raw))
	for i, b := range raw {
		if runes[i] = charmap.Windows1252.DecodeByte(b); runes[i] == utf8.RuneError {
			runes[i] = privateUse + rune(b)
		}
	}
	return string(runes), encodeLegacy
}

// privateUse holds the five bytes that Windows-1252 lacks, and other code pages use.
const privateUse = 0x10ff00

// encodeLegacy escapes a letter that the code page lacks. Only a new string can hold one.
func encodeLegacy(text string) (raw []byte) {
	for _, r := range text {
		switch b, ok := charmap.Windows1252.EncodeRune(r); {
		case ok:
			raw = append(raw, b)
		case r >= privateUse:
			raw = append(raw, byte(r-privateUse))
		default:
			raw = fmt.Appendf(raw, `\U%08X`, r)
		}
	}
	return raw
}

func decodeUTF16(raw []byte, order binary.ByteOrder) (string, encoder) {
	units := make([]uint16, len(raw)/2)
	for i := range units {
		units[i] = order.Uint16(raw[2*i:])
	}
	return string(utf16.Decode(units)), func(text string) []byte {
		encoded := utf16.Encode([]rune(text))
		out := make([]byte, 2*len(encoded))
		for i, unit := range encoded {
			order.PutUint16(out[2*i:], unit)
		}
		return out
	}
}
