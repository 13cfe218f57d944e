package tomledit

import (
	"regexp"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// Set gives a key a value, where it stands or else at the end of its table, and confirms it.
func (d *Document) Set(path string, v Value) {
	if p := d.at(path); p != nil && !p.isHeading() {
		d.apply(path, splice{p.value, p.end, string(v)})
	} else {
		d.Remove(path)
		d.insert(path, v)
	}
	d.Confirm(path)
}

// draftMark matches the remark of a draft, up to any that the user has added.
var draftMark = regexp.MustCompile(`^([ \t]*# (?:GUESS|FILL IN)\b.*?)(?: # .*)?$`)

// marks returns the GUESS and FILL IN remarks of the lines that give a key, or any key inside it.
func (d *Document) marks(path string) (found []splice) {
	for _, p := range d.places {
		if p.within != nil || p.isHeading() || !inside(path, p.path) && !inside(p.path, path) {
			continue
		}
		if match := draftMark.FindStringSubmatch(d.plain[p.end:lineEnd(d.plain, p.end)]); match != nil {
			found = append(found, splice{p.end, p.end + len(match[1]), ""})
		}
	}
	return found
}

// Marked reports whether a key's line still says GUESS or FILL IN.
func (d *Document) Marked(path string) bool { return len(d.marks(path)) > 0 }

// Confirm drops the GUESS or FILL IN remark of a key, or of all keys in a table.
func (d *Document) Confirm(path string) {
	if marks := d.marks(path); marks != nil {
		d.apply(path, marks...)
	}
}

func (d *Document) insert(path string, v Value) {
	section, around := "", (*place)(nil)
	for _, p := range d.places {
		switch {
		case !inside(path, p.path):
		case !p.isHeading():
			around = p
		case len(p.path) > len(section):
			section = p.path
		}
	}
	switch {
	case around != nil && strings.Contains(path[len(around.path):], "["),
		around == nil && strings.Contains(path[len(section):], "["):
		d.fail(path, "its list has no such item")
	case around == nil:
		d.insertLine(path, section, v)
	case around.kind == unstable.InlineTable:
		d.extend(around, Field{strings.Join(below(path, around.path), "."), v}.String())
	default:
		d.apply(path, splice{around.value, around.end, string(nested(below(path, around.path), v))})
	}
}

// insertLine adds a key below the nearest heading that is around it.
func (d *Document) insertLine(path, section string, v Value) {
	keys := below(path, section)
	first := join(section, keys[0])
	inSection := func(p *place) bool { return p.within == nil && p.section == section }
	sibling := d.last(func(p *place) bool { return inSection(p) && inside(p.path, first) })
	switch hasHeadings := d.Has(first); {
	case sibling != nil:
		d.addLine(path, sibling, Field{strings.Join(keys, "."), v}.String())
	case len(keys) > 1 && (section == "" || hasHeadings):
		dot := strings.LastIndexByte(path, '.')
		d.addSection(path, len(d.text), "["+path[:dot]+"]", Field{path[dot+1:], v})
	default:
		d.addLine(path, d.last(inSection), Field{keys[0], nested(keys[1:], v)}.String())
	}
}

// addLine adds a line after a place. With none, it goes above the first heading and the remarks that lead to it.
func (d *Document) addLine(path string, after *place, line string) {
	if after != nil {
		indent, end := d.text[lineStart(d.plain, after.start):after.start], lineEnd(d.plain, after.end)
		d.apply(path, splice{end, end, "\n" + indent + line})
		return
	}
	if len(d.places) == 0 {
		d.apply(path, splice{len(d.text), len(d.text), d.closing(len(d.text)) + line + "\n"})
		return
	}
	at := d.places[0].start
	for at > 0 && !isBlank(d.plain[lineStart(d.plain, at-1):at]) {
		at = lineStart(d.plain, at-1)
	}
	d.apply(path, splice{at, at, line + "\n\n"})
}

// closing returns the line break that the text before a position lacks, if any.
func (d *Document) closing(at int) string {
	if at > 0 && d.plain[at-1] != '\n' {
		return "\n"
	}
	return ""
}

func (d *Document) addSection(path string, at int, heading string, fields ...Field) {
	text := d.closing(at)
	if at > 0 && !isBlank(d.plain[lineStart(d.plain, at-1):at]) {
		text += "\n"
	}
	text += heading + "\n"
	for _, f := range fields {
		text += f.String() + "\n"
	}
	d.apply(path, splice{at, at, text})
}

// extend adds an item to a list or a one-line table: on a line of its own, if the last one has that.
func (d *Document) extend(p *place, item string) {
	last := d.last(func(child *place) bool { return child.within == p })
	if last == nil {
		d.apply(p.path, splice{p.value + 1, p.value + 1, item})
		return
	}
	indent, end := d.text[lineStart(d.plain, last.start):last.start], lineEnd(d.plain, last.end)
	switch comma := d.commaAfter(last); {
	case !isBlank(indent) || end >= p.end || comma > end:
		d.apply(p.path, splice{last.end, last.end, ", " + item})
	case comma >= 0:
		d.apply(p.path, splice{end, end, "\n" + indent + item + ","})
	default:
		d.apply(p.path, splice{last.end, last.end, ","}, splice{end, end, "\n" + indent + item})
	}
}

// commaAfter returns the position of the comma that follows an item, or -1.
func (d *Document) commaAfter(p *place) int {
	if at := skip(d.plain, p.end, " \t\r\n"); d.plain[at] == ',' {
		return at
	}
	return -1
}

// Append adds an item to a list, which need not exist yet.
func (d *Document) Append(path string, v Value) {
	switch p := d.at(path); {
	case p != nil && p.kind == unstable.Array:
		d.extend(p, string(v))
	case d.Has(path):
		d.fail(path, "it is not a list in square brackets")
	default:
		d.insert(path, List(v))
	}
}

// AddEntry adds a table under a [[heading]] at the end of the file, or to the list that the file has in its place.
func (d *Document) AddEntry(path string, fields ...Field) {
	if d.at(path) != nil {
		d.Append(path, Table(fields...))
		return
	}
	d.addSection(path, len(d.text), "[["+path+"]]", fields...)
}
