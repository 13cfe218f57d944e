// Package units reads units and quantities as process engineers write them, and
// converts them to and from SI.
//
// Case, spacing and punctuation are free, and everything after the first slash
// is the denominator: kJ/kgK, kJ/(kg·°C) and KJ/KG/K are one unit. A spelling
// with two meanings in industry, such as MBtu/h, is an error that says what to
// write instead.
package units
