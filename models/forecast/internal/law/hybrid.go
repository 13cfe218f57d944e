package law

import (
	"context"
	"encoding/json"
	"errors"
	"slices"

	"github.com/foulcast/foulcast/models/forecast/internal/record"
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

// bases are the equations whose growth is a [balance], the simplest first.
var bases = []*equation{linear, kernSeaton, ebertPanchal, polley}

func (h *hybrid) fit(ctx context.Context, p *fitting) error {
	// A base replaces a simpler one if it leaves less than this share of its misfit.
	const betterBelow = 0.995
	if err := h.Direct.fit(ctx, p); err != nil {
		return err
	}
	for j, name := range p.Exchanger.Drivers {
		seen := p.Seen[record.FirstDriver+j]
		h.Drivers = append(h.Drivers, driverRange{name, seen.Low, seen.High})
	}
	for _, e := range bases {
		candidate, err := p.fitOnce(ctx, withDrivers(e, h.Drivers))
		if err != nil {
			continue
		}
		if h.Physics == nil || candidate.misfit < betterBelow*h.Physics.misfit {
			h.Base, h.Physics = e.name, candidate
		}
	}
	if h.Physics == nil {
		return skip("no equation could be fitted for it to build on")
	}
	return h.Network.fitBeyond(ctx, p.Past, h.Physics)
}

// fitOnce fits an equation, unless that has been done already.
func (p *fitting) fitOnce(ctx context.Context, e *equation) (*fittedEquation, error) {
	for _, f := range p.equations {
		if f.equation == e {
			return f, nil
		}
	}
	f := &fittedEquation{equation: e}
	return f, f.fit(ctx, p)
}

func (h *hybrid) Grow(s *state, hours float64) float64 {
	return h.growEach([]*state{s}, []float64{hours})[0]
}

func (h *hybrid) growEach(states []*state, hours []float64) []float64 {
	residual, beyond := h.Network.rates(states)
	whole, _ := h.Direct.rates(states)
	changes := make([]float64, len(states))
	for k, s := range states {
		physics := h.Physics.Grow(s, hours[k])
		bothResiduals := (residual[k]+whole[k])*hours[k] - physics
		changes[k] = physics + learner.Fade(beyond[k])*bothResiduals/2
	}
	return changes
}

func (h *hybrid) Rated() bool { return true }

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
	i := slices.IndexFunc(bases, func(e *equation) bool { return e.name == h.Base })
	if i >= 0 && h.Physics != nil {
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
