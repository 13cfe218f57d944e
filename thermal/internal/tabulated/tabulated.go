// Package tabulated has the powers, exponentials and logarithms that are taken many times for
// every reading. Each is an entry of a table times a short Taylor series, which is right to
// a few units in the last place and several times as fast as package math.
// An argument beyond a table goes to package math.
package tabulated

import "math"

// Each doubling of an argument is cut into so many slices that a series ends by the seventh power.
const (
	sliceBits = 8
	slices    = 1 << sliceBits
)

// The layout of a float64.
const (
	fractionBits = 52
	exponentBias = 1023
)

// Arguments of a power or a logarithm are tabulated from 2^-reach up to 2^reach.
const reach = 32

func table(entry func(slice float64) float64) (entries [slices]float64) {
	for i := range entries {
		entries[i] = entry(float64(i))
	}
	return entries
}

var (
	inverses   = table(func(i float64) float64 { return 1 / (1 + i/slices) })
	logarithms = table(func(i float64) float64 { return math.Log1p(i / slices) })
	rootsOfTwo = table(func(i float64) float64 { return math.Exp2(i / slices) })
)

func twoTo(n int) float64 { return math.Float64frombits(uint64(n+exponentBias) << fractionBits) }

// split writes x as 2^doublings · (1 + slice/slices + rest). Zero, NaN and
// what is negative or infinite give doublings far beyond the reach.
func split(x float64) (doublings int, slice uint8, rest float64) {
	const restBits = fractionBits - sliceBits
	bits := math.Float64bits(x)
	rest = float64(int64(bits&(1<<restBits-1))) / (1 << fractionBits)
	return int(bits>>fractionBits) - exponentBias, uint8(bits >> restBits), rest
}

// A Power raises numbers to one exponent, which lies between -1 and 1.
type Power struct {
	exponent    float64
	ofDoublings [2 * reach]float64
	ofSlices    [slices]float64
	// binomials are the coefficients of (1+r)^exponent.
	binomials [7]float64
}

// NewPower makes the tables for an exponent.
func NewPower(exponent float64) *Power {
	p := &Power{exponent: exponent}
	p.ofSlices = table(func(i float64) float64 { return math.Pow(1+i/slices, exponent) })
	for i := range p.ofDoublings {
		// math.Pow would lose a digit to the rounding of this product.
		n := float64(i - reach)
		product := float64(n * exponent)
		p.ofDoublings[i] = math.Exp2(product) * (1 + math.Ln2*math.FMA(n, exponent, -product))
	}
	p.binomials[0] = 1
	for k := 1; k < len(p.binomials); k++ {
		p.binomials[k] = p.binomials[k-1] * (exponent - float64(k-1)) / float64(k)
	}
	return p
}

// Of returns x to the power.
func (p *Power) Of(x float64) float64 {
	doublings, slice, rest := split(x)
	if doublings < -reach || doublings >= reach {
		return math.Pow(x, p.exponent)
	}
	r, c := rest*inverses[slice], &p.binomials
	r2 := r * r
	excess := r * (c[1] + r*c[2] + r2*(c[3]+r*c[4]) + r2*r2*(c[5]+r*c[6]))
	start := p.ofDoublings[doublings+reach] * p.ofSlices[slice]
	return start + start*excess
}

// Log1p is [math.Log1p].
func Log1p(x float64) float64 {
	sum := 1 + x
	doublings, slice, rest := split(sum)
	if doublings < 0 || doublings >= reach {
		return math.Log1p(x)
	}
	lost := x - (sum - 1)
	r := (rest + lost*twoTo(-doublings)) * inverses[slice]
	r2 := r * r
	bend := -1.0/2 + r*(1.0/3) + r2*(-1.0/4+r*(1.0/5)) + r2*r2*(-1.0/6+r*(1.0/7))
	return float64(doublings)*math.Ln2 + logarithms[slice] + (r + r2*bend)
}

// Exp is [math.Exp].
func Exp(x float64) float64 {
	const (
		largest = 700
		// The step is in two parts, the first so short that its multiples are exact.
		step       = math.Ln2 / slices
		coarseStep = 0x1.62e42fp-1 / slices
		fineStep   = step - coarseStep
	)
	if !(math.Abs(x) < largest) {
		return math.Exp(x)
	}
	steps := int(x * (1 / step))
	r := x - float64(steps)*coarseStep - float64(steps)*fineStep
	r2 := r * r
	excess := r + r2*(1.0/2+r*(1.0/6)+r2*(1.0/24+r*(1.0/120)))
	start := twoTo(steps>>sliceBits) * rootsOfTwo[steps&(slices-1)]
	return start + start*excess
}
