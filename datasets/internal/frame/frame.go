package frame

import (
	"runtime/debug"
	"slices"
	"time"

	"github.com/foulcast/foulcast/datasets/internal/cell"
)

// A Block is columns that share their rows. Times is nil in a plain table.
type Block struct {
	Source  string
	Times   []int64
	Columns []Column
}

// A Column is one tag. Heading is its name as its file has it.
type Column struct {
	cell.Header
	Heading string
	// Place rises in the order of a file's columns.
	Place  int
	Values []float64
	Labels []string
	Gaps   []Gap
}

// A Gap is one kind of unusable cell.
type Gap struct {
	Text  string
	Count int
	First string
}

// AddGaps adds counts to those of the same text.
func AddGaps(gaps, more []Gap) []Gap {
	for _, g := range more {
		if i := slices.IndexFunc(gaps, func(known Gap) bool { return known.Text == g.Text }); i >= 0 {
			gaps[i].Count += g.Count
		} else {
			gaps = append(gaps, g)
		}
	}
	return gaps
}

// Label returns a row's text, if the column has any.
func (c *Column) Label(row int) string {
	if c.Labels == nil {
		return ""
	}
	return c.Labels[row]
}

// Pick keeps the given rows, in that order.
func (c *Column) Pick(rows []int32) {
	c.Values, c.Labels = Pick(c.Values, rows), Pick(c.Labels, rows)
	Release(len(rows))
}

// Pick returns the given elements of a slice, or nil for nil.
func Pick[T any](from []T, rows []int32) []T {
	if from == nil {
		return nil
	}
	to := make([]T, len(rows))
	for i, row := range rows {
		to[i] = from[row]
	}
	return to
}

// Release frees memory at once after a long column has been copied. Left to
// itself the collector would wait until the whole table was held twice.
func Release(rows int) {
	if rows >= 1<<20 {
		debug.FreeOSMemory()
	}
}

// When writes a time for a message.
func When(ms int64) string { return time.UnixMilli(ms).UTC().Format(time.DateTime) }

// A Buffer grows in pieces, so that what it holds is copied once only.
type Buffer[T any] struct {
	full [][]T
	last []T
	n    int
}

// Add appends an element.
func (b *Buffer[T]) Add(v T) {
	const piece = 1 << 16
	if len(b.last) == cap(b.last) && len(b.last) >= piece/16 {
		b.full, b.last = append(b.full, b.last), make([]T, 0, min(b.n, piece))
	}
	b.last = append(b.last, v)
	b.n++
}

// Len returns the number of elements.
func (b *Buffer[T]) Len() int { return b.n }

// Take empties the buffer into one slice.
func (b *Buffer[T]) Take() []T {
	all := b.last
	if b.full != nil {
		all = slices.Concat(append(b.full, b.last)...)
	}
	*b = Buffer[T]{}
	Release(len(all))
	return all
}
