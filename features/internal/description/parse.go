package description

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features/internal/formula"
	"github.com/foulcast/foulcast/features/internal/tomlfile"
	"github.com/foulcast/foulcast/thermal/units"
)

const (
	// newestFormat is the newest format of exchanger.toml that this version reads.
	newestFormat = 1
	// maxSize is a thousand times a real description.
	maxSize = 1 << 20
	// tubeMinVelocity, in m/s, keeps solids from settling in a tube.
	tubeMinVelocity = 1
)

var topKeys = []string{
	"format", "name", "timezone", "limit", "drivers", "cleanings", "running", "correction",
	"hot", "cold", "geometry", "screening", "costs", "fouling_side", "min_velocity", "pressure_limit", "network",
	"reading", "not_cleanings", "source",
}

// Load reads a description from a file.
func Load(path string) (*Exchanger, error) { return load(path, Parse) }

func load(path string, parse func(text, source string) (*Exchanger, error)) (*Exchanger, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%w. foulcast init drafts a description from an export", err)
	}
	defer func() { _ = f.Close() }()
	raw, err := io.ReadAll(io.LimitReader(f, maxSize+1))
	if err != nil {
		return nil, err
	}
	if len(raw) > maxSize {
		return nil, fmt.Errorf("%s: over 1 MiB, too large for a description. Is it the export instead?", path)
	}
	e, err := parse(datasets.Text(raw), path)
	legacyEncoding := !utf8.Valid(raw) && !slices.Contains(raw, 0)
	if err != nil && legacyEncoding {
		err = fmt.Errorf("%w. The file was read as Windows-1252; if it has other letters, save it as UTF-8", err)
	}
	return e, err
}

// Parse reads a description. source stands for it in messages.
func Parse(text, source string) (*Exchanger, error) {
	root, err := tomlfile.Parse(text, source)
	if err != nil {
		return nil, err
	}
	return read(root, text, source)
}

func read(root tomlfile.Section, text, source string) (*Exchanger, error) {
	if format := root.Count("format", math.MaxInt32); format > newestFormat {
		root.Fail("format", "format %d is newer than this foulcast, which reads up to %d. Upgrade foulcast",
			format, newestFormat)
	}
	root.Allow(topKeys...)

	e := &Exchanger{Source: source, Text: text}
	e.Name = cmp.Or(root.Text("name"), strings.TrimSuffix(filepath.Base(source), ".toml"))
	e.Location = ReadZone(root)
	e.Reading = ReadOptions(root)
	e.Historian = ReadHistorian(root, source, e.Location)
	e.Limit = ReadLimit(root)
	e.Drivers = readDrivers(root)
	e.Cleanings = readDates(root, "cleanings", cmp.Or(e.Location, time.UTC))
	e.NotCleanings = readDates(root, "not_cleanings", cmp.Or(e.Location, time.UTC))
	e.Running = readFormula(root, "running", formula.Condition)
	e.readStreams(root)
	e.readGeometry(root)
	e.checkZones(root)
	e.UsesKern = len(e.LacksForKern()) == 0
	e.Screening = readScreening(root)
	e.readCosts(root)
	e.Network = readNetwork(root)
	e.readFoulingSide(root)
	e.readPressure(root)
	e.readCorrections(root)
	if err := root.Err(); err != nil {
		return nil, err
	}
	return e, nil
}

// ReadZone returns the zone that the key timezone names, or nil.
func ReadZone(root tomlfile.Section) *time.Location {
	if !root.Has("timezone") {
		return nil
	}
	name := root.Text("timezone")
	zone, err := datasets.Zone(cmp.Or(name, "UTC"))
	if err != nil {
		root.Fail("timezone", `%q is not a known zone. Use a name such as "Europe/Berlin", "America/Chicago" or "UTC"`,
			name)
	}
	return zone
}

func readDrivers(root tomlfile.Section) (names []string) {
	for _, driver := range root.List("drivers") {
		name, ok := driver.(string)
		if !ok || slices.Contains(names, name) {
			root.Fail("drivers", "should list column names in quotes, each once")
		}
		names = append(names, name)
	}
	return names
}

// Only forms that leave no doubt of the month are read.
var (
	dayLayouts   = []string{"2006-1-2", "2006/1/2", "2 Jan 2006", "2-Jan-2006", "2 January 2006"}
	clockLayouts = []string{"", " 15:04", " 15:04:05", " 15:04Z07:00", " 15:04:05Z07:00"}
	isoSeparator = regexp.MustCompile(`(\d)T(\d)`)
)

func readDates(root tomlfile.Section, key string, zone *time.Location) (dates []time.Time) {
	for _, item := range root.List(key) {
		dates = append(dates, ReadDate(root, key, item, zone))
	}
	slices.SortFunc(dates, time.Time.Compare)
	return dates
}

// ReadDate returns the zero time for a key that is absent.
func ReadDate(s tomlfile.Section, key string, item any, zone *time.Location) time.Time {
	if date, ok := item.(time.Time); ok || item == nil {
		return date
	}
	// TOML's local dates print as ISO 8601, so they share the path of quoted ones.
	text := isoSeparator.ReplaceAllString(strings.TrimSpace(fmt.Sprint(item)), "$1 $2")
	for _, day := range dayLayouts {
		for _, clock := range clockLayouts {
			if date, err := time.ParseInLocation(day+clock, text, zone); err == nil {
				return date
			}
		}
	}
	s.Fail(key, `%q is not a date. Write it as 2024-03-05 or "2024-03-05 14:30"`, fmt.Sprint(item))
	return time.Time{}
}

func (e *Exchanger) readStreams(root tomlfile.Section) {
	for i, name := range StreamNames {
		e.Streams[i] = readStream(root, name)
	}
	hot, cold := &e.Streams[Hot], &e.Streams[Cold]
	other := map[string]string{Shell: Tube, Tube: Shell}
	switch {
	case hot.Side == "":
		hot.Side = other[cold.Side]
	case cold.Side == "":
		cold.Side = other[hot.Side]
	case hot.Side == cold.Side:
		root.Fail("cold.side", `both streams are on the %s side. One is "shell" and the other "tube"`, cold.Side)
	}
	if hot.Saturated && cold.Saturated {
		root.Fail("cold.saturation",
			"with both streams saturated no duty can be found. Describe one by inlet, outlet, flow and cp")
	}
	e.settleSteady(root)
	e.checkAir(root)
	if lacking := e.Unmeasured(); len(lacking) > 0 && !e.Determined() {
		root.Fail(lacking[0], "the heat balance needs one stream's inlet, outlet and flow, "+
			"and can stand in for only one of the other's. Not given: %s. "+
			`If a flow has no meter but is constant, write flow = "steady"`, strings.Join(lacking, ", "))
	}
	e.checkThermometers(root)
}

func (e *Exchanger) checkThermometers(root tomlfile.Section) {
	used := map[string]string{}
	for i := range e.Streams {
		for role, q := range e.Streams[i].Quantities {
			if !Role(role).IsInstrument() {
				continue
			}
			first, taken := used[q.Column]
			if taken && q.Origin == FromColumn && q.IsTemperature() {
				root.Fail(q.Key, "column %q is also %s. Each temperature needs its own column", q.Column, first)
			}
			used[q.Column] = q.Key
		}
	}
}

// readFoulingSide defaults to the tubes, where designers put the dirtier stream, unless they boil or condense.
func (e *Exchanger) readFoulingSide(root tomlfile.Section) {
	side := cmp.Or(root.Choice("fouling_side", Shell, Tube), Tube)
	e.Fouled = Cold
	if e.Streams[Hot].Side == side {
		e.Fouled = Hot
	}
	if e.Streams[e.Fouled].Saturated {
		if root.Has("fouling_side") {
			root.Fail("fouling_side",
				"the fouling models need a flow, which a boiling or condensing stream lacks. Remove this key")
		}
		e.Fouled = 1 - e.Fouled
	}
	e.MinVelocity = root.Positive("min_velocity", units.Velocity)
	if e.MinVelocity == 0 && e.Streams[e.Fouled].Side == Tube {
		e.MinVelocity = tubeMinVelocity
	}
}

// GuessMark, in a comment after a key, says that nobody has checked its value yet.
const GuessMark = "GUESS"

// Guesses lists the keys that still carry the [GuessMark].
func (e *Exchanger) Guesses() (keys []string) {
	for line := range strings.Lines(e.Text) {
		key, value, _ := strings.Cut(line, "=")
		key = strings.TrimSpace(key)
		marked := strings.Contains(value, "# "+GuessMark) && !strings.HasPrefix(key, "#")
		if marked && !slices.Contains(keys, key) {
			keys = append(keys, key)
		}
	}
	return keys
}
