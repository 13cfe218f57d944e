package physics

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/foulcast/foulcast/features/internal/description"
)

// A Profile is a rating that follows the tube stream through the exchanger.
type Profile struct {
	// Point has the outlets filled in.
	Point
	// U and CleanU are means over the area.
	Duty, U, CleanU float64
	// Surfaces has one for each Rf that was given.
	Surfaces []Surface
}

var (
	errNoProperty = errors.New("a flow or fluid property has no value at these temperatures. " +
		"Give the properties as constants or tables by temperature, not as columns")
	errUnsettled = errors.New("the temperatures along the passes do not settle. Check the flows and their units")
)

// A bundle is an exchanger cut into cells along the tube stream, while it is being rated.
type bundle struct {
	e *description.Exchanger
	Profile
	inShell, inTubes int
	insertFilm       float64
	cells            []bundleCell
	// ntu and after are each cell's NTU and the tube temperature behind it,
	// from 0 at the tube inlet to 1 at the shell's.
	ntu, after []float64
}

// A bundleCell is a pass, or a stretch of one.
type bundleCell struct {
	bulk                [2]float64
	rf, flux, u, cleanU float64
}

// RatePasses is [Rate] by Kern with an Rf for each tube pass, or for each of several equal cells of every pass.
// insertFilm is the factor by which inserts raise the tube film, or 0 for plain tubes.
func RatePasses(e *description.Exchanger, p Point, rf []float64, insertFilm float64) (Profile, error) {
	const mostRounds = 200
	if err := checkPasses(e, len(rf), insertFilm); err != nil {
		return Profile{}, err
	}
	b := bundle{e: e, Profile: Profile{Point: p}, insertFilm: insertFilm}
	b.inShell, b.inTubes = e.ShellAndTube()
	b.Hot.Outlet, b.Cold.Outlet = p.Hot.Inlet, p.Cold.Inlet
	b.Surfaces, b.ntu = make([]Surface, len(rf)), make([]float64, len(rf))
	b.cells = make([]bundleCell, len(rf))
	for i := range b.cells {
		b.cells[i] = bundleCell{bulk: [2]float64{hot: p.Hot.Inlet, cold: p.Cold.Inlet}, rf: rf[i]}
	}
	for range mostRounds {
		moved, err := b.round()
		if err != nil {
			return Profile{}, err
		}
		if moved < settled {
			return b.Profile, nil
		}
	}
	return Profile{}, errUnsettled
}

func (b *bundle) wholePasses() bool { return len(b.cells) == b.e.Passes() }

func (b *bundle) cellArea() float64 { return b.e.Area / float64(len(b.cells)) }

// round rates every cell at its present temperatures, and returns how far they then move.
func (b *bundle) round() (moved float64, err error) {
	// NTU is on the tube side, so a stream that boils or condenses there needs a finite rate.
	const largestRatio = 1e5
	shellCapacity := capacity(&b.e.Streams[b.inShell], StreamOf(&b.Point, b.inShell))
	tubeCapacity := min(capacity(&b.e.Streams[b.inTubes], StreamOf(&b.Point, b.inTubes)), largestRatio*shellCapacity)
	count := float64(len(b.cells))
	b.U, b.CleanU = 0, 0
	for i := range b.cells {
		c := &b.cells[i]
		c.cleanU, b.Surfaces[i] = b.rateCell(c)
		c.u = 1 / (1/c.cleanU + c.rf)
		b.ntu[i] = c.u * b.cellArea() / tubeCapacity
		b.U += c.u / count
		b.CleanU += c.cleanU / count
	}
	if first := b.Surfaces[0]; math.IsNaN(b.ntu[0] + shellCapacity + first.Shear + first.Prandtl) {
		return 0, errNoProperty
	}
	if b.wholePasses() {
		b.after = b.e.Geometry.Headers(b.ntu, tubeCapacity/shellCapacity)
	} else {
		b.after = sweepCells(b.e.Geometry.Arrangement, b.ntu, tubeCapacity/shellCapacity, b.after)
	}
	if b.after == nil {
		return 0, errUnsettled
	}
	return b.follow(tubeCapacity, shellCapacity), nil
}

// follow walks along the tube stream, setting each cell's temperatures and flux, and then the outlets.
func (b *bundle) follow(tubeCapacity, shellCapacity float64) (moved float64) {
	tube, shell := StreamOf(&b.Point, b.inTubes), StreamOf(&b.Point, b.inShell)
	span := shell.Inlet - tube.Inlet
	entering := tube.Inlet
	for i := range b.cells {
		c := &b.cells[i]
		leaving := tube.Inlet + b.after[i]*span
		mean := (entering + leaving) / 2
		if b.wholePasses() {
			mean += b.bow(i, tubeCapacity/shellCapacity) * span
		}
		flux := (leaving - entering) * tubeCapacity / b.cellArea()
		moved = max(moved, math.Abs(mean-c.bulk[b.inTubes]), math.Abs(math.Abs(flux)-c.flux)/c.cleanU)
		// The cell's duty gives its mean temperature difference exactly.
		c.bulk[b.inTubes], c.bulk[b.inShell] = mean, mean+flux/c.u
		c.flux = math.Abs(flux)
		entering = leaving
	}
	gained := (entering - tube.Inlet) * tubeCapacity
	b.Duty = math.Abs(gained)
	shell.Outlet = shell.Inlet - gained/shellCapacity
	if !b.e.Streams[b.inTubes].Saturated {
		tube.Outlet = entering
	}
	return moved
}

// bow is how far a pass's mean temperature lies above the mean of its headers, on
// their scale: a twelfth of the fall in slope from end to end, as for a cubic.
func (b *bundle) bow(pass int, capacityRatio float64) float64 {
	entering := func(i int) float64 {
		if i == 0 {
			return 0
		}
		return b.after[i-1]
	}
	n := b.e.Geometry.TubePasses
	firstOfShell := pass / n * n
	rise := b.after[pass] - entering(pass)
	shellRise := capacityRatio * (b.after[firstOfShell+n-1] - entering(firstOfShell))
	if pass%2 == 1 && n > 1 || b.e.Geometry.Cocurrent {
		shellRise = -shellRise
	}
	// At a large NTU no cubic fits, and the mean is kept between the headers.
	limit := math.Abs(rise) / 2
	return max(-limit, min(limit, b.ntu[pass]*(rise-shellRise)/12))
}

// rateCell finds the clean U and the surface at the cell's temperatures and flux.
func (b *bundle) rateCell(c *bundleCell) (cleanU float64, s Surface) {
	p := b.Point
	for i, kelvin := range c.bulk {
		stream := StreamOf(&p, i)
		stream.Inlet, stream.Outlet = kelvin, kelvin
	}
	k := Kern(b.e, &p, c.flux)
	if b.insertFilm > 0 {
		plain := KernFilm(b.e, k, b.inTubes)
		k.CleanU = 1 / (1/k.CleanU - plain + plain/b.insertFilm)
		k.Tube.Film *= b.insertFilm
	}
	return k.CleanU, surface(b.e, &p, k, c.flux*b.e.Area, KernFilm(b.e, k, b.e.Fouled))
}

func checkPasses(e *description.Exchanger, values int, insertFilm float64) error {
	if e.Streams[hot].HasZones() {
		return errors.New("rating pass by pass knows no zones. Remove inlet and outlet under [hot]")
	}
	if e.Kind.Area != "" {
		return errors.New("rating pass by pass is for shell-and-tube exchangers. " +
			"For this kind, forecast from a history")
	}
	if !e.Datasheet {
		return fmt.Errorf("rating pass by pass needs the datasheet. Under [geometry] give %s",
			strings.Join(description.DatasheetKeys, ", "))
	}
	if lacking := e.LacksForKern(); len(lacking) > 0 {
		return fmt.Errorf("the film coefficients need %s. Add what is missing", strings.Join(lacking, ", "))
	}
	fouled := &e.Streams[e.Fouled]
	for property := description.Density; property.IsProperty(); property++ {
		if !fouled.Knows(property) {
			return fmt.Errorf("%s is missing, and the fouling models need it. Add it under [%s], or name a fluid",
				description.Key(e.Fouled, property), description.StreamNames[e.Fouled])
		}
	}
	if insertFilm > 0 && fouled.Side != description.Tube {
		return errors.New("inserts act on fouling in the tubes, but the shell side fouls here. Leave them out")
	}
	if values == 0 || values%e.Passes() != 0 {
		return fmt.Errorf("%d values of Rf do not divide among %d passes", values, e.Passes())
	}
	return nil
}
