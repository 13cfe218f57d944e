// Package fluid gives the physical properties of process streams, in SI with
// temperatures in kelvin: built-in water, petroleum liquids and a
// naphtha-hydrogen mixture, and curves through the points of a datasheet.
//
// Evaluation does not allocate, and a NaN temperature gives NaN.
package fluid
