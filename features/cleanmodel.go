package features

import (
	"math"
)

// A cleanModel gives the clean resistance of an exchanger without a datasheet,
// as in a Wilson plot: a constant and one film for each stream.
type cleanModel struct {
	Base float64 `json:"base_m2k_w"`
	// Floor keeps the resistance positive far from the conditions it was learned at.
	Floor float64      `json:"floor_m2k_w"`
	Films [2]filmModel `json:"films"`
	// Changes counts the changes of operation that it was learned from.
	Changes int `json:"changes"`
}

// A filmModel is x·(t₀ + t₁·ln(m/Flow) + t₂·(T − Kelvin)/100), where
// x = (m/Flow)^−Exponent · exp(PerKelvin·(T − Kelvin) + PerFlux·Q/A) is what theory
// expects and t₁ and t₂ let the history correct it.
type filmModel struct {
	Flow      float64            `json:"flow_kg_s"`
	Kelvin    float64            `json:"kelvin"`
	Exponent  float64            `json:"exponent"`
	PerKelvin float64            `json:"per_kelvin"`
	PerFlux   float64            `json:"per_w_m2"`
	Terms     [filmTerms]float64 `json:"terms_m2k_w"`
}

const filmTerms = 3

func (f *filmModel) basis(s *Stream, flux float64) [filmTerms]float64 {
	if f.Flow == 0 {
		return [filmTerms]float64{}
	}
	logFlow, warmer := math.Log(s.Flow/f.Flow), s.mean()-f.Kelvin
	x := math.Exp(f.PerKelvin*warmer + f.PerFlux*flux - f.Exponent*logFlow)
	return [...]float64{x, x * logFlow, x * warmer / 100}
}

func (f *filmModel) resistance(s *Stream, flux float64) (r float64) {
	for k, b := range f.basis(s, flux) {
		r += b * f.Terms[k]
	}
	return r
}

func (m *cleanModel) resistance(p *Point, flux float64) float64 {
	return max(m.Floor, m.Base+m.films(p, flux))
}

func (m *cleanModel) films(p *Point, flux float64) float64 {
	return m.Films[hot].resistance(&p.Hot, flux) + m.Films[cold].resistance(&p.Cold, flux)
}
