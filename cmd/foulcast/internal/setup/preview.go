package setup

import (
	"fmt"
	"math"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/present"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tomledit"
	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/features"
)

const (
	// The plots have up to so many points, each the median of a sample of its period's readings.
	plotted, fewestInPeriod, sampledInPeriod = 360, 2, 12
	// Duties that typically differ by more than this do not close, and by more than gross, not by a meter's error.
	closesWithin, gross = 0.05, 0.25
)

// A Preview is what the readings come to under the form as it stands.
type Preview struct {
	Problem *Problem `json:"problem,omitempty"`
	// Verdict is a sentence on the heat balance, and Doubt says that it is a warning.
	Verdict string `json:"verdict"`
	Doubt   bool   `json:"doubt"`
	// Summary is about the valid readings, and Now about where fouling stands.
	Summary string   `json:"summary"`
	Now     string   `json:"now"`
	Notes   []string `json:"notes"`
	// Times are in Unix seconds, or in hours if Elapsed.
	Times   []float64 `json:"times"`
	Elapsed bool      `json:"elapsed"`
	// Balance is the hot duty over the cold or, where that cannot be had, the duty.
	Balance Plot `json:"balance"`
	Fouling Plot `json:"fouling"`
}

// A Plot is one line over the preview's times.
type Plot struct {
	Title  string           `json:"title"`
	Values []tabular.Number `json:"values"`
	// Aim is the value that the line should keep to, or 0.
	Aim float64 `json:"aim"`
}

// Preview derives the readings under the form, from the table that was parsed before.
func (s *Session) Preview(form url.Values, units tabular.System) Preview {
	s.mu.Lock()
	defer s.mu.Unlock()
	posted := s.base.entries.with(form)
	d, h, err := s.derive(posted, form.Has("checked"))
	if err != nil {
		return Preview{Problem: s.problemOf(err, posted)}
	}
	if h == nil {
		return Preview{Verdict: "This exchanger takes readings from the rest of its train, so it has no preview."}
	}
	p := previewOf(h, units)
	if p.Problem = noneValid(h); p.Problem != nil && !p.Doubt {
		return Preview{Problem: p.Problem}
	}
	if p.Balance.Aim != 0 && !p.Doubt && d.Marked("hot.cp") && posted["hot.cp"].Source == constant {
		p.Verdict += " But the hot cp was made up to close it, so give the datasheet's."
	}
	// The form shows the guesses itself.
	p.Notes = s.plainAll(slices.DeleteFunc(slices.Clone(h.Notes), guessNote.MatchString))
	if _, err := s.newFolder(posted); err != nil {
		p.Problem = s.problemOf(err, posted)
	}
	return p
}

// derive returns the description and its history, which is nil for a unit that needs the rest of its train.
func (s *Session) derive(posted entries, checked bool) (*tomledit.Document, *features.History, error) {
	d, err := s.base.compose(posted, checked)
	if err != nil {
		return nil, nil, err
	}
	if s.table == nil || len(posted.of(readingFields).differing(s.reading)) > 0 {
		return nil, nil, &Problem{Text: "The exports have not been read yet. Go back to the first step."}
	}
	var h *features.History
	e, err := features.Parse(d.String(), descriptionName)
	if err == nil {
		h, err = features.Derive(e, s.table)
	}
	if err != nil && s.needsOthers() {
		return d, nil, s.checkUnit(d.String())
	}
	if err != nil {
		return nil, nil, err
	}
	return d, h, nil
}

// needsOthers reports whether the saved description rests on more than its own folder: a train, or shared exports.
func (s *Session) needsOthers() bool {
	if s.version == "" {
		return false
	}
	e, err := features.Parse(s.base.String(), descriptionName)
	if err != nil {
		return plant.TrainStamp(s.dir) != ""
	}
	return len(s.shared) > 0 && slices.ContainsFunc(e.Columns(), func(tag string) bool {
		_, err := s.table.Column(tag, "")
		return err != nil
	})
}

// checkUnit reads a description as that of a train's unit, which may leave instruments to its neighbours.
func (s *Session) checkUnit(text string) error {
	var scratch staging
	defer scratch.close()
	if err := scratch.receive(descriptionName, strings.NewReader(text), int64(len(text))); err != nil {
		return err
	}
	_, err := features.LoadUnit(filepath.Join(scratch.root.Name(), descriptionName))
	return err
}

// noneValid says why by the commonest status, or is nil if some readings are valid.
func noneValid(h *features.History) *Problem {
	counts := h.Counts()
	if counts[features.OK] > 0 {
		return nil
	}
	why := map[features.Status]string{
		features.Missing:    "a tag has no values",
		features.Offline:    "no heat seems to pass from the hot stream to the cold",
		features.Cross:      "the temperatures cross in a way that this exchanger does not allow",
		features.OutOfRange: "the values are beyond what is possible",
		features.Imbalance:  "the heat balance does not close",
		features.Frozen:     "a tag never moves",
	}[features.Status(slices.Index(counts, slices.Max(counts)))]
	if why != "" {
		why = ": " + why
	}
	const advice = "Check the units, and that no inlet and outlet have changed places."
	return &Problem{Text: "No reading can be used" + why + ". " + advice}
}

func previewOf(h *features.History, units tabular.System) Preview {
	e, t := h.Exchanger, h.Table
	units = units.Relative(e.NominalU())
	p := Preview{Elapsed: t.Elapsed}
	var ratios, duties, us, rfs []float64
	// Periods are of equal time, so that a gap in the readings is one in the plots.
	periods := int64(min(plotted, max(1, h.Len()/fewestInPeriod)))
	width := (t.Times[t.Len()-1]-t.Times[0])/periods + 1
	for k := range periods {
		start := t.Times[0] + k*width
		from, _ := slices.BinarySearch(t.Times, start)
		to, _ := slices.BinarySearch(t.Times, start+width)
		var rows []int
		var duty, u []float64
		for row := from; row < to; row += 1 + (to-from)/sampledInPeriod {
			r := h.Reading(row)
			rows, duty, u = append(rows, row), append(duty, r.Duty), append(u, r.U)
		}
		// An imbalance is the difference of the duties over their mean.
		imbalances, _ := h.HeatBalance(rows)
		imbalance := series.Median(imbalances)
		ratios = append(ratios, (2+imbalance)/(2-imbalance))
		duties, us = append(duties, series.Median(duty)), append(us, series.Median(u))
		rfs = append(rfs, series.Median(h.Rf[from:to]))
		seconds := float64(start+width/2) / 1000
		if t.Elapsed {
			seconds /= 3600
		}
		p.Times = append(p.Times, seconds)
	}
	plot := func(title string, q tabular.Quantity, values []float64) Plot {
		line := Plot{Title: strings.TrimSuffix(title+", "+units.Unit(q), ", ")}
		if math.IsNaN(series.Median(values)) {
			return line
		}
		for _, v := range values {
			line.Values = append(line.Values, tabular.Number(units.Convert(q, v)))
		}
		return line
	}
	measure := "Rf"
	if units.IsRelative() {
		measure = "Cleanliness"
	}
	p.Fouling = plot(measure, tabular.Fouling, rfs)
	ratio := series.Median(ratios)
	p.Verdict, p.Doubt = verdict(ratio)
	switch {
	case !math.IsNaN(ratio):
		p.Balance = plot("Hot duty ÷ cold duty", tabular.Plain, ratios)
		p.Balance.Aim = 1
	case e.KnowsDuty():
		p.Balance = plot("Duty", tabular.Power, duties)
	}
	p.Summary = fmt.Sprintf("%d of %s can be used.", h.Counts()[features.OK], present.Count(h.Len(), "reading"))
	if !units.IsRelative() && !math.IsNaN(series.Median(us)) {
		p.Summary += fmt.Sprintf(" The duty is typically %s, and U %s.",
			units.Show(tabular.Power, series.Median(duties)), units.Show(tabular.Coefficient, series.Median(us)))
	}
	if known := slices.DeleteFunc(rfs, math.IsNaN); len(known) > 0 {
		p.Now = fmt.Sprintf("%s is now about %s, and was %s at its worst.", measure,
			units.Show(tabular.Fouling, known[len(known)-1]), units.Show(tabular.Fouling, slices.Max(known)))
	}
	return p
}

// verdict judges the typical ratio of the hot duty to the cold, which is NaN if only one is measured.
func verdict(ratio float64) (sentence string, doubt bool) {
	larger, smaller, times := "hot stream gives", "cold one takes", ratio
	if ratio < 1 {
		larger, smaller, times = "cold stream takes", "hot one gives", 1/ratio
	}
	switch off := times - 1; {
	case math.IsNaN(ratio):
		return "The heat balance cannot be checked, as that takes a flow and two temperatures on each side. " +
			"Check the units against the datasheet.", false
	case !(ratio > 0) || math.IsInf(ratio, 0):
		return "The heat balance does not close: both streams cool, or both warm. " +
			"An inlet and an outlet may have changed places.", true
	case off <= closesWithin:
		return fmt.Sprintf("The heat balance closes: the two duties typically agree within %.0f%%.",
			max(1, math.Ceil(100*off))), false
	case off <= gross:
		return fmt.Sprintf("The heat balance does not close: the %s %.0f%% more heat than the %s. "+
			"Check the specific heats and the flow meters.", larger, 100*off, smaller), true
	}
	return fmt.Sprintf("The heat balance does not close: the %s %s times the heat that the %s. "+
		"A unit, a tag or a specific heat is probably wrong.", larger, tabular.Short(times, 2), smaller), true
}
