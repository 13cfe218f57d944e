package tomledit

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"
)

func parsed(t interface{ Fatal(...any) }, text string) *Document {
	d, err := Parse([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestEdits(t *testing.T) {
	set := func(path string) func(*Document) { return func(d *Document) { d.Set(path, "9") } }
	remove := func(path string) func(*Document) { return func(d *Document) { d.Remove(path) } }
	add := func(d *Document) { d.Append("a", "9") }
	for _, c := range []struct {
		before string
		edit   func(*Document)
		after  string
	}{
		{"a = 1  # mine\n", set("a"), "a = 9  # mine\n"},
		{"a = 1   # GUESS: why\nb = 2 # GUESS\n", set("a"), "a = 9\nb = 2 # GUESS\n"},
		{"a = { b = 1 } # FILL IN: why # mine\n", set("a.b"), "a = { b = 9 } # mine\n"},
		{"a = \"# GUESS\" # GUESSED\n", func(d *Document) { d.Confirm("a") }, "a = \"# GUESS\" # GUESSED\n"},
		{"", set("a.b"), "[a]\nb = 9\n"},
		{"a = 1", set("b.c"), "a = 1\n\n[b]\nc = 9\n"},
		{"# top\n\n# on b\n[b]\n", set("a"), "# top\n\na = 9\n\n# on b\n[b]\n"},
		{"[a]\r\n  b = 1\r\n\r\n[z]\r\n", set("a.c.d"), "[a]\r\n  b = 1\r\n  c = { d = 9 }\r\n\r\n[z]\r\n"},
		{"a\u00a0= 1\rb = 2\r", set("c"), "a\u00a0= 1\rb = 2\rc = 9\r"},
		{"a = [1, 2]\n", add, "a = [1, 2, 9]\n"},
		{"a = [\n  1 # one\n]\n", add, "a = [\n  1, # one\n  9\n]\n"},
		{"a = [\n  1, # one\n  2, # two\n]\n", remove("a[1]"), "a = [\n  2, # two\n]\n"},
		{"a = { b = 1, c = 2 }\n", remove("a.c"), "a = { b = 1 }\n"},
		{"x = 1\n\n[[a]]\nb = 1\n\n[[a]]\nb = 2\n", remove("a[1]"), "x = 1\n\n[[a]]\nb = 2\n"},
		{"a = [{ b = 1 }]\n", func(d *Document) { d.AddEntry("a", Field{"b", "2"}) }, "a = [{ b = 1 }, { b = 2 }]\n"},
	} {
		d := parsed(t, c.before)
		c.edit(d)
		if got, err := d.Bytes(); err != nil || string(got) != c.after {
			t.Errorf("%q became %q (%v), want %q", c.before, got, err, c.after)
		}
	}
}

const awkward = `# keep 1
name = """two
[lines] # and no remark"""
"a.b" = 'x'
dates = [
  2024-03-05,
  # keep 2
  "2024-06-01 14:30"
  , [1, { k = "]" }]
]
cold.side = "tube"
'cold' . "inlet" = { column = "T}1", deep.x = 1, deep.y = [] }

# keep 3
[ hot ]
  flow = "steady"
  cp.unit = '''J'''
[hot.inlet]
column = "T2"

[geometry.plates]
count = 3
[[correction]]
factor = 1.5
# keep 4
[[correction]]
ignore = true
`

// TestAnEditChangesOnlyItsKey makes the same edits in the decoded values, and compares.
func TestAnEditChangesOnlyItsKey(t *testing.T) {
	paths := strings.Fields(`name limit cold cold.side cold.flow cold.inlet cold.inlet.column cold.inlet.unit
		cold.inlet.deep cold.inlet.deep.z hot hot.flow hot.flow.unit hot.cp hot.cp.column hot.inlet hot.inlet.unit
		hot.outlet.unit geometry.area geometry.plates geometry.plates.count costs.cleaning a.b`)
	rapid.Check(t, func(t *rapid.T) {
		newline := rapid.SampledFrom([]string{"\n", "\r\n"}).Draw(t, "newline")
		d := parsed(t, strings.ReplaceAll(awkward, "\n", newline))
		var want map[string]any
		if err := toml.Unmarshal([]byte(awkward), &want); err != nil {
			t.Fatal(err)
		}
		for range rapid.IntRange(1, 8).Draw(t, "edits") {
			path, text := rapid.SampledFrom(paths).Draw(t, "path"), rapid.String().Draw(t, "text")
			list := rapid.SampledFrom([]string{"dates", "correction"}).Draw(t, "list")
			items, _ := want[list].([]any)
			switch kind := rapid.IntRange(0, 3).Draw(t, "kind"); {
			case kind == 0:
				d.Set(path, Text(text))
				table, key := tableOf(want, path, true)
				table[key] = text
			case kind == 1:
				d.Remove(path)
				table, key := tableOf(want, path, false)
				delete(table, key)
			case kind == 2 && len(items) > 0:
				i := rapid.IntRange(0, len(items)-1).Draw(t, "item")
				d.Remove(Item(list, i+1))
				want[list] = slices.Delete(items, i, i+1)
			default:
				d.AddEntry(list, Field{"k", Text(text)})
				want[list] = append(items, map[string]any{"k": text})
			}
		}
		raw, err := d.Bytes()
		var got map[string]any
		if err = errors.Join(err, toml.Unmarshal(bytes.ReplaceAll(raw, []byte(newline), []byte("\n")), &got)); err != nil {
			t.Fatal(err)
		}
		if !reflect.DeepEqual(leaves("", got, nil), leaves("", want, nil)) {
			t.Fatalf("got\n%s\nwant %v", raw, want)
		}
		count := func(part string) int { return strings.Count(d.String(), part) }
		if count("# keep ") != 4 || count("\n") != count(newline) {
			t.Fatalf("a remark or a line ending is lost in %q", raw)
		}
	})
}

func tableOf(table map[string]any, path string, create bool) (map[string]any, string) {
	keys := strings.Split(path, ".")
	for _, key := range keys[:len(keys)-1] {
		next, ok := table[key].(map[string]any)
		if !ok && create {
			next = map[string]any{}
			table[key] = next
		}
		table = next
	}
	return table, keys[len(keys)-1]
}

// leaves lists the single values, as a table that is emptied may or may not stay.
func leaves(path string, v any, found []string) []string {
	switch v := v.(type) {
	case map[string]any:
		for key, item := range v {
			found = leaves(path+"/"+key, item, found)
		}
	case []any:
		for i, item := range v {
			found = leaves(Item(path, i), item, found)
		}
	default:
		found = append(found, fmt.Sprintf("%s=%#v", path, v))
	}
	slices.Sort(found)
	return found
}

func TestEncodingIsKept(t *testing.T) {
	for _, e := range []encoding.Encoding{
		unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
	} {
		before, _ := e.NewEncoder().String("# Kühler\r\nunit = \"K\"\r\n")
		after, _ := e.NewEncoder().String("# Kühler\r\nunit = \"°C\"\r\n")
		d := parsed(t, before)
		d.Set("unit", Text("°C"))
		if got, _ := d.Bytes(); string(got) != after {
			t.Errorf("%v: got %q, want %q", e, got, after)
		}
		d.Set("unit", Text("Δт"))
		if got, _ := d.Bytes(); parsed(t, string(got)).Text("unit") != "Δт" {
			t.Errorf("%v: a foreign letter is lost in %q", e, got)
		}
	}
}

func TestSave(t *testing.T) {
	const original, handEdited = "a = 0 # mine\n", "a = 0 # mine too\n"
	path := filepath.Join(t.TempDir(), "exchanger.toml")
	accept := func(string) error { return nil }
	for _, text := range []string{original, handEdited} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		for i := range keptVersions {
			d, version, _ := Open(path)
			d.Set("a", Number(float64(i+1)))
			if _, err := Save(path, version, d, accept); err != nil {
				t.Fatal(err)
			}
		}
	}
	if kept := shelfOf(path).list(); len(kept) != keptVersions+2 {
		t.Errorf("%d versions are kept", len(kept))
	}
	for _, text := range []string{original, handEdited} {
		if d, err := Earlier(path, Version([]byte(text))); err != nil || d.String() != text {
			t.Errorf("%q is lost: %v", text, err)
		}
	}
	d, version, _ := Open(path)
	d.Set("a", "-1")
	if _, err := Save(path, Version([]byte(original)), d, accept); !errors.Is(err, ErrChanged) {
		t.Errorf("a stale page got %v", err)
	}
	if _, err := Save(path, version, d, func(string) error { return os.ErrInvalid }); !errors.Is(err, os.ErrInvalid) {
		t.Errorf("a refused text got %v", err)
	}
	if _, now, _ := Open(path); now != version {
		t.Error("a refused save changed the file")
	}
}
