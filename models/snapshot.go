package models

import (
	"bytes"
	"encoding/gob"
	"encoding/json"
	"fmt"
	"time"

	"github.com/foulcast/foulcast/features"
)

// A snapshot is a model file without its description, and with the parts of the ranking that a file omits.
type snapshot struct {
	File      []byte
	Rows      []int
	Actual    []float64
	Predicted map[string][]float64
	FitTimes  []time.Duration
}

// Snapshot returns a model as trained on a history, with its held-out rows, for [Resume].
// It is meant for a cache: only the same build of the program can read it. [Model.Save] writes a file that lasts.
func (m *Model) Snapshot() ([]byte, error) {
	bare := *m
	bare.file.Description = ""
	indented, err := bare.Encode()
	if err != nil {
		return nil, err
	}
	var file, b bytes.Buffer
	if err := json.Compact(&file, indented); err != nil {
		return nil, err
	}
	s := snapshot{File: file.Bytes()}
	if r := m.file.Ranking; r != nil {
		s.Rows, s.Actual, s.Predicted = r.Rows, r.Actual, r.Predicted
		for _, score := range r.Scores {
			s.FitTimes = append(s.FitTimes, score.FitTime)
		}
	}
	err = gob.NewEncoder(&b).Encode(s)
	return b.Bytes(), err
}

// Resume returns the model of a snapshot, for the history that it was trained on or that one with later readings.
// It has the history's description, whose limit or costs may have changed, and keeps its own calibration.
func Resume(h *features.History, saved []byte) (*Model, error) {
	var s snapshot
	m := &Model{}
	err := gob.NewDecoder(bytes.NewReader(saved)).Decode(&s)
	if err == nil {
		err = json.Unmarshal(s.File, &m.file)
	}
	if err == nil {
		err = m.restore("")
	}
	if err != nil {
		return nil, fmt.Errorf("the snapshot is damaged, or is another build's: %w", err)
	}
	if r := m.file.Ranking; r != nil {
		r.Rows, r.Actual, r.Predicted = s.Rows, s.Actual, s.Predicted
		for i := range min(len(r.Scores), len(s.FitTimes)) {
			r.Scores[i].FitTime = s.FitTimes[i]
		}
	}
	m.exchanger, m.file.Description = h.Exchanger, h.Exchanger.Text()
	if !sameCalibration(m.file.Calibration, h.Exchanger.Calibration()) {
		if m.exchanger, err = h.Exchanger.Calibrated(m.file.Calibration); err != nil {
			return nil, err
		}
	}
	m.needs, err = m.findNeeds()
	return m, err
}

func sameCalibration(a, b *features.Calibration) bool {
	first, errFirst := json.Marshal(a)
	second, errSecond := json.Marshal(b)
	return errFirst == nil && errSecond == nil && bytes.Equal(first, second)
}
