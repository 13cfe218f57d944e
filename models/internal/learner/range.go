package learner

import "math"

// Beyond returns how far a row lies outside the training range, as a share of
// that range. It is 0 inside.
func (e *Ensemble) Beyond(row []float64) (share float64) {
	for j, s := range e.Inputs {
		share = max(share, (math.Abs(s.forward(row[j]))-1)/2)
	}
	return share
}

// Confine moves a row to within a margin, as a share of the range, of the training range.
func (e *Ensemble) Confine(row []float64, margin float64) {
	limit := 1 + 2*margin
	for j, s := range e.Inputs {
		if z := s.forward(row[j]); math.Abs(z) > limit {
			row[j] = s.back(math.Copysign(limit, z))
		}
	}
}

// Fade is the weight left to a network's correction at a distance that
// [Ensemble.Beyond] gave: half at a fifth of the range, and next to none at half.
func Fade(beyond float64) float64 { return math.Exp2(-25 * beyond * beyond) }
