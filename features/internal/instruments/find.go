package instruments

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/foulcast/foulcast/features/internal/readings"
)

const (
	// An instrument is cleared if it costs clearMargin more than the best: odds of about 150 to 1.
	clearMargin = 10
	mostFaults  = 5
)

// Find returns the faults in a log whose readings have been screened by their instruments alone, or nil.
// It takes them in order of time, each on the readings as the earlier ones leave them.
func Find(l readings.Log, witnesses ...Witness) *Findings {
	if !l.Exchanger.ChecksBalance() || l.Interval == 0 || len(l.Channels) == 0 {
		return nil
	}
	s := &survey{e: l.Exchanger, steps: stepsOf(l), matters: leastImbalance, witnesses: witnesses}
	s.noise = max(leastNoise, readings.StepNoise(readings.Values(s.steps)))
	if len(s.steps) < fewestSteps || !s.changes() {
		return nil
	}
	s.allowForWander()
	found := &Findings{Until: l.Table.Times[l.Len()-1]}
	for range mostFaults {
		if len(s.steps) < fewestSteps || !s.changes() {
			break
		}
		a := s.explain()
		spell, ok := s.firstSpell(a)
		if !ok {
			break
		}
		f := s.judge(l, a, spell)
		s.remove(f.Errors[0])
		l = corrected(l, f.Errors[0])
		found.add(f)
	}
	if len(found.List) == 0 {
		return nil
	}
	for i := range found.List {
		found.List[i].describe(l, found.Until)
	}
	return found
}

// A spell is a range of an account's pieces in which the balance is out.
type spell struct {
	// The first fault is alone in the pieces from from up to alone. Another may join it after that, up to to.
	from, alone, to int
}

// firstSpell returns the earliest spell that matters.
func (s *survey) firstSpell(a account) (spell, bool) {
	// ends has the imbalance that each piece makes at its start and its end.
	ends := make([][2]float64, len(a.pieces))
	for i, p := range a.pieces {
		leverage := 0.0
		for k := p.from; k < p.to && p.shape != sound; k++ {
			leverage += all[p.instrument].leverage(s.e, s.steps[k].Point, s.steps[k].Value-a.usual[k])
		}
		leverage /= float64(p.to - p.from)
		ends[i] = [2]float64{leverage * p.first, leverage * p.last}
	}
	matters := func(i int) bool { return max(math.Abs(ends[i][0]), math.Abs(ends[i][1])) > s.matters }
	// A small piece belongs to a spell only as the beginning of a drift.
	isOut := func(i int) bool {
		leadsOn := i+1 < len(ends) && matters(i+1) && math.Abs(ends[i+1][0]-ends[i][1]) < s.matters
		return matters(i) || a.pieces[i].shape != sound && a.pieces[i].shape != steady && leadsOn
	}
	var sp spell
	for sp.from < len(ends) && !isOut(sp.from) {
		sp.from++
	}
	for sp.to = sp.from; sp.to < len(ends) && isOut(sp.to); {
		sp.to++
	}
	for sp.alone = sp.from + 1; sp.alone < sp.to; sp.alone++ {
		before, after := ends[sp.alone-1], ends[sp.alone]
		jumps := math.Abs(after[0]-before[1]) > s.matters
		setsOff := a.pieces[sp.alone-1].shape == steady && math.Abs(after[1]-before[1]) > s.matters
		if jumps || setsOff {
			break
		}
	}
	return sp, sp.from < sp.to
}

// A suspect is an instrument with the error that would explain a spell.
type suspect struct {
	Error
	// misfit is the mean square, in noises, of the imbalance that it leaves there.
	cost, misfit float64
}

// judge weighs each instrument by the imbalance that it leaves and by the Rf that it gives.
func (s *survey) judge(l readings.Log, a account, sp spell) Finding {
	// An instrument that leaves more than mostMisfit is not the whole story.
	const mostMisfit = 6
	leverages := s.leverages(a)
	from, to := a.pieces[sp.from].from, a.pieces[sp.alone-1].to
	bounds := make([]int64, len(a.pieces)+1)
	for j := sp.from; j <= sp.to; j++ {
		bounds[j] = s.timeOfCut(l, a, j)
	}
	suspects := make([]suspect, len(all))
	var histories [len(all)][]readings.Step
	for i, in := range all {
		pieces := slices.Clone(a.pieces)
		for j := sp.from; j < sp.alone; j++ {
			pieces[j].instrument = i
		}
		own := s.fit(pieces, &leverages)
		e := Error{Key: in.key()}
		for j := sp.from; j < sp.alone; j++ {
			e.Lines = append(e.Lines, Line{bounds[j], bounds[j+1], own.pieces[j].first, own.pieces[j].last})
		}
		inside := s.blockSquares(own.misses[from:to])
		cost := own.strain + inside + s.blockSquares(own.misses[:from]) + s.blockSquares(own.misses[to:])
		suspects[i] = suspect{e.heldUntil(bounds[sp.to]), cost, inside / float64((to-from)/shortest)}
		histories[i] = s.history(own, sp, in)
	}
	// Between twins the balance could choose only by taking a drift to be exactly straight.
	for i, in := range all {
		twin := slices.Index(all[:], in.twin())
		suspects[i].cost = min(suspects[i].cost, suspects[twin].cost)
	}
	for i, cost := range roughness(s.e, histories, bounds[sp.from:sp.alone+1]) {
		suspects[i].cost += cost + s.testimony(l, suspects[i].Error)
	}
	slices.SortStableFunc(suspects, func(a, b suspect) int { return cmp.Compare(a.cost, b.cost) })

	f := Finding{Usual: stat.Mean(a.usual[from:to], nil)}
	for _, c := range suspects {
		if c.cost-suspects[0].cost < clearMargin || suspects[0].misfit > mostMisfit {
			f.Errors = append(f.Errors, c.Error)
		}
	}
	// The engineer's word clears a suspect, but never turns the blame on one that the readings have cleared.
	spokenFor := func(e Error) bool { return e.overruledThroughout(s.e) }
	if others := slices.DeleteFunc(slices.Clone(f.Errors), spokenFor); len(others) > 0 {
		f.Errors = others
	}
	accepted := slices.IndexFunc(f.Errors, func(e Error) bool { return e.accepted(s.e) })
	if accepted >= 0 {
		f.Errors = f.Errors[accepted : accepted+1]
	}
	in, _ := f.Errors[0].instrument()
	correctable := in.channel(l.Sampler) >= 0 && !spokenFor(f.Errors[0])
	f.Corrected = len(f.Errors) == 1 && correctable && (accepted >= 0 || !s.e.Screening.KeepInstruments)
	f.Size = 100 * s.largestExcess(a, from, to)
	return f
}

// blockSquares sums squared misses, in noises, over blocks: within one, noise would favour whoever scales it down.
func (s *survey) blockSquares(misses []float64) float64 {
	means := blockMeans(misses, shortest)
	return shortest * floats.Dot(means, means) / square(s.noise)
}

// largestExcess is the hot duty's, as a share of the mean of the two.
func (s *survey) largestExcess(a account, from, to int) (largest float64) {
	excess := floats.SubTo(make([]float64, to-from), readings.Values(s.steps[from:to]), a.usual[from:to])
	for _, mean := range blockMeans(excess, shortest) {
		if math.Abs(mean) > math.Abs(largest) {
			largest = mean
		}
	}
	return 2 * math.Tanh(largest/2)
}

// history returns the steps with a spell laid to an instrument, leaving out those of faults not yet judged.
func (s *survey) history(a account, sp spell, in instrument) (steps []readings.Step) {
	for j, p := range a.pieces {
		if j >= sp.alone && (j < sp.to || j > sp.to && p.shape != sound) {
			break
		}
		for k := p.from; k < p.to; k++ {
			step := s.steps[k]
			if sp.from <= j && j < sp.alone {
				step.Point = in.without(step.Point, s.sizeAt(p, k))
			}
			steps = append(steps, step)
		}
	}
	return steps
}

// timeOfCut is the time of the first reading of a piece, or just after the last of all.
func (s *survey) timeOfCut(l readings.Log, a account, j int) int64 {
	times := l.Table.Times
	switch j {
	case 0:
		return times[0]
	case len(a.pieces):
		return times[l.Len()-1] + 1
	}
	k := a.pieces[j].from
	before, after := s.steps[k-1].Value-a.misses[k-1], s.steps[k].Value-a.misses[k]
	cut, gain, most := s.steps[k].First, 0.0, math.Inf(-1)
	for row := s.steps[k].Last; row >= s.steps[k-1].First; row-- {
		v := imbalance(s.e, l.Point(row))
		if l.Status[row] != readings.OK || !finite(v) {
			continue
		}
		if gain += math.Abs(v-before) - math.Abs(v-after); gain > most {
			cut, most = row, gain
		}
	}
	return times[cut]
}

// add joins a finding to an earlier one of the same instrument that it changes or ends.
func (found *Findings) add(f Finding) {
	for i := range found.List {
		earlier := &found.List[i]
		old, next := earlier.Errors[0], f.Errors[0]
		sameInstrument := len(earlier.Errors) == 1 && len(f.Errors) == 1 && old.Key == next.Key
		if sameInstrument && old.from() < next.from() && next.from() < old.last().To {
			earlier.Errors[0] = old.followedBy(next)
			return
		}
	}
	found.List = append(found.List, f)
}

// followedBy adds an error that was found with e already taken out, and begins within it.
func (e Error) followedBy(next Error) Error {
	// What is left of an error after it has been mended is under this share of it.
	const mended = 0.2
	in, _ := e.instrument()
	sum := func(a, b float64) float64 {
		if in.isMeter() {
			return (1+a)*(1+b) - 1
		}
		return a + b
	}
	lines := e.between(e.from(), next.from())
	for _, l := range next.Lines {
		l.First, l.Last = sum(e.at(l.From), l.First), sum(e.at(l.To-1), l.Last)
		if max(math.Abs(l.First), math.Abs(l.Last)) > mended*math.Abs(e.largest()) {
			lines = append(lines, l)
		}
	}
	return Error{Key: e.Key, Lines: append(lines, e.between(next.last().To, e.last().To)...)}
}
