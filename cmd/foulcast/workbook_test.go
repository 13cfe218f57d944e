package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/books"
	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features/simulated"
)

// workbookPlant returns a simulated plant with one exchanger, and that one's history and description.
func workbookPlant(t *testing.T, folder string) (dir, history, description string) {
	t.Helper()
	dir = t.TempDir()
	if err := writePlant(filepath.Join(dir, folder), simulated.Water, 30); err != nil {
		t.Fatal(err)
	}
	return dir, filepath.Join(dir, folder, "history.csv"), filepath.Join(dir, folder, "exchanger.toml")
}

func TestWorkbookIsReadAsItsCSV(t *testing.T) {
	dir, history, description := workbookPlant(t, "E-1")
	book, table := filepath.Join(dir, "E-1", "rf.xlsx"), filepath.Join(t.TempDir(), "rf.csv")
	_, said := foulcast(t, "derive", history, "-e", description, "-o", book)
	foulcast(t, "derive", history, "-e", description, "-o", table)

	// A zone that is meant for exports must not move the times.
	got, warned := foulcast(t, "inspect", book, "--timezone", "Asia/Tokyo", "--format", "csv")
	if want, _ := foulcast(t, "inspect", table, "--format", "csv"); got != want || warned != "" {
		t.Errorf("the workbook is read as\n%s%s\nand the CSV as\n%s", got, warned, want)
	}
	tokyo, _ := datasets.Zone("Asia/Tokyo")
	fromBook, err := datasets.Read([]string{book}, datasets.Options{Location: tokyo})
	fromCSV, _ := datasets.Read([]string{table}, datasets.Options{})
	if err != nil || !slices.Equal(fromBook.Times, fromCSV.Times) {
		t.Errorf("the times differ (%v)", err)
	}

	f, err := excelize.OpenFile(book)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := f.GetSheetList(), []string{"Results", "Notes", "Chart", "Chart data"}; !slices.Equal(got, want) {
		t.Errorf("the sheets are %q, want %q", got, want)
	}
	notes, _ := f.GetCols("Notes")
	if !strings.Contains(said, warningPrefix) {
		t.Fatalf("there is no warning to look for in\n%s", said)
	}
	for line := range strings.Lines(said) {
		line = strings.TrimPrefix(strings.TrimSpace(line), warningPrefix)
		if !strings.HasPrefix(line, "wrote") && !slices.Contains(notes[1], line) {
			t.Errorf("the notes lack %q", line)
		}
	}

	// Were it taken for an export, it would be an input, and could not be replaced.
	foulcast(t, "fleet", dir, "-o", book)
}

func TestWorkbookRefusals(t *testing.T) {
	dir, history, description := workbookPlant(t, "E-1")
	input := filepath.Join(dir, "rf.xlsx")
	foulcast(t, "derive", history, "-e", description, "-o", input)
	before := readFile(t, input)
	for want, args := range map[string][]string{
		"will not be overwritten": {"inspect", input, "-o", input},
		"Leave out --format":      {"risk", "--format", "csv", "-o", input},
		"ends in .xlsx":           {"risk", "-o", filepath.Join(dir, "old.xls")},
	} {
		var said bytes.Buffer
		if code := run(t.Context(), args, nil, &said, &said); code == 0 || !strings.Contains(said.String(), want) {
			t.Errorf("%q: exit %d, and no %q in\n%s", args, code, want, &said)
		}
	}
	if readFile(t, input) != before {
		t.Error("the workbook was changed")
	}
}

func TestResamplingThatFitsASheet(t *testing.T) {
	const sheet, minute = 1<<20 - 1, 60_000
	for rows, want := range map[int]string{sheet: "", sheet + 1: "--resample 2min", 3 * sheet: "--resample 5min"} {
		table := &datasets.Table{Times: make([]int64, rows)}
		table.Times[rows-1] = int64(rows-1) * minute
		err := books.Fit(table, "--resample ")
		if (err == nil) != (want == "") || !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%d minutes: %v, want %q", rows, err, want)
		}
	}
}

// spreadsheetTools returns a Python that has openpyxl, and LibreOffice.
func spreadsheetTools(t *testing.T) (python, office string) {
	t.Helper()
	office, err := exec.LookPath("soffice")
	for _, python := range []string{"/usr/bin/python3", "python3"} {
		if err == nil && exec.CommandContext(t.Context(), python, "-c", "import openpyxl").Run() == nil {
			return python, office
		}
	}
	if os.Getenv("FOULCAST_NEED_SPREADSHEETS") != "" {
		t.Fatal("install python3-openpyxl and libreoffice-calc")
	}
	t.Skip("needs openpyxl and LibreOffice")
	return "", ""
}

// LibreOffice saves each workbook anew, and openpyxl compares both with the CSV.
func TestOtherProgramsOpenWorkbooks(t *testing.T) {
	skipIfShort(t)
	python, office := spreadsheetTools(t)
	dir, history, description := workbookPlant(t, "=1+1")
	elapsed := "hours,rf_m2k_w\n"
	for hour := range 60 {
		elapsed += fmt.Sprintf("%d,%de-6\n", hour, 10*hour+hour%3)
	}
	out, saved := t.TempDir(), t.TempDir()
	convert := []string{"--headless", "-env:UserInstallation=file://" + filepath.ToSlash(t.TempDir()),
		"--convert-to", "xlsx", "--outdir", saved}
	compare := []string{filepath.Join("testdata", "compare_workbooks.py")}
	for name, args := range map[string][]string{
		"derive":   {"derive", history, "-e", description},
		"events":   {"events", history, "-e", description},
		"forecast": {"forecast", history, "-e", description},
		"elapsed":  {"forecast", tempFile(t, "test.csv", elapsed), "--limit", "0.001 m2K/W"},
		"fleet":    {"fleet", dir},
		"inspect":  {"inspect", history},
		"risk":     {"risk"},
	} {
		book, table := filepath.Join(out, name+".xlsx"), filepath.Join(out, name+".csv")
		foulcast(t, append(args, "-o", book)...)
		foulcast(t, append(args, "-o", table)...)
		convert = append(convert, book)
		compare = append(compare, book, table, filepath.Join(saved, name+".xlsx"), table)
	}
	for _, args := range [][]string{append([]string{office}, convert...), append([]string{python}, compare...)} {
		if said, err := exec.CommandContext(t.Context(), args[0], args[1:]...).CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", args[0], err, said)
		}
	}
	if !datasets.IsResults(filepath.Join(saved, "derive.xlsx")) {
		t.Error("once a spreadsheet has saved it, the workbook passes for an export")
	}
}
