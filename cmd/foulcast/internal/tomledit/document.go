package tomledit

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"
)

// A Document is a file being edited. It keeps the first error, which [Document.Bytes] returns.
type Document struct {
	// text is as it was written, and plain as it is parsed. A place is the same in both.
	text, plain string
	places      []*place
	values      map[string]any

	mark, newline string
	encode        encoder
	err           error
}

// Parse reads the content of a file, which may be empty.
func Parse(raw []byte) (*Document, error) {
	text, encode := decode(raw)
	d := &Document{encode: encode, newline: "\n"}
	if rest, ok := strings.CutPrefix(text, byteOrderMark); ok {
		d.mark, text = byteOrderMark, rest
	}
	if at := strings.IndexAny(text, "\r\n"); at >= 0 {
		d.newline = text[at:nextLine(sameLength.Replace(text), at)]
	}
	if err := d.become(text); err != nil {
		return nil, err
	}
	return d, nil
}

// pasted is how the description's reader takes a text.
var pasted = strings.NewReplacer("\r\n", "\n", "\r", "\n", string(noBreakSpace), " ")

func (d *Document) become(text string) error {
	values := map[string]any{}
	if err := toml.Unmarshal([]byte(pasted.Replace(text)), &values); err != nil {
		reason := strings.TrimPrefix(err.Error(), "toml: ")
		if syntax, ok := errors.AsType[*toml.DecodeError](err); ok {
			line, _ := syntax.Position()
			return fmt.Errorf("line %d: %s", line, reason)
		}
		return errors.New(reason)
	}
	d.text, d.plain, d.values = text, sameLength.Replace(text), values
	d.places = placesOf(d.plain)
	return nil
}

// String returns the text, in UTF-8 and without a byte-order mark.
func (d *Document) String() string { return d.text }

// Bytes returns the file's content in its own encoding, or the first edit that failed.
func (d *Document) Bytes() ([]byte, error) {
	if d.err != nil {
		return nil, d.err
	}
	return d.encode(d.mark + d.text), nil
}

// Get returns what a key holds, as go-toml decodes it, or nil.
func (d *Document) Get(path string) any {
	var at any = d.values
	for _, step := range strings.FieldsFunc(path, func(r rune) bool { return r == '.' || r == '[' }) {
		table, _ := at.(map[string]any)
		list, _ := at.([]any)
		at = table[step]
		if digits, isItem := strings.CutSuffix(step, "]"); isItem {
			if n, _ := strconv.Atoi(digits); n >= 1 && n <= len(list) {
				at = list[n-1]
			}
		}
	}
	return at
}

// Has reports whether a key is given.
func (d *Document) Has(path string) bool { return d.Get(path) != nil }

// Text returns a string, or a number or date as it prints. It is empty for a key that is absent, a list or a table.
func (d *Document) Text(path string) string {
	switch v := d.Get(path).(type) {
	case nil, []any, map[string]any:
		return ""
	default:
		return fmt.Sprint(v)
	}
}

// Len counts the items of a list, or the tables under a [[heading]].
func (d *Document) Len(path string) int {
	list, _ := d.Get(path).([]any)
	return len(list)
}

// last returns the last place that passes a test, or nil.
func (d *Document) last(passes func(*place) bool) *place {
	for _, p := range slices.Backward(d.places) {
		if passes(p) {
			return p
		}
	}
	return nil
}

func (d *Document) at(path string) *place {
	return d.last(func(p *place) bool { return p.path == path })
}

// A splice replaces a stretch of the text. Its own lines end in \n.
type splice struct {
	from, to int
	text     string
}

// apply makes splices, given in the order of the text, unless the result would not be TOML.
func (d *Document) apply(path string, splices ...splice) {
	if d.err != nil {
		return
	}
	text := d.text
	for _, s := range slices.Backward(splices) {
		text = text[:s.from] + strings.ReplaceAll(s.text, "\n", d.newline) + text[s.to:]
	}
	if err := d.become(text); err != nil {
		d.fail(path, err.Error())
	}
}

func (d *Document) fail(path, reason string) {
	if d.err == nil {
		d.err = fmt.Errorf("%s could not be changed (%s). Change it in a text editor", path, reason)
	}
}
