package setup

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/datasets"
)

// exports lists the paths to read. The plant's shared ones serve a folder that has none of its own.
func (s *Session) exports() []string {
	if len(s.kept) == 0 && len(s.staging.exports) == 0 {
		return s.shared
	}
	return slices.Concat(s.kept, s.staging.paths())
}

// options are the form's, where the command gives none.
func (s *Session) options() (o datasets.Options, err error) {
	o = s.flags
	for key, to := range map[string]*string{
		"date_order": &o.DateOrder, "decimal": &o.Decimal, "sheet": &o.Sheet, "good_quality": &o.GoodQuality,
		"delimiter": &o.Delimiter, "encoding": &o.Encoding, "layout": &o.Layout, "start": &o.Start,
		"time_column": &o.TimeColumn, "time_format": &o.TimeFormat, "time_unit": &o.TimeUnit,
	} {
		*to = cmp.Or(*to, s.reading["reading."+key].Value)
	}
	if row := s.reading["reading.header_row"].Value; row != "" && o.HeaderRow == 0 {
		if o.HeaderRow, err = strconv.Atoi(row); err != nil || o.HeaderRow < 1 {
			return o, errors.New("the row with the tags' names is a whole number, counted from 1")
		}
	}
	if zone := s.reading["timezone"].Value; zone != "" && o.Location == nil {
		if o.Location, err = datasets.Zone(zone); err != nil {
			return o, fmt.Errorf("%q is not a known time zone. Pick one from the list, such as Europe/Berlin", zone)
		}
	}
	return o, nil
}

// read parses every tag of the exports. Without any export, it returns nothing at all.
func (s *Session) read() (*datasets.Table, error) {
	options, err := s.options()
	if err != nil || len(s.exports()) == 0 {
		return nil, err
	}
	t, err := plant.Read(s.exports(), options)
	if err != nil {
		return nil, err
	}
	if t.Times == nil {
		return nil, fmt.Errorf("%s: no column holds dates or times. Export the readings with their times", t.Source)
	}
	return t, nil
}

// A Question is answered by giving one of its Choices to the field Key.
type Question struct {
	Key, Ask, Why string
	Choices       []Choice
}

// question returns nil unless one answer would let the exports be read.
func (s *Session) question() *Question {
	a, ok := errors.AsType[*datasets.Ambiguity](s.unread)
	if !ok {
		return nil
	}
	q := &Question{Key: "reading." + strings.ReplaceAll(a.Option, "-", "_"), Why: s.plain(a.Error())}
	values := a.Choices
	if a.Option == "timezone" {
		q.Key, values = a.Option, append(slices.Clone(values), "UTC")
	}
	f := fieldOf(q.Key)
	q.Ask = f.ask
	for _, value := range values {
		choice := Choice{Value: value, Label: value}
		if i := slices.IndexFunc(f.choices, func(c Choice) bool { return c.Value == value }); i >= 0 {
			choice = f.choices[i]
		}
		q.Choices = append(q.Choices, choice)
	}
	return q
}

// sheetChoices is nil if the exports leave no choice of sheet, and none has been made.
func (s *Session) sheetChoices(chosen string) []Choice {
	all, several := []Choice{{"", "Work it out"}}, false
	for _, path := range s.exports() {
		sheets := sheetsOf(path)
		several = several || len(sheets) > 1
		for _, name := range sheets {
			all = including(all, name, name)
		}
	}
	if !several && chosen == "" {
		return nil
	}
	return all
}

// sheetsOf reads only a workbook's index, and returns nothing for any other file.
func sheetsOf(path string) (names []string) {
	const largestIndex = 4 << 20
	archive, err := zip.OpenReader(path)
	if err != nil {
		return nil
	}
	defer func() { _ = archive.Close() }()
	part, err := archive.Open("xl/workbook.xml")
	if err != nil {
		return nil
	}
	var index struct {
		Sheets []struct {
			Name string `xml:"name,attr"`
		} `xml:"sheets>sheet"`
	}
	_ = xml.NewDecoder(io.LimitReader(part, largestIndex)).Decode(&index) // Reading the export reports any damage.
	for _, sheet := range index.Sheets {
		names = append(names, sheet.Name)
	}
	return names
}
