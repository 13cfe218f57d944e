package features

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/thermal/units"
)

// A sampler reads points from a table's columns, converting as it goes so that
// a long history is never held twice.
type sampler struct {
	// e is a private copy whose units have been completed from the table.
	e       *Exchanger
	columns [2][quantityCount][]float64
	drivers [][]float64
	notes   []string
}

func newSampler(e *Exchanger, t *datasets.Table) (*sampler, error) {
	own := *e
	s := &sampler{e: &own}
	for i := range own.streams {
		spec := &own.streams[i]
		for k := range spec.q {
			q := &spec.q[k]
			if q.origin != fromColumn {
				continue
			}
			column, err := t.Column(q.column, q.key+" in "+e.source)
			if err != nil {
				return nil, err
			}
			if err := s.settleUnit(q, column); err != nil {
				return nil, err
			}
			s.columns[i][k] = column.Values
		}
		if key := spec.needsDensity(); key != "" {
			return nil, fmt.Errorf(`%s: %s.%s is given by volume, which needs the stream's density. Add density = "850 kg/m3"`, e.source, streamNames[i], key)
		}
	}
	for _, name := range e.Drivers {
		var values []float64
		if name != "" {
			column, err := t.Column(name, "drivers in "+e.source)
			if err != nil {
				return nil, err
			}
			values = column.Values
		}
		s.drivers = append(s.drivers, values)
	}
	return s, nil
}

func (s *sampler) settleUnit(q *quantity, column *datasets.Column) error {
	if len(q.dimensions) == 0 || q.hasUnit && column.Unit == "" {
		return nil
	}
	stated, err := units.Parse(column.Unit, q.dimensions...)
	isStated := err == nil && column.Unit != ""
	switch {
	case !q.hasUnit && !isStated:
		return fmt.Errorf(`%s: %s: the export gives no usable unit for column %q. Add one: { column = %q, unit = "…" }`, s.e.source, q.key, q.column, q.column)
	case !q.hasUnit:
		q.unit, q.hasUnit, q.unitName = stated, true, column.Unit
	case isStated && (math.Abs(stated.Scale/q.unit.Scale-1) > 1e-6 || math.Abs(stated.Offset-q.unit.Offset) > 1e-6):
		s.notes = append(s.notes, fmt.Sprintf("the export says column %q is in %s, but %s in %s gives another unit; the description's is used", q.column, column.Unit, q.key, s.e.source))
	}
	return nil
}

// raw returns one quantity at a row in SI, before any conversion from volume.
func (s *sampler) raw(which, k, row int) float64 {
	q := &s.e.streams[which].q[k]
	if q.origin == fromColumn {
		return q.unit.ToSI(s.columns[which][k][row])
	}
	return q.value
}

// point returns the streams at a row, without drivers.
func (s *sampler) point(row int) (p Point) {
	for i := range s.e.streams {
		spec, stream := &s.e.streams[i], p.stream(i)
		for k := range spec.q {
			*stream.value(k) = s.raw(i, k, row)
		}
		spec.complete(stream)
	}
	return p
}

// complete turns a stream's raw quantities into its state.
func (spec *streamSpec) complete(s *Stream) {
	if spec.saturated {
		s.Outlet = s.Inlet
	}
	// Flow meters usually sit upstream, so volume is taken at the inlet temperature.
	if spec.byVolume() {
		s.Flow *= spec.property(density, s, s.Inlet)
	}
	if spec.q[gasFlow].given() {
		gas := s.value(gasFlow)
		if s.Flow += *gas; s.Flow > 0 {
			*gas /= s.Flow
		}
	}
}

func (s *sampler) driversAt(row int) []float64 {
	var out []float64
	for _, values := range s.drivers {
		v := math.NaN()
		if values != nil && math.Abs(values[row]) < sentinel && values[row] != -9999 {
			v = values[row]
		}
		out = append(out, v)
	}
	return out
}

// Columns lists the columns that the description reads, drivers last.
func (e *Exchanger) Columns() (names []string) {
	for i := range e.streams {
		names = append(names, e.streams[i].columns(allQuantities...)...)
	}
	names = append(names, e.Drivers...)
	var unique []string
	for _, name := range names {
		if name != "" && !slices.Contains(unique, name) {
			unique = append(unique, name)
		}
	}
	return unique
}

// Role says what one of [Exchanger.Columns] stands for, as in "hot.inlet, degC".
func (e *Exchanger) Role(column string) string {
	for i := range e.streams {
		for _, q := range e.streams[i].q {
			if q.origin == fromColumn && q.column == column {
				return strings.TrimSuffix(q.key+", "+q.unitName, ", ")
			}
		}
	}
	return "driver"
}

var allQuantities = []int{inlet, outlet, flow, cp, density, viscosity, conductivity, gasFlow, purity, molecularWeight}

func (spec *streamSpec) columns(quantities ...int) (names []string) {
	for _, k := range quantities {
		if spec.q[k].origin == fromColumn {
			names = append(names, spec.q[k].column)
		}
	}
	return names
}

// Without returns the exchanger as if the named columns had never been
// measured. What the heat balance cannot stand in for then comes out as NaN.
func (e *Exchanger) Without(columns ...string) *Exchanger {
	rest := *e
	for i := range rest.streams {
		for k := range rest.streams[i].q {
			q := &rest.streams[i].q[k]
			if q.origin != fromColumn || !slices.Contains(columns, q.column) {
				continue
			}
			// A lost property column must not fall back on a built-in fluid, so it becomes an unknown constant.
			q.origin, q.column = fromConstant, ""
			if k < cp {
				q.origin = absent
			}
		}
	}
	rest.Drivers = slices.Clone(e.Drivers)
	for i, name := range rest.Drivers {
		if slices.Contains(columns, name) {
			rest.Drivers[i] = ""
		}
	}
	return &rest
}
