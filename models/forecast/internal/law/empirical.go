package law

import "math"

// The laws here depend on time alone.

// persistence says that Rf stays where it is: the forecast to beat.
var persistence = &equation{
	name:       Persistence,
	parameters: always(),
	growth:     stepwise(func([]float64, *reference, *state, float64) float64 { return 0 }),
}

// linear is Rf = rate·t.
var linear = &equation{
	name: Linear, size: 1,
	parameters: always(amount),
	growth:     balance{deposition: term{amount: 0, unit: typicalRate}},
	report: func(θ []float64, ref *reference) []Constant {
		return []Constant{{Name: "rate", Value: θ[0] * ref.Rate, Unit: rateUnit}}
	},
}

// power is Rf = a·tⁿ.
var power = &equation{
	name: "power", size: 2,
	parameters: always(amount, parameter{Start: 1, Low: 0.1, High: 3}),
	growth:     ofAge(func(θ []float64, age float64) float64 { return math.Exp(θ[1] * math.Log(age)) }),
	report: func(θ []float64, ref *reference) []Constant {
		return []Constant{
			{Name: "coefficient", Value: θ[0] * ref.Rate * math.Pow(ref.Age, 1-θ[1]), Unit: "m²K/(W·hⁿ)"},
			{Name: "exponent", Value: θ[1]},
		}
	},
}

// falling is Rf = a·ln(1 + t/t₀): the falling-rate law, shifted so that it starts from zero.
var falling = &equation{
	name: "falling", size: 2,
	parameters: always(amount, parameter{Start: 1, Low: 1e-4, High: 1e4}),
	growth:     ofAge(func(θ []float64, age float64) float64 { return math.Log1p(θ[1]*age) / θ[1] }),
	report: func(θ []float64, ref *reference) []Constant {
		return []Constant{
			{Name: "initial_rate", Value: θ[0] * ref.Rate, Unit: rateUnit},
			{Name: "time_to_half_rate", Value: ref.Age / θ[1], Unit: "h"},
		}
	},
}
