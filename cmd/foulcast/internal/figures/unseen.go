package figures

import (
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models"
)

// Unseen draws the network's Rf beside that of the physics, for the readings that were kept from its training.
// The history must have times.
func Unseen(h *features.History, r *models.Ranking, units tabular.System) Figure {
	const mostPoints = 600
	seconds := make([]float64, len(r.Rows))
	for i, row := range r.Rows {
		seconds[i] = float64(h.Table.Time(row).UnixMilli()) / 1000
	}
	x := every(seconds, mostPoints)
	return overTime("On readings that the network has not seen", h.Table.Clock(), units,
		Series{Name: "physics", Mark: Dots, Style: Orange, X: x, Y: every(r.Actual, mostPoints)},
		Series{Name: "network", Style: Blue, X: x, Y: every(r.Predicted["ann"], mostPoints)})
}
