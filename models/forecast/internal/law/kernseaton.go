package law

import (
	"math"

	"github.com/foulcast/foulcast/models/forecast/internal/record"
	"github.com/foulcast/foulcast/models/threshold"
)

// energyScale makes activation energies of order 1. It is Polley and Gonzales-Garcia's value, in J/mol.
const energyScale = 42e3

// arrhenius is the logarithm of how much faster a reaction with an energy of 1 is than at the reference temperature.
func arrhenius(kelvin float64, ref *reference) float64 {
	if ref.Kelvin <= 0 {
		return 0
	}
	return energyScale / threshold.GasConstant * (1/ref.Kelvin - 1/kelvin)
}

func surfaceHeat(s *state, ref *reference) float64 { return arrhenius(s.Surface.Temperature, ref) }

func logFlow(s *state, ref *reference) float64 {
	if ref.Flow <= 0 {
		return 0
	}
	return math.Log(s.Surface.Flow / ref.Flow)
}

func perLongestCycle(_ *state, ref *reference) float64 { return 1 / ref.Age }

// kernSeaton is deposition against a removal that grows with the deposit:
//
//	dRf/dt = d·exp(−E/(R·Ts)) − b·(m/m₀)ⁿ·Rf
//
// At steady conditions that is Rf*·(1 − exp(−t/τ)). n and E stay 0 unless the history shows them.
var kernSeaton = &equation{
	name: "kern_seaton", size: 4, rated: true,
	parameters: func(p *record.Past, ref *reference) ([]parameter, error) {
		plain := p.Exchanger == nil
		if !plain {
			ref.Flow = typical(p, func(s *record.Step) float64 { return s.Surface.Flow })
			ref.Kelvin = typical(p, func(s *record.Step) float64 { return s.Surface.Temperature })
		}
		removal := parameter{Start: 1, Low: 1e-4, High: 1e3}
		flowExponent := parameter{High: 4, Optional: true, Fixed: plain}
		energy := parameter{High: 6, Optional: true, Fixed: plain}
		return []parameter{amount, removal, flowExponent, energy}, nil
	},
	growth: balance{
		deposition: term{amount: 0, unit: typicalRate, factors: []factor{{3, surfaceHeat}}},
		removal:    term{amount: 1, unit: perLongestCycle, factors: []factor{{2, logFlow}}},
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
