package forecast

import "math"

// A trend is a straight line fitted with weights that fade into the past. Its
// sums are about the latest age, where the line's value is then the intercept.
type trend struct {
	w, wt, wtt, wy, wty float64
	// The same with squared weights, for the variance.
	v, vt, vtt float64
}

// shift moves the present on by so many hours.
func (l *trend) shift(by, memory float64) {
	fade := math.Exp(-by / memory)
	l.wtt, l.wt, l.w = fade*(l.wtt-2*by*l.wt+by*by*l.w), fade*(l.wt-by*l.w), fade*l.w
	l.wty, l.wy = fade*(l.wty-by*l.wy), fade*l.wy
	fade *= fade
	l.vtt, l.vt, l.v = fade*(l.vtt-2*by*l.vt+by*by*l.v), fade*(l.vt-by*l.v), fade*l.v
}

func (l *trend) add(y, weight float64) {
	l.w, l.wy, l.v = l.w+weight, l.wy+weight*y, l.v+weight*weight
}

// value also returns its variance, as a multiple of one step's.
func (l *trend) value() (y, variance float64) {
	det := l.w*l.wtt - l.wt*l.wt
	if det <= 1e-6*l.w*l.wtt {
		return l.wy / l.w, l.v / (l.w * l.w)
	}
	a, b := l.wtt/det, -l.wt/det
	return a*l.wy + b*l.wty, a*a*l.v + 2*a*b*l.vt + b*b*l.vtt
}

// smooth sets today's Rf from such a line. Its memory is the one that has best
// foretold each next step: long where noise rules, short where fouling does.
func (p *past) smooth() {
	const warmUp = 3
	last := p.steps[len(p.steps)-1]
	spacing := max(1e-9, hours(last.time-p.steps[0].time)/float64(len(p.steps)))
	// The last step's time is its middle, which is up to half a step before now.
	ahead := min(hours(p.now-last.time), hours(p.width)/2)
	least := math.Inf(1)
	for _, steps := range []float64{0.5, 1, 1.5, 2, 3, 4, 6, 9, 14, 24} {
		var line trend
		missed := 0.0
		for _, cycle := range p.cycles {
			line = trend{}
			for k, s := range cycle {
				if k > 0 {
					line.shift(min(s.age-cycle[k-1].age, 10*steps*spacing), steps*spacing)
				}
				if foretold, _ := line.value(); k >= warmUp {
					missed += s.weight * math.Abs(s.rf-foretold)
				}
				line.add(s.rf, s.weight)
			}
		}
		if missed < least {
			if len(p.cycles[len(p.cycles)-1]) >= warmUp {
				line.shift(ahead, steps*spacing)
			}
			rf, variance := line.value()
			least, p.current.rf, p.sigma = missed, rf, p.noise*math.Sqrt(variance)
		}
	}
	p.current.age = last.age + ahead
}
