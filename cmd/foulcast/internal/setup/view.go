package setup

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/draft"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/present"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/datasets/series"
)

// A View is the form, ready for a template.
type View struct {
	// Drafted says that the fields come from a draft, and not from a saved description.
	Drafted bool
	Files   []File
	// TagList is the name of one just uploaded.
	TagList  string
	Question *Question
	// Unread is why the exports cannot be read, if no Question would settle it.
	Unread string
	// Span is empty until the exports are read.
	Span              string
	Notes, DraftNotes []string
	Tags              []Tag
	Words, Kind       string
	Kinds             []Choice
	Controls          map[string]Control
	// Reading are the controls for how the files are read, but for a list of sheets.
	Reading          []Control
	Guessed, Checked bool
	// Crowded says that there are too many tags to take in at a glance.
	Crowded   bool
	Hot, Cold Stream
}

// A Stream is the controls of one side: what it is, and its instruments from inlet to outlet.
type Stream struct{ Properties, Instruments []Control }

func (v View) stream(side string) (s Stream) {
	for _, name := range []string{"phase", "fluid", "api", "by_mass", "cp", "density"} {
		s.Properties = append(s.Properties, v.Controls[side+"."+name])
	}
	for _, name := range []string{"inlet", "flow", "saturation", "outlet"} {
		s.Instruments = append(s.Instruments, v.Controls[side+"."+name])
	}
	return s
}

// A File is one export. One that is Saved cannot be removed here.
type File struct {
	Name  string
	Saved bool
}

// A Tag is one column of numbers.
type Tag struct {
	Name, Description, Unit, Typical string
	// Spark is the path of its plot, in a box of sparkWidth by sparkHeight.
	Spark string
}

// A Control is a field with what it holds.
type Control struct {
	Key, Label, Hint    string
	Source, Value, Unit string
	// Sources is nil but for a quantity, Units but for that or an amount, and Choices but for a list.
	Sources, Units, Choices []Choice
	Tags                    []Tag
	Numeric                 bool
	// Phases are those in which it is shown, parted by spaces.
	Phases string
	// Guess is the mark of a value that nobody has checked.
	Guess string
}

func (s *Session) view(changed entries, checked bool) View {
	v := View{
		Drafted: s.version == "", Question: s.question(), Words: s.words, Kind: s.kind, Checked: checked,
		DraftNotes: s.plainAll(s.draftNotes), Controls: map[string]Control{},
	}
	for _, path := range s.exports() {
		v.Files = append(v.Files, File{filepath.Base(path), !slices.Contains(s.staging.paths(), path)})
	}
	if s.staging.tagList != "" {
		v.TagList = filepath.Base(s.staging.tagList)
	}
	if s.unread != nil && v.Question == nil {
		v.Unread = s.plain(s.unread.Error())
	}
	if t := s.table; t != nil {
		v.Tags, v.Notes = s.tagViews(), s.plainAll(t.Notes)
		v.Span = fmt.Sprintf("%s and %s, from %s to %s.", present.Count(len(v.Tags), "tag"),
			present.Count(t.Len(), "reading"), t.Clock().When(t.Time(0)), t.Clock().When(t.Time(t.Len()-1)))
	}
	for _, kind := range draft.Kinds() {
		v.Kinds = append(v.Kinds, Choice{kind, cmp.Or(kindLabels[kind], kind)})
	}
	for _, f := range fields {
		e, isChanged := changed[f.key]
		if !isChanged {
			e = s.base.entries[f.key]
		}
		if f.key == sheetKey {
			f.choices = s.sheetChoices(e.Value)
		}
		c := f.control(e, v.Tags)
		if s.base.Marked(f.key) && !isChanged && e != (entry{}) {
			c.Guess, v.Guessed = "guess", true
			if _, name, _ := strings.Cut(f.key, "."); name == "area" || e.Source == constant {
				c.Guess = "made up"
			}
		}
		v.Controls[f.key] = c
	}
	for _, f := range readingFields {
		if f.key != sheetKey || v.Controls[sheetKey].Choices == nil {
			v.Reading = append(v.Reading, v.Controls[f.key])
		}
	}
	const fewTags = 12
	v.Hot, v.Cold, v.Crowded = v.stream("hot"), v.stream("cold"), len(v.Tags) > fewTags
	return v
}

// including adds the present value to a list that lacks it, so that showing the form changes nothing.
func including(list []Choice, value, label string) []Choice {
	if slices.ContainsFunc(list, func(c Choice) bool { return c.Value == value }) {
		return list
	}
	return append(slices.Clone(list), Choice{value, label})
}

func (f field) control(e entry, tags []Tag) Control {
	c := Control{
		Key: f.key, Label: f.label, Hint: f.hint, Source: e.Source, Value: e.Value, Unit: e.Unit,
		Numeric: f.shape == number || f.shape == amount, Phases: strings.Join(f.phases, " "),
	}
	if f.shape != amount && f.shape != quantity {
		if f.choices != nil {
			c.Choices = including(f.choices, e.Value, e.Value)
		}
		return c
	}
	tag, isTag := strings.CutPrefix(e.Source, tagPrefix)
	if c.Units = f.choices; isTag || e.Value != "" {
		c.Units = including(f.choices, e.Unit, cmp.Or(e.Unit, "as exported"))
	}
	if f.shape == amount {
		return c
	}
	c.Tags, c.Sources = tags, []Choice{{"", f.none}}
	if strings.HasSuffix(f.key, ".flow") {
		c.Sources = append(c.Sources, Choice{steady, "Steady, but not measured"})
	}
	c.Sources = append(c.Sources, Choice{constant, "A constant"}, Choice{formula, "A formula, such as [A] + [B]"})
	switch {
	case e.Source == asWritten:
		c.Sources = append(c.Sources, Choice{asWritten, "By temperature, as saved"})
	case isTag && !slices.ContainsFunc(tags, func(t Tag) bool { return t.Name == tag }):
		c.Sources = append(c.Sources, Choice{e.Source, tag})
	}
	return c
}

func (s *Session) tagViews() (tags []Tag) {
	var listed map[string]draft.Listed
	if s.tags != nil {
		listed, _ = s.tags.Describe(s.table) // The draft reports a list that does not fit.
	}
	for _, c := range s.table.Columns {
		if !c.HasNumbers() {
			continue
		}
		levels := levelsOf(c.Values)
		tags = append(tags, Tag{
			Name: c.Name, Description: listed[c.Name].Description, Unit: cmp.Or(c.Unit, listed[c.Name].Unit),
			Typical: tabular.Short(series.Median(levels), 3), Spark: spark(levels),
		})
	}
	return tags
}

const sparkWidth, sparkHeight = 120, 30

// levelsOf condenses a column to a median for each step across its plot.
func levelsOf(values []float64) (levels []float64) {
	n := min(sparkWidth, len(values))
	for k := range n {
		levels = append(levels, series.Median(values[k*len(values)/n:(k+1)*len(values)/n]))
	}
	return levels
}

func spark(levels []float64) string {
	low, high := series.Quantile(levels, 0), series.Quantile(levels, 1)
	var path strings.Builder
	pen := 'M'
	for k, v := range levels {
		if math.IsNaN(v) {
			continue
		}
		share := 0.5
		if high > low {
			share = (v - low) / (high - low)
		}
		fmt.Fprintf(&path, "%c%d %.1f", pen, k*sparkWidth/max(1, len(levels)-1), sparkHeight*(1-share))
		pen = 'L'
	}
	return path.String()
}
