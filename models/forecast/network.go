package forecast

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/foulcast/foulcast/datasets/series"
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

func (n *rateNetwork) fit(ctx context.Context, p *past) (err error) {
	if p.direct.Members == nil {
		err = p.direct.fitBeyond(ctx, p, nil)
	}
	*n = p.direct
	return err
}

// fitBeyond learns the rate that base, if any, leaves unexplained.
func (n *rateNetwork) fitBeyond(ctx context.Context, p *past, base law) error {
	const fewestWindows, hidden = 20, 4
	if p.exchanger == nil {
		return skip("it learns from flows and temperatures, which take the exchanger's description")
	}
	stretches := p.stretches()
	if len(rates(stretches, windowLengths[0], nil).Y) < len(p.steps)/windowLengths[0]/2 {
		// Operation that never settles has to be taken as it comes.
		stretches = p.cycles
	}
	for seed, length := range windowLengths {
		data := rates(stretches, length, base)
		if len(data.Y) < fewestWindows {
			continue
		}
		// Rates scatter in proportion to their size, so slow fouling is the better measured.
		bend := learner.Bend{Knee: series.Spread(data.Y)}
		member, err := learner.Fit(ctx, data, learner.Config{Config: nn.Config{Hidden: []int{hidden}, Epochs: 150, Seed: uint64(seed)}, TargetBend: bend})
		if err != nil {
			return err
		}
		member.Training = nn.Report{}
		n.Members = append(n.Members, member)
	}
	if len(n.Members) == 0 {
		return skip(fmt.Sprintf("it needs at least %d stretches of %d readings to measure rates in", fewestWindows, windowLengths[0]))
	}
	return nil
}

// rate also returns how far the state lies beyond the training range, as in [learner.Ensemble.Beyond].
func (n *rateNetwork) rate(s *state) (rate, beyond float64) {
	var buffer [16]float64
	x := inputsOf(s, buffer[:0])
	beyond = n.Members[0].Beyond(x)
	// A network says nothing of value far from its data, so it is asked about the nearest place that it knows.
	n.Members[0].Confine(x, 0.1)
	for _, m := range n.Members {
		mean, _ := m.Predict(x)
		rate += mean[0] / float64(len(n.Members))
	}
	return rate, beyond
}

func (n *rateNetwork) grow(s *state, hours float64) float64 {
	rate, _ := n.rate(s)
	return rate * hours
}

func (n *rateNetwork) rated() bool { return true }

func (n *rateNetwork) constants() []Constant { return nil }

func (n *rateNetwork) check(drivers int) error {
	if len(n.Members) == 0 {
		return errors.New("it holds no network")
	}
	for _, m := range n.Members {
		if err := m.Check(fixedInputs + drivers); err != nil {
			return err
		}
	}
	return nil
}

// unfamiliar names the input in which a state is furthest beyond the history, or returns "".
func (p *past) unfamiliar(s *state) (name string) {
	names := append([]string{"Rf", "flow", "film temperature"}, p.exchanger.Drivers...)
	furthest := 0.1
	for j, v := range inputsOf(s, nil) {
		low, high := p.seen[j][0], p.seen[j][1]
		if beyond := math.Max(low-v, v-high) / max(high-low, 0.02*math.Abs(high)); j > 0 && beyond > furthest {
			name, furthest = names[j], beyond
		}
	}
	return name
}
