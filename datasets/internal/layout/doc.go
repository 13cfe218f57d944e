// Package layout reads one file's rows into blocks of columns. It plans from
// the file's head which row is the header and what each column is, streams the
// rest, and then settles date order, decimal mark and time zone on all of it.
package layout
