package draft

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/datasets/series"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/thermal/fluid"
	"github.com/foulcast/foulcast/thermal/units"
)

// BlankMark, in a comment after a key, says that its value is for the user to give.
const BlankMark = "FILL IN"

// A Request says what to draft. All but Name may be empty.
type Request struct {
	Name, Zone string
	// For picks one exchanger among many, by words of its tags' names or descriptions.
	For  string
	Tags *TagList
	// Kind is one of [Kinds].
	Kind string
	// Reading is how the table was read.
	Reading datasets.Options
}

// A Draft is the text of an exchanger.toml, with what the user should know of it.
type Draft struct {
	Text string
	// Blanks are the keys that carry the [BlankMark].
	Blanks []string
	Notes  []string
}

// A sheet is a description being written.
type sheet struct {
	strings.Builder
	columns []*column
	design  design
	assignment
	// steam and drain are a heater's, and refrigerants those that suit a chiller's pressure, the likeliest first.
	steam, drain *column
	refrigerants []string
	// degrees is the unit taken for a temperature that states none.
	degrees string
	blanks  []string
}

// Description drafts exchanger.toml for a table.
func Description(t *datasets.Table, r Request) (Draft, error) {
	asked, err := designOf(r.Kind)
	if err != nil {
		return Draft{}, err
	}
	columns, listed, err := survey(t, r)
	if err != nil {
		return Draft{}, err
	}
	s := &sheet{columns: columns, design: asked, degrees: temperatureUnit(columns)}
	convert(columns, s.degrees)
	if r.For == "" && len(ofKind(columns, temperature))+len(ofKind(columns, unknown)) < 2 {
		return Draft{}, fmt.Errorf("%s: found no two temperatures that could belong to one exchanger. "+
			"Export both inlets, an outlet and a flow at least; foulcast inspect shows what was read", t.Source)
	}
	found := findCandidates(columns, asked)
	s.assignment = assign(found)
	if asked.chiller {
		s.findRefrigerant()
	}
	if asked.heater {
		s.findZones()
	}
	s.preamble(cmp.Or(r.For, r.Name), r.Zone)
	hotCp, coldCp := s.specificHeats()
	s.stream("hot", asked.sides[0], s.hot, s.cold, hotCp)
	s.stream("cold", asked.sides[1], s.cold, s.hot, coldCp)
	s.geometry(t)
	d := Draft{Text: s.String() + readingTable(r.Reading) + s.unused(), Blanks: s.blanks}
	if r.Tags != nil && listed < len(t.Columns) {
		d.Notes = append(d.Notes,
			fmt.Sprintf("%s lists %d of the export's %d tags", r.Tags.Source, listed, len(t.Columns)))
	}
	switch {
	case found.crowded && r.For != "":
		d.Notes = append(d.Notes, fmt.Sprintf("too many temperatures answer to %q. Give --for more words", r.For))
	case found.crowded:
		d.Notes = append(d.Notes, "the export has too many tags to tell which belong together. "+
			`Name one exchanger, as in --for "E-101", and give a list of the tags' descriptions with --tags`)
	case s.leaves(1) && s.leaves(-1):
		d.Notes = append(d.Notes, "other inlets and outlets are left over, as if of a second exchanger. "+
			"Check that those drafted belong together, or name one more closely with --for")
	}
	return d, nil
}

func (s *sheet) spare() []*column {
	return where(s.columns, func(c *column) bool {
		return !slices.Contains(s.used(), c) && c != s.steam && c != s.drain
	})
}

// leaves reports whether a temperature that is named as an inlet (+1), or an outlet (-1), has no role.
func (s *sheet) leaves(end int) bool {
	left := ofKind(s.design.narrow(s.spare()), temperature)
	return slices.ContainsFunc(left, func(c *column) bool { return c.inlet == end })
}

// unused lists the columns from which a blank may be filled or a guess corrected.
func (s *sheet) unused() string {
	const mostListed = 30
	spare := where(s.spare(), func(c *column) bool {
		return c.kind == temperature || c.kind == flow || c.kind == pressure
	})
	if len(spare) == 0 || len(spare) > mostListed {
		return ""
	}
	text := "\n# Temperatures, flows and pressures that were given no role:\n"
	for _, c := range spare {
		text += fmt.Sprintf("#   %s %s\n", quote(cmp.Or(c.formula, c.name)), c.reading())
	}
	return text
}

// reading says what a column is and reads, in a form that is safe in a comment.
func (c *column) reading() string {
	text := strings.TrimSpace(fmt.Sprintf("reads about %.4g %s", c.median(), c.unit))
	if c.description != "" {
		text = "(" + c.description + ") " + text
	}
	return strings.Join(strings.FieldsFunc(text, unicode.IsControl), " ")
}

// blank writes a line that no command accepts until the user completes it.
func (s *sheet) blank(stream, key, line, advice string) {
	s.blanks = append(s.blanks, stream+"."+key)
	fmt.Fprintf(s, "%-52s # %s: %s\n", line, BlankMark, advice)
}

func (s *sheet) blankColumn(stream, key, advice string) {
	s.blank(stream, key, key+` = { column = "", unit = "" }`, advice)
}

func (s *sheet) guess(line, format string, args ...any) {
	fmt.Fprintf(s, "%-52s # %s: %s\n", line, features.GuessMark, fmt.Sprintf(format, args...))
}

// quote writes a TOML string, whatever the text holds.
func quote(text string) string {
	var b strings.Builder
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			b.WriteString(`\` + string(r))
		case unicode.IsControl(r):
			fmt.Fprintf(&b, `\u%04X`, r)
		default:
			b.WriteRune(r)
		}
	}
	return `"` + b.String() + `"`
}

func (s *sheet) preamble(name, zone string) {
	fmt.Fprintf(s, "# Drafted by foulcast init. Check each marked line, correct it, and delete its mark.\n\n"+
		"name = %s\n", quote(name))
	if zone != "" {
		fmt.Fprintf(s, "timezone = %s\n", quote(zone))
	} else {
		s.WriteString("# timezone = \"Europe/Berlin\"   # of times that have no offset; UTC if left out\n")
	}
	s.WriteString("# limit = \"0.0012 m2K/W\"       " +
		"# when to clean: an Rf, a loss of U (\"25 %\") or a duty (\"4 MW\")\n" +
		"# cleanings = [2024-03-05]     # known dates; others are found from the data\n")
	const mostDrivers = 5
	var spare []string
	for _, c := range s.columns {
		unused := !slices.Contains(s.used(), c) && (c.kind == other || c.kind == unknown)
		if unused && series.Spread(c.values) > 0 && len(spare) < mostDrivers {
			spare = append(spare, quote(c.name))
		}
	}
	if len(spare) > 0 {
		fmt.Fprintf(s, "# drivers = [%s]   # keep any that may cause fouling; none that follows from an outlet\n",
			strings.Join(spare, ", "))
	}
}

var trailingNumber = regexp.MustCompile(`^\pL+(\d+)$`)

// property finds a stream's cp or density column: named for the stream, or numbered like its flow.
func (s *sheet) property(k kind, of stream) *column {
	if of.flow == nil {
		return nil
	}
	hot := 2*btoi(of == s.hot) - 1
	number := trailingNumber.FindStringSubmatch(of.flow.name)
	for _, c := range ofKind(s.columns, k) {
		own := trailingNumber.FindStringSubmatch(c.name)
		sameNumber := number != nil && own != nil && own[1] == number[1]
		if c.hot == hot || sameNumber {
			return c
		}
	}
	return nil
}

// unitOf returns the export's unit, or the likeliest for values of that size.
func (s *sheet) unitOf(c *column, k kind, of stream) string {
	large := c.median() > 100
	switch {
	case c.unit != "":
		return c.unit
	case k == temperature:
		return s.degrees
	case k == specificHeat && large:
		return "J/kgK"
	case k == specificHeat:
		return "kJ/kgK"
	case k == density && c.median() < 2:
		return "g/cm3"
	case k == density:
		return "kg/m3"
	case s.property(density, of) != nil && strings.ContainsRune("QqVv", rune(c.name[0])):
		return "m3/h"
	case c.median() > 3000:
		return "kg/h"
	}
	return "t/h"
}

func (s *sheet) inSI(c *column, k kind, of stream) (float64, units.Unit) {
	unit, _ := units.Parse(s.unitOf(c, k, of)) // One that is not known gives zero, which no guess is built on.
	return unit.ToSI(c.median()), unit
}

const (
	oilCp, waterCp           = 2400, 4190
	oilDensity, waterDensity = 800, 995
)

func (s *sheet) looksLikeWater(of stream) bool {
	coolest := cmp.Or(of.inlet, of.outlet)
	if coolest == nil {
		return false
	}
	own := where([]*column{of.inlet, of.outlet, of.flow}, func(c *column) bool { return c != nil })
	if slices.ContainsFunc(own, func(c *column) bool { return c.oil }) {
		return false
	}
	inlet := series.Median(coolest.kelvin)
	named := slices.ContainsFunc(own, func(c *column) bool { return c.water })
	named = named || s.hot.saturation != nil && s.hot.saturation.superheated // Extraction steam heats feedwater.
	named = named || s.design.chiller || s.design.heater
	return inlet > freezing && (named || of == s.cold && inlet < warmestCoolingWater)
}

// specificHeats guesses the cold stream's cp, and gives the hot stream the one that closes the balance.
func (s *sheet) specificHeats() (hot, cold float64) {
	hot, cold = oilCp, oilCp
	coldDensity := float64(oilDensity)
	switch {
	case s.design.airCooled:
		air := fluid.Air(warmestCoolingWater)
		cold, coldDensity = air.Cp, air.Density
	case s.looksLikeWater(s.cold):
		cold, coldDensity = waterCp, waterDensity
	}
	if !s.hot.measured() || !s.cold.measured() {
		return hot, cold
	}
	toMass := func(of stream, density float64) float64 {
		_, unit := s.inSI(of.flow, flow, of)
		return massScale(unit, density)
	}
	const leastCp, mostCp = 500, 15000 // J/(kg·K); beyond them a unit is more likely wrong.
	balancing := cold * toMass(s.cold, coldDensity) / toMass(s.hot, oilDensity) / series.Median(s.ratios())
	if balancing > leastCp && balancing < mostCp {
		hot = balancing
	}
	return hot, cold
}

func (s *sheet) line(key string, c *column, k kind, of stream) string {
	source := "column = " + quote(c.name)
	if c.formula != "" {
		source = "formula = " + quote(c.formula)
	}
	return fmt.Sprintf("%s = { %s, unit = %s }", key, source, quote(s.unitOf(c, k, of)))
}

func (s *sheet) column(key string, c *column, k kind, of stream) {
	why := "column"
	if c.formula != "" {
		why = "formula"
	}
	if c.unit == "" {
		why += " and unit"
	}
	s.guess(s.line(key, c, k, of), "%s; %s", why, c.reading())
}

func (s *sheet) saturation(name string, of stream) {
	if s.design.open {
		s.WriteString("# This stream seems to boil or condense. " +
			"If it does not, give inlet, outlet, flow and cp instead.\n")
	}
	if s.design.heater {
		defer s.zones()
	}
	c := of.saturation
	isSteam := s.design.condenses && !s.design.chiller
	if c == nil || c.kind == pressure || isSteam {
		s.saturatedFluid(name)
	}
	if c == nil {
		s.blankColumn(name, "saturation", "the column and unit of its temperature, or of its pressure")
		return
	}
	if c.kind != pressure {
		s.column("saturation", c, temperature, of)
		return
	}
	if !absoluteOrGauge(c.unit) {
		s.blank(name, "saturation", s.line("saturation", c, pressure, of),
			`add "abs", "gauge" or "below atm" to the unit; `+c.reading())
		return
	}
	s.column("saturation", c, pressure, of)
}

// absoluteOrGauge reports whether a description accepts the unit for steam's pressure.
func absoluteOrGauge(unit string) bool {
	_, err := features.Parse(`hot = { fluid = "water", saturation = { column = "p", unit = `+quote(unit)+` } }
cold = { fluid = "water", inlet = { column = "a" }, outlet = { column = "b" }, flow = "1 kg/s" }
geometry = { area = "1 m2" }`, "draft")
	return err == nil
}

// instruments writes a stream's temperatures and flow. The heat balance stands in for one, if the other stream
// gives the duty.
func (s *sheet) instruments(name string, of, opposite stream) {
	inferable := opposite.measured() && of.inlet != nil && (of.outlet != nil || of.flow != nil)
	for i, c := range []*column{of.inlet, of.outlet, of.flow} {
		key, k := [...]string{"inlet", "outlet", "flow"}[i], [...]kind{temperature, temperature, flow}[i]
		switch {
		case c != nil:
			s.column(key, c, k, of)
		case inferable:
			fmt.Fprintf(s, "# No %s was found, so it will be inferred from the heat balance.\n", key)
		case k == flow:
			s.blankColumn(name, key, `its column and unit, a constant (flow = "250 t/h") or flow = "steady"`)
		default:
			s.blankColumn(name, key, "this temperature's column and unit")
		}
	}
}

// condenses reports whether the tags speak of steam or a condenser, though none gives the hot side's state.
func (s *sheet) condenses() bool {
	return s.hot == stream{} && s.cold.outlet != nil &&
		slices.ContainsFunc(s.columns, func(c *column) bool { return c.steam || c.vessel })
}

func (s *sheet) stream(name, side string, of, opposite stream, cp float64) {
	fmt.Fprintf(s, "\n[%s]\n", name)
	if side != "" {
		s.guess("side = "+quote(side), "shell or tube")
	}
	hot := name == "hot"
	switch {
	case of.saturation != nil, s.design.saturates(hot), hot && s.condenses():
		s.saturation(name, of)
		return
	case s.design.airCooled && !hot:
		s.air(of, opposite)
		return
	case !s.design.open:
	case of.outlet == nil && of.flow == nil:
		s.WriteString("# If this stream boils or condenses, " +
			"replace its inlet, outlet, flow and cp by its temperature:\n" +
			"# saturation = { column = \"TAG\", unit = \"degC\" }\n" +
			"# For steam, that may be a pressure, beside fluid = \"water\".\n")
	}
	s.instruments(name, of, opposite)
	water := s.looksLikeWater(of)
	switch c := s.property(specificHeat, of); {
	case c != nil:
		s.column("cp", c, specificHeat, of)
		water = false
	case water:
		s.guess(`fluid = "water"`, "it is named so, or enters cool; for another fluid give cp")
	default:
		s.guess(fmt.Sprintf(`cp = "%.3g kJ/kgK"`, cp/1000), "take it from the datasheet")
	}
	if c := s.property(density, of); c != nil {
		s.column("density", c, density, of)
	} else if of.flow != nil && !water {
		if _, unit := s.inSI(of.flow, flow, of); unit.Dimension == units.VolumeFlow {
			s.guess(fmt.Sprintf(`density = "%d kg/m3"`, oilDensity), "take it from the datasheet")
		}
	}
	if !water {
		s.WriteString("# With a datasheet, Kern's correlations also need viscosity and conductivity:\n" +
			"# viscosity = { unit = \"cP\", degC = [150, 250], values = [1.4, 0.6] }\n# conductivity = \"0.11 W/mK\"\n")
	}
}

// air writes an air cooler's cold stream, for which the fans' rating can stand in for a meter.
func (s *sheet) air(of, opposite stream) {
	s.WriteString("fluid = \"air\"\n")
	if of.inlet == nil || of.outlet != nil || of.flow != nil || !opposite.measured() {
		s.instruments("cold", of, opposite)
		return
	}
	s.column("inlet", of.inlet, temperature, of)
	s.blank("cold", "flow", `flow = ""`, `the fans' rated flow, as in flow = "110 kg/s"`)
}

// geometry sizes the area so that the cleanest readings have an ordinary U.
func (s *sheet) geometry(t *datasets.Table) {
	const trial = 100
	area := float64(trial)
	description := s.String() + "[geometry]\narea = \"100 m2\"\nu_clean = \"1e9 W/m2K\""
	if e, err := features.Parse(description, "draft"); err == nil {
		if h, err := features.Derive(e, t); err == nil {
			if resistance := series.Quantile(h.Rf, 0.05); resistance > 0 {
				area = math.Ceil(trial / resistance / s.design.ordinaryU)
			}
		}
	}
	s.WriteString("\n[geometry]\n")
	s.guess(fmt.Sprintf(`area = "%g m2"`, area), "made up; Rf scales with it, so take it from the nameplate")
	s.design.geometry(s)
}
