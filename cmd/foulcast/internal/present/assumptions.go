package present

import (
	"fmt"

	"github.com/foulcast/foulcast/features"
)

// HistoryAssumptions are those behind every Rf of an exchanger.
func HistoryAssumptions(e *features.Exchanger) []string {
	meaning := fmt.Sprintf(
		"Rf is 1/U − 1/Uc on the heat-transfer area of %.4g m². It is both sides' deposits together.", e.Area)
	if e.NominalU() > 0 {
		meaning = "Cleanliness is U over the clean U, with the unmeasured flow taken as steady. " +
			"Apparent fouling is the added resistance, known only as a share of the clean 1/U. " +
			"The reference load is the history's median."
	}
	lines := []string{
		meaning,
		"But for any correction named above, the instruments are taken as calibrated and the fluids as described. " +
			"An error in either shifts the whole trend.",
	}
	if e.UsesKern() {
		lines = append(lines,
			"The clean Uc comes from Kern's correlations at each reading's flows and temperatures. "+
				"They ignore leakage and bypass in the shell.")
	}
	return lines
}

// ForecastAssumptions are those behind every forecast.
func ForecastAssumptions() []string {
	return []string{
		"The forecast counts from the last reading. Its band comes from the backtest's errors, " +
			"and does not cover a feed or an operation unlike any in the history.",
		"Lost duty is for this exchanger alone. " +
			"What others in a train recover, and any loss of throughput, are not counted.",
	}
}
