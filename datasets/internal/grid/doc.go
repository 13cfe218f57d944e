// Package grid presents delimited text, workbooks and JSON, packed or not, as
// rows of cells. It does not know which rows are headers or what cells mean.
package grid
