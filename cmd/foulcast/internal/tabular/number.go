package tabular

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
	"strconv"
)

// digits is far finer than any instrument, and keeps files small.
const digits = 10

func appendNumber(b []byte, v float64, missing string) []byte {
	switch {
	case math.IsNaN(v) || math.IsInf(v, 0):
		return append(b, missing...)
	case v == math.Trunc(v) && math.Abs(v) < 1e15:
		return strconv.AppendInt(b, int64(v), 10)
	}
	significand, exponent, ok := rounded(math.Abs(v))
	if !ok {
		return strconv.AppendFloat(b, v, 'g', digits, 64)
	}
	if v < 0 {
		b = append(b, '-')
	}
	return appendDecimal(b, significand, exponent)
}

// tens are the powers of ten that a float64 holds exactly.
var tens = [...]float64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
	1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
}

// rounded returns the digits of a positive number and the power of ten of the first, by one
// multiplication. It gives up where that could round otherwise than strconv, which is far slower.
func rounded(v float64) (significand uint64, exponent int, ok bool) {
	// A product under 1e10 is off by less than 1e-6.
	const nearTie = 1e-5
	const fractionBits, exponentBias = 52, 1023
	// The decimal logarithm of 2, in fixed point.
	const log10Of2, pointBits = 78913, 18
	doublings := int(math.Float64bits(v)>>fractionBits) - exponentBias + 1
	// This is the exponent, or one more.
	exponent = doublings * log10Of2 >> pointBits
	shift := digits - 1 - exponent
	if shift < 0 || shift+1 >= len(tens) {
		return 0, 0, false
	}
	scaled := v * tens[shift]
	if scaled < tens[digits-1] {
		scaled, exponent = v*tens[shift+1], exponent-1
	}
	nearest := math.RoundToEven(scaled)
	return uint64(int64(nearest)), exponent, math.Abs(scaled-nearest) < 0.5-nearTie && nearest < tens[digits]
}

// fours has the four digits of each number under 10,000, the first in the lowest byte.
var fours = func() (table [10_000]uint32) {
	for i := range table {
		table[i] = uint32(i/1000 | i/100%10<<8 | i/10%10<<16 | i%10<<24)
	}
	return table
}()

// appendDecimal lays out the result of rounded as strconv's format 'g' does.
// The digits move as whole words, since a copy of a few bytes costs more than finding them.
func appendDecimal(b []byte, significand uint64, exponent int) []byte {
	const leastPlain, zeros, room = -4, 0x3030303030303030, 32
	first := significand / 100
	head := uint64(fours[first/1e4]) | uint64(fours[first%1e4])<<32
	tail := uint64(fours[significand%100] >> 16)
	end := 16 - bits.LeadingZeros64(tail)/8
	if tail == 0 {
		end = 8 - bits.LeadingZeros64(head)/8
	}
	b = slices.Grow(b, room)
	out := b[len(b) : len(b)+room]
	// put writes the digits from one of them on.
	put := func(at, from int) {
		shift := uint(8 * from)
		binary.LittleEndian.PutUint64(out[at:], head>>shift|tail<<(64-shift)|tail>>(shift-64)|zeros)
		binary.LittleEndian.PutUint64(out[at+8:], tail>>shift|zeros)
	}
	if exponent < 0 && exponent >= leastPlain {
		copy(out, "0.000")
		put(1-exponent, 0)
		return b[:len(b)+1-exponent+end]
	}
	length := max(exponent, 0) + 1
	put(0, 0)
	if point := length; end > point {
		out[point] = '.'
		put(point+1, point)
		length = end + 1
	}
	if b = b[:len(b)+length]; exponent < 0 {
		b = append(b, 'e', '-', '0'+byte(-exponent/10), '0'+byte(-exponent%10))
	}
	return b
}
