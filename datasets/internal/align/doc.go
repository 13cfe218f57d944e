// Package align brings blocks of readings onto one clock: it sorts them, merges
// what several files say of a tag, and interpolates or averages.
package align
