package law

import (
	"math"

	"github.com/foulcast/foulcast/models/forecast/internal/record"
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
		parameters: func(p *record.Past, ref *reference) ([]parameter, error) {
			return thresholdParameters(form, p, ref)
		},
		growth: thresholdBalance(form),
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

func thresholdBalance(form threshold.Form) balance {
	transport := func(s *state, ref *reference) float64 {
		group, _ := form.Groups(s.Surface)
		return ref.Rate * group / ref.Transport
	}
	removal := func(s *state, ref *reference) float64 {
		_, group := form.Groups(s.Surface)
		return ref.Rate * group / ref.Removal
	}
	heat := func(s *state, ref *reference) float64 { return arrhenius(form.Temperature(s.Surface), ref) }
	return balance{
		deposition:  term{amount: 0, unit: transport, factors: []factor{{1, heat}}},
		suppression: term{amount: 2, unit: removal},
	}
}

func thresholdParameters(form threshold.Form, p *record.Past, ref *reference) ([]parameter, error) {
	if p.Exchanger == nil || !p.Exchanger.UsesKern() {
		return nil, skip("it needs the Reynolds number and the surface temperature, " +
			"which take a datasheet and the fluids' properties")
	}
	ref.Kelvin = typical(p, func(s *record.Step) float64 { return form.Temperature(s.Surface) })
	ref.Transport = typical(p, func(s *record.Step) float64 {
		transport, _ := form.Groups(s.Surface)
		return transport
	})
	ref.Removal = typical(p, func(s *record.Step) float64 {
		_, removal := form.Groups(s.Surface)
		return removal
	})
	if math.IsNaN(ref.Transport + ref.Removal) {
		return nil, skip("it needs the density, viscosity and conductivity of the stream that fouls")
	}
	energy := parameter{Start: 1, Low: 0.2, High: 6, Optional: true}
	suppression := parameter{Start: 0.1, High: amount.High}
	return []parameter{amount, energy, suppression}, nil
}

func thresholdModel(form threshold.Form, θ []float64, ref *reference) threshold.Model {
	return threshold.Model{
		Form:   form,
		Alpha:  θ[0] * ref.Rate / ref.Transport * math.Exp(θ[1]*arrhenius(math.Inf(1), ref)),
		Energy: θ[1] * energyScale,
		Gamma:  θ[2] * ref.Rate / ref.Removal,
	}
}

// Threshold returns the model in its published form. ok is false unless it is a fitted threshold law.
func (m Model) Threshold() (published threshold.Model, ok bool) {
	f, ok := m.Law.(*fittedEquation)
	if !ok || f.equation != ebertPanchal && f.equation != polley {
		return published, false
	}
	return thresholdModel(threshold.Form(m.Name), f.Theta, &f.Reference), true
}
