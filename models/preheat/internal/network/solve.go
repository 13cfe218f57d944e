package network

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

const (
	// The iteration ends once no unit's new rating would move a temperature by this much, in K.
	settledWithin = 1e-4
	// Ratings that have not settled after this many passes are damped, more with every further pass.
	dampAfter  = 8
	mostPasses = 200
	// A pivot below this means that a loop of perfect exchangers leaves a temperature undecided.
	smallestPivot = 1e-12
)

// Rating gives a unit's conductance at its inlets, in W/K: the duty for each kelvin between the two inlets,
// which is the effectiveness times the smaller capacity. It is 0 for a bypassed unit.
type Rating func(unit int, in Inlets) float64

// Point is how one unit runs.
type Point struct {
	Inlets
	HotOutlet, ColdOutlet float64 // K
	Duty                  float64 // W, from the hot side to the cold
	Conductance           float64 // W/K
}

// Solution is how the whole train runs.
type Solution struct {
	Units        []Point
	FurnaceInlet float64 // K
}

// Clone returns a copy that a Solver will not overwrite.
func (s Solution) Clone() Solution { return Solution{slices.Clone(s.Units), s.FurnaceInlet} }

// Solve finds the temperatures at which every unit's rating holds.
func (n *Network) Solve(rate Rating) (Solution, error) { return n.NewSolver().Solve(rate) }

// Solver solves one network many times, each time starting from the last answer. It serves one goroutine.
type Solver struct {
	network  *Network
	solution Solution
	matrix   []float64
	duties   []float64
}

// NewSolver returns a solver that starts with no heat exchanged.
func (n *Network) NewSolver() *Solver {
	size := n.Units()
	s := &Solver{network: n, matrix: make([]float64, size*size), duties: make([]float64, size)}
	s.solution.Units = make([]Point, size)
	s.spread()
	return s
}

// Solve is like Network.Solve, but the next call overwrites its answer.
func (s *Solver) Solve(rate Rating) (Solution, error) {
	for pass := range mostPasses {
		weight := min(1, dampAfter/float64(pass+1))
		settled := pass > 0
		for u := range s.solution.Units {
			p := &s.solution.Units[u]
			conductance := rate(u, p.Inlets)
			if !finite(conductance) || conductance < 0 {
				return Solution{}, fmt.Errorf("%s cannot be rated with inlets of %.1f K (hot) and %.1f K (cold): "+
					"check its description and its streams", s.network.units[u], p.Hot, p.Cold)
			}
			change := conductance - p.Conductance
			if math.Abs(change*(p.Hot-p.Cold)) > settledWithin*s.network.smallerCapacity(u) {
				settled = false
			}
			p.Conductance += weight * change
		}
		if settled {
			return s.solution, nil
		}
		if err := s.eliminate(); err != nil {
			return Solution{}, err
		}
		s.spread()
	}
	return Solution{}, errors.New("the train's temperatures do not settle: check the units' fluid properties")
}

// smallerCapacity turns a unit's duty into kelvins. The furnace's stream stands in where both sides change phase.
func (n *Network) smallerCapacity(u int) float64 {
	return min(n.sides[u][HotSide].capacity, n.sides[u][ColdSide].capacity, n.capacity)
}

// eliminate finds the duties for the present conductances. It is written out because a plan solves
// millions of small systems, in which a general library's checks and allocations cost more than the arithmetic.
func (s *Solver) eliminate() error {
	size, duties := len(s.duties), s.duties
	row := func(u int) []float64 { return s.matrix[u*size : (u+1)*size] }
	for u, p := range s.solution.Units {
		hot, cold := s.network.sides[u][HotSide].inlet, s.network.sides[u][ColdSide].inlet
		equation := row(u)
		for v := range equation {
			equation[v] = p.Conductance * (cold.perDuty[v] - hot.perDuty[v])
		}
		equation[u]++
		duties[u] = p.Conductance * (hot.base - cold.base)
	}
	for u := range size {
		largest := u
		for v := u + 1; v < size; v++ {
			if math.Abs(s.matrix[v*size+u]) > math.Abs(s.matrix[largest*size+u]) {
				largest = v
			}
		}
		pivot := row(u)[u:]
		if largest != u {
			other := row(largest)[u:]
			for i := range pivot {
				pivot[i], other[i] = other[i], pivot[i]
			}
			duties[u], duties[largest] = duties[largest], duties[u]
		}
		if math.Abs(pivot[0]) < smallestPivot {
			return fmt.Errorf("the temperatures around %s have no single answer: check its area and its streams",
				s.network.units[u])
		}
		for v := u + 1; v < size; v++ {
			if factor := s.matrix[v*size+u] / pivot[0]; factor != 0 {
				subtract(row(v)[u:], factor, pivot)
				duties[v] -= factor * duties[u]
			}
		}
	}
	for u := size - 1; u >= 0; u-- {
		equation := row(u)
		for v := u + 1; v < size; v++ {
			duties[u] -= equation[v] * duties[v]
		}
		duties[u] /= equation[u]
	}
	return nil
}

// spread works out every temperature from the duties.
func (s *Solver) spread() {
	for u, duty := range s.duties {
		hot, cold := s.network.sides[u][HotSide], s.network.sides[u][ColdSide]
		p := &s.solution.Units[u]
		p.Inlets = Inlets{hot.inlet.at(s.duties), cold.inlet.at(s.duties), hot.capacity, cold.capacity}
		p.Duty = duty
		p.HotOutlet = p.Hot - duty/hot.capacity
		p.ColdOutlet = p.Cold + duty/cold.capacity
	}
	s.solution.FurnaceInlet = s.network.furnace.at(s.duties)
}
