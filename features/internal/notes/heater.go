package notes

import (
	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/physics"
	"github.com/foulcast/foulcast/features/internal/readings"
)

// doubtZones warns where a heater's steam or drain is on the wrong side of saturation.
func (notes *list) doubtZones(l readings.Log) {
	// Ordinary thermometers and a pressure from further up the line differ by less than this, in K.
	const tolerated = 3
	if !l.Exchanger.Streams[description.Hot].HasZones() {
		return
	}
	aboveSaturation := func(role description.Role) float64 {
		return usualOf(l, func(m *physics.Measurement) float64 {
			return *physics.Value(&m.Point, description.Hot, role) - m.Hot.Inlet
		})
	}
	const check = "Check its column, and the unit of hot.saturation"
	if below := -aboveSaturation(description.Steam); below > tolerated {
		notes.addf("hot.inlet is usually %.0f K below saturation, so it is taken as dry saturated steam. %s",
			below, check)
	}
	if above := aboveSaturation(description.Drain); above > tolerated {
		notes.addf("hot.outlet is usually %.0f K above saturation, so the drain is taken as saturated. %s",
			above, check)
	}
}
