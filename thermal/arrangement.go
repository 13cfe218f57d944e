package thermal

import "math"

// Arrangement says how the two streams meet. The zero value is pure
// counter-current flow.
type Arrangement struct {
	// Shells is the number of identical TEMA E shells in series; 0 means 1.
	Shells int
	// TubePasses counts the passes in each shell; 0 means 1. Any number above
	// 1 is rated with the formulas for two passes, as TEMA does for even numbers.
	TubePasses int
	// Cocurrent makes a single pass run with the shell stream. It has no effect
	// on several passes.
	Cocurrent bool
}

func (a Arrangement) shells() float64 { return float64(max(a.Shells, 1)) }
func (a Arrangement) multipass() bool { return a.TubePasses > 1 }

// Effectiveness returns Q / (Cmin·(hot inlet − cold inlet)), where ntu is
// UA/Cmin of all shells together and cr is Cmin/Cmax, from 0 to 1.
// It keeps full precision at both ends of that range.
func (a Arrangement) Effectiveness(ntu, cr float64) float64 {
	if ntu <= 0 {
		return 0
	}
	if a.Cocurrent && !a.multipass() {
		return -math.Expm1(-ntu*(1+cr)) / (1 + cr)
	}

	// The odds ε/(1 − ε) have a plain limit at cr = 1, where ε itself is 0/0.
	gap := 1 - cr
	odds := ntu
	if a.multipass() {
		n := a.shells()
		root := math.Sqrt(1 + cr*cr)
		tanh := math.Tanh(ntu / n * root / 2)
		oneShell := 2 * tanh / (root - gap*tanh)
		odds = n * oneShell
		if n > 1 && gap != 0 {
			odds = math.Expm1(n*math.Log1p(gap*oneShell)) / gap
		}
	} else if gap != 0 {
		odds = math.Expm1(ntu*gap) / gap
	}
	return 1 / (1 + 1/odds)
}

// Duty returns the heat passed from the hot stream to the cold one, in W, given
// UA and the capacity rates (flow × cp) in W/K. The capacity rate of a boiling
// or condensing stream is +Inf. The duty is negative if hotIn is below coldIn.
func (a Arrangement) Duty(ua, hotCapacity, coldCapacity, hotIn, coldIn float64) float64 {
	low, high := min(hotCapacity, coldCapacity), max(hotCapacity, coldCapacity)
	if low <= 0 {
		return 0
	}
	if math.IsInf(low, 1) {
		return ua * (hotIn - coldIn)
	}
	return a.Effectiveness(ua/low, low/high) * low * (hotIn - coldIn)
}
