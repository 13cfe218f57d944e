package description

import (
	"cmp"
	"slices"
	"strings"

	"github.com/foulcast/foulcast/features/internal/kind"
	"github.com/foulcast/foulcast/features/internal/tomlfile"
	"github.com/foulcast/foulcast/thermal"
	"github.com/foulcast/foulcast/thermal/units"
)

// DatasheetKeys are those under [geometry] that Kern's correlations need.
var DatasheetKeys = kind.DatasheetKeys

var generalKeys = []string{"area", "u_clean"}

const (
	// carbonSteel is the tube wall's conductivity unless the description gives one.
	carbonSteel = 45

	mostShells     = 50
	mostTubePasses = 32
	mostTubes      = 1e6
)

func (e *Exchanger) readGeometry(root tomlfile.Section) {
	s := root.Section("geometry", slices.Concat(generalKeys, kind.Keys())...)
	passes := thermal.Arrangement{
		Shells:     max(1, s.Count("shells", mostShells)),
		TubePasses: max(1, s.Count("tube_passes", mostTubePasses)),
	}
	e.readKind(s, passes)
	if tubular, ok := e.Transfer.(thermal.Arrangement); ok {
		passes = tubular
	}
	e.Geometry = thermal.Geometry{
		Arrangement:      passes,
		Tubes:            s.Count("tubes", mostTubes),
		TubeOD:           s.Positive("tube_od", units.Length),
		TubeID:           s.Positive("tube_id", units.Length),
		TubeLength:       s.Positive("tube_length", units.Length),
		Pitch:            s.Positive("pitch", units.Length),
		ShellID:          s.Positive("shell_id", units.Length),
		BaffleSpacing:    s.Positive("baffle_spacing", units.Length),
		Triangular:       s.Choice("layout", "square", "triangular") == "triangular",
		WallConductivity: cmp.Or(s.Positive("wall_conductivity", units.Conductivity), carbonSteel),
	}
	e.GivenCleanU = s.Positive("u_clean", units.Coefficient)
	e.Area = cmp.Or(s.Positive("area", units.Area), e.Geometry.Area())
	e.Datasheet = !e.standIn(root, s) && e.checkDatasheet(root, s)
}

// checkDatasheet reports whether there is a complete one.
func (e *Exchanger) checkDatasheet(root, s tomlfile.Section) bool {
	g := &e.Geometry
	lacking := slices.DeleteFunc(slices.Clone(DatasheetKeys), s.Has)
	switch {
	case e.Kind.Area != "" && e.Area == 0:
		s.Fail("area", `is missing. Under [geometry] give %s, as in area = "220 m2"`, e.Kind.Area)
	case len(lacking) == len(DatasheetKeys) && e.Area == 0:
		s.Fail("area", "is missing. Under [geometry] give the outside tube area from the nameplate, "+
			`as in area = "220 m2", or the datasheet: %s`, strings.Join(DatasheetKeys, ", "))
	case len(lacking) > 0 && !s.Has("area"):
		s.Fail(lacking[0], "is missing. Complete the datasheet (%s), or give area and do without Kern's correlations",
			strings.Join(lacking, ", "))
	case len(lacking) > 0:
	case g.TubeID >= g.TubeOD:
		s.Fail("tube_id", "should be smaller than tube_od")
	case g.Pitch <= g.TubeOD:
		s.Fail("pitch", "is the distance between tube centres and should be larger than tube_od")
	case g.ShellID <= g.Pitch:
		s.Fail("shell_id", "is smaller than the tube pitch. Check its unit")
	case e.Streams[Hot].Side == "":
		root.Fail("hot.side", `is missing. With a datasheet, say which stream is in the tubes: `+
			`side = "shell" or "tube"`)
	default:
		return true
	}
	return false
}

// LacksForKern lists what keeps Kern's correlations from giving the clean U.
func (e *Exchanger) LacksForKern() (keys []string) {
	if !e.Datasheet {
		return []string{"a datasheet"}
	}
	for i := range e.Streams {
		switch s := &e.Streams[i]; {
		case s.Film > 0:
		case s.Saturated:
			keys = append(keys, StreamNames[i]+".film")
		default:
			for _, property := range []Role{Viscosity, Conductivity} {
				if !s.Knows(property) {
					keys = append(keys, Key(i, property))
				}
			}
		}
	}
	return keys
}
