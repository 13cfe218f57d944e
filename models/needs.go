package models

import (
	"slices"

	"github.com/foulcast/foulcast/features"
)

// needs are what the model of an exchanger asks of any table.
type needs struct {
	inputs, duty []features.Input
	// columns are all that the description names, and unused those that the network does without.
	columns, unused []string
	// drivers are the exchanger's as they were then. A caller may rename them.
	drivers []string
}

func (m *Model) findNeeds() (needs, error) {
	inputs, err := m.exchanger.Inputs(m.file.Inputs...)
	if err != nil {
		return needs{}, err
	}
	n := needs{inputs: inputs, columns: m.exchanger.Columns(), unused: unusedColumns(m.exchanger, inputs)}
	n.drivers = slices.Clone(m.exchanger.Drivers)
	if m.network().Duty != nil {
		n.duty = m.exchanger.DutyInputs()
	}
	return n, nil
}

func (m *Model) currentNeeds() (needs, error) {
	if slices.Equal(m.needs.drivers, m.exchanger.Drivers) {
		return m.needs, nil
	}
	return m.findNeeds()
}

func isNeeded(column string, inputs []features.Input) bool {
	return slices.ContainsFunc(inputs, func(in features.Input) bool { return slices.Contains(in.Needs, column) })
}
