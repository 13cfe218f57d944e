package description

import (
	"fmt"
	"regexp"

	"github.com/pelletier/go-toml/v2"

	"github.com/foulcast/foulcast/features/internal/tomlfile"
)

// A Supplied instrument is one that the description lacks, and that a column worked out elsewhere stands in for.
type Supplied struct {
	Stream int
	Role   Role
	// Sigma is in kelvin, or a share of a flow.
	Sigma float64
}

// Column names the column that holds its values, in the [Supplied.Unit].
func (s Supplied) Column() string { return "supplied " + Key(s.Stream, s.Role) }

// Unit is that of its column.
func (s Supplied) Unit() string {
	if s.Role == Flow {
		return "kg/s"
	}
	return "degC"
}

func (s Supplied) sigma() string {
	if s.Role == Flow {
		return fmt.Sprintf("%.3g %%", 100*s.Sigma)
	}
	return fmt.Sprintf("%.3g K", s.Sigma)
}

func (s Supplied) table() map[string]any {
	return map[string]any{"column": s.Column(), "unit": s.Unit(), "sigma": s.sigma()}
}

// LoadPartial is [Load] for a unit of a train, which may lack more instruments than its own heat balance makes up for.
func LoadPartial(path string) (*Exchanger, error) { return load(path, ParsePartial) }

// ParsePartial is [Parse] for such a unit. What it lacks is absent.
func ParsePartial(text, source string) (*Exchanger, error) {
	if e, err := Parse(text, source); err == nil {
		return e, nil
	}
	root, err := tomlfile.Parse(text, source)
	if err != nil {
		return nil, err
	}
	var standIns []string
	for i, name := range StreamNames {
		table := root.Opened(name)
		for role := range InstrumentCount {
			if s := (Supplied{i, role, 1}); !table.Has("saturation") && !table.Has(roles[role].name) {
				table.Add(roles[role].name, s.table())
				standIns = append(standIns, s.Column())
			}
		}
	}
	e, err := read(root, text, source)
	if err != nil {
		return nil, err
	}
	return e.Without(standIns...), nil
}

// With returns the description with some lacking instruments supplied. Its Text names them too, so that a
// model file which keeps it opens alone.
func (e *Exchanger) With(supplied []Supplied) (*Exchanger, error) {
	root, err := tomlfile.Parse(e.Text, e.Source)
	if err != nil {
		return nil, err
	}
	for _, s := range supplied {
		root.Opened(StreamNames[s.Stream]).Add(roles[s.Role].name, s.table())
	}
	text := e.Text
	for _, s := range supplied {
		if text, err = s.addTo(text); err != nil {
			return nil, fmt.Errorf("%s: %w", e.Source, err)
		}
	}
	return read(root, text, e.Source)
}

// addTo writes the key under its stream's heading or, where there is none, writes the whole text anew.
func (s Supplied) addTo(text string) (string, error) {
	stream, key := StreamNames[s.Stream], roles[s.Role].name
	heading := regexp.MustCompile(`(?m)^[ \t]*\[[ \t]*` + stream + `[ \t]*\][^\r\n]*`)
	if at := heading.FindStringIndex(text); at != nil {
		line := fmt.Sprintf("\n%s = { column = %q, unit = %q, sigma = %q }", key, s.Column(), s.Unit(), s.sigma())
		return text[:at[1]] + line + text[at[1]:], nil
	}
	var values map[string]any
	if err := toml.Unmarshal([]byte(text), &values); err != nil {
		return "", err
	}
	if table, ok := values[stream].(map[string]any); ok {
		table[key] = s.table()
	}
	raw, err := toml.Marshal(values)
	return string(raw), err
}
