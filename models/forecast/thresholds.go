package forecast

import (
	"math"

	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/models/threshold"
)

var (
	ebertPanchal = thresholdEquation(threshold.EbertPanchal, "m²K/(W·h·Pa)")
	polley       = thresholdEquation(threshold.Polley, rateUnit)
)

// thresholdEquation fits deposition and suppression at typical conditions, and E.
// α and E themselves are so closely tied that neither would settle.
func thresholdEquation(form threshold.Form, gammaUnit string) *equation {
	return &equation{
		name: string(form), size: 3, rated: true,
		parameters: func(p *past, ref *reference) ([]parameter, error) {
			if p.exchanger == nil || !p.exchanger.UsesKern() {
				return nil, skip("it needs the Reynolds number and the surface temperature, which take a datasheet and the fluids' properties")
			}
			ref.Kelvin = series.Median(p.values(func(s *step) float64 { return form.Temperature(s.surface) }))
			ref.Transport = series.Median(p.values(func(s *step) float64 { t, _ := form.Groups(s.surface); return t }))
			ref.Removal = series.Median(p.values(func(s *step) float64 { _, r := form.Groups(s.surface); return r }))
			if math.IsNaN(ref.Transport + ref.Removal) {
				return nil, skip("it needs the density, viscosity and conductivity of the stream that fouls")
			}
			return []parameter{amount, {start: 1, low: 0.2, high: 6, optional: true}, {start: 0.1, high: 1e6}}, nil
		},
		grow: func(θ []float64, ref *reference, s *state, hours float64) float64 {
			transport, removal := form.Groups(s.surface)
			return hours * ref.Rate * (θ[0]*transport/ref.Transport*arrhenius(θ[1], form.Temperature(s.surface), ref) - θ[2]*removal/ref.Removal)
		},
		report: func(θ []float64, ref *reference) []Constant {
			m := thresholdModel(form, θ, ref)
			return []Constant{
				{Name: "alpha", Value: m.Alpha, Unit: rateUnit},
				{Name: "activation_energy", Value: m.Energy, Unit: "J/mol"},
				{Name: "gamma", Value: m.Gamma, Unit: gammaUnit},
				{Name: "typical_deposition", Value: θ[0] * ref.Rate, Unit: rateUnit},
			}
		},
	}
}

func thresholdModel(form threshold.Form, θ []float64, ref *reference) threshold.Model {
	return threshold.Model{
		Form: form, Alpha: θ[0] * ref.Rate / ref.Transport * arrhenius(θ[1], math.Inf(1), ref),
		Energy: θ[1] * energyScale, Gamma: θ[2] * ref.Rate / ref.Removal,
	}
}
