// Package features joins an exchanger's description with its readings. It
// gives duty, U, clean U, fouling resistance, a status and a cycle for every
// reading, and rates the exchanger at conditions that have not happened yet.
//
// Everything is SI, with temperatures in kelvin. NaN marks what is not known.
package features
