package kernel

import (
	"math/bits"
	"runtime"
	"sync"
	"sync/atomic"
	"unsafe"
)

const (
	// blockRows is how many rows are worked on at a time. A line of them is an
	// odd number of cache lines, so that lines do not compete for cache sets.
	blockRows = 248
	maxParts  = 32
	// partWork is the fewest multiplications that repay a goroutine.
	partWork = 1 << 19
)

func blocks(rows int) int { return (rows + blockRows - 1) / blockRows }

// countParts says into how many runs of blocks to cut the rows: a power of two,
// up to limit, that depends on the problem and never on the machine.
func countParts(rows, workPerRow, limit int) int {
	if rows <= blockRows {
		return 1
	}
	worth := min(int64(rows)*int64(workPerRow)/partWork, int64(min(blocks(rows)/2, limit)))
	return 1 << (bits.Len64(uint64(max(worth, 1))) - 1)
}

// inParts calls do for each part, with its range of rows, on all cores.
func inParts(rows, parts int, do func(part, from, to int)) {
	var next atomic.Int32
	work := func() {
		for {
			i := int(next.Add(1)) - 1
			if i >= parts {
				return
			}
			do(i, i*blocks(rows)/parts*blockRows, min((i+1)*blocks(rows)/parts*blockRows, rows))
		}
	}
	var wg sync.WaitGroup
	for range min(parts, runtime.GOMAXPROCS(0)) - 1 {
		wg.Go(work)
	}
	work()
	wg.Wait()
}

// buffer is scratch space that starts on a cache line.
type buffer struct{ data []float64 }

// Blocks and sums differ in size, and so are pooled apart.
var blockPool, sumPool sync.Pool

// borrow returns n values left over from earlier use.
func borrow(pool *sync.Pool, n int) *buffer {
	b, _ := pool.Get().(*buffer)
	if b == nil || cap(b.data) < n {
		b = &buffer{aligned(n)}
	}
	b.data = b.data[:n]
	return b
}

func aligned(n int) []float64 {
	v := make([]float64, n+7)
	skip := -uintptr(unsafe.Pointer(&v[0])) % 64 / 8
	return v[skip:][:n]
}

func total(v []float64) float64 {
	sum := 0.0
	for _, x := range v {
		sum += x
	}
	return sum
}
