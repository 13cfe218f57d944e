// Package notes tells the user what a derivation assumed and what looks wrong. It changes no result.
package notes

import (
	"fmt"
	"strings"

	"github.com/foulcast/foulcast/features/internal/baseline"
	"github.com/foulcast/foulcast/features/internal/description"
)

type list []string

func (l *list) addf(format string, args ...any) { *l = append(*l, fmt.Sprintf(format, args...)) }

// Ranges says what was used beyond its range.
func Ranges(s baseline.Stretched) []string {
	var notes list
	if s.Shell > 0 {
		notes.addf("at %d readings the shell side is outside the range of Kern's correlation (Re 2e3 to 1e6), "+
			"so their clean U is less sure", s.Shell)
	}
	if s.Tube > 0 {
		notes.addf("at %d readings the tube side is outside the range of the Sieder-Tate correlations, "+
			"so their clean U is less sure", s.Tube)
	}
	if s.Properties > 0 {
		notes.addf("at %d readings a stream's mean temperature is beyond its property data, which were extended",
			s.Properties)
	}
	// Noise alone takes a few readings of a long history past the edge.
	const strayShare = 0.005
	if float64(s.Network) > strayShare*float64(s.Valid) {
		notes.addf("at %d readings the load, a flow or an inlet is outside the range "+
			"in which the clean U was learned, so part of their Rf may be operation and not fouling", s.Network)
	}
	return notes
}

// Assumptions says what stands in for whatever the description does not give.
func Assumptions(e *description.Exchanger, learned *baseline.Model) []string {
	var notes list
	if guesses := e.Guesses(); len(guesses) > 0 {
		notes.addf("%s still has lines marked %s (%s). The results are no better than those guesses: "+
			"correct them and delete the marks", e.Source, description.GuessMark, strings.Join(guesses, ", "))
	}
	if lacking := e.Unmeasured(); len(lacking) > 0 && e.Determined() && !e.NominalFlow {
		notes.addf("%s is not measured: it is inferred from the heat balance, which therefore cannot be checked",
			lacking[0])
	}
	if e.Kind.Assumption != "" {
		notes = append(notes, e.Kind.Assumption)
	}
	if e.Datasheet && !e.UsesKern {
		notes.addf("Kern's correlations are not used, because the description lacks %s",
			strings.Join(e.LacksForKern(), ", "))
	}
	switch {
	case e.UsesKern && e.GivenCleanU > 0:
		notes.addf("u_clean is not used: the datasheet gives the clean U at each reading's own conditions")
	case e.GivenCleanU > 0 && e.Kind.Area != "":
		notes.addf("the clean U is fixed at u_clean, so low flow looks like fouling; " +
			"with a history and no u_clean, it follows the flows")
	case e.GivenCleanU > 0:
		notes.addf("the clean U is fixed at u_clean, so low flow looks like fouling; " +
			"with a datasheet, or a history and no u_clean, it follows the flows")
	case e.Relative:
		notes.addf("cleanliness is 100%% at the cleanest state seen, " +
			"so a deposit that no cleaning removed is not in it")
	case e.LearnsCleanU():
		notes.addf("no datasheet: %s. Rf counts from the cleanest state seen, "+
			"so a deposit that no cleaning removed is not in it", learnedFrom(learned))
	}
	for i := range e.Streams {
		s := &e.Streams[i]
		if e.UsesKern && s.Fluid == description.Petroleum && !s.Has(description.Viscosity) {
			notes.addf("the %s stream's viscosity is estimated from API gravity and can be off by half; "+
				"give viscosity if you have it", description.StreamNames[i])
		}
	}
	return notes
}

func learnedFrom(m *baseline.Model) string {
	const enoughChanges = 10
	if m.Changes < enoughChanges {
		return "the history has too few changes of operation to show how the clean U follows the flows, " +
			"so typical film coefficients are assumed"
	}
	return fmt.Sprintf("the clean U is learned from %d changes of flow or temperature in the history", m.Changes)
}
