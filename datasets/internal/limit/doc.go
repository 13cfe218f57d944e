// Package limit bounds what a file may cost to read. Every bound is far above
// real use, and docs/limits.md lists them.
package limit
