// Package limit bounds what a file may cost to read. Every bound is far above
// real use, and docs/exports.md lists them.
package limit
