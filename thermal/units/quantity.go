package units

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

var (
	numerals = strings.NewReplacer("−", "-", "\u00a0", " ", "\u202f", " ", "¼", " 1/4", "½", " 1/2", "¾", " 3/4",
		"⅛", " 1/8", "⅜", " 3/8", "⅝", " 5/8", "⅞", " 7/8")
	commaNumber   = regexp.MustCompile(`^[+-]?[\d. ]*,\s*\d`)
	mixedNumber   = regexp.MustCompile(`^([+-]?)(?:(\d+)[ -]+)?(\d+)/(\d+)`)
	decimalNumber = regexp.MustCompile(`^[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?`)
)

// Quantity reads a number and its unit, such as "2.6 kJ/kgK", "19.05mm" or
// "1 1/4 in", and returns the value in SI and the unit as [Parse] reads it.
// Only a Fraction may go without a unit.
func Quantity(text string, want ...Dimension) (si float64, u Unit, err error) {
	s := strings.TrimSpace(numerals.Replace(text))
	if commaNumber.MatchString(s) {
		return 0, Unit{}, fmt.Errorf("%q has a comma in its number: "+
			"use a point for decimals, and nothing between thousands", text)
	}
	value, rest, ok := cutNumber(s)
	if !ok {
		return 0, Unit{}, fmt.Errorf("%q does not start with a number: write a number and then its unit", text)
	}
	if u, err = Parse(rest, want...); err != nil {
		return 0, Unit{}, fmt.Errorf("%q: %w", text, err)
	}
	si = u.ToSI(value)
	if math.IsNaN(si) || math.IsInf(si, 0) {
		return 0, Unit{}, fmt.Errorf("%q is not a finite quantity: check its number", text)
	}
	return si, u, nil
}

// cutNumber takes a decimal number or a fraction off the start of s.
func cutNumber(s string) (value float64, rest string, ok bool) {
	if m := mixedNumber.FindStringSubmatch(s); m != nil {
		value = number(m[2]) + number(m[3])/number(m[4])
		if m[1] == "-" {
			value = -value
		}
		return value, s[len(m[0]):], true
	}
	digits := decimalNumber.FindString(s)
	return number(digits), s[len(digits):], digits != ""
}

// number converts digits that a pattern has matched. Both possible failures give
// a usable value: 0 for no digits, and an infinity for too many.
func number(digits string) float64 {
	v, _ := strconv.ParseFloat(digits, 64)
	return v
}
