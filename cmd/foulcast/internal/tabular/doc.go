// Package tabular prints results as tables for people, as CSV and JSON for programs, or as
// a workbook. Only tables follow the user's units; the others are always SI.
package tabular
