// Package kind lists the ways in which two streams can meet. A kind says how
// temperatures, duty and U·A are related, and how steeply its films follow the flow.
// The size of the films, and fouling, are not its concern.
package kind

import (
	"slices"

	"github.com/foulcast/foulcast/features/internal/tomlfile"
	"github.com/foulcast/foulcast/thermal"
)

// A Transfer relates an exchanger's temperatures to its duty, in both directions.
type Transfer interface {
	// MeanDifference returns the LMTD and its correction F, or an error if the temperatures cannot occur.
	MeanDifference(thermal.Terminals) (lmtd, f float64, err error)
	// Duty returns the heat passed between streams with the given capacity rates and inlets.
	Duty(ua, hotCapacity, coldCapacity, hotIn, coldIn float64) float64
}

// Tubes says which stream flows in the tubes.
type Tubes int

// The streams that may be in the tubes.
const (
	Unsaid Tubes = iota
	HotInTubes
	ColdInTubes
)

// Traits are what a kind says beside its [Transfer].
type Traits struct {
	// Area says which area to give, for a kind that takes no datasheet. It is empty for one that does.
	Area  string
	Tubes Tubes
	// FilmExponents are the powers of the flow that the hot and the cold film follow. 0 leaves it to the side.
	FilmExponents [2]float64
	// Assumption tells the user what stands in for the real arrangement, if anything does.
	Assumption string
}

// A kind is one value of the key kind under [geometry].
type kind struct {
	name, area string
	// keys are those under [geometry] that this kind takes, beside the area and the clean U.
	keys []string
	read func(geometry tomlfile.Section, passes thermal.Arrangement, tubes Tubes) (Transfer, Traits)
}

// kinds starts with the default.
var kinds = []kind{
	shellAndTube,
	airCooler,
	crossFlow,
	plate,
}

// Keys lists what the kinds add to [geometry].
func Keys() []string {
	keys := []string{"kind"}
	for _, k := range kinds {
		for _, key := range k.keys {
			if !slices.Contains(keys, key) {
				keys = append(keys, key)
			}
		}
	}
	return keys
}

// Read returns the kind that [geometry] names, with its shells and tube passes.
func Read(geometry tomlfile.Section, passes thermal.Arrangement, tubes Tubes) (Transfer, Traits) {
	var names []string
	for _, k := range kinds {
		names = append(names, k.name)
	}
	chosen := kinds[max(0, slices.Index(names, geometry.Choice("kind", names...)))]
	for _, other := range kinds {
		for _, key := range other.keys {
			if geometry.Has(key) && !slices.Contains(chosen.keys, key) {
				geometry.Fail(key, "goes with kind = %q, and this exchanger's kind is %q. "+
					"Remove the key, or change the kind",
					other.name, chosen.name)
			}
		}
	}
	transfer, traits := chosen.read(geometry, passes, tubes)
	traits.Area = chosen.area
	return transfer, traits
}
