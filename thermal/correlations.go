package thermal

import (
	"math"

	"github.com/foulcast/foulcast/thermal/internal/tabulated"
)

// Reynolds numbers that bound the flow regimes in a tube.
const (
	laminarEnd        = 2100
	turbulentFriction = 4000
	turbulentHeat     = 1e4
)

// The powers in the correlations.
var (
	shellPower    = tabulated.NewPower(0.55)
	tubePower     = tabulated.NewPower(0.8)
	wallPower     = tabulated.NewPower(0.14)
	frictionPower = tabulated.NewPower(-0.42)
	cubeRoot      = tabulated.NewPower(1.0 / 3)
)

// ShellNusselt returns Kern's shell-side Nusselt number on the equivalent diameter:
//
//	Nu = 0.36 Re^0.55 Pr^(1/3) (μ/μw)^0.14
//
// It holds for segmental baffles with a 25% cut and 2e3 < Re < 1e6
// (Kern, Process Heat Transfer, 1950).
func ShellNusselt(re, pr, viscosityRatio float64) float64 {
	return 0.36 * shellPower.Of(re) * cubeRoot.Of(pr) * wallCorrection(viscosityRatio)
}

func shellInRange(re, pr float64) bool { return re >= 2e3 && re <= 1e6 && pr > 0 }

// TubeNusselt returns the mean Nusselt number in a tube (Sieder and Tate, 1936):
//
//	Nu = max(3.66, 1.86 (Re Pr d/L)^(1/3)) (μ/μw)^0.14   Re ≤ 2100, 0.48 < Pr < 16700
//	Nu = 0.027 Re^0.8 Pr^(1/3) (μ/μw)^0.14               Re ≥ 1e4,  0.7 < Pr < 16700
//
// Between the two it is linear in Re.
func TubeNusselt(re, pr, diameterOverLength, viscosityRatio float64) float64 {
	laminar := func(re float64) float64 { return max(3.66, 1.86*math.Cbrt(re*pr*diameterOverLength)) }
	turbulent := func(re float64) float64 { return 0.027 * tubePower.Of(re) * cubeRoot.Of(pr) }
	return byRegime(re, turbulentHeat, laminar, turbulent) * wallCorrection(viscosityRatio)
}

func tubeInRange(re, pr float64) bool {
	laminar := re > 0 && re <= laminarEnd && pr >= 0.48
	turbulent := re >= turbulentHeat && pr >= 0.7
	return (laminar || turbulent) && pr <= 16700
}

// FanningFriction returns the Fanning friction factor in a commercial tube:
//
//	f = 16/Re                     Re ≤ 2100
//	f = 0.0035 + 0.264 Re^−0.42   Re ≥ 4000
//
// Between the two it is linear in Re. Threshold fouling constants are usually
// fitted with this turbulent form.
func FanningFriction(re float64) float64 {
	laminar := func(re float64) float64 { return 16 / re }
	turbulent := func(re float64) float64 { return 0.0035 + 0.264*frictionPower.Of(re) }
	return byRegime(re, turbulentFriction, laminar, turbulent)
}

// WallShear returns the shear stress on a tube wall, f·ρ·u²/2, in Pa.
func WallShear(re, density, velocity float64) float64 {
	if velocity == 0 {
		return 0 // f is infinite at rest
	}
	return FanningFriction(re) * density * velocity * velocity / 2
}

// byRegime bridges the transition with a straight line, since a step there
// would show as a sudden change in fouling.
func byRegime(re, turbulentStart float64, laminar, turbulent func(re float64) float64) float64 {
	switch {
	case re >= turbulentStart:
		return turbulent(re)
	case re <= laminarEnd:
		return laminar(re)
	}
	weight := (re - laminarEnd) / (turbulentStart - laminarEnd)
	return (1-weight)*laminar(laminarEnd) + weight*turbulent(turbulentStart)
}

func wallCorrection(viscosityRatio float64) float64 { return wallPower.Of(viscosityRatio) }
