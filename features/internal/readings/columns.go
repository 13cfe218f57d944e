package readings

import (
	"fmt"
	"math"

	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/thermal/units"
)

// A Tag is one of the export's columns, in its own unit.
type Tag struct {
	Name   string
	Values []float64
}

// isMark reports whether a number is a historian's mark for "no value".
func isMark(v float64) bool { return math.Abs(v) >= Sentinel || v == NoValue }

// channel reads a quantity's column, or works out its formula.
func (s *Sampler) channel(q *description.Quantity) (Channel, error) {
	c := Channel{Quantity: q}
	var columns [][]float64
	stated := ""
	for i, name := range q.Columns() {
		column, err := s.column(name, q.Key)
		if err != nil {
			return c, err
		}
		c.Tags = append(c.Tags, Tag{name, column.Values})
		columns = append(columns, column.Values)
		if i == 0 && q.Formula == nil {
			stated = column.Unit
		}
	}
	if c.Values = columns[0]; q.Formula == nil {
		return c, s.settleUnit(q, stated)
	}
	c.Values = q.Formula.Evaluate(columns)
	// Arithmetic would hide a mark.
	for _, values := range columns {
		for row, v := range values {
			if isMark(v) {
				c.Values[row] = NoValue
			}
		}
	}
	return c, nil
}

// saturate turns a channel of a saturation pressure into one of its temperature in kelvin.
func (s *Sampler) saturate(spec *description.Stream, c *Channel) error {
	if key, err := spec.CheckPressure(); err != nil {
		return fmt.Errorf("%s: %s.%s: %w", s.Exchanger.Source, description.StreamNames[c.Stream], key, err)
	}
	if !spec.ByPressure() {
		return nil
	}
	air := func(int) float64 { return spec.Air() }
	if spec.Barometer.Origin == description.FromColumn {
		barometer, err := s.channel(&spec.Barometer)
		if err != nil {
			return err
		}
		air = func(row int) float64 { return barometer.Unit.ToSI(barometer.Values[row]) }
	}
	kelvin, beyond := make([]float64, len(c.Values)), 0
	for row, raw := range c.Values {
		around := air(row)
		kelvin[row] = spec.Saturation(c.Unit.ToSI(raw), around)
		isGap := math.IsNaN(raw) || math.IsNaN(around)
		if !isGap && !isMark(raw) && math.IsNaN(kelvin[row]) {
			beyond++
		}
		if !isGap && (math.IsNaN(kelvin[row]) || isMark(raw) || !description.IsAir(around)) {
			kelvin[row] = NoValue
		}
	}
	// A gauge that fails now and then needs no remedy.
	const strayShare = 0.1
	if float64(beyond) > strayShare*float64(len(kelvin)) {
		s.Notes = append(s.Notes, fmt.Sprintf("%s is out of range at %d readings: %s",
			c.Key, beyond, spec.BeyondLine()))
	}
	usual := series.Median(sample(len(kelvin), func(row int) float64 { return known(kelvin[row]) }))
	if sigma := spec.InletSigma(usual); sigma > 0 {
		c.Sigma = sigma
	}
	temperature := *c.Quantity
	temperature.Unit, temperature.UnitName = units.Unit{Dimension: units.Temperature, Scale: 1}, "K"
	c.Quantity, c.Values = &temperature, kelvin
	return nil
}

// known returns NaN for a mark.
func known(v float64) float64 {
	if isMark(v) {
		return math.NaN()
	}
	return v
}

// bindRunning finds the rows at which the description's condition is false. Where its tags
// have no value, it says nothing.
func (s *Sampler) bindRunning() error {
	running := s.Exchanger.Running
	if running == nil {
		return nil
	}
	var columns [][]float64
	for _, name := range running.Tags {
		column, err := s.column(name, "running")
		if err != nil {
			return err
		}
		values := make([]float64, len(column.Values))
		for row, v := range column.Values {
			values[row] = known(v)
		}
		columns = append(columns, values)
	}
	s.Stopped = make([]bool, s.Table.Len())
	unknown := 0
	for row, v := range running.Evaluate(columns) {
		if s.Stopped[row] = v == 0; math.IsNaN(v) {
			unknown++
		}
	}
	if unknown > 0 {
		s.Notes = append(s.Notes, fmt.Sprintf("at %d readings running = %q has no value, "+
			"so the flows and the duty tell whether the exchanger was in service", unknown, running.Text))
	}
	return nil
}
