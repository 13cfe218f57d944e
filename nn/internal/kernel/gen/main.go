package main

import (
	"fmt"
	"slices"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// unroll is how many independent vectors hide the latency of a chain of sums.
const unroll = 4

// isa is an instruction set. Vector registers are assigned by hand, because
// the tiles are sized to use them all.
type isa struct {
	name     string
	bytes    int // in a vector
	tileRows int
	tanhs    int // that fit in the registers at once
}

func main() {
	build.ConstraintExpr("amd64,!purego")
	c := newConstants()
	for _, s := range []isa{{"AVX2", 32, 3, 5}, {"AVX512", 64, 6, 10}} {
		s.dense()
		s.scale()
		s.slope(c)
		s.tanh(c)
		s.gram()
	}
	build.Generate()
}

func (s isa) wide() bool { return s.bytes == 64 }

// v returns vector register i.
func (s isa) v(i int) reg.Register {
	if s.wide() {
		return reg.Vector.Lookup(reg.Index(i), reg.S512)
	}
	return ymm(i)
}

func ymm(i int) reg.Register { return reg.Vector.Lookup(reg.Index(i), reg.S256) }

func (s isa) begin(name, params string) {
	build.TEXT(name+s.name, build.NOSPLIT, "func("+params+")")
	build.Pragma("noescape")
}

func end() {
	build.VZEROUPPER()
	build.RET()
}

func (s isa) zero(i int) { build.VXORPD(s.v(i), s.v(i), s.v(i)) }

// at addresses vector i from pointer p.
func (s isa) at(p reg.Register, i int) operand.Mem { return operand.Mem{Base: p, Disp: i * s.bytes} }

func (s isa) advance(vectors int, pointers ...reg.Register) {
	for _, p := range pointers {
		build.ADDQ(operand.U32(vectors*s.bytes), p)
	}
}

// sweep covers n bytes with body, up to most vectors at a time, and uses n up.
func (s isa) sweep(n reg.Register, most int, body func(label string, vectors int)) {
	for _, vectors := range slices.Compact([]int{most, unroll, 1}) {
		label := fmt.Sprint("by", vectors)
		build.Label(label)
		build.CMPQ(n, operand.U32(vectors*s.bytes))
		build.JL(operand.LabelRef(label + "Done"))
		body(label, vectors)
		build.SUBQ(operand.U32(vectors*s.bytes), n)
		build.JMP(operand.LabelRef(label))
		build.Label(label + "Done")
	}
}

// repeat runs body count times, at least once, and uses count up.
func repeat(label string, count reg.Register, body func()) {
	build.Label(label)
	body()
	build.DECQ(count)
	build.JG(operand.LabelRef(label))
}

func pointer(name string) reg.Register { return build.Load(build.Param(name).Base(), build.GP64()) }

func integer(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

// size loads a count of float64s as bytes.
func size(name string) reg.Register {
	r := integer(name)
	build.SHLQ(operand.U8(3), r)
	return r
}

func clone(r reg.Register) reg.Register {
	c := build.GP64()
	build.MOVQ(r, c)
	return c
}
