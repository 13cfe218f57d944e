package datasets_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/foulcast/foulcast/datasets"
)

// A history is readings that can be written in every form.
type history struct {
	times  []time.Time
	tags   []string
	values [][]float64
}

func (h history) table() *datasets.Table {
	t := &datasets.Table{}
	for _, at := range h.times {
		t.Times = append(t.Times, at.UnixMilli())
	}
	for k, tag := range h.tags {
		t.Columns = append(t.Columns, datasets.Column{Name: tag, Values: h.values[k]})
	}
	return t
}

func (h history) cell(k, row int, bad string) string {
	if math.IsNaN(h.values[k][row]) {
		return bad
	}
	return strconv.FormatFloat(h.values[k][row], 'f', 2, 64)
}

func (h history) either(k, row int, good, bad string) string {
	if math.IsNaN(h.values[k][row]) {
		return bad
	}
	return good
}

func (h history) wide(corner, delimiter, bad string, stamp func(time.Time) string) (lines []string) {
	lines = append(lines, corner+delimiter+strings.Join(h.tags, delimiter))
	for row, at := range h.times {
		line := stamp(at)
		for k := range h.tags {
			line += delimiter + h.cell(k, row, bad)
		}
		lines = append(lines, line)
	}
	return lines
}

func (h history) long(header string, byTag bool, line func(k, row int) string) string {
	lines := []string{header}
	for i := range len(h.tags) * len(h.times) {
		k, row := i%len(h.tags), i/len(h.tags)
		if byTag {
			k, row = i/len(h.times), i%len(h.times)
		}
		lines = append(lines, line(k, row))
	}
	return strings.Join(lines, "\r\n")
}

func local(layout string) func(time.Time) string {
	return func(t time.Time) string { return t.In(berlin).Format(layout) }
}

func dayNumber(t time.Time) float64 {
	_, offset := t.In(berlin).Zone()
	return 25569 + float64(t.Unix()+int64(offset))/86400
}

func (h history) workbook() (string, error) {
	f := excelize.NewFile()
	_, err := f.NewSheet("Data")
	style, styleErr := f.NewStyle(&excelize.Style{NumFmt: 22})
	rounded, roundedErr := f.NewStyle(&excelize.Style{NumFmt: 1})
	err = errors.Join(err, styleErr, roundedErr, f.SetCellStr("Sheet1", "A1", "Read me"), f.SetCellStr("Data", "A1", "E-101"),
		f.SetColStyle("Data", "B", style), f.SetColStyle("Data", "C", rounded), f.SetSheetRow("Data", "C3", &h.tags))
	for row, at := range h.times {
		cells := []any{dayNumber(at)}
		if row%3 == 1 {
			cells[0] = local(time.DateTime)(at)
		}
		for k := range h.tags {
			if cells = append(cells, h.values[k][row]); math.IsNaN(h.values[k][row]) {
				cells[k+1] = "#N/A"
			}
		}
		err = errors.Join(err, f.SetSheetRow("Data", fmt.Sprint("B", row+4), &cells))
	}
	b, writeErr := f.WriteToBuffer()
	return b.String(), errors.Join(err, writeErr)
}

// forms returns the history as several systems would export it.
func (h history) forms() map[string]string {
	iso, us := local(time.DateTime), local("1/2/2006 3:04:05 PM")
	newest := h.wide("Date\tTime", "\t", "Bad Input", local("01/02/2006\t3:04 PM"))
	slices.Reverse(newest[1:])
	commas := func(text string) string { return strings.ReplaceAll(strings.ReplaceAll(text, ".", ","), "/", ".") }
	pairs := make([]string, len(h.times)+1)
	var streams []string
	for k, tag := range h.tags {
		pairs[0] += fmt.Sprintf(`"%s Time";"%[1]s ValueY";;`, tag)
		var events []string
		for row, at := range h.times {
			pairs[row+1] += commas(local("02/01/2006 15:04:05")(at) + ";" + h.cell(k, row, "") + ";;")
			events = append(events, fmt.Sprintf(`{"Timestamp":%q,"Good":%s,"Value":%s}`, at.Format(time.RFC3339), h.either(k, row, "true", "false"), h.cell(k, row, `{"Name":"I/O Timeout","Value":246}`)))
		}
		streams = append(streams, fmt.Sprintf(`{"Name":%q,"Items":[%s]}`, tag, strings.Join(events, ",")))
	}
	wide16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.Join(pairs, "\r\n"))
	return map[string]string{
		"gzip":         packed(strings.Join(h.wide("time", ",", "", local(time.RFC3339)), "\n")),
		"titled":       "E-101,,\r,,\r" + strings.Join(h.wide("", ",", "[-11059] No Good Data", local("02-Jan-06 15:04:05")), "\r"),
		"German":       "sep=;\n" + commas(strings.Join(h.wide("Zeit", ";", "#NV", local("02/01/2006 15:04")), "\n")),
		"newest first": strings.Join(newest, "\n"),
		"epoch":        strings.Join(h.wide("t_stamp", ",", "-9999", func(t time.Time) string { return fmt.Sprint(t.UnixMilli()) }), "\n"),
		"day numbers":  strings.Join(h.wide("Date", "|", "1e29", func(t time.Time) string { return fmt.Sprintf("%.6f", dayNumber(t)) }), "\n"),
		"pairs":        wide16,
		"PI Web API":   `{"Items":[` + strings.Join(streams, ",") + "]}",
		"AVEVA": h.long("TagName,DateTime,Value,OPCQuality", false, func(k, row int) string {
			return fmt.Sprintf("%s,%s.0000000,%s,%s", h.tags[k], iso(h.times[row]), h.cell(k, row, "215"), h.either(k, row, "192", "24"))
		}),
		"IP.21": h.long("NAME,IP_TREND_TIME,IP_TREND_VALUE,IP_TREND_QSTATUS", true, func(k, row int) string {
			return fmt.Sprintf("%s,%s,%s,%s", h.tags[k], strings.ToUpper(local("02-Jan-06 15:04:05.0")(h.times[row])), h.cell(k, row, "0"), h.either(k, row, "Good", "Bad"))
		}),
		"PI Vision": h.long("\ufeffData Source,Time,Value", true, func(k, row int) string {
			return fmt.Sprintf(`\\PI01\%s,%s,%s`, h.tags[k], iso(h.times[row]), h.cell(k, row, "I/O Timeout"))
		}),
		"WinCC": h.long(`"VarName";"TimeString";"VarValue";"Validity";"Time_ms"`, false, func(k, row int) string {
			return fmt.Sprintf(`"%s";"%s";%s;%s;%.3f`, h.tags[k], us(h.times[row]), h.cell(k, row, "0"), h.either(k, row, "1", "0"), dayNumber(h.times[row])*1e6)
		}) + "\r\n\"$RT_COUNT$\";461;;;",
	}
}

// Every history here runs through the hour that Berlin repeated on 27 October 2024.
func drawHistory(t *rapid.T) history {
	step := rapid.SampledFrom([]time.Duration{20 * time.Minute, 30 * time.Minute, time.Hour}).Draw(t, "step")
	h := history{tags: []string{"TI-101", "T1", "t1", "Flow 2"}[:rapid.IntRange(2, 4).Draw(t, "tags")]}
	start := time.Date(2024, 10, 26, rapid.IntRange(15, 23).Draw(t, "hour"), 0, 0, 0, time.UTC)
	for at, end := start, start.Add(time.Duration(rapid.IntRange(12, 30).Draw(t, "hours"))*time.Hour); at.Before(end); at = at.Add(step) {
		h.times = append(h.times, at)
	}
	for range h.tags {
		var values []float64
		for range h.times {
			values = append(values, float64(rapid.IntRange(-90_000, 9_000_000).Draw(t, "value"))/100)
		}
		for range 2 {
			values[rapid.IntRange(0, len(values)-1).Draw(t, "bad")] = math.NaN()
		}
		h.values = append(h.values, values)
	}
	return h
}

func TestEveryFormGivesItsHistory(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		h := drawHistory(t)
		forms, want := h.forms(), dump(h.table())
		var err error
		if forms["xlsx"], err = h.workbook(); err != nil {
			t.Fatal(err)
		}
		for name, content := range forms {
			table, err := datasets.ReadFrom(strings.NewReader(content), name, datasets.Options{Location: berlin})
			if err != nil {
				t.Fatal(err)
			}
			if got := dump(table); got != want {
				t.Fatalf("%s:\ngot  %s\nwant %s", name, got, want)
			}
		}
	})
}

// Tags that follow straight lines must stay on them, whenever they are sampled.
func TestAlignedTagsStayOnTheirLines(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const start = 1_700_000_000
		text, densest, span := "tag,time,value\n", 0, 24*3600
		for k := range 5 {
			n, pace := 0, rapid.IntRange(600, 3000).Draw(t, "pace")
			for at := k; at < span; at += rapid.IntRange(pace/2, 2*pace).Draw(t, "step") {
				text, n = text+fmt.Sprintf("T%d,%d,%d\n", k, start+at, (k+1)*at), n+1
			}
			densest = max(densest, n)
		}
		table, err := datasets.ReadFrom(strings.NewReader(text), "x.csv", datasets.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if table.Len() < densest || table.Len() > densest*3/2 {
			t.Fatalf("%d rows from at most %d samples of a tag", table.Len(), densest)
		}
		for k, c := range table.Columns {
			for row, v := range c.Values {
				// Only at a tag's ends may a sample up to a minute away stand in.
				at := float64(table.Times[row]/1000 - start)
				if miss := math.Abs(v/float64(k+1) - at); at > 5 && at < float64(span-6000) && !(miss < 1e-6) || miss > 60 {
					t.Fatalf("%s at %g s is %g", c.Name, at, v)
				}
			}
		}
	})
}

func TestNumbersKeepFullPrecision(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v := rapid.Float64Range(-900, 1e20).Draw(t, "value")
		text := strconv.FormatFloat(v, rapid.SampledFrom([]byte("feG")).Draw(t, "format"), rapid.IntRange(-1, 17).Draw(t, "digits"), 64)
		want, _ := strconv.ParseFloat(text, 64)
		table, err := datasets.ReadFrom(strings.NewReader("a;b\n0,5;"+strings.ReplaceAll(text, ".", ",")), "x.csv", datasets.Options{})
		if err != nil || table.Columns[1].Values[0] != want {
			t.Fatalf("%s: %v, %v", text, table, err)
		}
	})
}

func TestSheetChoice(t *testing.T) {
	book, err := rapid.Custom(drawHistory).Example(1).workbook()
	if err != nil {
		t.Fatal(err)
	}
	for sheet, want := range map[string]string{"1": "no data", "Nope": `["Sheet1" "Data"]`} {
		if _, err := datasets.ReadFrom(strings.NewReader(book), "x.xlsx", datasets.Options{Sheet: sheet}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", sheet, err)
		}
	}
}
