// Package frame holds columns between their reading and their alignment.
package frame
