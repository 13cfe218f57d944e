// Package order finds the value of a given rank without sorting.
package order

import (
	"math/bits"
	"slices"
)

// Place reorders values, which hold no NaN, so that values[k] is what sorting would put there,
// with none larger before it and none smaller after. It is Hoare's selection, linear on average.
func Place(values []float64, k int) {
	const sortBelow = 8
	// Pivots that keep missing would take quadratic time, so sorting takes over.
	for tries := 2 * bits.Len(uint(len(values))); len(values) >= sortBelow && tries > 0; tries-- {
		n := len(values)
		pivot := middleOf(values[n/4], values[n/2], values[n-1-n/4])
		below := gatherBelow(values, pivot)
		if k < below {
			values = values[:below]
			continue
		}
		if below == 0 {
			// The pivot is the least, and rounded readings may hold it many times.
			if below = gatherEqual(values, pivot); k < below {
				return
			}
		}
		values, k = values[below:], k-below
	}
	slices.Sort(values)
}

func middleOf(a, b, c float64) float64 { return max(min(a, b), min(max(a, b), c)) }

// gatherBelow moves the values under a pivot to the front, and counts them.
// It swaps every value, since a branch on noisy data is mispredicted half the time.
func gatherBelow(values []float64, pivot float64) (count int) {
	for i, v := range values {
		values[i], values[count] = values[count], v
		count += oneIf(v < pivot)
	}
	return count
}

// gatherEqual is gatherBelow for the values that equal the pivot.
func gatherEqual(values []float64, pivot float64) (count int) {
	for i, v := range values {
		values[i], values[count] = values[count], v
		count += oneIf(v == pivot)
	}
	return count
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
