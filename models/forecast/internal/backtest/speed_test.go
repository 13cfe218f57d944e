package backtest

import (
	"testing"
	"time"

	"github.com/foulcast/foulcast/features/simulated"
	"github.com/foulcast/foulcast/models/forecast/internal/fixture"
	"github.com/foulcast/foulcast/models/forecast/internal/record"
)

// BenchmarkRun backtests every model on two years of a simulated exchanger's hourly readings.
func BenchmarkRun(b *testing.B) {
	for name, kind := range map[string]simulated.Kind{
		"crude": simulated.Crude, "blend": simulated.Blend, "water": simulated.Water,
	} {
		b.Run(name, func(b *testing.B) {
			plant := simulated.Plant{Kind: kind, Seed: 1, Days: 730, Interval: time.Hour, Faults: true}
			r := fixture.Noted(record.FromHistory(fixture.History(fixture.Must(plant.Generate()))))
			for b.Loop() {
				fixture.Must(Run(b.Context(), r, 0, nil))
			}
		})
	}
}
