package align

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/foulcast/foulcast/datasets/internal/cell"
	"github.com/foulcast/foulcast/datasets/internal/frame"
)

// A Series is a tag with its own times, in order. Several may share one slice of times.
type Series struct {
	frame.Column
	Source string
	Times  []int64
	// Pulled values are the historian's latest word, and replace those of an export without remark.
	Pulled bool
}

// Overlap counts the values that more than one file gives.
type Overlap struct {
	// When writes a time.
	When func(ms int64) string

	agreeing, conflicting int
	first                 string
}

// Notes tells the user of them.
func (o Overlap) Notes() (notes []string) {
	if o.agreeing > 0 {
		notes = append(notes, fmt.Sprintf("the files overlap: values given twice are merged (%d in all)", o.agreeing))
	}
	if o.conflicting > 0 {
		notes = append(notes, fmt.Sprintf("the files conflict: %s. The file named first is used (%d in all)",
			o.first, o.conflicting))
	}
	return notes
}

// Merge joins one tag's parts. At a time that several have, the first usable value wins.
func Merge(parts []Series, overlap *Overlap) (Series, error) {
	if len(parts) == 1 {
		return parts[0], nil
	}
	all := Series{Column: parts[0].Column, Source: parts[0].Source}
	all.Gaps = nil
	total, labelled := 0, true
	for _, p := range parts {
		if !cell.SameUnit(all.Unit, p.Unit) {
			return all, fmt.Errorf("%s: %q is in %s here and in %s in a file before. Export it in one unit",
				p.Source, p.Name, p.Unit, all.Unit)
		}
		all.Unit, all.Gaps = cmp.Or(all.Unit, p.Unit), frame.AddGaps(all.Gaps, p.Gaps)
		total, labelled = total+len(p.Times), labelled && p.Labels != nil
	}
	all.Times, all.Values, all.Labels = make([]int64, 0, total), make([]float64, 0, total), nil
	// Only the parts that have begun are compared, so a thousand daily files cost no more than one.
	var waiting, active []int
	for k, p := range parts {
		if len(p.Times) > 0 {
			waiting = append(waiting, k)
		}
	}
	slices.SortStableFunc(waiting, func(a, b int) int { return cmp.Compare(parts[a].Times[0], parts[b].Times[0]) })
	next := make([]int, len(parts))
	for len(waiting)+len(active) > 0 {
		at := int64(math.MaxInt64)
		for _, k := range active {
			at = min(at, parts[k].Times[next[k]])
		}
		for len(waiting) > 0 && parts[waiting[0]].Times[0] <= at {
			at, active, waiting = parts[waiting[0]].Times[0], append(active, waiting[0]), waiting[1:]
			slices.Sort(active)
		}
		v, label, from := math.NaN(), "", -1
		for _, k := range active {
			p := &parts[k]
			if p.Times[next[k]] != at {
				continue
			}
			switch own := p.Values[next[k]]; {
			case from < 0:
				v, label, from = own, p.Label(next[k]), k
			case p.Pulled != parts[from].Pulled:
				if math.IsNaN(v) || p.Pulled && !math.IsNaN(own) {
					v, from = own, k
				}
			case math.IsNaN(v) || math.IsNaN(own) || own == v:
				if overlap.agreeing++; math.IsNaN(v) {
					v, from = own, k
				}
			default:
				if overlap.conflicting++; overlap.conflicting == 1 {
					overlap.first = fmt.Sprintf("%q at %s is %g in %s and %g in %s",
						p.Name, overlap.When(at), v, parts[from].Source, own, p.Source)
				}
			}
			next[k]++
		}
		active = slices.DeleteFunc(active, func(k int) bool { return next[k] == len(parts[k].Times) })
		if all.Times, all.Values = append(all.Times, at), append(all.Values, v); labelled {
			all.Labels = append(all.Labels, label)
		}
	}
	return all, nil
}

// SameTimes reports whether two clocks are equal.
func SameTimes(a, b []int64) bool {
	return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0] || slices.Equal(a, b))
}
