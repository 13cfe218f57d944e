package models

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/forecast"
)

const (
	fileKind = "foulcast model"
	// fileFormat is the newest format. Every earlier one must keep opening:
	// add fields freely, and migrate when one has to change.
	fileFormat = 2
	// maxFileSize is well above the largest ensemble that the options allow.
	maxFileSize = 64 << 20
)

// modelFile is the JSON that docs/model-file.md describes.
type modelFile struct {
	Kind        string                `json:"kind"`
	Format      int                   `json:"format"`
	Description string                `json:"description,omitempty"`
	Calibration *features.Calibration `json:"calibration,omitempty"`
	Target      string                `json:"target"`
	Inputs      []string              `json:"inputs"`
	Range       [][2]float64          `json:"training_range"`
	Rows        int                   `json:"rows"`
	Seed        uint64                `json:"seed"`
	DataHash    string                `json:"data_sha256"`
	Ranking     *Ranking              `json:"ranking,omitempty"`
	Interval    *interval             `json:"interval,omitempty"`
	Estimators  []savedEstimator      `json:"estimators"`
	Forecasters *forecast.Tracker     `json:"forecasters,omitempty"`
}

type savedEstimator struct {
	Name string          `json:"name"`
	Fit  json.RawMessage `json:"fit"`
}

// Encode returns the model file's content.
func (m *Model) Encode() ([]byte, error) {
	file := m.file
	file.Estimators = slices.Clone(file.Estimators)
	for i, e := range m.estimators {
		var err error
		if file.Estimators[i].Fit, err = json.Marshal(e); err != nil {
			return nil, fmt.Errorf("saving %s: %w", file.Estimators[i].Name, err)
		}
	}
	raw, err := json.MarshalIndent(file, "", " ")
	return append(raw, '\n'), err
}

// Save writes the model file atomically: path holds the old file or the new, never a part.
func (m *Model) Save(path string) error {
	raw, err := m.Encode()
	if err != nil {
		return err
	}
	return datasets.WriteFile(path, func(w io.Writer) error {
		_, err := w.Write(raw)
		return err
	})
}

// Load reads a model file.
func Load(path string) (*Model, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%w. foulcast train writes a model file", err)
	}
	defer func() { _ = f.Close() }()
	raw, err := io.ReadAll(io.LimitReader(f, maxFileSize+1))
	if err != nil {
		return nil, err
	}
	if len(raw) > maxFileSize {
		return nil, fmt.Errorf("%s: over %d MiB, too large for a model file. "+
			"Give the file that foulcast train wrote", path, maxFileSize>>20)
	}
	return Decode(raw, path)
}

// Decode reads a model file's content. source stands for it in messages.
func Decode(raw []byte, source string) (*Model, error) {
	damaged := func(err error) error {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			err = fmt.Errorf("%w at byte %d", err, syntax.Offset)
		}
		return fmt.Errorf("%s: the model file is damaged: %w. "+
			"Restore it from a copy, or run foulcast train again", source, err)
	}
	raw = []byte(datasets.Text(raw))
	// The format is read first, since a newer file need not fit today's fields.
	var header struct {
		Kind   string `json:"kind"`
		Format int    `json:"format"`
	}
	if err := json.Unmarshal(raw, &header); err != nil {
		return nil, damaged(err)
	}
	switch {
	case header.Kind != fileKind || header.Format < 1:
		return nil, fmt.Errorf("%s: not a foulcast model file. Give the file that foulcast train wrote", source)
	case header.Format > fileFormat:
		return nil, fmt.Errorf("%s: model format %d is newer than this foulcast, which reads up to %d. "+
			"Upgrade foulcast, or train again with this version", source, header.Format, fileFormat)
	}
	m := &Model{}
	if err := json.Unmarshal(raw, &m.file); err != nil {
		return nil, damaged(err)
	}
	if err := m.restore(source); err != nil {
		return nil, damaged(err)
	}
	return m, nil
}

// restore rebuilds the model from its file, and checks all that prediction relies on.
func (m *Model) restore(source string) error {
	f := &m.file
	switch {
	case len(f.Inputs) == 0 || len(f.Range) != len(f.Inputs):
		return errors.New("the inputs or their training range are incomplete")
	case len(f.Estimators) == 0 || f.Estimators[0].Name != annName:
		return errors.New("it holds no network")
	case f.Interval != nil && (len(f.Interval.Ratios) == 0 || f.Interval.Count < 1):
		return errors.New("the interval is incomplete")
	}
	for _, saved := range f.Estimators {
		k, ok := kindNamed(saved.Name)
		if !ok {
			return fmt.Errorf("unknown model %q", saved.Name)
		}
		e := k.blank()
		if err := json.Unmarshal(saved.Fit, e); err != nil {
			return fmt.Errorf("%s: %w", saved.Name, err)
		}
		if err := e.check(len(f.Inputs)); err != nil {
			return fmt.Errorf("%s: %w", saved.Name, err)
		}
		m.estimators = append(m.estimators, e)
	}
	if f.Description == "" {
		return nil
	}
	if f.Calibration == nil {
		return errors.New("the calibration is missing")
	}
	e, err := features.Parse(f.Description, "the description in "+source)
	if err != nil {
		return err
	}
	if m.exchanger, err = e.Calibrated(f.Calibration); err != nil {
		return err
	}
	m.migrate()
	m.needs, err = m.findNeeds()
	return err
}

// migrate gives an older file's description the meaning that it had. The file keeps its format
// if it is saved again, since its networks were trained on that meaning.
func (m *Model) migrate() {
	if m.file.Format == 1 {
		m.exchanger, m.warnings = m.exchanger.AsFormatOne()
	}
}
