// Package plant does the whole job for one exchanger, and for a folder of them.
// It only ever reads the user's files.
package plant
