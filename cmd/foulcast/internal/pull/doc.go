// Package pull keeps the exports in a plant's folders up to date with their historians.
//
// It keeps no record of progress besides the exports themselves. Months are written oldest first, each
// in one step, so whatever a pull leaves behind is complete up to its last reading, and the next goes on from there.
package pull
