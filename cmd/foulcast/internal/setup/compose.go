package setup

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tomledit"
)

// companions are keys that the form lacks, and that cannot stay once their field has changed from the named value.
var companions = map[string][]string{
	"phase=" + sensible: {
		"viscosity", "conductivity", "standard_density", "gas_flow", "purity", "molecular_weight",
	},
	"phase=" + saturated:     {"barometer", "saturation_curve"},
	"fluid=seawater":         {"salinity"},
	"fluid=naphtha-hydrogen": {"gas_flow", "purity", "molecular_weight"},
}

// compose returns a copy of the description with what the form has changed. If checked, guesses lose their marks.
func (b base) compose(posted entries, checked bool) (*tomledit.Document, error) {
	raw, err := b.Bytes()
	if err != nil {
		return nil, err
	}
	d, err := tomledit.Parse(raw)
	if err != nil {
		return nil, err
	}
	for _, f := range fields {
		if err := b.write(d, f, posted); err != nil {
			return nil, err
		}
		// The area is made up, so no look at it can show that it is right.
		if checked && f.key != "geometry.area" {
			d.Confirm(f.key)
		}
	}
	if posted["hot.side"] != b.entries["hot.side"] && d.Has("cold.side") {
		if opposite, ok := map[string]string{"shell": "tube", "tube": "shell"}[posted["hot.side"].Value]; ok {
			d.Set("cold.side", tomledit.Text(opposite))
		} else {
			d.Remove("cold.side")
		}
	}
	if checked {
		d.Confirm("cold.side")
	}
	_, err = d.Bytes()
	return d, err
}

// write brings one field's key into line with the form.
func (b base) write(d *tomledit.Document, f field, posted entries) error {
	side, name, _ := strings.Cut(f.key, ".")
	was, now := b.entries[f.key], posted[f.key]
	state := posted[side+".phase"]
	// A draft's blank is no valid value.
	isBlank := now == entry{} && b.Marked(f.key)
	switch {
	case !f.appliesIn(state.Value):
		if state != b.entries[side+".phase"] {
			d.Remove(f.key)
		}
		return nil
	case name == "saturation" && now.Source == "":
		return &Problem{Key: f.key, Text: f.needed}
	case now == was && !isBlank, f.shape == phase && now.Value != sensible && was.Value != sensible:
		return nil
	}
	for _, key := range companions[name+"="+strings.Replace(was.Value, zoned, saturated, 1)] {
		d.Remove(side + "." + key)
	}
	if f.shape == phase {
		return nil
	}
	return f.set(d, now)
}

var plainNumber = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)

func (f field) set(d *tomledit.Document, e entry) error {
	isNumber := f.shape == number || f.shape == amount || e.Source == constant
	value, err := strconv.ParseFloat(e.Value, 64)
	switch {
	case e == entry{}:
		d.Remove(f.key)
	case isNumber && e.Value == "":
		return &Problem{Key: f.key, Text: "Give the number."}
	case isNumber && (err != nil || !plainNumber.MatchString(e.Value)):
		return &Problem{Key: f.key, Text: "Write a plain number, such as 1250 or 2.5, with no comma and no unit."}
	case e.Source == formula && e.Value == "":
		return &Problem{Key: f.key, Text: "Write the formula, with each tag in square brackets."}
	case f.shape == number:
		d.Set(f.key, tomledit.Number(value))
	case f.shape == text:
		d.Set(f.key, tomledit.Text(e.Value))
	case isNumber:
		d.Set(f.key, tomledit.Text(strings.TrimSpace(e.Value+" "+e.Unit)))
	case e.Source == steady:
		d.Set(f.key, tomledit.Text(steady))
	default:
		f.setReading(d, e)
	}
	return nil
}

// setReading writes a tag or a formula, and keeps what the form does not show, such as the instrument's sigma.
func (f field) setReading(d *tomledit.Document, e entry) {
	key, other, source := "formula", "column", e.Value
	if tag, isTag := strings.CutPrefix(e.Source, tagPrefix); isTag {
		key, other, source = other, key, tag
	}
	if d.Has(f.key+"."+key) || d.Has(f.key+"."+other) {
		d.Set(f.key+"."+key, tomledit.Text(source))
		d.Remove(f.key + "." + other)
	} else {
		d.Set(f.key, tomledit.Table(tomledit.Field{Key: key, Value: tomledit.Text(source)}))
	}
	if e.Unit == "" {
		d.Remove(f.key + ".unit")
	} else {
		d.Set(f.key+".unit", tomledit.Text(e.Unit))
	}
	d.Confirm(f.key)
}
