// Package approx compares numbers in tests.
package approx
