package baseline

import (
	"slices"

	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/trend"
)

const (
	// Each half of the history needs fewestForNetwork samples.
	fewestForNetwork = 40
	// A network is kept if it removes leastGain of the squared error in both halves that it has not seen.
	leastGain = 0.1
	// The network's parts are expected to be about this share of the clean resistance.
	networkShare = 0.15
	// An input is expected to bend the resistance by bendShare of what it tilts it.
	bendShare = 0.1
	// A miss counts as no more than wildScatters.
	wildScatters = 5
)

// tryNetwork returns nil unless a network explains held-out weeks better than the films alone.
// p.y is what the films leave.
func tryNetwork(e *description.Exchanger, p problem) *Network {
	if len(p.samples) < 2*fewestForNetwork {
		return nil
	}
	// Where the films leave only noise, there is nothing to try.
	alone := p.solve()
	if lasting, whole := errorOf(alone.filter, p.y, alone.Scatter); lasting < leastGain*whole {
		return nil
	}
	parts, gain := p.split(), 0.0
	for i := range parts {
		share := heldOutGain(e, parts[i], parts[1-i])
		if !(share >= leastGain) {
			return nil
		}
		gain += share / float64(len(parts))
	}
	n, _ := fitNetwork(e, p)
	if n != nil {
		n.Gain = gain
	}
	return n
}

// errorOf sums the squares of the fast part of a rest: all of it, and what lasts beyond one reading.
// Only the second counts for a network, which could otherwise gain by fitting the noise that Q and U share.
func errorOf(f *trend.Filter, rest trend.Series, scatter float64) (lasting, whole float64) {
	fast, most := f.Fast(rest), square(wildScatters*scatter)
	for k := range fast.Mean {
		miss := min(most, square(fast.Mean[k]))
		whole += miss
		lasting += miss - min(most, square(fast.Noise[k]))
	}
	return lasting, whole
}

func heldOutGain(e *description.Exchanger, seen, unseen problem) float64 {
	if min(len(seen.samples), len(unseen.samples)) < fewestForNetwork {
		return 0
	}
	n, joint := fitNetwork(e, seen)
	if n == nil {
		return 0
	}
	scatter := seen.solveWith(joint.filter).Scatter
	f := unseen.samples.filter(joint.filter.Memory)
	without, whole := errorOf(f, unseen.y, scatter)
	with, _ := errorOf(f, unseen.y.Less(1, n.series(unseen.samples)), scatter)
	return (without - with) / whole
}

// fitNetwork learns a network and a slow Rf together. The network is trained on
// what the slow Rf leaves, which gives its hidden units their shapes. Their weights are then fitted
// again from the fast changes alone, so that the network keeps nothing that only looks like fouling.
func fitNetwork(e *description.Exchanger, p problem) (*Network, solution) {
	const rounds = 3
	chosen := changingVariables(e, p.samples)
	if len(chosen) == 0 {
		return nil, solution{}
	}
	n := newNetwork(p.samples, chosen)
	scaffold := p.with(n.parabolas(p)...)
	fit := scaffold.solve()
	for round := range rounds {
		if round > 0 {
			fit = scaffold.with(n.units(p.samples, networkShare*p.clean)...).solve()
		}
		if !n.train(p.samples, target(p, fit)) {
			return nil, solution{}
		}
	}
	fit = p.with(n.units(p.samples, networkShare*p.clean)...).solveWith(fit.filter)
	copy(n.output(), fit.Factors)
	n.centre(p.samples)
	return n, fit
}

// changingVariables are those whose effect the samples can show.
func changingVariables(e *description.Exchanger, all samples) []variable {
	f := all.filter(all.shortestMemory())
	candidates := streamVariables(e)
	if imposed(e, all, f.Whiten) {
		candidates = append(candidates, load)
	}
	return slices.DeleteFunc(candidates, func(v variable) bool { return !all.show(v) })
}

// parabolas are each input and its square. They give a first idea of the slow Rf, and then let it
// settle in directions, such as the seasons, along which the hidden units cannot yet move.
func (n *Network) parabolas(p problem) (terms []trend.Term) {
	for _, in := range n.Inputs {
		line := p.samples.series(func(h *half) float64 { return in.scaled(&h.Point, h.flux) })
		bend := p.samples.series(func(h *half) float64 { return square(in.scaled(&h.Point, h.flux)) })
		sigma := networkShare * p.clean
		terms = append(terms,
			trend.Term{Series: line, Sigma: sigma},
			trend.Term{Series: bend, Sigma: sigma * bendShare})
	}
	return terms
}

// target is what the slow Rf leaves, with wild misses cut short.
func target(p problem, fit solution) []float64 {
	values, level := slices.Clone(p.y.Mean), fit.filter.Level(fit.Rest.Mean)
	most := wildScatters * fit.Scatter
	for k, rest := range fit.Rest.Mean {
		explained, miss := values[k]-rest, rest-level[k]
		values[k] = explained + max(-most, min(most, miss))
	}
	return values
}
