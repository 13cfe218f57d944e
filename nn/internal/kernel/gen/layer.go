package main

import (
	"github.com/mmcloughlin/avo/build"
)

func (s isa) dense() {
	s.begin("dense", "out, in, w []float64, units, inputs, unitStep, inputStep, stride, n int")
	out, w, step, stride := pointer("out"), pointer("w"), size("inputStep"), size("stride")
	repeat("unit", integer("units"), func() {
		to, in := clone(out), pointer("in")
		s.sweep(size("n"), 2*unroll, func(label string, vectors int) {
			from, weight := clone(in), clone(w)
			for i := range vectors {
				s.zero(i)
			}
			repeat(label+"Input", integer("inputs"), func() {
				build.VBROADCASTSD(s.at(weight, 0), s.v(vectors))
				for i := range vectors {
					build.VFMADD231PD(s.at(from, i), s.v(vectors), s.v(i))
				}
				build.ADDQ(step, weight)
				build.ADDQ(stride, from)
			})
			for i := range vectors {
				build.VMOVUPD(s.v(i), s.at(to, i))
			}
			s.advance(vectors, to, in)
		})
		build.ADDQ(stride, out)
		build.ADDQ(size("unitStep"), w)
	})
	end()
}

func (s isa) scale() {
	s.begin("scale", "out, in, by []float64, count, n int")
	out, in := pointer("out"), pointer("in")
	repeat("line", integer("count"), func() {
		by := pointer("by")
		s.sweep(size("n"), unroll, func(_ string, vectors int) {
			for i := range vectors {
				build.VMOVUPD(s.at(by, i), s.v(i))
				build.VMULPD(s.at(in, i), s.v(i), s.v(i))
				build.VMOVUPD(s.v(i), s.at(out, i))
			}
			s.advance(vectors, out, in, by)
		})
	})
	end()
}

func (s isa) slope(c constants) {
	s.begin("slope", "delta, act []float64, n int")
	delta, act := pointer("delta"), pointer("act")
	s.sweep(size("n"), unroll, func(_ string, vectors int) {
		for i := range vectors {
			build.VMOVUPD(s.at(act, i), s.v(i))
			build.VFNMADD213PD(c.one, s.v(i), s.v(i))
			build.VMULPD(s.at(delta, i), s.v(i), s.v(i))
			build.VMOVUPD(s.v(i), s.at(delta, i))
		}
		s.advance(vectors, delta, act)
	})
	end()
}
