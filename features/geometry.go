package features

import (
	"math"
	"slices"
	"strings"

	"github.com/foulcast/foulcast/thermal"
	"github.com/foulcast/foulcast/thermal/units"
)

var datasheetKeys = []string{"tubes", "tube_od", "tube_id", "tube_length", "pitch", "layout", "shell_id", "baffle_spacing"}

// carbonSteel is the tube wall's conductivity unless the description gives one.
const carbonSteel = 45

func (e *Exchanger) readGeometry(root section) {
	s := root.section("geometry", append([]string{"area", "u_clean", "shells", "tube_passes", "flow", "wall_conductivity"}, datasheetKeys...)...)
	length := func(key string) float64 { return s.positive(key, units.Length) }
	g := thermal.Geometry{
		Arrangement: thermal.Arrangement{
			Shells:     max(1, s.count("shells", 50)),
			TubePasses: max(1, s.count("tube_passes", 32)),
			Cocurrent:  s.choice("flow", "counter-current", "co-current") == "co-current",
		},
		Tubes:  s.count("tubes", 1e6),
		TubeOD: length("tube_od"), TubeID: length("tube_id"), TubeLength: length("tube_length"),
		Pitch: length("pitch"), ShellID: length("shell_id"), BaffleSpacing: length("baffle_spacing"),
		Triangular:       s.choice("layout", "square", "triangular") == "triangular",
		WallConductivity: carbonSteel,
	}
	if s.has("wall_conductivity") {
		g.WallConductivity = s.positive("wall_conductivity", units.Conductivity)
	}
	if g.TubePasses > 1 && g.TubePasses%2 == 1 {
		s.fail("tube_passes", "the correction F is known for 1 pass or an even number. Use %d, which behaves much the same", g.TubePasses+1)
	}
	if g.TubePasses > 1 && s.has("flow") {
		s.fail("flow", "applies to a single tube pass only. Remove it, or remove tube_passes")
	}
	e.geometry, e.givenCleanU = g, s.positive("u_clean", units.Coefficient)
	if e.Area = s.positive("area", units.Area); e.Area == 0 {
		e.Area = g.Area()
	}
	lacking := slices.DeleteFunc(slices.Clone(datasheetKeys), s.has)
	switch {
	case len(lacking) == len(datasheetKeys) && e.Area == 0:
		s.fail("area", `is missing. Under [geometry] give the outside tube area from the nameplate, as in area = "220 m2", or the datasheet: %s`, strings.Join(datasheetKeys, ", "))
	case len(lacking) > 0 && !s.has("area"):
		s.fail(lacking[0], "is missing. Complete the datasheet (%s), or give area and do without Kern's correlations", strings.Join(lacking, ", "))
	case len(lacking) > 0:
	case g.TubeID >= g.TubeOD:
		s.fail("tube_id", "should be smaller than tube_od")
	case g.Pitch <= g.TubeOD:
		s.fail("pitch", "is the distance between tube centres and should be larger than tube_od")
	case g.ShellID <= g.Pitch:
		s.fail("shell_id", "is smaller than the tube pitch. Check its unit")
	case e.streams[hot].side == "":
		root.fail("hot.side", `is missing. With a datasheet, say which stream is in the tubes: side = "shell" or "tube"`)
	default:
		e.datasheet = true
	}
}

// lacksForKern lists what keeps Kern's correlations from giving the clean U.
func (e *Exchanger) lacksForKern() (keys []string) {
	if !e.datasheet {
		return []string{"a datasheet"}
	}
	for i := range e.streams {
		s := &e.streams[i]
		switch {
		case s.film > 0:
		case s.saturated:
			keys = append(keys, streamNames[i]+".film")
		default:
			for _, p := range []int{viscosity, conductivity} {
				if !s.knows(p) {
					keys = append(keys, streamNames[i]+"."+streamKeys[p].name)
				}
			}
		}
	}
	return keys
}

// kern gives the films at a point whose outlets are known.
func (e *Exchanger) kern(p *Point) thermal.Coefficients {
	shell, tube := hot, cold
	if e.streams[hot].side == "tube" {
		shell, tube = cold, hot
	}
	onShell, onTube := e.thermalStream(p, shell), e.thermalStream(p, tube)
	onShell.ViscosityAt = func(kelvin float64) float64 { return e.streams[shell].property(viscosity, p.stream(shell), kelvin) }
	onTube.ViscosityAt = func(kelvin float64) float64 { return e.streams[tube].property(viscosity, p.stream(tube), kelvin) }
	return e.geometry.KernAtFlux(onShell, onTube, e.flux(p))
}

// flux is the heat flux that a point's temperatures and flows imply.
func (e *Exchanger) flux(p *Point) float64 {
	var duty, streams float64
	for i := range e.streams {
		if spec := &e.streams[i]; !spec.saturated {
			duty, streams = duty+spec.capacity(p.stream(i))*math.Abs(change(p, i)), streams+1
		}
	}
	return duty / streams / e.Area
}

func (e *Exchanger) thermalStream(p *Point, which int) thermal.Stream {
	s, spec := p.stream(which), &e.streams[which]
	return thermal.Stream{Flow: s.Flow, Temperature: s.mean(), Properties: spec.properties(s), Film: spec.film}
}
