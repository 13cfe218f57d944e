// Package books says what each result's workbook holds besides its table: the summary, the assumptions
// and the chart. The commands and the server both take them from here, and package tabular writes them.
package books
