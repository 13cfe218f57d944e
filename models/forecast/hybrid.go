package forecast

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"slices"

	"github.com/foulcast/foulcast/models/internal/learner"
)

// hybrid is the equation that fits the past best, plus a network on the rate
// that it leaves. Beyond the training range the network fades and the equation stays.
type hybrid struct {
	Base string `json:"base"`
	// Drivers give the range of each, over which it scales the equation's deposition.
	Drivers []driverRange   `json:"drivers,omitempty"`
	Physics *fittedEquation `json:"physics"`
	// Network is trained on the residual itself and Direct on the whole rate. Each gives
	// an estimate of the residual, and their errors differ enough for the mean to beat both.
	Network rateNetwork `json:"network"`
	Direct  rateNetwork `json:"direct"`
}

type driverRange struct {
	Name string  `json:"name"`
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

// bases are the equations in which θ[0] is the rate of deposition.
var bases = []*equation{linear, kernSeaton, ebertPanchal, polley}

func (h *hybrid) fit(ctx context.Context, p *past) error {
	if err := h.Direct.fit(ctx, p); err != nil {
		return err
	}
	for j, name := range p.exchanger.Drivers {
		h.Drivers = append(h.Drivers, driverRange{name, p.seen[fixedInputs+j][0], p.seen[fixedInputs+j][1]})
	}
	for _, e := range bases {
		candidate := &fittedEquation{equation: withDrivers(e, h.Drivers)}
		if i := slices.IndexFunc(p.fitted, func(f *fittedEquation) bool { return f.equation == candidate.equation }); i >= 0 {
			candidate = p.fitted[i]
		} else if candidate.fit(ctx, p) != nil {
			continue
		}
		if h.Physics == nil || candidate.misfit < 0.995*h.Physics.misfit {
			h.Base, h.Physics = e.name, candidate
		}
	}
	if h.Physics == nil {
		return skip("no equation could be fitted for it to build on")
	}
	return h.Network.fitBeyond(ctx, p, h.Physics)
}

// driverTerms is a slope and three bends, enough for a threshold or a plateau.
const driverTerms = 4

// logEffect is a broken line over z, which runs from −1 to 1 across a driver's range. It is 0 in the middle.
func logEffect(b []float64, z float64) float64 {
	return b[0]*z + b[1]*min(0, z+0.5) + b[2]*math.Abs(z) + b[3]*max(0, z-0.5)
}

// withDrivers lets each driver scale an equation's deposition, with those terms
// of logEffect that the history shows. Fitted without the drivers, the equation's
// own constants would be bent to mimic them, and the network left to undo that.
func withDrivers(e *equation, drivers []driverRange) *equation {
	if len(drivers) == 0 {
		return e
	}
	wider := *e
	wider.size += driverTerms * len(drivers)
	wider.parameters = func(p *past, ref *reference) ([]parameter, error) {
		parameters, err := e.parameters(p, ref)
		return append(parameters, slices.Repeat([]parameter{{low: -8, high: 8, optional: true}}, driverTerms*len(drivers))...), err
	}
	wider.grow = func(θ []float64, ref *reference, s *state, hours float64) float64 {
		exponent := 0.0
		for j, d := range drivers {
			if d.High > d.Low {
				z := max(-1.1, min(1.1, (2*s.point.Drivers[j]-d.Low-d.High)/(d.High-d.Low)))
				exponent += logEffect(θ[e.size+driverTerms*j:], z)
			}
		}
		s.theta = append(s.theta[:0], θ[:e.size]...)
		s.theta[0] *= math.Exp(exponent)
		return e.grow(s.theta, ref, s, hours)
	}
	wider.report = func(θ []float64, ref *reference) []Constant {
		constants := e.report(θ, ref)
		for j, d := range drivers {
			b := θ[e.size+driverTerms*j:]
			constants = append(constants, Constant{Name: "log_effect_of_" + d.Name, Value: logEffect(b, 1) - logEffect(b, -1)})
		}
		return constants
	}
	return &wider
}

func (h *hybrid) grow(s *state, hours float64) float64 {
	physics := h.Physics.grow(s, hours)
	residual, beyond := h.Network.rate(s)
	whole, _ := h.Direct.rate(s)
	return physics + learner.Fade(beyond)*((residual+whole)*hours-physics)/2
}

func (h *hybrid) rated() bool { return true }

func (h *hybrid) constants() []Constant {
	constants := slices.Clone(h.Physics.Constants)
	for i := range constants {
		constants[i].Name = h.Base + "." + constants[i].Name
	}
	return constants
}

// UnmarshalJSON joins the constants to their equation again.
func (h *hybrid) UnmarshalJSON(raw []byte) error {
	type fields hybrid
	if err := json.Unmarshal(raw, (*fields)(h)); err != nil {
		return err
	}
	if i := slices.IndexFunc(bases, func(e *equation) bool { return e.name == h.Base }); i >= 0 && h.Physics != nil {
		h.Physics.equation = withDrivers(bases[i], h.Drivers)
	}
	return nil
}

func (h *hybrid) check(drivers int) error {
	if h.Physics == nil || h.Physics.equation == nil || len(h.Drivers) != drivers {
		return errors.New("its equation is incomplete")
	}
	return errors.Join(h.Physics.check(drivers), h.Network.check(drivers), h.Direct.check(drivers))
}
