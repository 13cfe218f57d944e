package thermal

import (
	"math"

	"github.com/foulcast/foulcast/thermal/internal/tabulated"
)

// Geometry describes a shell-and-tube exchanger. Lengths are in m.
type Geometry struct {
	Arrangement
	Tubes                             int // per shell, all passes together
	TubeOD, TubeID, TubeLength, Pitch float64
	Triangular                        bool // tube layout; square if false
	ShellID, BaffleSpacing            float64
	WallConductivity                  float64 // W/(m·K); 0 neglects the wall
}

// Area returns the outside tube area of all shells, in m².
func (g Geometry) Area() float64 {
	return g.shells() * float64(g.Tubes) * math.Pi * g.TubeOD * g.TubeLength
}

// TubeFlowArea returns the cross-section of one tube pass, in m².
func (g Geometry) TubeFlowArea() float64 {
	return float64(g.Tubes) / float64(max(g.TubePasses, 1)) * math.Pi / 4 * g.TubeID * g.TubeID
}

// ShellFlowArea returns Kern's cross-flow area at the shell's centre line, in m².
func (g Geometry) ShellFlowArea() float64 {
	return g.ShellID * g.BaffleSpacing * (g.Pitch - g.TubeOD) / g.Pitch
}

// EquivalentDiameter returns Kern's shell-side diameter, in m: four times the
// free area around a tube over its perimeter.
func (g Geometry) EquivalentDiameter() float64 {
	cell := g.Pitch * g.Pitch
	if g.Triangular {
		cell *= math.Sqrt(3) / 2
	}
	return 4*cell/(math.Pi*g.TubeOD) - g.TubeOD
}

// wallResistance is in m²K/W of outside area.
func (g Geometry) wallResistance() float64 {
	if g.WallConductivity == 0 {
		return 0
	}
	return g.TubeOD * tabulated.Log1p(g.TubeOD/g.TubeID-1) / (2 * g.WallConductivity)
}
