// Package draft guesses an exchanger's description from an export's names,
// units and values, and marks every guess for the user to check.
package draft
