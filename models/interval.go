package models

import (
	"math"
	"slices"

	"github.com/foulcast/foulcast/datasets/series"
)

// An interval is calibrated by split conformal prediction. Each held-out error
// is divided by a yardstick that grows where the members disagree, and a new
// row's half-width is its own yardstick times a quantile of those ratios.
type interval struct {
	// Ratios are evenly spaced quantiles, from the least to the greatest, of Count ratios.
	Ratios []float64 `json:"ratios"`
	Count  int       `json:"count"`
}

func calibrate(predicted, yardsticks, actual []float64) *interval {
	const kept = 201
	ratios := make([]float64, len(actual))
	for i := range ratios {
		ratios[i] = math.Abs(predicted[i]-actual[i]) / yardsticks[i]
	}
	in := &interval{Count: len(ratios)}
	slices.Sort(ratios)
	n := min(kept, len(ratios))
	for k := range n {
		in.Ratios = append(in.Ratios, ratios[k*(len(ratios)-1)/max(1, n-1)])
	}
	return in
}

// multiple returns the number of yardsticks that holds a share of new rows.
func (in *interval) multiple(level float64) float64 {
	// A new error is as likely to take any rank among the Count seen as any other.
	rank := level*float64(in.Count+1) - 1
	return series.Quantile(in.Ratios, max(0, min(1, rank/float64(max(1, in.Count-1)))))
}
