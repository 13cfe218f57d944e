package features

import (
	"fmt"
	"slices"
	"strings"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features/internal/description"
)

// An Input is a number derived from a reading that a network can be given.
type Input struct {
	// Name is also its column in the output of derive.
	Name string
	// Needs lists the export's columns without which it cannot be had.
	Needs []string
	Value func(*Reading) float64

	aliases []string
}

// defaultInputCount is that of the study's network.
const defaultInputCount = 8

// Inputs returns the named inputs or, with no names, the default eight. A name
// is an input's own, its symbol in the study ("Res"), a key of the description
// ("hot.inlet") or that key's column.
func (e *Exchanger) Inputs(names ...string) ([]Input, error) {
	offered := catalogue(e.described())
	if len(names) == 0 {
		return offered[:min(defaultInputCount, len(offered))], nil
	}
	var chosen []Input
	for _, name := range names {
		in, ok := findInput(offered, name)
		if !ok {
			return nil, e.unknownInput(name, offered)
		}
		if slices.ContainsFunc(chosen, func(other Input) bool { return other.Name == in.Name }) {
			return nil, fmt.Errorf("input %q is listed twice. List it once", in.Name)
		}
		chosen = append(chosen, in)
	}
	return chosen, nil
}

// AllInputs returns every input that the exchanger offers, the default ones first.
func (e *Exchanger) AllInputs() []Input { return catalogue(e.described()) }

// A Network is a description's choice of the estimating network: its Inputs, and either the sizes of its
// Hidden layers or AutoHidden, to search for one. What is nil is left to the default.
type Network = description.Network

// Network returns the description's choice, for the caller to pass on to the training.
func (e *Exchanger) Network() Network { return e.described().Network }

// findInput prefers an exact match to one in another case.
func findInput(offered []Input, name string) (Input, bool) {
	exactly := func(other string) bool { return other == name }
	loosely := func(other string) bool { return strings.EqualFold(other, name) }
	for _, matches := range []func(string) bool{exactly, loosely} {
		for _, in := range offered {
			if matches(in.Name) || slices.ContainsFunc(in.aliases, matches) {
				return in, true
			}
		}
	}
	return Input{}, false
}

func (e *Exchanger) unknownInput(name string, offered []Input) error {
	var names []string
	for _, in := range offered {
		names = append(names, in.Name)
	}
	hint := ""
	if nearest := datasets.Nearest(name, append(e.Columns(), names...)); nearest != "" && nearest != name {
		hint = fmt.Sprintf(" Nearest: %q.", nearest)
	}
	return fmt.Errorf("%s: no input %q.%s Choose from %s, or list the column under drivers",
		e.described().Source, name, hint, strings.Join(names, ", "))
}

// DutyInputs returns the inputs of the study's duty network: its own eight for
// a naphtha-hydrogen stream, and otherwise flows, temperatures and specific heats.
func (e *Exchanger) DutyInputs() []Input { return dutyInputs(e.described()) }
