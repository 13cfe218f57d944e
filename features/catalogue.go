package features

import (
	"math"

	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/physics"
	"github.com/foulcast/foulcast/thermal/fluid"
)

// catalogue lists every input that an exchanger offers, the most useful first:
// the study's eight where there is a datasheet, then the plain measurements.
func catalogue(d *description.Exchanger) []Input {
	all := d.StreamColumns()
	inputs := []Input{
		{"q_w", all, func(r *Reading) float64 { return r.Duty }, []string{"q", "duty"}},
		{"lmtd_k", all, func(r *Reading) float64 { return r.LMTD }, []string{"lmtd"}},
	}
	if d.NominalFlow {
		// The duty is not known.
		inputs = inputs[1:]
	}
	if d.UsesKern {
		inputs = append(inputs, kernInputs(d)...)
	}
	inputs = append(inputs, instrumentInputs(d, all)...)
	inputs = append(inputs,
		Input{"effectiveness", all, effectiveness, nil},
		Input{"approach_k", all, approach, []string{"approach"}},
	)
	inputs = append(inputs, heaterInputs(d, all)...)
	for i, name := range d.Drivers {
		value := func(r *Reading) float64 {
			if i >= len(r.Drivers) {
				return math.NaN()
			}
			return r.Drivers[i]
		}
		inputs = append(inputs, Input{name, []string{name}, value, nil})
	}
	return inputs
}

func effectiveness(r *Reading) float64 {
	larger := max(physics.Change(&r.Point, description.Hot), physics.Change(&r.Point, description.Cold))
	return larger / physics.Driving(&r.Point)
}

func approach(r *Reading) float64 { return approachOf(&r.Point) }

func approachOf(p *Point) float64 { return min(p.Hot.Inlet-p.Cold.Outlet, p.Hot.Outlet-p.Cold.Inlet) }

var suffixes = [description.InstrumentCount]string{
	description.Inlet: "_in_k", description.Outlet: "_out_k", description.Flow: "_flow_kg_s",
}

func valueOf(stream int, role description.Role) func(*Reading) float64 {
	return func(r *Reading) float64 { return *physics.Value(&r.Point, stream, role) }
}

// instrumentInputs are the flows and temperatures. One that is inferred needs all the columns.
func instrumentInputs(d *description.Exchanger, all []string) (inputs []Input) {
	for _, role := range []description.Role{description.Flow, description.Inlet, description.Outlet} {
		for i := range d.Streams {
			spec := &d.Streams[i]
			if spec.Saturated && role != description.Inlet {
				continue
			}
			if d.NominalFlow && role == description.Flow {
				continue
			}
			needs := spec.Columns(role)
			aliases := []string{description.Key(i, role)}
			// A tag in a formula is not the quantity itself.
			if q := &spec.Quantities[role]; q.Origin == description.FromColumn && q.Formula == nil {
				aliases = append(aliases, q.Column)
			}
			switch {
			case !spec.Has(role):
				needs = all
			case role == description.Flow:
				needs = spec.FlowColumns()
			}
			name := description.StreamNames[i] + suffixes[role]
			inputs = append(inputs, Input{name, needs, valueOf(i, role), aliases})
		}
	}
	return inputs
}

func kernInputs(d *description.Exchanger) (inputs []Input) {
	inShell, inTubes := d.ShellAndTube()
	shell, tube := &d.Streams[inShell], &d.Streams[inTubes]
	add := func(spec *description.Stream, name, alias string, needs []string, value func(*Reading) float64) {
		if spec.Film == 0 {
			inputs = append(inputs, Input{name, needs, value, []string{alias}})
		}
	}
	add(shell, "gs_kg_m2s", "gs", shell.FlowColumns(), func(r *Reading) float64 { return r.Shell.MassVelocity })
	add(tube, "gt_kg_m2s", "gt", tube.FlowColumns(), func(r *Reading) float64 { return r.Tube.MassVelocity })
	add(shell, "re_shell", "res", shell.AllColumns(), func(r *Reading) float64 { return r.Shell.Reynolds })
	add(shell, "pr_shell", "prs", shell.AllColumns(), func(r *Reading) float64 { return r.Shell.Prandtl })
	add(tube, "re_tube", "ret", tube.AllColumns(), func(r *Reading) float64 { return r.Tube.Reynolds })
	add(tube, "pr_tube", "prt", tube.AllColumns(), func(r *Reading) float64 { return r.Tube.Prandtl })
	return inputs
}

func dutyInputs(d *description.Exchanger) (inputs []Input) {
	for i := range d.Streams {
		switch spec := &d.Streams[i]; {
		case spec.Saturated:
		case spec.Fluid == description.NaphthaHydrogen:
			return streamInputs(spec, i)
		default:
			inputs = append(inputs, streamInputs(spec, i)...)
		}
	}
	return inputs
}

// streamInputs are what one stream's duty is worked out from.
func streamInputs(spec *description.Stream, stream int) (inputs []Input) {
	add := func(suffix string, value func(*Reading) float64) {
		inputs = append(inputs, Input{description.StreamNames[stream] + suffix, spec.AllColumns(), value, nil})
	}
	state := func(r *Reading) *Stream { return physics.StreamOf(&r.Point, stream) }
	bulk := func(r *Reading) float64 { return physics.Bulk(state(r)) }
	flow := valueOf(stream, description.Flow)

	add("_in_k", valueOf(stream, description.Inlet))
	add("_out_k", valueOf(stream, description.Outlet))
	if spec.Fluid != description.NaphthaHydrogen {
		add("_flow_kg_s", flow)
		add("_cp_j_kgk", func(r *Reading) float64 { return physics.Property(spec, description.Cp, state(r), bulk(r)) })
		return inputs
	}
	gasShare := valueOf(stream, description.GasFlow)
	purity := valueOf(stream, description.Purity)
	weight := valueOf(stream, description.MolecularWeight)
	add("_liquid_kg_s", func(r *Reading) float64 { return flow(r) * (1 - gasShare(r)) })
	add("_gas_kg_s", func(r *Reading) float64 { return flow(r) * gasShare(r) })
	add("_purity", purity)
	add("_molecular_weight", weight)
	add("_liquid_cp_j_kgk", func(r *Reading) float64 { return fluid.NaphthaCp(bulk(r)) })
	add("_gas_cp_j_kgk", func(r *Reading) float64 { return fluid.RecycleGasCp(bulk(r), 100*purity(r), weight(r)) })
	return inputs
}
