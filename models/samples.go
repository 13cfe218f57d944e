package models

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/internal/learner"
	"github.com/foulcast/foulcast/nn"
)

// Samples are complete rows of inputs, each with the target to learn.
type Samples struct {
	// Notes say which rows and columns were left out, and which look mistyped.
	Notes []string

	source, target string
	inputs         []string
	x, y           []float64
	// duty holds the inputs of the study's duty network, which may have gaps.
	dutyInputs []string
	duty       []float64
	// rows are the samples' places in their table, and groups their runs, if any.
	rows, groups []int
	timed        bool
	history      *features.History
	// sigma is the uncertainty of a derived target in the first readings, or 0.
	sigma float64
}

const (
	// fewestRows leaves something to fit once a share is held out.
	fewestRows = 10
	// mostReadings is far more than a network of a hundred weights can use.
	mostReadings = 20_000
	rfName       = "rf_m2k_w"
)

// Len returns the number of samples.
func (s *Samples) Len() int { return len(s.rows) }

// FromHistory takes the sound readings of an exchanger, with Rf as the target.
// The inputs default to the exchanger's eight, and the group may be "cycle".
func FromHistory(h *features.History, roles Columns) (*Samples, error) {
	chosen, err := h.Exchanger.Inputs(roles.Inputs...)
	if err != nil {
		return nil, err
	}
	duty := h.Exchanger.DutyInputs()
	s := &Samples{source: h.Table.Source, target: rfName, inputs: names(chosen), dutyInputs: names(duty), timed: h.Table.Times != nil, history: h}
	sound, seen := h.Counts()[features.OK], 0
	var sigmas []float64
	for row, status := range h.Status {
		if status != features.OK {
			continue
		}
		// Thinning rather than averaging keeps the noise that a single new reading will have.
		if seen++; sound > mostReadings && seen*mostReadings/sound == (seen-1)*mostReadings/sound {
			continue
		}
		if r := h.Reading(row); s.addReading(row, &r, chosen, duty) {
			s.y, sigmas = append(s.y, r.Rf), append(sigmas, r.RfSigma)
		}
	}
	s.sigma = series.Median(sigmas[:min(len(sigmas), fewestRows)])
	if sound > mostReadings {
		s.notef("the estimating models learn from %d readings spread evenly over the %d sound ones", s.Len(), sound)
	}
	if s.Len() < fewestRows {
		return nil, fmt.Errorf("%s: only %d of %d readings are sound and complete, and training needs at least %d. Export a longer period; foulcast derive shows why each reading was left out", s.source, s.Len(), h.Len(), fewestRows)
	}
	for _, name := range s.constantInputs() {
		s.notef("input %s never changes in this history, so the network learns nothing from it", name)
	}
	if !s.timed {
		// Without times nothing was screened for spikes, and such a log is usually typed by hand.
		s.noteTypos()
	}
	switch group, err := h.Table.Column(roles.Group, "the group"); {
	case roles.Group == "":
	case err == nil:
		s.assignGroups(group)
	case roles.Group == "cycle":
		for _, row := range s.rows {
			s.groups = append(s.groups, h.Cycle(row))
		}
	default:
		return nil, err
	}
	return s, nil
}

func names(inputs []features.Input) (out []string) {
	for _, in := range inputs {
		out = append(out, in.Name)
	}
	return out
}

// addReading appends a reading's inputs, unless one of them is unknown.
func (s *Samples) addReading(row int, r *features.Reading, inputs, duty []features.Input) bool {
	start := len(s.x)
	for _, in := range inputs {
		s.x = append(s.x, in.Value(r))
	}
	if slices.ContainsFunc(s.x[start:], notFinite) {
		s.x = s.x[:start]
		return false
	}
	for _, in := range duty {
		s.duty = append(s.duty, in.Value(r))
	}
	s.rows = append(s.rows, row)
	return true
}

func notFinite(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }

// Columns names the roles of a table's columns.
type Columns struct {
	Target string
	// Inputs default to every other column of numbers that varies.
	Inputs []string
	// Group, if given, marks runs that are held out whole.
	Group string
}

// FromTable takes the complete rows of any table of numbers.
func FromTable(t *datasets.Table, roles Columns) (*Samples, error) {
	target, err := numbers(t, roles.Target, "the target")
	if err != nil {
		return nil, err
	}
	s := &Samples{source: t.Source, target: target.Name, timed: t.Times != nil}
	var group *datasets.Column
	if roles.Group != "" {
		if group, err = t.Column(roles.Group, "the group"); err != nil {
			return nil, err
		}
	}
	inputs, err := s.chooseInputs(t, roles.Inputs, target, group)
	if err != nil {
		return nil, err
	}
	used := append(slices.Clone(inputs), target)
	for _, c := range used {
		s.noteGaps(c)
	}
	s.addRows(used, len(inputs), dutyColumns(t))
	if s.Len() < fewestRows {
		return nil, fmt.Errorf("%s: only %d complete rows, and training needs at least %d. Add rows, or leave out columns with gaps by listing the inputs%s", t.Source, s.Len(), fewestRows, strings.Join(append([]string{""}, s.Notes...), "\n  "))
	}
	if constant := s.constantInputs(); len(constant) > 0 {
		return nil, fmt.Errorf("%s: input %q is constant, so nothing can be learned from it. Leave it out of the inputs", t.Source, constant[0])
	}
	if slices.Min(s.y) == slices.Max(s.y) {
		return nil, fmt.Errorf("%s: the target %q is constant, so there is nothing to predict. Choose another column", t.Source, target.Name)
	}
	if group != nil {
		s.assignGroups(group)
	}
	s.noteTypos()
	return s, nil
}

// numbers finds a column and makes sure that it holds some.
func numbers(t *datasets.Table, name, use string) (*datasets.Column, error) {
	c, err := t.Column(name, use)
	if err != nil {
		return nil, err
	}
	if t.Len() > 0 && !slices.ContainsFunc(c.Values, func(v float64) bool { return !math.IsNaN(v) }) {
		return nil, fmt.Errorf("%s: column %q (%s) holds no numbers. Choose another, or mend its cells; foulcast inspect shows what they hold", t.Source, c.Name, use)
	}
	return c, nil
}

func (s *Samples) chooseInputs(t *datasets.Table, listed []string, target, group *datasets.Column) (inputs []*datasets.Column, err error) {
	for _, name := range listed {
		c, err := numbers(t, name, "an input")
		if err != nil {
			return nil, err
		}
		if c == target || slices.Contains(inputs, c) {
			return nil, fmt.Errorf("%s: %q is the target or is listed twice. List each input once, and not the target", t.Source, c.Name)
		}
		inputs = append(inputs, c)
	}
	// Beside the study's fouling columns, its duty columns belong to the other network.
	var forDuty []*datasets.Column
	if _, err := t.Column("LMTD", ""); err == nil {
		forDuty = dutyColumns(t)
	}
	for i := range t.Columns {
		c := &t.Columns[i]
		if len(listed) > 0 || c == target || c == group || slices.Contains(forDuty, c) {
			continue
		}
		switch known := slices.DeleteFunc(slices.Clone(c.Values), math.IsNaN); {
		case len(known) == 0:
			s.notef("%s: column %q holds no numbers and is not an input", t.Source, c.Name)
		case len(known) > 1 && slices.Min(known) == slices.Max(known):
			s.notef("%s: column %q is constant and is not an input; list the inputs to choose them yourself", t.Source, c.Name)
		default:
			inputs = append(inputs, c)
		}
	}
	if len(inputs) == 0 {
		return nil, fmt.Errorf("%s: no column of varying numbers is left as an input for %q. Add one", t.Source, target.Name)
	}
	for _, c := range inputs {
		s.inputs = append(s.inputs, c.Name)
	}
	return inputs, nil
}

// addRows appends the rows at which all columns have numbers. Those from width on are the target.
func (s *Samples) addRows(columns []*datasets.Column, width int, duty []*datasets.Column) {
	for _, c := range duty {
		s.dutyInputs = append(s.dutyInputs, c.Name)
	}
	for row := range columns[0].Values {
		if slices.ContainsFunc(columns, func(c *datasets.Column) bool { return notFinite(c.Values[row]) }) {
			continue
		}
		for _, c := range columns[:width] {
			s.x = append(s.x, c.Values[row])
		}
		for _, c := range columns[width:] {
			s.y = append(s.y, c.Values[row])
		}
		for _, c := range duty {
			s.duty = append(s.duty, c.Values[row])
		}
		s.rows = append(s.rows, row)
	}
}

func (s *Samples) noteGaps(c *datasets.Column) {
	for _, gap := range c.Gaps {
		what := strconv.Quote(gap.Text) + " is not a number"
		if gap.Text == "" {
			what = "the cell is empty"
		}
		s.notef("%s: column %q: %s, so the row is left out (%d in all). Put a number there to use it", gap.First, c.Name, what, gap.Count)
	}
}

func (s *Samples) assignGroups(c *datasets.Column) {
	ids := map[string]int{}
	for _, row := range s.rows {
		label := strconv.FormatFloat(c.Values[row], 'g', -1, 64)
		if c.Labels != nil {
			label = c.Labels[row]
		}
		if _, seen := ids[label]; !seen {
			ids[label] = len(ids)
		}
		s.groups = append(s.groups, ids[label])
	}
}

func (s *Samples) notef(format string, args ...any) {
	s.Notes = append(s.Notes, fmt.Sprintf(format, args...))
}

func (s *Samples) column(j int) []float64 { return learner.Column(s.x, len(s.inputs), j) }

func (s *Samples) row(i int) []float64 { return s.x[i*len(s.inputs):][:len(s.inputs)] }

func (s *Samples) data() nn.Data { return nn.Data{X: s.x, Y: s.y} }

func (s *Samples) constantInputs() (constant []string) {
	for j, name := range s.inputs {
		if c := s.column(j); slices.Max(c)-slices.Min(c) <= 1e-12*math.Abs(c[0]) {
			constant = append(constant, name)
		}
	}
	return constant
}

// subset returns the samples at the given indices.
func (s *Samples) subset(indices []int) *Samples {
	part := &Samples{source: s.source, target: s.target, inputs: s.inputs, dutyInputs: s.dutyInputs, timed: s.timed, history: s.history, sigma: s.sigma}
	for _, i := range indices {
		part.x = append(part.x, s.row(i)...)
		part.duty = append(part.duty, s.duty[i*len(s.dutyInputs):][:len(s.dutyInputs)]...)
		part.y, part.rows = append(part.y, s.y[i]), append(part.rows, s.rows[i])
		if s.groups != nil {
			part.groups = append(part.groups, s.groups[i])
		}
	}
	return part
}

// hash identifies the numbers trained on, whatever file and spelling they came in.
func (s *Samples) hash() string {
	var raw []byte
	for _, v := range slices.Concat(s.x, s.y) {
		raw = binary.BigEndian.AppendUint64(raw, math.Float64bits(v))
	}
	sum := sha256.Sum256(raw)
	return hex.EncodeToString(sum[:])
}
