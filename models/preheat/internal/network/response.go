package network

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Response is a solved train that can say at once what one unit's conductance does to the furnace inlet.
// Changing one conductance changes the linear system by rank one, so the Sherman-Morrison formula keeps it solved.
type Response struct {
	conductances []float64
	// A square with a row for each unit's difference of inlets and a last for the furnace inlet. The last column
	// is the value, and column u is its change for each extra watt that unit u passes.
	cells []float64
}

// NewResponse returns the response of the train with every unit bypassed.
func (n *Network) NewResponse() Response {
	var cells []float64
	for _, sides := range n.sides {
		hot, cold := sides[HotSide].inlet, sides[ColdSide].inlet
		for v := range n.units {
			cells = append(cells, hot.perDuty[v]-cold.perDuty[v])
		}
		cells = append(cells, hot.base-cold.base)
	}
	cells = append(cells, n.furnace.perDuty...)
	return Response{make([]float64, n.Units()), append(cells, n.furnace.base)}
}

// Clone returns an independent copy.
func (r Response) Clone() Response {
	return Response{slices.Clone(r.conductances), slices.Clone(r.cells)}
}

// CopyFrom makes r equal to another response of the same network.
func (r Response) CopyFrom(other Response) {
	copy(r.conductances, other.conductances)
	copy(r.cells, other.cells)
}

// FurnaceInlet returns the furnace inlet, in K.
func (r Response) FurnaceInlet() float64 { return r.cells[len(r.cells)-1] }

func (r Response) row(u int) []float64 {
	width := len(r.conductances) + 1
	return r.cells[u*width : (u+1)*width]
}

// Set changes one unit's conductance, and reports whether it differed.
func (r Response) Set(unit int, conductance float64) bool {
	change := conductance - r.conductances[unit]
	if change == 0 {
		return false
	}
	r.conductances[unit] = conductance
	own := r.row(unit)
	floats.Scale(1/(1-change*own[unit]), own)
	for v := range own {
		if other := r.row(v); v != unit && other[unit] != 0 {
			subtract(other, -change*other[unit], own)
		}
	}
	return true
}

// Curve is the furnace inlet as a function of one unit's conductance, with the others held.
type Curve struct{ conductance, inlet, slope, feedback float64 }

// Curve returns a unit's curve.
func (r Response) Curve(unit int) Curve {
	last := len(r.conductances)
	own, furnace := r.row(unit), r.row(last)
	return Curve{r.conductances[unit], furnace[last], furnace[unit] * own[last], own[unit]}
}

// At returns the furnace inlet, in K.
func (c Curve) At(conductance float64) float64 {
	change := conductance - c.conductance
	return c.inlet + c.slope*change/(1-change*c.feedback)
}

// subtract takes factor·x from y.
func subtract(y []float64, factor float64, x []float64) { floats.AddScaled(y, -factor, x) }
