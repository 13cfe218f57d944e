// Package series has the robust statistics that plant data calls for. Every
// function passes over NaN, which marks a gap, and leaves its argument as it is.
package series

import (
	"math"
	"slices"
	"sync"

	"github.com/foulcast/foulcast/internal/order"
)

// madToSigma makes a median absolute deviation estimate a normal σ.
const madToSigma = 1.4826

// Running medians are taken for every reading, so windows up to this size stay on the stack.
const smallWindow = 32

// copies keeps the room in which longer series are reordered.
var copies = sync.Pool{New: func() any { return new([]float64) }}

// Quantile returns the p-quantile, interpolated, or NaN if there is no value.
func Quantile(values []float64, p float64) float64 {
	if len(values) <= smallWindow {
		var small [smallWindow]float64
		return quantileIn(append(small[:0], values...), p)
	}
	own := copies.Get().(*[]float64)
	defer copies.Put(own)
	*own = append((*own)[:0], values...)
	return quantileIn(*own, p)
}

// quantileIn is [Quantile] of values that it may overwrite.
func quantileIn(values []float64, p float64) float64 {
	n := 0
	for _, v := range values {
		if !math.IsNaN(v) {
			values[n] = v
			n++
		}
	}
	if n == 0 {
		return math.NaN()
	}
	values = values[:n]
	at := p * float64(n-1)
	i := int(at)
	order.Place(values, i)
	if float64(i) == at {
		return values[i]
	}
	next := values[i+1]
	for _, v := range values[i+2:] {
		if v < next {
			next = v
		}
	}
	return values[i] + (at-float64(i))*(next-values[i])
}

// Median returns the middle value.
func Median(values []float64) float64 { return Quantile(values, 0.5) }

// Spread estimates the standard deviation in a way that outliers do not move.
func Spread(values []float64) float64 {
	centre := Median(values)
	deviations := copies.Get().(*[]float64)
	defer copies.Put(deviations)
	*deviations = append((*deviations)[:0], values...)
	for i, v := range values {
		(*deviations)[i] = math.Abs(v - centre)
	}
	return madToSigma * quantileIn(*deviations, 0.5)
}

// Line fits y = intercept + slope·x by Theil and Sen's median of slopes. Its
// cost grows with the square of the length: it is for windows, not histories.
func Line(x, y []float64) (intercept, slope float64) {
	slopes := make([]float64, 0, len(x)*(len(x)-1)/2)
	for i := range x {
		for j := range i {
			if x[i] != x[j] {
				slopes = append(slopes, (y[i]-y[j])/(x[i]-x[j]))
			}
		}
	}
	if slope = quantileIn(slopes, 0.5); math.IsNaN(slope) {
		slope = 0
	}
	levels := make([]float64, len(x))
	for i := range x {
		levels[i] = y[i] - slope*x[i]
	}
	return quantileIn(levels, 0.5), slope
}

// Ranks gives each value its rank from 1. Equal values share their mean rank, and NaN stays NaN.
func Ranks(values []float64) []float64 {
	sorted, ranks := slices.DeleteFunc(slices.Clone(values), math.IsNaN), slices.Clone(values)
	slices.Sort(sorted)
	for i, v := range values {
		if !math.IsNaN(v) {
			first, _ := slices.BinarySearch(sorted, v)
			after, _ := slices.BinarySearch(sorted, math.Nextafter(v, math.Inf(1)))
			ranks[i] = float64(first+after+1) / 2
		}
	}
	return ranks
}
