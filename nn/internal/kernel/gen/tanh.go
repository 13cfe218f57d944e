package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// degree of the Taylor series for eʳ − 1, good to 2e-17 for |r| ≤ ½·ln 2.
const degree = 13

type constants struct {
	one, two, sign, magnitude, limit operand.Mem
	log2e, ln2High, ln2Low, round    operand.Mem
	taylor                           [degree + 1]operand.Mem
}

func newConstants() constants {
	splat := func(name string, v float64) operand.Mem {
		m := build.GLOBL(name, build.RODATA|build.NOPTR)
		for i := range 8 {
			build.DATA(8*i, operand.U64(math.Float64bits(v)))
		}
		return m
	}
	const ln2High = 0x1.62e42feep-1 // short, so that its multiples are exact
	c := constants{
		one:       splat("one", 1),
		two:       splat("two", 2),
		sign:      splat("sign", math.Copysign(0, -1)),
		magnitude: splat("magnitude", math.Float64frombits(math.MaxInt64)),
		limit:     splat("limit", 20), // tanh rounds to 1 from here
		log2e:     splat("log2e", math.Log2E),
		ln2High:   splat("ln2High", ln2High),
		ln2Low:    splat("ln2Low", math.Ln2-ln2High),
		// Adding this rounds to an integer k and leaves the exponent of 2ᵏ in the low bits.
		round: splat("round", 0x1.8p52+1023),
	}
	factorial := 1.0
	for k := 2; k <= degree; k++ {
		factorial *= float64(k)
		c.taylor[k] = splat(fmt.Sprint("taylor", k), 1/factorial)
	}
	return c
}

// tanh takes tanh|x| = t/(t + 2), where t = exp(2|x|) − 1 = 2ᵏ(eʳ − 1) + 2ᵏ − 1,
// which keeps its relative accuracy near zero.
func (s isa) tanh(c constants) {
	s.begin("tanh", "v []float64, n int")
	v := pointer("v")
	s.sweep(size("n"), s.tanhs, func(_ string, vectors int) {
		// each interleaves a step over the vectors.
		each := func(step func(x operand.Mem, r, k, t reg.Register)) {
			for i := range vectors {
				step(s.at(v, i), s.v(3*i), s.v(3*i+1), s.v(3*i+2))
			}
		}
		each(func(x operand.Mem, r, k, t reg.Register) {
			build.VMOVUPD(x, r)
			build.VANDPD(c.magnitude, r, r)
			build.VMOVUPD(c.limit, t)
			build.VMINPD(r, t, r) // in this order, NaN passes through
			build.VADDPD(r, r, r)
			build.VMOVUPD(c.round, k)
			build.VFMADD231PD(c.log2e, r, k)
		})
		each(func(_ operand.Mem, r, k, t reg.Register) {
			build.VSUBPD(c.round, k, t)
			build.VFNMADD231PD(c.ln2High, t, r)
			build.VFNMADD231PD(c.ln2Low, t, r)
			build.VPSLLQ(operand.U8(52), k, k)
			build.VMOVUPD(c.taylor[degree], t)
		})
		for d := degree - 1; d >= 2; d-- {
			term := s.v(3 * vectors)
			build.VMOVUPD(c.taylor[d], term)
			each(func(_ operand.Mem, r, _, t reg.Register) { build.VFMADD213PD(term, r, t) })
		}
		each(func(_ operand.Mem, r, k, t reg.Register) {
			build.VMULPD(r, t, t)
			build.VFMADD213PD(r, r, t)
			build.VSUBPD(c.one, k, r)
			build.VFMADD213PD(r, k, t)
		})
		each(func(x operand.Mem, r, _, t reg.Register) {
			build.VADDPD(c.two, t, r)
			build.VDIVPD(r, t, t)
			build.VMOVUPD(x, r)
			build.VANDPD(c.sign, r, r)
			build.VORPD(r, t, t)
			build.VMOVUPD(t, x)
		})
		s.advance(vectors, v)
	})
	end()
}
