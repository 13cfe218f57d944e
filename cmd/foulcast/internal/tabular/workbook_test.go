package tabular

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/foulcast/foulcast/datasets"
)

func column(name string, cells ...Cell) Table {
	row := func(i int, to []Cell) []Cell { return append(to, Int(i), cells[i]) }
	return Table{Columns: Columns("row", name), Rows: len(cells), Row: row}
}

func reopened(t *testing.T, b Workbook) (raw []byte, f *excelize.File) {
	t.Helper()
	var out bytes.Buffer
	if err := b.Write(t.Context(), &out); err != nil {
		t.Fatal(err)
	}
	f, err := excelize.OpenReader(bytes.NewReader(out.Bytes()), excelize.Options{RawCellValue: true})
	if err != nil {
		t.Fatal(err)
	}
	return out.Bytes(), f
}

func TestWorkbookCells(t *testing.T) {
	day := func(year int, month time.Month, day int) Cell {
		return At(time.Date(year, month, day, 12, 0, 0, 0, time.UTC))
	}
	cases := []struct {
		cell         Cell
		stored, read string
	}{
		{Num(1.0 / 3), "0.3333333333", "0.3333333333"},
		{Num(math.NaN()), "", ""},
		{Num(math.Inf(1)), "", ""},
		// 1 January 1900 is day 1, and Excel counts a 29 February in that year. 2000 begins 36,524 days later.
		{day(1900, time.March, 1), "61.5", "1900-03-01T12:00:00Z"},
		{day(2000, time.January, 1), "36526.5", "2000-01-01T12:00:00Z"},
		{day(1899, time.May, 2), "1899-05-02T12:00:00Z", "1899-05-02T12:00:00Z"},
		{Str("=1+1"), "=1+1", "=1+1"},
		{Str("a\x00b<&>"), "a b<&>", "a b<&>"},
	}
	var cells []Cell
	for _, c := range cases {
		cells = append(cells, c.cell)
	}
	const codes = "_x0041_x0042_ _x005F_"
	cells = append(cells, Str(codes), Str(strings.Repeat("😀", 20_000)))
	raw, f := reopened(t, Workbook{Table: column("mixed", cells...), Warnings: []string{"=mind this"}})
	sheets, err := datasets.Rows(bytes.NewReader(raw), "book", datasets.Options{})
	if err != nil {
		t.Fatal(err)
	}
	stored, _ := f.GetCols(resultsSheet)
	read := func(i int) string { return append(sheets[0][i+1].Cells, "")[1] }
	for i, c := range cases {
		if stored[1][i+1] != c.stored || read(i) != c.read {
			t.Errorf("row %d is stored as %q and read as %q, want %q and %q",
				i, stored[1][i+1], read(i), c.stored, c.read)
		}
	}
	if got := read(len(cases)); got != codes {
		t.Errorf("%q is read as %q", codes, got)
	}
	// A cell holds 32,767 UTF-16 units, and each of these characters takes two.
	if got := read(len(cases) + 1); got != strings.Repeat("😀", 16_383)+"…" {
		t.Errorf("the long text has %d bytes", len(got))
	}
	if panes, _ := f.GetPanes(resultsSheet); !panes.Freeze || panes.YSplit != 1 {
		t.Errorf("the first row is not frozen: %+v", panes)
	}
	notes, _ := f.GetCols(notesSheet)
	for _, want := range []string{"=mind this", "before March 1900", "was cut"} {
		if !strings.Contains(strings.Join(notes[1], "\n"), want) {
			t.Errorf("the notes lack %q: %q", want, notes[1])
		}
	}
}

func TestWorkbookUnitsAreThoseOfCSV(t *testing.T) {
	for name, want := range map[string]string{
		"q_w": "W", "hot_out_k": "K", "rf_m2k_w": "m²K/W", "hazard_per_day": "1/day", "lead_days": "days",
	} {
		_, f := reopened(t, Workbook{Table: column(name, Num(1))})
		rows, _ := f.GetRows(notesSheet)
		if last := rows[len(rows)-1]; !slices.Equal(last, []string{name, want}) {
			t.Errorf("%q, want the unit %s", last, want)
		}
	}
}

func TestChartOfDatesThatExcelLacks(t *testing.T) {
	start := time.Date(1890, time.May, 1, 0, 0, 0, 0, time.UTC)
	row := func(i int, cells []Cell) []Cell { return append(cells, At(start.AddDate(0, 0, 7*i)), Int(i)) }
	points := Table{Columns: Columns("time", "y"), Rows: 3, Row: row}
	_, f := reopened(t, Workbook{Table: points, Chart: &Chart{Points: points, Pens: []Pen{{Colour: "000000"}}}})
	got, _ := f.GetCols(pointsSheet)
	if want := []string{"Days since 1890-05-01 00:00 UTC", "0", "7", "14"}; !slices.Equal(got[0], want) {
		t.Errorf("%q, want %q", got[0], want)
	}
}

func TestInterruptedWorkbookLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("TMPDIR", dir)
	t.Setenv("TMP", dir)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	wide := Str(strings.Repeat("x", 30_000))
	row := func(_ int, cells []Cell) []Cell {
		if files, _ := os.ReadDir(dir); len(files) > 0 {
			cancel()
		}
		return append(cells, wide)
	}
	var out bytes.Buffer
	err := Workbook{Table: Table{Columns: Columns("text"), Rows: 2000, Row: row}}.Write(ctx, &out)
	if files, _ := os.ReadDir(dir); !errors.Is(err, context.Canceled) || len(files) > 0 || out.Len() > 0 {
		t.Errorf("%v, with %d files left and %d bytes written", err, len(files), out.Len())
	}
}

func TestWorkbookOfTooManyRows(t *testing.T) {
	err := Workbook{Table: Table{Columns: Columns("a"), Rows: 1 << 20}}.Write(t.Context(), io.Discard)
	if err == nil || !strings.Contains(err.Error(), "holds 1048575") {
		t.Errorf("got %v", err)
	}
}
