// Package cell reads the text of one cell as a number, a time or a header.
// What a cell cannot settle alone, such as the meaning of 1,234 or 01/02/2024,
// it leaves marked for the reader of the whole file.
package cell
