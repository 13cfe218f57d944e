package description

import (
	"fmt"
	"strings"

	"github.com/foulcast/foulcast/features/internal/tomlfile"
	"github.com/foulcast/foulcast/thermal/units"
)

// A Limit says when to clean. At most one of its fields is not zero.
type Limit struct {
	// Rf is a fouling resistance not to exceed.
	Rf float64 `json:"rf_m2k_w,omitempty"`
	// Loss is the share of clean U that may be lost.
	Loss float64 `json:"loss_of_u,omitempty"`
	// Duty is the least duty that will do.
	Duty float64 `json:"duty_w,omitempty"`
	// Approach is the widest that will do at the reference load.
	Approach float64 `json:"approach_k,omitempty"`
}

// ParseLimit reads a fouling resistance, a loss of U, a duty or an approach, such as
// "0.0012 m2K/W", "25 %", "4.5 MW" or "3 K".
func ParseLimit(text string) (Limit, error) {
	const remedy = `Give an Rf ("0.0012 m2K/W"), a loss of U ("25 %"), a duty ("4.5 MW") or an approach ("3 K")`
	v, unit, err := units.Quantity(text, units.Resistance, units.Power, units.Fraction, units.TemperatureDifference)
	switch {
	case err != nil:
		return Limit{}, fmt.Errorf("%w. %s", err, remedy)
	case v <= 0:
		return Limit{}, fmt.Errorf("%q should be more than zero", text)
	case unit.Dimension == units.Resistance:
		return Limit{Rf: v}, nil
	case unit.Dimension == units.Power:
		return Limit{Duty: v}, nil
	case unit.Dimension == units.TemperatureDifference:
		return Limit{Approach: v}, nil
	case !strings.Contains(text, "%"):
		return Limit{}, fmt.Errorf("%q has no unit. %s", text, remedy)
	case v >= 1:
		return Limit{}, fmt.Errorf("%q: a loss of U must be under 100 %%", text)
	}
	return Limit{Loss: v}, nil
}

// CheckLimit refuses a limit on something that the description leaves unknown.
func (e *Exchanger) CheckLimit(l Limit) error {
	const remedy = `Give the limit as a loss of U ("25 %") or as an approach ("3 K")`
	switch {
	case l.Rf > 0 && e.Relative:
		return fmt.Errorf("without a flow and an area, Rf is not known. %s", remedy)
	case l.Duty > 0 && e.NominalFlow:
		return fmt.Errorf("without a flow, the duty is not known. %s", remedy)
	}
	return nil
}

// ReadLimit reads the key limit, which may be absent.
func ReadLimit(root tomlfile.Section) Limit {
	if !root.Has("limit") {
		return Limit{}
	}
	text := tomlfile.Typed[string](root, "limit", `a number and its unit in quotes, as in "0.0012 m2K/W"`)
	limit, err := ParseLimit(text)
	if err != nil {
		root.Fail("limit", "%v", err)
	}
	return limit
}
