//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

// supported lists the routines that this processor can run, fastest first.
func supported() []routines {
	var list []routines
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ {
			list = append(list, routines{"avx512", 8, denseAVX512, scaleAVX512, slopeAVX512, tanhAVX512, gramAVX512})
		}
		list = append(list, routines{"avx2", 4, denseAVX2, scaleAVX2, slopeAVX2, tanhAVX2, gramAVX2})
	}
	return append(list, portable)
}
