package hydraulics

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/features/internal/baseline"
	"github.com/foulcast/foulcast/features/internal/readings"
	"github.com/foulcast/foulcast/features/internal/trend"
)

const (
	// Turbulent friction in smooth tubes has an exponent of 1.75, and nozzles and bends have 2.
	usualExponent, exponentSigma = 1.8, 0.15
	// No flow has less than the laminar exponent, or more than the fully rough one.
	leastExponent, mostExponent = 1.0, 2.0
	// offsetSigma, in Pa, is the head of 5 m of water.
	offsetSigma = 50e3
	// An offset is doubtful if its error is more than this share of the loss by friction.
	doubtfulOffset = 0.1
)

// Learn finds the law, or nil if no reading has a usable pressure drop. The notes say what was assumed.
func (g *Gauge) Learn(cycleStarts []int) (*Law, []string) {
	p := &g.log.Exchanger.Pressure
	w := &Law{Exponent: usualExponent, Offset: p.Offset, Clean: 1}
	offsetError := g.fit(w, cycleStarts)
	resistance := g.Ratios(w)
	valid, usable := readings.Count(g.log.Status)[readings.OK], 0
	for _, v := range resistance {
		if v > 0 {
			usable++
		}
	}
	if w.Clean = g.clean(resistance, cycleStarts); !(w.Clean > 0) {
		return nil, []string{p.Gauges[0].Key +
			": no valid reading has a pressure drop above zero, so it is not used. " +
			"Check the columns and their units; if the gauges stand at different heights, give pressure_offset"}
	}

	zero := "after the best cleanings"
	if len(cycleStarts) == 0 {
		zero = "at the first readings, since no cleaning was seen"
	}
	notes := []string{fmt.Sprintf("the pressure drop is taken to go as flow^%.2f, and the hydraulic ratio to be 1 %s",
		w.Exponent, zero)}
	friction := series.Median(g.log.Sample(func(row int) float64 { return g.drop[row] - w.Offset }))
	switch {
	case !p.LearnsOffset:
	case offsetError > doubtfulOffset*friction:
		notes = append(notes, fmt.Sprintf("the flow changes too little to tell the static offset between the pressure "+
			"gauges, taken as %.1f kPa, so the hydraulic ratio may rise too much or too little. "+
			"Give pressure_offset: inlet less outlet, full and without flow", w.Offset/1e3))
	default:
		notes = append(notes, fmt.Sprintf("the pressure gauges have a static offset of %.1f ± %.1f kPa, "+
			"going by the changes of flow; pressure_offset replaces it", w.Offset/1e3, offsetError/1e3))
	}
	if usable < valid {
		notes = append(notes, fmt.Sprintf("%d valid readings have no hydraulic ratio, because the pressure drop "+
			"is missing, stuck, a spike or not above zero; they keep their Rf", valid-usable))
	}
	return w, notes
}

// clean returns the resistance at which the best cleanings leave the exchanger.
func (g *Gauge) clean(resistance []float64, cycleStarts []int) float64 {
	steps := Steps(g.log, resistance, cycleStarts, g.log.StepWidth())
	if len(steps) == 0 {
		// Without times there is no start, and the lowest readings stand for it.
		const lowest = 0.05
		return series.Quantile(resistance, lowest)
	}
	for from, k := 0, 1; k <= len(steps); k++ {
		if k == len(steps) || steps[k].Cycle != steps[from].Cycle {
			straightenStart(steps[from:k])
			from = k
		}
	}
	// A cleaning is judged against the rise, and not against the whole resistance.
	least := slices.Min(readings.Values(steps))
	for k := range steps {
		steps[k].Value -= least
	}
	return least + baseline.Zero(steps)
}

// straightenStart puts the first steps of a cycle on a line. The error of a start scales every
// ratio, so the line takes as many as are still a small part of the cycle.
func straightenStart(cycle []readings.Step) {
	const parts, most = 16, 40
	start := cycle[:min(most, len(cycle)/parts)]
	if len(start) < 2 {
		return
	}
	var ages []float64
	for _, s := range start {
		ages = append(ages, s.Age)
	}
	intercept, slope := series.Line(ages, readings.Values(start))
	for k := range start {
		start[k].Value = intercept + slope*ages[k]
	}
}

// fit sets the exponent and an unknown offset from the fast changes of operation, which a deposit
// does not follow. It returns the offset's standard error.
func (g *Gauge) fit(w *Law, cycleStarts []int) (offsetError float64) {
	const (
		fewestSteps = 20
		rounds      = 4
		// The resistance is taken as a straight line over so many steps.
		memorySteps = 12
		// leastScatter is a share of the resistance.
		leastScatter = 1e-3
	)
	width := max(g.log.StepWidth(), 2*time.Duration(g.log.Interval)*time.Millisecond)
	var steps [][]int
	var hours []float64
	var runs []int
	for _, s := range Steps(g.log, g.drop, cycleStarts, width) {
		if rows := g.rows(s.First, s.Last+1); len(rows) > 1 {
			steps = append(steps, rows)
			hours = append(hours, float64(s.Time.UnixMilli())/float64(readings.Hour))
			// Both only grow, so their sum changes when either does.
			runs = append(runs, s.Run+s.Cycle)
		}
	}
	offsetError = offsetSigma
	if len(steps) < fewestSteps {
		return offsetError
	}
	filter := trend.NewFilter(hours, runs, memorySteps*width.Hours())
	for range rounds {
		y, terms, size := g.linearised(w, steps)
		fit := filter.Regress(y, terms, leastScatter*size)
		if math.IsNaN(fit.Factors[0]) {
			break
		}
		w.Exponent = min(max(w.Exponent+fit.Factors[0], leastExponent), mostExponent)
		if len(terms) > 1 {
			w.Offset, offsetError = w.Offset+fit.Factors[1], fit.Errors[1]
		}
	}
	return offsetError
}

// linearised returns the resistance at each step under a law, its typical size, and
// the terms whose factors are what the law's exponent and offset lack.
func (g *Gauge) linearised(w *Law, steps [][]int) (y trend.Series, terms []trend.Term, size float64) {
	// The level of the resistance is the median over so many steps on each side.
	const reach = 8
	var reynolds float64
	for _, rows := range steps {
		reynolds += g.conditions[rows[0]].reynolds / float64(len(steps))
	}
	perLoad := func(_, row int) float64 { return 1 / g.conditions[row].load(w.Exponent) }
	y = halves(steps, func(k, row int) float64 { return (g.drop[row] - w.Offset) * perLoad(k, row) })
	level := make([]float64, len(steps))
	for k := range steps {
		level[k] = series.Median(y.Mean[max(0, k-reach):min(len(steps), k+reach+1)])
	}
	byExponent := halves(steps, func(k, row int) float64 { return level[k] * (g.conditions[row].reynolds - reynolds) })
	terms = []trend.Term{{Series: byExponent, Prior: usualExponent - w.Exponent, Sigma: exponentSigma}}
	if g.log.Exchanger.Pressure.LearnsOffset {
		terms = append(terms, trend.Term{Series: halves(steps, perLoad), Prior: -w.Offset, Sigma: offsetSigma})
	}
	return y, terms, math.Abs(series.Median(level))
}

// halves reads each step twice, from alternate rows, so that the flow meter's noise is not taken for a change of flow.
func halves(steps [][]int, value func(step, row int) float64) (s trend.Series) {
	for k, rows := range steps {
		var sums, counts [2]float64
		for i, row := range rows {
			sums[i%2] += value(k, row)
			counts[i%2]++
		}
		even, odd := sums[0]/counts[0], sums[1]/counts[1]
		s.Mean, s.Noise = append(s.Mean, (even+odd)/2), append(s.Noise, (even-odd)/2)
	}
	return s
}
