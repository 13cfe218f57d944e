package cell

import (
	"bytes"
	"math"
	"strconv"

	"golang.org/x/text/width"
)

// A Mark is what a number shows about its file's decimal mark.
type Mark uint8

// The marks. MaybePoint is 1.234 and MaybeComma is 1,234: both are read as a
// little over one, and may turn out to be a thousand times that.
const (
	NoMark Mark = iota
	Point
	Comma
	MaybePoint
	MaybeComma
	Marks
)

// Number reads the number that starts a trimmed cell. rest is what follows it,
// which may be a unit.
func Number(b []byte) (v float64, mark Mark, rest []byte, ok bool) {
	// Up to 15 digits and their power of ten are exact, so one division rounds correctly.
	const exact = 15
	start := 0
	if len(b) > 0 && b[0] == '-' {
		start = 1
	}
	if len(b) == start || len(b)-start > exact || !isDigit(b[start]) {
		return spelledNumber(b)
	}
	var whole int64
	at := -1
	for i := start; i < len(b); i++ {
		switch c := b[i]; {
		case isDigit(c):
			whole = whole*10 + int64(c-'0')
		case at < 0 && (c == '.' || c == ','):
			at = i
		default:
			return spelledNumber(b)
		}
	}
	v = float64(whole)
	if at >= 0 {
		v /= math.Pow10(len(b) - at - 1)
		mark = loneMark(b[start:], at-start)
	}
	if start == 1 {
		v = -v
	}
	return v, mark, nil, true
}

// loneMark judges digits with a single point or comma among them.
func loneMark(digits []byte, at int) Mark {
	mark := Point
	if digits[at] == ',' {
		mark = Comma
	}
	if len(digits)-at == 4 && at >= 1 && at <= 3 && digits[0] != '0' {
		mark += MaybePoint - Point
	}
	return mark
}

var groupers = [][]byte{
	[]byte(" "), []byte("'"), []byte("\u00a0"), []byte("\u202f"), []byte("\u2009"), []byte("’"), {0xa0}, {0x92},
}

// grouper returns the length of a space or apostrophe that stands before exactly three digits.
func grouper(b []byte) int {
	for _, g := range groupers {
		if after, ok := bytes.CutPrefix(b, g); ok && countDigits(after) == 3 {
			return len(g)
		}
	}
	return 0
}

func countDigits(b []byte) (n int) {
	for n < len(b) && isDigit(b[n]) {
		n++
	}
	return n
}

// spelledNumber reads signs, thousands separators, exponents and long numbers.
func spelledNumber(b []byte) (v float64, mark Mark, rest []byte, ok bool) {
	if bytes.Contains(b, []byte("\xef\xbc")) {
		b = width.Fold.Bytes(b) // Full-width digits.
	}
	b = bytes.TrimPrefix(b, []byte("'"))
	sign := 1.0
	for _, minus := range [...]string{"-", "−", "–"} {
		if len(b) > len(minus) && string(b[:len(minus)]) == minus {
			sign, b = -1, b[len(minus):]
			break
		}
	}
	if sign > 0 {
		b = bytes.TrimPrefix(b, []byte("+"))
	}
	const groupSize = 3
	digits, spaced := make([]byte, 0, 32), false
	for len(b) > 0 {
		if isDigit(b[0]) || b[0] == '.' || b[0] == ',' {
			digits, b = append(digits, b[0]), b[1:]
			continue
		}
		n := grouper(b)
		inWholePart := len(digits) > 0 && countDigits(digits) == len(digits)
		if n == 0 || !inWholePart || !spaced && len(digits) > groupSize {
			break
		}
		b, spaced = b[n:], true
	}
	if digits, mark, ok = ungroup(digits); !ok {
		return 0, NoMark, nil, false
	}
	if len(b) > 1 && b[0]|0x20 == 'e' {
		n := 1
		if b[1] == '+' || b[1] == '-' {
			n = 2
		}
		if power := countDigits(b[n:]); power > 0 {
			digits, b = append(digits, b[:n+power]...), b[n+power:]
			if mark >= MaybePoint {
				mark -= MaybePoint - Point
			}
		}
	}
	v, err := strconv.ParseFloat(string(digits), 64)
	return sign * v, mark, Trim(b), err == nil
}

// ungroup rewrites digits, points and commas as digits with at most a decimal point.
func ungroup(digits []byte) (plain []byte, mark Mark, ok bool) {
	first, last := bytes.IndexAny(digits, ".,"), bytes.LastIndexAny(digits, ".,")
	if first < 0 {
		return digits, NoMark, len(digits) > 0
	}
	if first == last {
		mark = loneMark(digits, first)
		digits[first] = '.'
		return digits, mark, len(digits) > 1
	}
	group, end := digits[first], len(digits)
	if digits[last] != group {
		end = last
	}
	if first < 1 || first > 3 || digits[0] == '0' || (end-first)%4 != 0 {
		return nil, NoMark, false
	}
	plain = digits[:first]
	for i := first; i < end; i += 4 {
		if digits[i] != group || countDigits(digits[i+1:]) != 3 {
			return nil, NoMark, false
		}
		plain = append(plain, digits[i+1:i+4]...)
	}
	if end < len(digits) {
		plain = append(append(plain, '.'), digits[end+1:]...)
	}
	if group == ',' {
		return plain, Point, true
	}
	return plain, Comma, true
}

// Bare reads a cell that holds a number and nothing else.
func Bare(b []byte) (float64, bool) {
	v, _, rest, ok := Number(b)
	return v, ok && len(rest) == 0
}

// Sentinel reports whether a number is one that systems write in place of a reading.
func Sentinel(v float64) bool {
	if v > -999 {
		return v >= 1e28
	}
	switch v {
	case -999, -999.25, -999.9, -999.99, -9999, -9999.9, -9999.99, -9999.999,
		-99999, -99999.9, -999999, -9999999, -32768, -2147483648:
		return true
	}
	return v <= -1e28
}
