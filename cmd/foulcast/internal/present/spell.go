package present

import (
	"fmt"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/forecast"
)

// spellTitle names the spell that is under way, as in "Fast fouling since 2024-05-12", or is "".
func spellTitle(o *forecast.Outlook) string {
	switch {
	case o.Spell == nil:
		return ""
	case o.Spell.Kind == features.SheddingEvent:
		return "Shedding since " + When(o, o.Spell.Start)
	}
	return "Fast fouling since " + When(o, o.Spell.Start)
}

// spellLines has a line on the spell that is under way, or none.
func spellLines(o *forecast.Outlook, units tabular.System) []string {
	if o.Spell == nil {
		return nil
	}
	units = units.Relative(o.NominalU)
	size := units.Show(tabular.Resistance, spellSize(o))
	effect := fmt.Sprintf("That has added %s. %s", size, ifItGoesOn(o))
	if o.Spell.Kind == features.SheddingEvent {
		effect = fmt.Sprintf("That has removed %s.", size)
	}
	return []string{units.Worded(fmt.Sprintf("%s: %s. %s", spellTitle(o), o.Spell.Text, effect))}
}

// ifItGoesOn says by when the fast fouling alone would reach the limit, if that is before the forecast does.
func ifItGoesOn(o *forecast.Outlook) string {
	due := o.Date
	if due.IsZero() {
		due = o.Searched
	}
	seconds := o.Now.Sub(o.Spell.Start).Seconds() * (o.Limit - o.Rf) / spellSize(o)
	if seconds > 0 && seconds < due.Sub(o.Now).Seconds() {
		reached := o.Now.Add(time.Duration(seconds * float64(time.Second)))
		return fmt.Sprintf("If it goes on, the limit is reached by %s.", When(o, reached))
	}
	return "While it lasts, Rf may outrun the forecast."
}

type spellJSON struct {
	Kind   features.EventKind `json:"kind"`
	Start  tabular.Cell       `json:"start"`
	Size   tabular.Number     `json:"size_m2k_w"`
	Driver tabular.Cell       `json:"driver"`
	Text   string             `json:"text"`
}

func spellOf(o *forecast.Outlook) *spellJSON {
	e := o.Spell
	if e == nil {
		return nil
	}
	driver := none
	if e.Instrument != "" {
		driver = tabular.Str(e.Instrument)
	}
	return &spellJSON{e.Kind, moment(o, e.Start), tabular.Number(KnownRf(o, e.Size)), driver, e.Text}
}
