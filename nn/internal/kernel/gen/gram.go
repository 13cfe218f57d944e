package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The tile that package kernel asks for. AVX2 has registers for half of it.
const (
	tileRows = 6
	tileCols = 4
)

// gram keeps a tile of dot products in registers, a vector of partial sums
// each. Below them are a register for each line of a, and one for b.
func (s isa) gram() {
	s.begin("gram", "c, a, b []float64, tiles, cStride, n int")
	c, b, n, cStride := pointer("c"), pointer("b"), size("n"), size("cStride")
	n3 := build.GP64()
	build.LEAQ(operand.Mem{Base: n, Index: n, Scale: 2}, n3)
	line := func(p reg.Register, i int) operand.Mem {
		return []operand.Mem{
			{Base: p}, {Base: p, Index: n, Scale: 1}, {Base: p, Index: n, Scale: 2}, {Base: p, Index: n3, Scale: 1},
		}[i]
	}
	sum := func(i, j int) int { return s.tileRows + 1 + i*tileCols + j }

	repeat("tile", integer("tiles"), func() {
		to := clone(c)
		for half := range tileRows / s.tileRows {
			a := []reg.Register{pointer("a")}
			if s.wide() {
				a = append(a, clone(a[0]))
			}
			if s.wide() || half == 1 {
				build.ADDQ(n3, a[len(a)-1])
			}
			for i := range s.tileRows * tileCols {
				s.zero(sum(0, i))
			}
			from, left, label := clone(b), clone(n), []string{"upper", "lower"}[half]
			build.Label(label)
			for i := range s.tileRows {
				build.VMOVUPD(line(a[i/3], i%3), s.v(i))
			}
			for j := range tileCols {
				build.VMOVUPD(line(from, j), s.v(s.tileRows))
				for i := range s.tileRows {
					build.VFMADD231PD(s.v(i), s.v(s.tileRows), s.v(sum(i, j)))
				}
			}
			s.advance(1, append(a, from)...)
			build.SUBQ(operand.U32(s.bytes), left)
			build.JG(operand.LabelRef(label))

			for i := range s.tileRows {
				s.total(sum(i, 0))
				build.VADDPD(s.at(to, 0), ymm(0), ymm(0))
				build.VMOVUPD(ymm(0), s.at(to, 0))
				build.ADDQ(cStride, to)
			}
		}
		build.LEAQ(operand.Mem{Base: b, Index: n, Scale: tileCols}, b)
		build.ADDQ(operand.U8(8*tileCols), c)
	})
	end()
}

// total sets the four lanes of Y0 to the sums across four registers from first on.
func (s isa) total(first int) {
	for i := range 2 {
		x, y := s.v(first+2*i), s.v(first+2*i+1)
		build.VUNPCKLPD(y, x, s.v(i))
		build.VUNPCKHPD(y, x, s.v(2))
		build.VADDPD(s.v(2), s.v(i), s.v(i))
	}
	fold := func(shuffle func(order operand.U8, to reg.Register), even, odd operand.U8) {
		shuffle(even, s.v(2))
		shuffle(odd, s.v(0))
		build.VADDPD(s.v(2), s.v(0), s.v(0))
	}
	if !s.wide() {
		fold(func(order operand.U8, to reg.Register) { build.VPERM2F128(order, s.v(1), s.v(0), to) }, 0x20, 0x31)
		return
	}
	for _, high := range []int{1, 0} {
		fold(func(order operand.U8, to reg.Register) { build.VSHUFF64X2(order, s.v(high), s.v(0), to) }, 0x88, 0xdd)
	}
}
