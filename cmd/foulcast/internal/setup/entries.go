package setup

import (
	"fmt"
	"maps"
	"net/url"
	"regexp"
	"strings"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tomledit"
)

// The sources of a quantity, besides none.
const (
	tagPrefix = "tag:"
	constant  = "constant"
	formula   = "formula"
	steady    = "steady"
	// asWritten is what the form cannot edit, such as a table by temperature.
	asWritten = "written"
)

// An entry is what a field holds. Only a quantity has a Source.
type entry struct{ Source, Value, Unit string }

// entries are by key.
type entries map[string]entry

// tidy drops what a hidden control still holds, so that entries which mean the same are equal.
func (e entry) tidy(s shape) entry {
	e.Value = strings.Join(strings.Fields(e.Value), " ")
	switch {
	case s == amount && e.Value == "":
		return entry{}
	case s != quantity, e.Source == constant, e.Source == formula:
		return e
	case strings.HasPrefix(e.Source, tagPrefix):
		return entry{Source: e.Source, Unit: e.Unit}
	}
	return entry{Source: e.Source}
}

// with returns the entries as a form has them. A field that it lacks stays as it is.
func (all entries) with(form url.Values) entries {
	posted := maps.Clone(all)
	for _, f := range fields {
		if form.Has(f.key) {
			posted[f.key] = entry{form.Get(f.key + ":source"), form.Get(f.key), form.Get(f.key + ":unit")}.tidy(f.shape)
		}
	}
	return posted
}

func (all entries) differing(from entries) entries {
	changed := maps.Clone(all)
	maps.DeleteFunc(changed, func(key string, e entry) bool { return e == from[key] })
	return changed
}

func (all entries) of(some []field) entries {
	part := entries{}
	for _, f := range some {
		part[f.key] = all[f.key]
	}
	return part
}

// A base is the description on which the form stands. Its Document is only read.
type base struct {
	*tomledit.Document
	entries entries
}

func baseOf(d *tomledit.Document) base {
	b := base{d, entries{}}
	for _, f := range fields {
		b.entries[f.key] = entryOf(f.shape, d.Get(f.key)).tidy(f.shape)
	}
	for _, side := range sides {
		state := sensible
		switch {
		case !d.Has(side + ".saturation"):
		case d.Has(side+".inlet") || d.Has(side+".outlet"):
			state = zoned
		default:
			state = saturated
		}
		b.entries[side+".phase"] = entry{Value: state}
	}
	return b
}

var sides = []string{"hot", "cold"}

var numberAndUnit = regexp.MustCompile(`^\s*([-+]?[\d.]*\d(?:[eE][-+]?\d+)?)\s*(.*?)\s*$`)

func entryOf(s shape, value any) entry {
	table, isTable := value.(map[string]any)
	part := func(name string) string { text, _ := table[name].(string); return text }
	written := fmt.Sprint(value)
	if _, isList := value.([]any); isList {
		written = strings.ReplaceAll(strings.Trim(written, "[]"), " ", ",")
	}
	switch {
	case value == nil || written == "":
		return entry{}
	case s != amount && s != quantity:
		return entry{Value: written}
	case part("column") != "":
		return entry{Source: tagPrefix + part("column"), Unit: part("unit")}
	case part("formula") != "":
		return entry{formula, part("formula"), part("unit")}
	case table["column"] == "":
		return entry{}
	case isTable:
		return entry{Source: asWritten}
	case strings.EqualFold(strings.TrimSpace(written), steady):
		return entry{Source: steady}
	}
	e := entry{Value: written}
	if parts := numberAndUnit.FindStringSubmatch(written); parts != nil {
		e.Value, e.Unit = parts[1], parts[2]
	}
	if s == quantity {
		e.Source = constant
	}
	return e
}
