package law

import (
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/models/forecast/internal/record"
	"github.com/foulcast/foulcast/models/internal/learner"
	"github.com/foulcast/foulcast/nn"
)

// A rateNetwork gives dRf/dt, per hour, from Rf, the conditions at the surface and the drivers.
type rateNetwork struct {
	// Members learn from windows of different lengths, and so from different noise.
	Members []*learner.Ensemble `json:"members"`
}

// windowLengths are in steps: four to fourteen days in an ordinary history.
var windowLengths = []int{8, 11, 15, 20, 28}

func (n *rateNetwork) fit(ctx context.Context, p *fitting) (err error) {
	if p.direct.Members == nil {
		err = p.direct.fitBeyond(ctx, p.Past, nil)
	}
	*n = p.direct
	return err
}

// fitBeyond learns the rate that base, if any, leaves unexplained.
func (n *rateNetwork) fitBeyond(ctx context.Context, p *record.Past, base Law) error {
	const fewestWindows, hidden, epochs = 20, 4, 150
	if p.Exchanger == nil {
		return skip("it learns from flows and temperatures, which take the exchanger's description")
	}
	shortest := windowLengths[0]
	stretches := steadyStretches(p)
	if possible := len(p.Steps) / shortest; len(rates(stretches, shortest, nil).Y) < possible/2 {
		// Operation that never settles has to be taken as it comes.
		stretches = p.Cycles
	}
	for seed, length := range windowLengths {
		data := rates(stretches, length, base)
		if len(data.Y) < fewestWindows {
			continue
		}
		member, err := learner.Fit(ctx, data, learner.Config{
			Config: nn.Config{Hidden: []int{hidden}, Epochs: epochs, Seed: uint64(seed)},
			// Rates scatter in proportion to their size, so slow fouling is the better measured.
			TargetBend: learner.Bend{Knee: series.Spread(data.Y)},
		})
		if err != nil {
			return err
		}
		member.Training = nn.Report{}
		n.Members = append(n.Members, member)
	}
	if len(n.Members) == 0 {
		return skip(fmt.Sprintf("it needs at least %d stretches of %d readings to measure rates in",
			fewestWindows, shortest))
	}
	return nil
}

// rates also returns how far each state lies beyond the training range, as in [learner.Ensemble.Beyond].
func (n *rateNetwork) rates(states []*state) (rates, beyond []float64) {
	// A network says nothing of value far from its data, so it is asked no further outside them than this.
	const margin = 0.1
	first := n.Members[0]
	rates, beyond = make([]float64, len(states)), make([]float64, len(states))
	x := make([]float64, 0, len(states)*len(first.Inputs))
	for k, s := range states {
		x = s.Inputs(x)
		row := x[k*len(first.Inputs):]
		beyond[k] = first.Beyond(row)
		first.Confine(row, margin)
	}
	for _, m := range n.Members {
		for k, rate := range m.Mean(x) {
			rates[k] += rate / float64(len(n.Members))
		}
	}
	return rates, beyond
}

func (n *rateNetwork) Grow(s *state, hours float64) float64 {
	return n.growEach([]*state{s}, []float64{hours})[0]
}

func (n *rateNetwork) growEach(states []*state, hours []float64) []float64 {
	rates, _ := n.rates(states)
	floats.Mul(rates, hours)
	return rates
}

func (n *rateNetwork) Rated() bool { return true }

func (n *rateNetwork) constants() []Constant { return nil }

func (n *rateNetwork) check(drivers int) error {
	if len(n.Members) == 0 {
		return errors.New("it holds no network")
	}
	for _, m := range n.Members {
		if err := m.Check(record.FirstDriver + drivers); err != nil {
			return err
		}
	}
	return nil
}
