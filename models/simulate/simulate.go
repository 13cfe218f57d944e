package simulate

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/threshold"
)

// A Case is an exchanger at steady inlets and flows, and how it fouls.
type Case struct {
	Exchanger *features.Exchanger
	Point     features.Point
	Model     threshold.Model
	// Insert is nil for plain tubes.
	Insert          *Insert
	InitialRf, Days float64
	// Full integrates along each pass too.
	Full bool
}

// An Insert is a tube insert, such as a rotating coil.
type Insert struct {
	// FilmRatio and PressureRatio are the film coefficient and the pressure drop over the plain tube's.
	FilmRatio, PressureRatio float64
	// Cap is the Rf at which the deposit reaches the insert and grows no more.
	Cap float64
}

// A State is the exchanger on one day.
type State struct {
	// Rf is 1/U − 1/Uc of the whole unit.
	Day, Rf, U, Duty, HotOutlet, ColdOutlet float64
	// PassRf is each pass's mean, in the order that the tube stream takes them.
	PassRf []float64
	// Marginal is set if a pass is so near the threshold that only part of it may
	// foul. The rapid procedure then gives too low an Rf.
	Marginal bool
}

const (
	// cellsPerPass is the grid of the full integration.
	cellsPerPass = 20
	// frictionShare is the part of an insert's pressure drop that acts on the wall; the rest is form drag.
	frictionShare = 0.7
	maxRows       = 1000
)

// model returns the model with the insert's effect folded into its constants (Aquino et al., 2007).
func (c Case) model() threshold.Model {
	m := c.Model
	if c.Insert != nil {
		m.Alpha, m.Gamma = m.Alpha/c.Insert.FilmRatio, m.Gamma*frictionShare*c.Insert.PressureRatio
	}
	return m
}

// Check reports a value that cannot be simulated.
func (c Case) Check() error {
	switch m, in := c.Model, c.Insert; {
	case c.Exchanger == nil:
		return errors.New("give an exchanger")
	case m.Form != threshold.EbertPanchal && m.Form != threshold.Polley ||
		!(m.Alpha > 0 && m.Energy > 0 && m.Gamma >= 0):
		return errors.New("give a known model, with alpha and energy above zero and gamma not below")
	case !(c.Days > 0 && c.Days <= 1e6):
		return errors.New("give days above zero and up to a million")
	case !(c.InitialRf >= 0 && c.InitialRf <= 1):
		return errors.New("give an initial Rf from 0 to 1 m2K/W")
	case !(c.Point.Cold.Inlet > 0 && c.Point.Hot.Inlet > c.Point.Cold.Inlet):
		return errors.New("the hot inlet should be above the cold inlet")
	case in != nil && !(in.FilmRatio >= 1 && in.PressureRatio >= 1 && in.Cap > 0):
		return errors.New("an insert's film and pressure ratios are over the plain tube's, " +
			"so give 1 or more, and a cap above zero")
	case in != nil && c.InitialRf > in.Cap:
		return errors.New("the initial Rf is above the insert's cap. Lower it, or raise the cap")
	}
	return nil
}

// start returns the deposit on day 0.
func (c Case) start() ([]float64, error) {
	if err := c.Check(); err != nil {
		return nil, err
	}
	n := c.Exchanger.Passes()
	if c.Full {
		n *= cellsPerPass
	}
	return slices.Repeat([]float64{c.InitialRf}, n), nil
}

func (c Case) rate(rf []float64) (features.Profile, error) {
	film := 0.0
	if c.Insert != nil {
		film = c.Insert.FilmRatio
	}
	return c.Exchanger.RatePasses(c.Point, rf, film)
}

// Run returns the state on each day from 0 to Days, or on every few days where
// there are over a thousand.
func (c Case) Run(ctx context.Context) ([]State, error) {
	rf, err := c.start()
	if err != nil {
		return nil, err
	}
	var states []State
	stride := math.Ceil(c.Days / maxRows)
	for day, row, step := 0.0, 0.0, stride; ctx.Err() == nil; {
		now, err := c.rate(rf)
		if err != nil {
			return nil, err
		}
		if day == row {
			if states = append(states, c.state(day, rf, now)); day == c.Days {
				return states, nil
			}
			row = min(row+stride, c.Days)
		}
		for {
			until := min(day+step, row)
			next, excess, err := c.advance(rf, now, until-day)
			if err != nil {
				return nil, err
			}
			step = min(stride, step*max(0.1, min(4, 0.9/math.Sqrt(excess))))
			if excess <= 1 {
				rf, day = next, until
				break
			}
			if !(step > 1e-5) {
				return nil, errors.New("these constants change Rf too fast to follow. " +
					"Check alpha, gamma and the energy: rates are per hour")
			}
		}
	}
	return nil, ctx.Err()
}

// advance takes a step by Heun's method, and returns its error as a multiple of what is allowed.
func (c Case) advance(rf []float64, now features.Profile, days float64) (next []float64, excess float64, err error) {
	const tolerance = 1e-4
	model, ceiling := c.model(), math.Inf(1)
	if c.Insert != nil {
		ceiling = c.Insert.Cap
	}
	growth := func(s features.Surface) float64 {
		deposition, suppression := model.Rates(s)
		return 24 * days * (deposition - suppression)
	}
	first, next := make([]float64, len(rf)), make([]float64, len(rf))
	for i := range rf {
		first[i] = growth(now.Surfaces[i])
		next[i] = max(0, min(ceiling, rf[i]+first[i]))
		// A step that more than doubles the resistance is not worth rating.
		if !(next[i]-rf[i] < rf[i]+1/now.CleanU) {
			return nil, math.Inf(1), nil
		}
	}
	then, err := c.rate(next)
	if err != nil {
		return nil, 0, err
	}
	for i, euler := range next {
		next[i] = max(0, min(ceiling, rf[i]+(first[i]+growth(then.Surfaces[i]))/2))
		excess = max(excess, math.Abs(next[i]-euler)/(tolerance*(rf[i]+1/now.CleanU)))
	}
	return next, excess, nil
}

func (c Case) state(day float64, rf []float64, p features.Profile) State {
	s := State{
		Day: day, Rf: max(0, 1/p.U-1/p.CleanU), U: p.U, Duty: p.Duty,
		HotOutlet: p.Hot.Outlet, ColdOutlet: p.Cold.Outlet,
	}
	for pass := range slices.Chunk(rf, len(rf)/c.Exchanger.Passes()) {
		sum := 0.0
		for _, v := range pass {
			sum += v
		}
		s.PassRf = append(s.PassRf, sum/float64(len(pass)))
	}
	for i, surface := range p.Surfaces {
		deposition, suppression := c.model().Rates(surface)
		s.Marginal = s.Marginal || rf[i] < 0.5/p.CleanU && math.Abs(deposition-suppression) < 0.2*suppression
	}
	if slices.Max(rf) == 0 {
		s.Rf = 0 // Rounding would leave 1e-19.
	}
	return s
}

// Threshold returns the hottest surface on day 0, and for its fluid the
// temperature above which fouling starts at a velocity; see [threshold.Model.Onset].
func (c Case) Threshold() (hottest features.Surface, onset func(velocity float64) float64, err error) {
	rf, err := c.start()
	if err != nil {
		return hottest, nil, err
	}
	p, err := c.rate(rf)
	if err != nil {
		return hottest, nil, err
	}
	m := c.model()
	for _, s := range p.Surfaces {
		if m.Form.Temperature(s) > m.Form.Temperature(hottest) {
			hottest = s
		}
	}
	return hottest, func(velocity float64) float64 { return m.Onset(hottest, velocity) }, nil
}
