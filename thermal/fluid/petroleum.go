package fluid

import (
	"math"

	"github.com/foulcast/foulcast/thermal"
)

// Petroleum estimates the properties of a gas-free crude oil or liquid fraction
// from its API gravity. The temperature is clamped to 0..400 °C.
//
// With d the specific gravity at 60 °F, ρ60 the density there and t in °F:
//
//	cp = (0.388 + 0.00045 t)/√d                  Btu/(lb·°F)         Cragoe, 1929
//	k  = 0.813 (1 − 0.0003 (t − 32))/d           Btu·in/(h·ft²·°F)   Cragoe, 1929
//	ρ  = ρ60 exp(−x (1 + 0.8 x)), x = 341.0957 (t − 60)/ρ60²   kg/m³   ASTM D1250
//	μ  = 3.141e10 t^−3.444 (log API)^(10.313 log t − 36.447)   cP      Glasø, 1980
//
// The viscosity is rough: oils of one gravity differ by a factor of two or more,
// and the fit covers only 20 to 48 °API and 10 to 150 °C. Prefer measured
// points and [NewViscosityCurve].
func Petroleum(api, kelvin float64) thermal.Properties {
	const (
		waterAt60F      = 999.016  // kg/m³
		btuPerLbF       = 4186.8   // J/(kg·K)
		btuInPerHourFt2 = 0.144228 // W/(m·K)
		heaviest        = 5        // °API; the viscosity diverges towards 1
	)
	t := 32 + 1.8*min(max(kelvin-zeroCelsius, 0), 400)
	gravity := 141.5 / (131.5 + api)
	density := gravity * waterAt60F
	x := 341.0957 * (t - 60) / (density * density)
	logT := math.Log10(t)
	logViscosity := -3.444*logT + (10.313*logT-36.447)*math.Log10(math.Log10(max(api, heaviest)))
	return thermal.Properties{
		Cp:           btuPerLbF * (0.388 + 0.00045*t) / math.Sqrt(gravity),
		Density:      density * math.Exp(-x*(1+0.8*x)),
		Viscosity:    3.141e7 * math.Exp(math.Ln10*logViscosity),
		Conductivity: btuInPerHourFt2 * 0.813 * (1 - 0.0003*(t-32)) / gravity,
	}
}
