// Package threshold has the point models of crude oil fouling, in which
// deposition by reaction competes with suppression by flow, so that below a
// threshold of temperature nothing fouls. Rates are per hour, as published.
package threshold

import (
	"math"

	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/thermal"
)

// A Form is one of the published equations.
type Form string

const (
	// EbertPanchal is dRf/dt = α·Re^−0.66·Pr^−0.33·exp(−E/(R·Tf)) − γ·τw, with the
	// film temperature Tf 55% of the way from the bulk to the deposit's surface.
	EbertPanchal Form = "ebert_panchal"
	// Polley is dRf/dt = α·Re^−0.8·Pr^−0.33·exp(−E/(R·Ts)) − γ·Re^0.8, at the surface temperature Ts.
	Polley Form = "polley"
)

// GasConstant is R in J/(mol·K).
const GasConstant = 8.314462618

// A Model is a form with its constants, which do not carry from one crude to another.
type Model struct {
	Form Form
	// Alpha is in m²K/(W·h) and Energy in J/mol. Gamma is in m²K/(W·h·Pa) for
	// EbertPanchal and m²K/(W·h) for Polley.
	Alpha, Energy, Gamma float64
}

// Temperature returns the temperature at which the form takes the reaction to run.
func (f Form) Temperature(s features.Surface) float64 {
	if f == Polley {
		return s.Temperature
	}
	return s.Bulk + 0.55*(s.Temperature-s.Bulk)
}

// Groups returns what multiplies α·exp(−E/(R·T)), and what multiplies γ.
func (f Form) Groups(s features.Surface) (transport, removal float64) {
	logRe, prandtl := math.Log(s.Reynolds), -0.33*math.Log(s.Prandtl)
	if f == Polley {
		return math.Exp(prandtl - 0.8*logRe), math.Exp(0.8 * logRe)
	}
	return math.Exp(prandtl - 0.66*logRe), s.Shear
}

// Rates returns deposition and suppression in m²K/(W·h); dRf/dt is their difference.
func (m Model) Rates(s features.Surface) (deposition, suppression float64) {
	transport, removal := m.Form.Groups(s)
	return m.Alpha * transport * math.Exp(-m.Energy/(GasConstant*m.Form.Temperature(s))), m.Gamma * removal
}

// Onset returns the temperature, in the sense of [Form.Temperature], above which
// the fluid of s fouls at another velocity. It is 0 if it always fouls and +Inf if it never does.
func (m Model) Onset(s features.Surface, velocity float64) float64 {
	ratio := velocity / s.Velocity
	s.Shear *= ratio * ratio * thermal.FanningFriction(s.Reynolds*ratio) / thermal.FanningFriction(s.Reynolds)
	s.Reynolds *= ratio
	transport, removal := m.Form.Groups(s)
	return m.Energy / (GasConstant * max(0, math.Log(m.Alpha*transport/(m.Gamma*removal))))
}
