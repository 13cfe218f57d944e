package present

import (
	"fmt"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/models/forecast"
	"github.com/foulcast/foulcast/models/preheat"
)

// Gist has the lines of the [Answer] that add to a [Brief]: what has no figure there, and the cautions.
func Gist(o *forecast.Outlook, units tabular.System) (lines []string) {
	units = units.Relative(o.NominalU)
	isPlain := o.Verdict == forecast.Reached || o.Verdict == forecast.Past && o.Limit > 0
	switch {
	case hasPressureLimit(o) && o.Verdict != forecast.NoLimit && (o.ByPressure() || !isPlain):
		lines = append(lines, "By heat transfer alone: "+lowered(verdict(o, units)))
	case o.ByPressure() || !isPlain:
		lines = append(lines, verdict(o, units))
	}
	if hasPressureLimit(o) && !o.ByPressure() {
		lines = append(lines, pressureVerdict(o)[0])
	}
	if units.IsRelative() || o.ByApproach {
		lines = append(lines, approachLine(o, units))
	}
	lines = append(lines, penaltyLines(o.Penalty, units)...)
	lines = append(lines, "Why this model: "+o.Why+".")
	if o.Curve.Responds {
		lines = append(lines, "The forecast "+assumption(o))
	}
	return units.AllWorded(append(lines, riskLines(o)...))
}

// lowered lets a verdict follow a colon. Each starts with an ordinary word.
func lowered(sentence string) string {
	const toLower = 'a' - 'A'
	return string(sentence[0]+toLower) + sentence[1:]
}

// ScheduleGist has what [ScheduleLines] say beyond the next cleaning and the saving against never cleaning.
func ScheduleGist(a *preheat.Answer) []string {
	span, cost := tabular.Short(a.Days, 3)+" days", Money(total(a.Plan), a.Currency)
	lines := []string{fmt.Sprintf("%s in %s. With the fouling, that costs %s in all.",
		Count(len(a.Cleanings), "cleaning"), span, cost)}
	if len(a.Cleanings) == 0 && !a.Given {
		lines[0] = fmt.Sprintf("No cleaning pays for itself in %s. Fouling costs %s in all.", span, cost)
	}
	if len(a.Cleanings) > 0 && a.Interval > 0 {
		lines = append(lines, "That is "+against(a, a.Fixed, "the best fixed interval")+".")
	}
	if len(a.Cleanings) > 0 && a.Never.Broken != nil {
		lines = append(lines, "Never cleaning would break a constraint.")
	}
	return append(lines, constraintLines(a)...)
}
