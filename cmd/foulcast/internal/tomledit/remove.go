package tomledit

import "strings"

// Remove takes out a key, a table, an item of a list or an entry such as "correction[2]", with the remarks on
// its own lines. Lines that hold only a remark stay. A key that is absent is no error.
func (d *Document) Remove(path string) {
	var lines []splice
	for _, p := range d.places {
		if p.within == nil && inside(p.path, path) {
			lines = append(lines, d.linesOf(p))
		}
	}
	if lines != nil {
		d.apply(path, lines...)
		return
	}
	// Dotted keys may give it in several items of a one-line table.
	isOutermost := func(p *place) bool { return inside(p.path, path) && !inside(p.within.path, path) }
	for p := d.last(isOutermost); p != nil && d.err == nil; p = d.last(isOutermost) {
		if d.removeItem(p); strings.HasSuffix(path, "]") {
			return
		}
	}
}

// linesOf cuts the lines of a place, and the blank one above a heading.
func (d *Document) linesOf(p *place) splice {
	cut := splice{from: lineStart(d.plain, p.start), to: nextLine(d.plain, p.end)}
	if p.isHeading() && cut.from > 0 {
		if above := lineStart(d.plain, cut.from-1); isBlank(d.plain[above:cut.from]) {
			cut.from = above
		}
	}
	return cut
}

func (d *Document) removeItem(p *place) {
	comma := d.commaAfter(p)
	from, end := lineStart(d.plain, p.start), lineEnd(d.plain, p.end)
	rest := strings.TrimLeft(d.plain[p.end:end], " \t,")
	ownsLine := isBlank(d.plain[from:p.start]) && (rest == "" || rest[0] == '#')
	cuts := []splice{{p.start, p.end, ""}}
	before := d.last(func(other *place) bool { return other.within == p.within && other.end <= p.start })
	switch {
	case ownsLine && comma < end:
		cuts = []splice{{from, nextLine(d.plain, p.end), ""}}
	case comma >= 0:
		after := len(d.plain) - len(strings.TrimLeft(d.plain[comma+1:], " \t"))
		cuts = append(cuts, splice{comma, after, ""})
	case before != nil && before.end >= from:
		cuts[0].from = before.end
	}
	d.apply(p.path, cuts...)
}
