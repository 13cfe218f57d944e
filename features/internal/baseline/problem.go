package baseline

import (
	"math"
	"slices"

	"github.com/foulcast/foulcast/features/internal/trend"
)

// No instrument is steadier than this share of the clean resistance.
const leastScatter = 0.001

// A problem is a resistance to be explained by some terms and a slowly changing Rf.
type problem struct {
	samples samples
	y       trend.Series
	terms   []trend.Term
	// clean is the size of the clean resistance.
	clean float64
}

// A solution is a fit with the filter that it was made with.
type solution struct {
	trend.Fit
	filter *trend.Filter
}

// solve lets the data say how smooth Rf is, from the shortest memory up to eight times that.
func (p problem) solve() solution {
	const doublings = 3
	first := p.solveWith(p.samples.filter(p.samples.shortestMemory()))
	best, least := first.filter, first.filter.Misfit(first.Rest.Mean)
	for n := 1; n <= doublings; n++ {
		f := first.filter.WithMemory(math.Ldexp(first.filter.Memory, n))
		if misfit := f.Misfit(first.Rest.Mean); misfit < least {
			best, least = f, misfit
		}
	}
	if best == first.filter {
		return first
	}
	return p.solveWith(best)
}

func (p problem) solveWith(f *trend.Filter) solution {
	return solution{f.Regress(p.y, p.terms, leastScatter*p.clean), f}
}

func (p problem) with(terms ...trend.Term) problem {
	p.terms = slices.Concat(p.terms, terms)
	return p
}

// less returns y less the terms at the given factors. Further factors are ignored.
func (p problem) less(factors []float64) trend.Series {
	rest := p.y
	for j, t := range p.terms {
		rest = rest.Less(factors[j], t.Series)
	}
	return rest
}

// split deals the samples into two problems without terms, by alternate weeks, or shorter blocks
// in a short history. Each block is a run of its own, so that nothing passes from one to the other.
func (p problem) split() (parts [2]problem) {
	const week, fewestBlocks = 7 * 24, 12
	all := slices.Clone(p.samples)
	var places [2][]int
	first, block, run := 0, 0, 0
	for k := range all {
		full := all[k].hours-all[first].hours >= week || k-first > len(all)/fewestBlocks
		if full {
			first, block = k, block+1
		}
		if full || k > 0 && p.samples[k].run != p.samples[k-1].run {
			run++
		}
		all[k].run = run
		places[block%2] = append(places[block%2], k)
	}
	for i, at := range places {
		y := trend.Series{Mean: pick(p.y.Mean, at), Noise: pick(p.y.Noise, at)}
		parts[i] = problem{samples: pick(all, at), y: y, clean: p.clean}
	}
	return parts
}

func pick[T any](values []T, places []int) []T {
	picked := make([]T, len(places))
	for i, k := range places {
		picked[i] = values[k]
	}
	return picked
}

func square(x float64) float64 { return x * x }
