package tabular

import (
	"archive/zip"
	"compress/flate"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/xuri/excelize/v2"
)

// MostRows is how many rows fit on a sheet, below the names of the columns.
const MostRows = excelize.TotalRows - 1

// The names of the sheets.
const (
	resultsSheet = "Results"
	notesSheet   = "Notes"
	chartSheet   = "Chart"
	pointsSheet  = "Chart data"
)

// resultsMark is the name by which package datasets knows these workbooks. A spreadsheet keeps it on saving.
const resultsMark = "foulcast_results"

// A Workbook is a table as its CSV has it, with what a reader must know about it.
type Workbook struct {
	Table                          Table
	Summary, Warnings, Assumptions []string
	// Chart may be nil.
	Chart *Chart
}

// Write sends the workbook as xlsx. The rows wait in a temporary file, and w gets nothing until all are there.
func (b Workbook) Write(ctx context.Context, w io.Writer) (err error) {
	if b.Table.Rows > MostRows {
		return fmt.Errorf("there are %d rows, and an Excel sheet holds %d. Write them as CSV", b.Table.Rows, MostRows)
	}
	f := excelize.NewFile()
	defer func() { err = errors.Join(err, f.Close()) }()
	// The library would otherwise build the whole archive in memory.
	f.SetZipWriter(func(io.Writer) excelize.ZipWriter { return quickArchive(w) })
	s, err := newSheets(f)
	if err != nil {
		return err
	}
	seen, err := s.writeTable(ctx, resultsSheet, b.Table)
	if err != nil {
		return err
	}
	if err := s.writeNotes(b.notes(seen)); err != nil {
		return err
	}
	if b.Chart != nil && b.Chart.Points.Rows > 0 {
		if err := s.writeChart(ctx, *b.Chart); err != nil {
			return err
		}
	}
	return f.Write(io.Discard)
}

// quickArchive packs at the fastest level, since packing is much of the work.
func quickArchive(w io.Writer) *zip.Writer {
	archive := zip.NewWriter(w)
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) {
		return flate.NewWriter(w, flate.BestSpeed)
	})
	return archive
}

// sheets is a workbook in the making, with the numbers of its styles.
type sheets struct {
	file                                  *excelize.File
	heading, wrapped, seconds, subseconds int
}

func newSheets(f *excelize.File) (*sheets, error) {
	s := &sheets{file: f}
	var failures []error
	style := func(style excelize.Style) int {
		id, err := f.NewStyle(&style)
		failures = append(failures, err)
		return id
	}
	s.heading = style(excelize.Style{Font: &excelize.Font{Bold: true}, Fill: solid("E8EDF2")})
	s.wrapped = style(excelize.Style{Alignment: &excelize.Alignment{WrapText: true, Vertical: "top"}})
	s.seconds = style(excelize.Style{CustomNumFmt: new("yyyy-mm-dd hh:mm:ss")})
	s.subseconds = style(excelize.Style{CustomNumFmt: new("yyyy-mm-dd hh:mm:ss.000")})
	return s, errors.Join(
		errors.Join(failures...),
		f.SetSheetName(f.GetSheetName(0), resultsSheet),
		f.SetDocProps(&excelize.DocProperties{Creator: "foulcast"}),
		f.SetDefinedName(&excelize.DefinedName{Name: resultsMark, RefersTo: resultsSheet + "!$A$1"}),
	)
}

func solid(colour string) excelize.Fill {
	return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}}
}

// stream starts a sheet of so many rows, with columns so many characters wide.
func (s *sheets) stream(name string, rows int, widths []int) (*excelize.StreamWriter, error) {
	if _, err := s.file.NewSheet(name); err != nil {
		return nil, err
	}
	corner, err := excelize.CoordinatesToCellName(len(widths), rows)
	if err != nil {
		return nil, err
	}
	// Readers that stream stop where a sheet says that it ends.
	if err := s.file.SetSheetDimension(name, "A1:"+corner); err != nil {
		return nil, err
	}
	out, err := s.file.NewStreamWriter(name)
	// The library puts each column before those already set, so this leaves them in order.
	for j := len(widths); j > 0 && err == nil; j-- {
		err = out.SetColWidth(j, j, float64(widths[j-1]))
	}
	return out, err
}
