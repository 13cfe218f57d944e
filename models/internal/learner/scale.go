package learner

import (
	"math"
	"slices"
)

// A Scale maps a variable's training range onto [-1, 1]. It may bend it first.
type Scale struct {
	Bend
	Centre float64 `json:"centre"`
	// Half is half the range, and 0 for a constant, which then carries nothing.
	Half float64 `json:"half"`
}

// A Bend is asinh((v − Pivot)/Knee): straight near the pivot and a logarithm
// far from it, on both sides. With no Knee it leaves values as they are.
type Bend struct {
	Pivot float64 `json:"pivot,omitempty"`
	Knee  float64 `json:"knee,omitempty"`
}

func newScale(values []float64, bend Bend) Scale {
	s := Scale{Bend: bend}
	low, high := s.bend(slices.Min(values)), s.bend(slices.Max(values))
	s.Centre, s.Half = low/2+high/2, high/2-low/2
	if s.Half <= 1e-12*math.Abs(s.Centre) {
		s.Half = 0
	}
	return s
}

func (s Scale) bend(v float64) float64 {
	if s.Knee > 0 {
		return math.Asinh((v - s.Pivot) / s.Knee)
	}
	return v
}

func (s Scale) forward(v float64) float64 {
	if s.Half == 0 {
		return 0
	}
	return (s.bend(v) - s.Centre) / s.Half
}

// slope is the derivative of forward.
func (s Scale) slope(v float64) float64 {
	switch {
	case s.Half == 0:
		return 0
	case s.Knee > 0:
		return 1 / (s.Half * math.Hypot(v-s.Pivot, s.Knee))
	}
	return 1 / s.Half
}

func (s Scale) back(z float64) float64 {
	if s.Knee > 0 {
		// Undoing a logarithm magnifies a wild output, so it may not stray far from the range.
		return s.Pivot + s.Knee*math.Sinh(s.Centre+s.Half*max(-1.5, min(1.5, z)))
	}
	return s.Centre + s.Half*z
}

// Column returns one column of a row-major matrix.
func Column(x []float64, width, j int) []float64 {
	out := make([]float64, 0, len(x)/width)
	for i := j; i < len(x); i += width {
		out = append(out, x[i])
	}
	return out
}
