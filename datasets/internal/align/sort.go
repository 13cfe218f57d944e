package align

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/foulcast/foulcast/datasets/internal/frame"
)

// Repeats counts the rows that share their time with an earlier one.
type Repeats struct {
	exact, differing int
	first            int64
}

// Notes tells the user of them.
func (r Repeats) Notes(source string, when func(ms int64) string) (notes []string) {
	if r == (Repeats{}) {
		return nil
	}
	if r.exact > 0 {
		notes = append(notes, fmt.Sprintf("%s: rows that repeat an earlier one exactly are merged with it (%d in all)",
			source, r.exact))
	}
	if r.differing > 0 {
		notes = append(notes, fmt.Sprintf("%s: readings that share their time with an earlier one are all kept, "+
			"in file order (%d in all, first at %s). --resample averages them", source, r.differing, when(r.first)))
	}
	return notes
}

// Sort puts a block in time order, keeping the order of equal times, and drops exact repeats.
func Sort(b *frame.Block, repeats *Repeats) {
	rising := true
	for i := 1; i < len(b.Times) && rising; i++ {
		rising = b.Times[i] > b.Times[i-1]
	}
	if rising {
		return
	}
	rows := make([]int32, len(b.Times))
	for i := range rows {
		rows[i] = int32(i)
	}
	sorted := slices.IsSorted(b.Times)
	if !sorted {
		slices.SortFunc(rows, func(i, j int32) int {
			return cmp.Or(cmp.Compare(b.Times[i], b.Times[j]), cmp.Compare(i, j))
		})
	}
	kept, before := rows[:0], *repeats
	var key []byte
	for from, to := 0, 0; from < len(rows); from = to {
		at := b.Times[rows[from]]
		for to < len(rows) && b.Times[rows[to]] == at {
			to++
		}
		if to-from == 1 {
			kept = append(kept, rows[from])
			continue
		}
		seen := map[string]bool{}
		for _, row := range rows[from:to] {
			key = key[:0]
			for k := range b.Columns {
				c := &b.Columns[k]
				key = binary.LittleEndian.AppendUint64(key, math.Float64bits(c.Values[row]))
				key = append(key, c.Label(int(row))...)
				key = append(key, 0)
			}
			if seen[string(key)] {
				repeats.exact++
				continue
			}
			if len(seen) > 0 {
				if repeats.differing++; repeats.differing == 1 {
					repeats.first = at
				}
			}
			seen[string(key)], kept = true, append(kept, row)
		}
	}
	// Where a logger's stamps are coarser than its sampling, equal rows are separate readings too.
	if exact := repeats.exact - before.exact; sorted && exact < repeats.differing-before.differing {
		repeats.exact, repeats.differing = before.exact, repeats.differing+exact
		return
	}
	if sorted && len(kept) == len(rows) {
		return
	}
	b.Times = frame.Pick(b.Times, kept)
	for k := range b.Columns {
		b.Columns[k].Pick(kept)
	}
}
