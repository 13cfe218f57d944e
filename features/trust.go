package features

import (
	"math"
	"slices"

	"github.com/foulcast/foulcast/features/internal/notes"
	"github.com/foulcast/foulcast/features/internal/readings"
)

// HeatBalance returns the hot duty less the cold at some rows, as a share of their mean, from the
// instruments as they read and as corrected. Both are NaN unless each stream gives a duty of its
// own and the reading's status is OK or Imbalance.
func (h *History) HeatBalance(rows []int) (metered, corrected []float64) {
	raw := h.uncorrected()
	for _, row := range rows {
		m, c := math.NaN(), math.NaN()
		if status := h.Status[row]; status == OK || status == Imbalance {
			m, c = raw.Measure(row).Imbalance, h.opened.Measure(row).Imbalance
		}
		metered, corrected = append(metered, m), append(corrected, c)
	}
	return metered, corrected
}

// uncorrected returns the readings without even the description's own corrections.
func (h *History) uncorrected() *readings.Sampler {
	d := *h.metered.Exchanger
	if len(d.Corrections) == 0 {
		return h.metered
	}
	d.Corrections = nil
	log, err := readings.Open(&d, h.metered.Table)
	if err != nil {
		// The table opened with the corrections, so a caller must have changed it since.
		return h.metered
	}
	return log.Sampler
}

// Adjustments says what was corrected in the readings or calibrated in the clean U,
// and which instruments are suspect.
func (h *History) Adjustments() (said []string) {
	d := h.Exchanger.described()
	for _, f := range h.findings.Faults() {
		said = append(said, f.Text)
	}
	return slices.Concat(said, notes.Corrections(d), notes.Baseline(d, h.Exchanger.calibration.Clean))
}
