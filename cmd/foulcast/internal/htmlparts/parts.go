// Package htmlparts has what the report and the dashboard share: the style sheet,
// and templates for the answer, the events, the checks of Rf, the train and tables.
package htmlparts

import (
	_ "embed"
	"html/template"
	"regexp"
	"strings"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/present"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/models/forecast"
)

// Style is the style sheet.
//
//go:embed style.css
var Style string

//go:embed parts.html
var parts string

// Templates returns a new set that defines "answer", "events", "hydraulic", "trust", "train", "wide", "table"
// and "notes".
func Templates() *template.Template {
	funcs := template.FuncMap{"capital": capital, "words": strings.Fields, "dated": dated}
	return template.Must(template.New("parts").Funcs(funcs).Parse(parts))
}

// plainWord starts a note that does not start with a key, a file or a column with its role, as in "t2 (cold.inlet)".
var plainWord = regexp.MustCompile(`^[a-z]+[,:]? [^(]`)

// capital starts a note with a capital, unless that would change a name.
func capital(note string) string {
	if !plainWord.MatchString(note) {
		return note
	}
	return strings.ToUpper(note[:1]) + note[1:]
}

var date = regexp.MustCompile(`\d{4}-\d\d-\d\d`)

// dated escapes a text, and keeps its dates from breaking at their hyphens.
func dated(text string) template.HTML {
	return template.HTML(date.ReplaceAllString(template.HTMLEscapeString(text), `<span class="date">$0</span>`))
}

// An Answer fills the "answer" template.
type Answer struct {
	present.Brief
	Level string
	// MadeOf gives the parts of the forecast, or is empty if it has only one.
	MadeOf string
	// Gist adds to the cards. Sentences are the whole answer, which is folded away.
	Gist, Sentences []string
	// Alert is the sentence on a spell that is under way.
	Alert string
}

// AnswerOf returns nil for no outlook.
func AnswerOf(o *forecast.Outlook, units tabular.System) *Answer {
	if o == nil {
		return nil
	}
	a := &Answer{
		Brief: present.BriefOf(o, units), Level: tabular.Short(100*o.Level, 2) + "%",
		Gist: present.Gist(o, units), Sentences: present.Answer(o, units),
	}
	// More would fill the card. The whole answer names them all.
	const mostNamed = 3
	if len(o.Parts) > mostNamed {
		a.MadeOf = present.Count(len(o.Parts), "model")
	} else if len(o.Parts) > 1 {
		a.MadeOf = present.MadeOf(o.Ranking)
	}
	if o.Spell != nil {
		a.Alert, a.Sentences = a.Sentences[0], a.Sentences[1:]
	}
	return a
}

// Events fills the "events" template.
type Events struct {
	Table
	// Earlier counts those left out.
	Earlier int
}

// EventsOf lays out the latest events.
func EventsOf(events present.Events, units tabular.System) Events {
	const most = 20
	return Events{TableOf(events.Diary(units), units, most), max(0, len(events.List)-most)}
}

// A Table fills the "table" template.
type Table struct {
	Head []Cell
	Rows [][]Cell
}

// A Cell is text as people see it. Unit is set in a heading only.
type Cell struct {
	Text, Unit string
	Number     bool
}

// TableOf lays out at most so many rows of a table.
func TableOf(t tabular.Table, units tabular.System, most int) Table {
	var out Table
	t = t.Known()
	for _, c := range t.Columns {
		name, unit := c.Title(units)
		out.Head = append(out.Head, Cell{Text: name, Unit: unit})
	}
	for i := range min(most, t.Rows) {
		var row []Cell
		for j, c := range t.Row(i, nil) {
			row = append(row, Cell{Text: t.Shown(j, c, units), Number: c.IsNumber()})
			out.Head[j].Number = c.IsNumber()
		}
		out.Rows = append(out.Rows, row)
	}
	return out
}
