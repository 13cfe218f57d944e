package forecast

import (
	"math"

	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/models/threshold"
)

// energyScale makes activation energies of order 1. It is Polley and Gonzales-Garcia's value, in J/mol.
const energyScale = 42e3

// arrhenius is the factor by which a reaction is faster than at the reference temperature.
func arrhenius(energy, kelvin float64, ref *reference) float64 {
	return math.Exp(energy * energyScale / threshold.GasConstant * (1/ref.Kelvin - 1/kelvin))
}

// kernSeaton is deposition against a removal that grows with the deposit:
//
//	dRf/dt = d·exp(−E/(R·Ts)) − b·(m/m₀)ⁿ·Rf
//
// At steady conditions that is Rf*·(1 − exp(−t/τ)). n and E stay 0 unless the history shows them.
var kernSeaton = &equation{
	name: "kern_seaton", size: 4, rated: true, feedback: true,
	parameters: func(p *past, ref *reference) ([]parameter, error) {
		plain := p.exchanger == nil
		if !plain {
			ref.Flow = series.Median(p.values(func(s *step) float64 { return s.surface.Flow }))
			ref.Kelvin = series.Median(p.values(func(s *step) float64 { return s.surface.Temperature }))
		}
		return []parameter{
			amount, {start: 1, low: 1e-4, high: 1e3},
			{high: 4, optional: true, fixed: plain}, {high: 6, optional: true, fixed: plain},
		}, nil
	},
	grow: func(θ []float64, ref *reference, s *state, hours float64) float64 {
		deposition, removal := θ[0]*ref.Rate, θ[1]/ref.Age
		if θ[2] != 0 && ref.Flow > 0 {
			removal *= math.Pow(s.surface.Flow/ref.Flow, θ[2])
		}
		if θ[3] != 0 && ref.Kelvin > 0 {
			deposition *= arrhenius(θ[3], s.surface.Temperature, ref)
		}
		return (s.rf - deposition/removal) * math.Expm1(-removal*hours)
	},
	report: func(θ []float64, ref *reference) []Constant {
		constants := []Constant{
			{Name: "asymptote", Value: θ[0] * ref.Rate * ref.Age / θ[1], Unit: "m²K/W"},
			{Name: "time_constant", Value: ref.Age / θ[1], Unit: "h"},
		}
		if ref.Kelvin == 0 {
			return constants
		}
		return append(constants,
			Constant{Name: "removal_flow_exponent", Value: θ[2]},
			Constant{Name: "activation_energy", Value: θ[3] * energyScale, Unit: "J/mol"})
	},
}
