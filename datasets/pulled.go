package datasets

import (
	"io"
	"slices"

	"github.com/foulcast/foulcast/datasets/internal/frame"
	"github.com/foulcast/foulcast/datasets/internal/layout"
)

// PulledHeader is the first line of the files that foulcast pull writes. Such a file is read in its own
// form whatever the options say of others, and its usable values replace theirs at the same times.
const PulledHeader = "historian_time,tag,value\n"

func isPulled(f io.ReaderAt) bool {
	head := make([]byte, len(PulledHeader))
	_, err := f.ReadAt(head, 0)
	return err == nil && string(head) == PulledHeader
}

func readPulled(r io.Reader, name string, opts Options) (*layout.File, error) {
	form := Options{Tags: opts.Tags, Layout: layout.Long, Delimiter: ",", Decimal: "point", HeaderRow: 1}
	f, err := layout.Read(r, name, form.layout())
	if err != nil {
		return nil, err
	}
	f.Pulled = true
	return f, nil
}

// continueNames gives each pulled tag the name of the exported column that it continues. A description
// may spell that column loosely, and its own spelling would otherwise hide the older readings.
func continueNames(files []*layout.File) {
	var exported []Column
	var pulled []*frame.Column
	for _, f := range files {
		for _, b := range f.Blocks {
			for k, c := range b.Columns {
				if f.Pulled {
					pulled = append(pulled, &b.Columns[k])
				} else if !slices.ContainsFunc(exported, func(known Column) bool { return known.Name == c.Name }) {
					exported = append(exported, Column{Name: c.Name, Unit: c.Unit, heading: c.Heading})
				}
			}
		}
	}
	taken := map[string]bool{}
	for _, c := range pulled {
		taken[c.Name] = true
	}
	for _, c := range pulled {
		if found := matches(exported, c.Heading); len(found) == 1 && !taken[exported[found[0]].Name] {
			c.Name = exported[found[0]].Name
		}
	}
}
