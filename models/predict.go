package models

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
)

// Extrapolated is the status of a row that lies outside the training range. It keeps its predictions.
const Extrapolated = "extrapolated"

// Predictions have an entry for every row of their table.
type Predictions struct {
	// Status is "ok", [Extrapolated], or the [features.Status] that ruled the row out.
	Status []string
	// Columns are ann, ann_lo and ann_hi, then one for each other model. NaN is no value.
	Columns []datasets.Column
	// Outside names the input furthest beyond its training range, in extrapolated rows.
	Outside []string
	Notes   []string
}

// Predict runs every model on a table, with intervals meant to hold a share
// level of the targets. A column that the network's inputs do not need may be absent.
func (m *Model) Predict(t *datasets.Table, level float64) (*Predictions, error) {
	if !(level > 0 && level < 1) {
		return nil, fmt.Errorf("the level is %g: give a share between 0 and 1, such as 0.9", level)
	}
	p := &Predictions{
		Status:  slices.Repeat([]string{features.Missing.String()}, t.Len()),
		Outside: make([]string, t.Len()),
	}
	gather := m.tableSamples
	if m.exchanger != nil {
		gather = m.exchangerSamples
	}
	s, err := gather(t, p)
	if err != nil {
		return nil, err
	}
	p.Notes = slices.Concat(m.warnings, p.Notes)
	for i, row := range s.rows {
		p.Status[row] = features.OK.String()
		if p.Outside[row] = m.outside(s.row(i)); p.Outside[row] != "" {
			p.Status[row] = Extrapolated
		}
	}
	for i, e := range m.estimators {
		values, yardsticks := e.predict(s)
		p.add(m.file.Estimators[i].Name, s.rows, values)
		if i > 0 {
			continue
		}
		low, high := m.bounds(values, yardsticks, level)
		p.add(annName+"_lo", s.rows, low)
		p.add(annName+"_hi", s.rows, high)
		if s.history != nil {
			p.Columns = append(p.Columns, datasets.Column{Name: kernName, Values: s.history.Rf})
		}
	}
	if s.history != nil && m.file.Forecasters != nil {
		p.Columns = append(p.Columns, m.file.Forecasters.Track(s.history)...)
	}
	return p, nil
}

func (p *Predictions) add(name string, rows []int, values []float64) {
	c := datasets.Column{Name: name, Values: slices.Repeat([]float64{math.NaN()}, len(p.Status))}
	for i, v := range values {
		if !notFinite(v) {
			c.Values[rows[i]] = v
		}
	}
	p.Columns = append(p.Columns, c)
}

func (m *Model) bounds(values, yardsticks []float64, level float64) (low, high []float64) {
	in := m.file.Interval
	if in == nil {
		return nil, nil
	}
	low, high = make([]float64, len(values)), make([]float64, len(values))
	multiple := in.multiple(level)
	if memory := m.network().Memory; memory != nil {
		// Its errors last for weeks, so a held-out share has only a few, which may all be small by luck.
		multiple = max(multiple, math.Sqrt2*math.Erfinv(level)*memory.Doubt)
	}
	for i, v := range values {
		half := multiple * yardsticks[i]
		low[i], high[i] = v-half, v+half
	}
	return low, high
}

// outside names the input that is furthest beyond its training range, or returns "".
func (m *Model) outside(x []float64) (name string) {
	// A little beyond the edge is noise, not new conditions.
	furthest := 0.02
	for j, v := range x {
		low, high := m.file.Range[j][0], m.file.Range[j][1]
		if beyond := max(low-v, v-high) / max(high-low, 1e-3*math.Abs(high)); beyond > furthest {
			name, furthest = m.file.Inputs[j], beyond
		}
	}
	return name
}

func (m *Model) tableSamples(t *datasets.Table, p *Predictions) (*Samples, error) {
	s := &Samples{inputs: m.file.Inputs}
	var columns []*datasets.Column
	for _, name := range s.inputs {
		c, err := t.Column(name, "an input of the model")
		if err != nil {
			return nil, err
		}
		columns = append(columns, c)
		s.noteGaps(c)
	}
	s.addRows(columns, len(columns), dutyColumns(t))
	p.Notes = s.Notes
	return s, nil
}

// inputsLeft lists, as --inputs takes them, those for which a table has every column.
func inputsLeft(inputs []features.Input, t *datasets.Table) string {
	absent := func(name string) bool {
		_, err := t.Column(name, "")
		return err != nil
	}
	var names []string
	for _, in := range inputs {
		if !slices.ContainsFunc(in.Needs, absent) {
			names = append(names, in.Name)
		}
	}
	if len(names) == 0 {
		return "that do without it"
	}
	return `"` + strings.Join(names, ",") + `"`
}

func (m *Model) exchangerSamples(t *datasets.Table, p *Predictions) (*Samples, error) {
	n, err := m.currentNeeds()
	if err != nil {
		return nil, err
	}
	t, balanced := m.exchanger.Unjoined(t)
	var lost, spare []string
	for _, name := range n.columns {
		_, err := t.Column(name, "in the model's description")
		if err == nil {
			if slices.Contains(n.unused, name) {
				spare = append(spare, name)
			}
			continue
		}
		missing, _ := errors.AsType[*datasets.ColumnError](err)
		if len(missing.Matches) > 0 {
			return nil, err
		}
		if isNeeded(name, n.inputs) {
			return nil, fmt.Errorf("%w If the instrument is lost, train again on the earlier history with --inputs %s",
				err, inputsLeft(n.inputs, t))
		}
		lost = append(lost, name)
	}
	h, err := features.Derive(m.exchanger.Without(lost...), t)
	if err != nil {
		return nil, err
	}
	if p.Notes = slices.Concat(balanced, h.Notes); len(lost) > 0 {
		p.Notes = append(p.Notes, fmt.Sprintf("%s has no %s; the network does without, "+
			"and a model that cannot is left empty", t.Source, strings.Join(lost, ", ")))
	}
	// An instrument that the network does without may be dead and yet in the export, and must not cost it the reading.
	bare := h
	if len(spare) > 0 {
		if bare, err = features.Derive(m.exchanger.Without(append(lost, spare...)...), t); err != nil {
			return nil, err
		}
	}
	s := &Samples{inputs: m.file.Inputs, dutyInputs: names(n.duty), history: h}
	if m.network().Memory != nil {
		s.idle = idleDays(bare)
	}
	for row, status := range h.Status {
		from := h
		if status != features.OK && status != features.Offline && status != features.Transient {
			from = bare
		}
		if from.Status[row] != features.OK {
			p.Status[row] = status.String()
			continue
		}
		r := from.Reading(row)
		s.addReading(row, &r, n.inputs, n.duty)
	}
	return s, nil
}
