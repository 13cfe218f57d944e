package features

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/thermal"
	"github.com/foulcast/foulcast/thermal/units"
)

// descriptionFormat is the newest format of exchanger.toml that this version reads.
const descriptionFormat = 1

// An Exchanger is a parsed description. docs/description.md lists its keys.
type Exchanger struct {
	Name string
	// Location is the zone of times without an offset, or nil if none is given.
	Location *time.Location
	// Area is the outside tube area, to which U and Rf refer.
	Area float64
	// Drivers are further columns that may influence fouling.
	Drivers []string
	Limit   Limit
	Costs   Costs
	// MinVelocity is the fouling stream's velocity below which solids may settle, or 0 for none.
	MinVelocity float64

	source, text string
	streams      [2]streamSpec
	geometry     thermal.Geometry
	datasheet    bool
	usesKern     bool
	givenCleanU  float64
	cleanings    []time.Time
	// fouled is the stream whose surface fouls.
	fouled      int
	screening   screening
	calibration *calibration
}

// A Limit says when to clean. At most one of its fields is not zero.
type Limit struct {
	// Rf is a fouling resistance not to exceed.
	Rf float64 `json:"rf_m2k_w,omitempty"`
	// Loss is the share of clean U that may be lost.
	Loss float64 `json:"loss_of_u,omitempty"`
	// Duty is the least duty that will do.
	Duty float64 `json:"duty_w,omitempty"`
}

// ParseLimit reads a fouling resistance, a loss of U or a duty, such as
// "0.0012 m2K/W", "25 %" or "4.5 MW".
func ParseLimit(text string) (Limit, error) {
	const remedy = `Give an Rf ("0.0012 m2K/W"), a loss of U ("25 %") or a duty ("4.5 MW")`
	v, unit, err := units.Quantity(text, units.Resistance, units.Power, units.Fraction)
	switch {
	case err != nil:
		return Limit{}, fmt.Errorf("%w. %s", err, remedy)
	case v <= 0:
		return Limit{}, fmt.Errorf("%q should be more than zero", text)
	case unit.Dimension == units.Resistance:
		return Limit{Rf: v}, nil
	case unit.Dimension == units.Power:
		return Limit{Duty: v}, nil
	case !strings.Contains(text, "%"):
		return Limit{}, fmt.Errorf("%q has no unit. %s", text, remedy)
	case v >= 1:
		return Limit{}, fmt.Errorf("%q: a loss of U must be under 100 %%", text)
	}
	return Limit{Loss: v}, nil
}

// maxDescriptionSize is a thousand times a real description.
const maxDescriptionSize = 1 << 20

// Load reads a description from a file.
func Load(path string) (*Exchanger, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%w. foulcast init drafts a description from an export", err)
	}
	defer func() { _ = f.Close() }()
	raw, err := io.ReadAll(io.LimitReader(f, maxDescriptionSize+1))
	if err != nil {
		return nil, err
	}
	if len(raw) > maxDescriptionSize {
		return nil, fmt.Errorf("%s: over 1 MiB, too large for a description. Is it the export instead?", path)
	}
	e, err := Parse(datasets.Text(raw), path)
	if err != nil && !utf8.Valid(raw) && !slices.Contains(raw, 0) {
		err = fmt.Errorf("%w. The file was read as Windows-1252; if it has other letters, save it as UTF-8", err)
	}
	return e, err
}

// Parse reads a description. source stands for it in messages.
func Parse(text, source string) (*Exchanger, error) {
	root, err := parseDocument(text, source)
	if err != nil {
		return nil, err
	}
	if format := root.count("format", math.MaxInt32); format > descriptionFormat {
		root.fail("format", "format %d is newer than this foulcast, which reads up to %d. Upgrade foulcast", format, descriptionFormat)
	}
	root.allow("format", "name", "timezone", "limit", "drivers", "cleanings", "hot", "cold", "geometry", "screening", "costs", "fouling_side", "min_velocity")
	e := &Exchanger{Name: root.text("name"), source: source, text: text}
	if e.Name == "" {
		e.Name = strings.TrimSuffix(filepath.Base(source), ".toml")
	}
	if root.has("timezone") {
		if e.Location, err = time.LoadLocation(root.text("timezone")); err != nil {
			root.fail("timezone", `%q is not a known zone. Use a name such as "Europe/Berlin", "America/Chicago" or "UTC"`, root.text("timezone"))
		}
	}
	if root.has("limit") {
		if e.Limit, err = ParseLimit(typed[string](root, "limit", `a number and its unit in quotes, as in "0.0012 m2K/W"`)); err != nil {
			root.fail("limit", "%v", err)
		}
	}
	for _, driver := range root.list("drivers") {
		name, ok := driver.(string)
		if !ok || slices.Contains(e.Drivers, name) {
			root.fail("drivers", "should list column names in quotes, each once")
		}
		e.Drivers = append(e.Drivers, name)
	}
	e.readCleanings(root)
	e.readStreams(root)
	e.readGeometry(root)
	e.usesKern = len(e.lacksForKern()) == 0
	e.screening, e.Costs = readScreening(root), readCosts(root)
	e.readFoulingSide(root)
	if root.doc.err != nil {
		return nil, root.doc.err
	}
	return e, nil
}

func (e *Exchanger) readCleanings(root section) {
	zone := e.Location
	if zone == nil {
		zone = time.UTC
	}
	for _, item := range root.list("cleanings") {
		t, ok := item.(time.Time)
		// TOML's local dates print as ISO 8601, so they share the path of quoted ones.
		text := strings.Replace(fmt.Sprint(item), "T", " ", 1)
		for _, layout := range []string{time.DateOnly, time.DateTime, "2006-01-02 15:04", time.DateTime + "Z07:00"} {
			if parsed, err := time.ParseInLocation(layout, text, zone); err == nil {
				t, ok = parsed, true
			}
		}
		if !ok {
			root.fail("cleanings", "%q is not a date. Write it as 2024-03-05 or \"2024-03-05 14:30\"", fmt.Sprint(item))
		}
		e.cleanings = append(e.cleanings, t)
	}
	slices.SortFunc(e.cleanings, time.Time.Compare)
}

func (e *Exchanger) readStreams(root section) {
	for i, name := range streamNames {
		e.streams[i] = readStream(root, name)
	}
	h, c := &e.streams[hot], &e.streams[cold]
	other := map[string]string{"shell": "tube", "tube": "shell"}
	switch {
	case h.side == "":
		h.side = other[c.side]
	case c.side == "":
		c.side = other[h.side]
	case h.side == c.side:
		root.fail("cold.side", "both streams are on the %s side. One is \"shell\" and the other \"tube\"", c.side)
	}
	if h.saturated && c.saturated {
		root.fail("cold.saturation", "with both streams saturated no duty can be found. Describe one by inlet, outlet, flow and cp")
	}
	if lacking := e.unmeasured(); len(lacking) > 0 && !e.balanced() {
		root.fail(lacking[0], "the heat balance needs one stream's inlet, outlet and flow, and can stand in for only one of the other's. Not given: %s", strings.Join(lacking, ", "))
	}
	used := map[string]string{}
	for i := range e.streams {
		for _, q := range e.streams[i].q[:cp] {
			if first, taken := used[q.column]; taken && q.origin == fromColumn && q.dimensions[0] == units.Temperature {
				root.fail(q.key, "column %q is also %s. Each temperature needs its own column", q.column, first)
			}
			used[q.column] = q.key
		}
	}
}

// readFoulingSide defaults to the tubes, where designers put the dirtier stream, unless they boil or condense.
func (e *Exchanger) readFoulingSide(root section) {
	side := cmp.Or(root.choice("fouling_side", "shell", "tube"), "tube")
	if e.fouled = cold; e.streams[hot].side == side {
		e.fouled = hot
	}
	if e.streams[e.fouled].saturated {
		if root.has("fouling_side") {
			root.fail("fouling_side", "the fouling models need a flow, which a boiling or condensing stream lacks. Remove this key")
		}
		e.fouled = 1 - e.fouled
	}
	if e.MinVelocity = root.positive("min_velocity", units.Velocity); e.MinVelocity == 0 && e.streams[e.fouled].side == "tube" {
		e.MinVelocity = 1
	}
}

// unmeasured names the outlets and flows that the description leaves out.
func (e *Exchanger) unmeasured() (keys []string) {
	for i := range e.streams {
		for _, q := range []int{inlet, outlet, flow} {
			if s := &e.streams[i]; !s.q[q].given() && (!s.saturated || q == inlet) {
				keys = append(keys, streamNames[i]+"."+streamKeys[q].name)
			}
		}
	}
	return keys
}

// measuresDuty reports whether a stream's own instruments give the duty.
func (e *Exchanger) measuresDuty(which int) bool {
	s := &e.streams[which]
	return s.q[inlet].given() && s.q[outlet].given() && s.q[flow].given()
}

// balanced reports whether the instruments and the heat balance fix every terminal.
func (e *Exchanger) balanced() bool {
	complete := func(which int) bool {
		s := &e.streams[which]
		return s.q[inlet].given() && (s.saturated || s.q[outlet].given() || s.q[flow].given())
	}
	return e.measuresDuty(hot) && complete(cold) || e.measuresDuty(cold) && complete(hot)
}

// Text returns the description as it was written.
func (e *Exchanger) Text() string { return e.text }
