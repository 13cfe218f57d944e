package description

import (
	"math"
	"slices"
	"strings"

	"github.com/foulcast/foulcast/features/internal/tomlfile"
)

// A Network is the choice of the estimating network. What is nil is left to the default.
type Network struct {
	Inputs []string
	// Hidden lists the sizes of the hidden layers, unless AutoHidden asks for a search.
	Hidden     []int
	AutoHidden bool
}

// widestLayer is beyond what any trainer can fit.
const widestLayer = 1000

// readNetwork leaves the inputs' names to the training, so that one that is no longer offered stops nothing else.
func readNetwork(root tomlfile.Section) (n Network) {
	s := root.Section("network", "inputs", "hidden")
	for _, item := range s.List("inputs") {
		name, ok := item.(string)
		if !ok || slices.Contains(n.Inputs, name) {
			s.Fail("inputs", `should list the inputs' names in quotes, each once, as in ["q_w", "lmtd_k"]`)
		}
		n.Inputs = append(n.Inputs, name)
	}
	const advice = `should be the number of hidden units, as in 10, one for each layer, as in [8, 10], or "auto"`
	var sizes []float64
	size, isNumber := s.Signed("hidden")
	switch hidden := s.Value("hidden").(type) {
	case nil:
	case []any:
		sizes = s.Numbers("hidden")
	default:
		text, _ := hidden.(string)
		if n.AutoHidden = strings.EqualFold(text, "auto"); isNumber {
			sizes = []float64{size}
		} else if !n.AutoHidden {
			s.Fail("hidden", advice)
		}
	}
	for _, size := range sizes {
		if size < 1 || size > widestLayer || size != math.Trunc(size) {
			s.Fail("hidden", advice)
		}
		n.Hidden = append(n.Hidden, int(size))
	}
	return n
}
