package kind

import (
	"cmp"
	"fmt"
	"math"

	"github.com/foulcast/foulcast/features/internal/tomlfile"
	"github.com/foulcast/foulcast/thermal"
)

const (
	mostRows = 60
	// finExponent is that of Briggs and Young's correlation for banks of finned tubes.
	finExponent = 0.681
	// strips is the number of pieces into which a tube's length is cut.
	strips = 96
)

// airCooler has the hot stream in finned tubes, across which fans blow the cold one.
var airCooler = kind{
	name: "air-cooler",
	area: "the outside area of the bare tubes, without their fins",
	keys: []string{"rows", "tube_passes"},
	read: func(geometry tomlfile.Section, passes thermal.Arrangement, tubes Tubes) (Transfer, Traits) {
		if tubes == ColdInTubes {
			geometry.Fail("kind", "an air cooler has the hot stream in its tubes. "+
				`Correct side under [hot] and [cold], or use kind = "cross-flow" for a coil that cools the air`)
		}
		transfer, traits := readBank(geometry, passes.TubePasses, HotInTubes)
		traits.FilmExponents = [2]float64{0, finExponent}
		return transfer, traits
	},
}

// A bank is rows of tubes that the outside stream crosses unmixed. The passes
// run against that stream, to and fro, and the tube stream mixes in each header.
type bank struct{ passes, rowsPerPass int }

func readBank(geometry tomlfile.Section, passes int, tubes Tubes) (Transfer, Traits) {
	if !geometry.Has("rows") {
		geometry.Fail("rows", "is missing. Give the number of tube rows that the outside stream crosses, "+
			"as in rows = 4")
	}
	if tubes == Unsaid {
		geometry.Fail("rows", `needs to know which stream is in the tubes. Add side = "tube" under [hot] or [cold]`)
	}
	rows := cmp.Or(geometry.Count("rows", mostRows), 1)
	// Passes that lie side by side in one row meet the same air, and so act much as one.
	b := bank{passes: min(passes, rows)}
	b.rowsPerPass = int(math.Round(float64(rows) / float64(b.passes)))
	traits := Traits{Tubes: tubes}
	if rows%passes != 0 {
		traits.Assumption = fmt.Sprintf("rows = %d does not divide among tube_passes = %d, "+
			"so the same area is rated as rows = %d with tube_passes = %d",
			rows, passes, b.passes*b.rowsPerPass, b.passes)
	}
	tubeSmaller := func(ntu, ratio float64) float64 { return b.tubeChange(ntu, ntu*ratio) }
	tubeLarger := func(ntu, ratio float64) float64 { return b.tubeChange(ntu*ratio, ntu) / ratio }
	if tubes == ColdInTubes {
		return newChart(tubeLarger, tubeSmaller), traits
	}
	return newChart(tubeSmaller, tubeLarger), traits
}

// tubeChange returns the tube stream's change as a share of the difference between the inlets, given each stream's NTU.
// It follows the air, which enters at 0, and so meets the last pass first. All is linear, so that pass's inlet
// may be put at 1, and each earlier pass given the inlet that makes it deliver what the next one took in.
func (b bank) tubeChange(tubeNTU, airNTU float64) float64 {
	// rise is the share of its difference from a tube that the air gains in one row.
	rise := -math.Expm1(-airNTU / float64(b.passes*b.rowsPerPass))
	// perStrip is the NTU of one strip of a tube, against the air that reaches it.
	perStrip := rise * tubeNTU / airNTU * float64(b.rowsPerPass) / strips
	fall := -math.Expm1(-perStrip)
	// cross takes the air through one pass, and returns the pass's mixed outlet.
	cross := func(air *[strips]float64, inlet float64, backward bool) (outlet float64) {
		for range b.rowsPerPass {
			tube := inlet
			for i := range strips {
				if backward {
					i = strips - 1 - i
				}
				given := fall * (tube - air[i])
				tube -= given
				air[i] += given * rise / perStrip
			}
			outlet += tube / float64(b.rowsPerPass)
		}
		return outlet
	}
	var air [strips]float64
	inlet := 1.0
	outlet := cross(&air, inlet, false)
	// In the first pass that the air meets, all of the outlet comes from the inlet.
	kept := outlet
	for pass := 1; pass < b.passes; pass++ {
		backward, trial := pass%2 == 1, air
		inlet = (inlet - cross(&trial, 0, backward)) / kept
		cross(&air, inlet, backward)
	}
	return 1 - outlet/inlet
}
