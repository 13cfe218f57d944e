package screen

import (
	"math"
	"slices"

	"github.com/foulcast/foulcast/features/internal/physics"
	"github.com/foulcast/foulcast/features/internal/readings"
	"github.com/foulcast/foulcast/internal/order"
)

// Typical holds the levels of ordinary running, each 0 if it is unknown. Model files keep it.
type Typical struct {
	// Flows are the hot and the cold.
	Flows [2]float64 `json:"flows_kg_s"`
	// Driving is the hot inlet less the cold inlet.
	Driving float64 `json:"driving_k"`
	Duty    float64 `json:"duty_w"`
}

// LearnTypical finds the flows, driving force and duty of ordinary running.
func LearnTypical(l readings.Log) (usual Typical) {
	levels := func(values func(p physics.Point) (a, b float64)) (a, b float64) {
		second := make([]float64, 0, min(l.Len(), readings.SampleSize))
		first := l.Sample(func(row int) float64 {
			p := l.Point(row)
			if l.Status[row] != readings.OK || usual.stopped(&p, l.Exchanger.Screening.OfflineBelow) {
				return math.NaN()
			}
			a, b := values(p)
			second = append(second, b)
			return a
		})
		return weightedMedian(first), weightedMedian(second)
	}
	// The flows come first, since they tell which readings count for the rest.
	hot, cold := levels(func(p physics.Point) (a, b float64) { return p.Hot.Flow, p.Cold.Flow })
	usual.Flows = [2]float64{hot, cold}
	usual.Duty, usual.Driving = levels(func(p physics.Point) (a, b float64) {
		return physics.RoughDuty(l.Exchanger, &p), physics.Driving(&p)
	})
	return usual
}

// weightedMedian weights each positive value by its own size, so that it finds
// the running level even if the plant stood still most of the time.
func weightedMedian(values []float64) float64 {
	// The cap keeps a few wild values from outweighing the rest.
	const capPercentile = 95
	values = slices.DeleteFunc(values, func(v float64) bool { return !(v > 0) })
	if len(values) == 0 {
		return 0
	}
	capAt := (len(values) - 1) * capPercentile / 100
	order.Place(values, capAt)
	limit := values[capAt]
	weight := func(values []float64) (total float64) {
		for _, v := range values {
			total += min(v, limit)
		}
		return total
	}
	// Each round keeps the half of the values in which the weight from below reaches half of the whole.
	for wanted := weight(values) / 2; len(values) > 1; {
		middle := len(values) / 2
		order.Place(values, middle)
		if below := weight(values[:middle]); below >= wanted {
			values = values[:middle]
		} else {
			values, wanted = values[middle:], wanted-below
		}
	}
	return values[0]
}
