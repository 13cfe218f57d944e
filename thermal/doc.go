// Package thermal rates shell-and-tube heat exchangers: mean temperature
// difference, effectiveness, and clean film coefficients by Kern's method.
//
// Everything is in SI, with temperatures in kelvin. The functions are pure and
// do not allocate, so they can run on every reading of a long history. A NaN
// argument stands for a missing value and makes the results that need it NaN.
package thermal
