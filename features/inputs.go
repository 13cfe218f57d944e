package features

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/thermal/fluid"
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

// catalogue lists every input this exchanger offers, the most useful first:
// the study's eight where there is a datasheet, then the plain measurements.
func (e *Exchanger) catalogue() []Input {
	all := slices.DeleteFunc(e.Columns(), func(name string) bool { return slices.Contains(e.Drivers, name) })
	inputs := []Input{
		{"q_w", all, func(r *Reading) float64 { return r.Duty }, []string{"q", "duty"}},
		{"lmtd_k", all, func(r *Reading) float64 { return r.LMTD }, []string{"lmtd"}},
	}
	if e.usesKern {
		inputs = append(inputs, e.kernInputs()...)
	}
	for _, k := range []int{flow, inlet, outlet} {
		for i := range e.streams {
			spec := &e.streams[i]
			if spec.saturated && k != inlet {
				continue
			}
			needs := spec.columns(k)
			aliases := append([]string{streamNames[i] + "." + streamKeys[k].name}, needs...)
			switch {
			case !spec.q[k].given():
				needs = all
			case k == flow:
				needs = spec.flowColumns()
			}
			inputs = append(inputs, Input{
				streamNames[i] + [...]string{inlet: "_in_k", outlet: "_out_k", flow: "_flow_kg_s"}[k], needs,
				func(r *Reading) float64 { return *r.stream(i).value(k) }, aliases,
			})
		}
	}
	inputs = append(inputs,
		Input{"effectiveness", all, func(r *Reading) float64 {
			return max(change(&r.Point, hot), change(&r.Point, cold)) / (r.Hot.Inlet - r.Cold.Inlet)
		}, nil},
		Input{"approach_k", all, func(r *Reading) float64 {
			return min(r.Hot.Inlet-r.Cold.Outlet, r.Hot.Outlet-r.Cold.Inlet)
		}, []string{"approach"}},
	)
	for i, name := range e.Drivers {
		inputs = append(inputs, Input{name, []string{name}, func(r *Reading) float64 {
			if i >= len(r.Drivers) {
				return math.NaN()
			}
			return r.Drivers[i]
		}, nil})
	}
	return inputs
}

// flowColumns lists what goes into a stream's mass flow.
func (spec *streamSpec) flowColumns() []string {
	if spec.byVolume() {
		return spec.columns(flow, gasFlow, density, inlet)
	}
	return spec.columns(flow, gasFlow)
}

func (e *Exchanger) kernInputs() (inputs []Input) {
	shell, tube := &e.streams[hot], &e.streams[cold]
	if shell.side == "tube" {
		shell, tube = tube, shell
	}
	add := func(spec *streamSpec, name, alias string, needs []string, value func(*Reading) float64) {
		if spec.film == 0 {
			inputs = append(inputs, Input{name, needs, value, []string{alias}})
		}
	}
	onShell, onTube := shell.columns(allQuantities...), tube.columns(allQuantities...)
	add(shell, "gs_kg_m2s", "gs", shell.flowColumns(), func(r *Reading) float64 { return r.Shell.MassVelocity })
	add(tube, "gt_kg_m2s", "gt", tube.flowColumns(), func(r *Reading) float64 { return r.Tube.MassVelocity })
	add(shell, "re_shell", "res", onShell, func(r *Reading) float64 { return r.Shell.Reynolds })
	add(shell, "pr_shell", "prs", onShell, func(r *Reading) float64 { return r.Shell.Prandtl })
	add(tube, "re_tube", "ret", onTube, func(r *Reading) float64 { return r.Tube.Reynolds })
	add(tube, "pr_tube", "prt", onTube, func(r *Reading) float64 { return r.Tube.Prandtl })
	return inputs
}

// Inputs returns the named inputs or, with no names, the default eight. A name
// is an input's own, its symbol in the study ("Res"), a key of the description
// ("hot.inlet") or that key's column.
func (e *Exchanger) Inputs(names ...string) ([]Input, error) {
	catalogue := e.catalogue()
	if len(names) == 0 {
		return catalogue[:defaultInputCount], nil
	}
	var chosen []Input
	for _, name := range names {
		find := func(equal func(a, b string) bool) int {
			return slices.IndexFunc(catalogue, func(in Input) bool {
				return equal(in.Name, name) || slices.ContainsFunc(in.aliases, func(a string) bool { return equal(a, name) })
			})
		}
		i := find(func(a, b string) bool { return a == b })
		if i < 0 {
			i = find(strings.EqualFold)
		}
		if i < 0 {
			return nil, e.unknownInput(name, catalogue)
		}
		if slices.ContainsFunc(chosen, func(in Input) bool { return in.Name == catalogue[i].Name }) {
			return nil, fmt.Errorf("input %q is listed twice. List it once", catalogue[i].Name)
		}
		chosen = append(chosen, catalogue[i])
	}
	return chosen, nil
}

func (e *Exchanger) unknownInput(name string, catalogue []Input) error {
	var names []string
	for _, in := range catalogue {
		names = append(names, in.Name)
	}
	hint := ""
	if nearest := datasets.Nearest(name, append(e.Columns(), names...)); nearest != "" && nearest != name {
		hint = fmt.Sprintf(" Nearest: %q.", nearest)
	}
	return fmt.Errorf("%s: no input %q.%s Choose from %s, or list the column under drivers", e.source, name, hint, strings.Join(names, ", "))
}

// DutyInputs returns the inputs of the study's duty network: its own eight for
// a naphtha-hydrogen stream, and otherwise flows, temperatures and specific heats.
func (e *Exchanger) DutyInputs() (inputs []Input) {
	for i := range e.streams {
		spec, name := &e.streams[i], streamNames[i]
		if spec.saturated {
			continue
		}
		add := func(suffix string, value func(s *Stream) float64) {
			inputs = append(inputs, Input{name + suffix, spec.columns(allQuantities...), func(r *Reading) float64 { return value(r.stream(i)) }, nil})
		}
		if spec.fluid == naphthaHydrogen {
			inputs = nil
		}
		add("_in_k", func(s *Stream) float64 { return s.Inlet })
		add("_out_k", func(s *Stream) float64 { return s.Outlet })
		if spec.fluid != naphthaHydrogen {
			add("_flow_kg_s", func(s *Stream) float64 { return s.Flow })
			add("_cp_j_kgk", func(s *Stream) float64 { return spec.property(cp, s, s.mean()) })
			continue
		}
		add("_liquid_kg_s", func(s *Stream) float64 { return s.Flow * (1 - *s.value(gasFlow)) })
		add("_gas_kg_s", func(s *Stream) float64 { return s.Flow * *s.value(gasFlow) })
		add("_purity", func(s *Stream) float64 { return *s.value(purity) })
		add("_molecular_weight", func(s *Stream) float64 { return *s.value(molecularWeight) })
		add("_liquid_cp_j_kgk", func(s *Stream) float64 { return fluid.NaphthaCp(s.mean()) })
		add("_gas_cp_j_kgk", func(s *Stream) float64 {
			return fluid.RecycleGasCp(s.mean(), 100**s.value(purity), *s.value(molecularWeight))
		})
		break
	}
	return inputs
}
