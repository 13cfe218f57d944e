package datasets

import (
	"errors"
	"fmt"
	"io"

	"github.com/foulcast/foulcast/datasets/internal/cell"
	"github.com/foulcast/foulcast/datasets/internal/grid"
	"github.com/foulcast/foulcast/datasets/internal/limit"
)

// Cells reads a list of texts, such as a tag list, as the rows of each sheet, with no meaning given to any. A text
// file is one sheet. Of the options, Encoding, Delimiter and Sheet apply. name stands for the file in messages.
func Cells(r io.Reader, name string, opts Options) ([][][]string, error) {
	sheets, err := Rows(r, name, opts)
	if err != nil {
		return nil, err
	}
	texts := make([][][]string, len(sheets))
	for i, rows := range sheets {
		for _, row := range rows {
			texts[i] = append(texts[i], row.Cells)
		}
	}
	return texts, nil
}

// A Row is a row of texts, with its Place for a message, such as "line 12".
type Row struct {
	Place string
	Cells []string
}

// Rows is [Cells] for a caller that has to say where a row stands.
func Rows(r io.Reader, name string, opts Options) ([][]Row, error) {
	sheets, err := readSheets(r, opts)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return sheets, nil
}

func readSheets(r io.Reader, opts Options) (sheets [][]Row, err error) {
	file, err := grid.Open(r, opts.layout().Grid)
	if err != nil {
		return nil, err
	}
	count := 0
	for i := range max(1, len(file.Sheets)) {
		g := file
		if file.Sheets != nil {
			if g, err = file.Sheets[i].Open(); err != nil {
				return nil, err
			}
		}
		rows, err := readTexts(g, &count)
		if err != nil {
			return nil, err
		}
		sheets = append(sheets, rows)
	}
	return sheets, nil
}

// readTexts adds the number of its cells to count.
func readTexts(g *grid.Grid, count *int) (rows []Row, err error) {
	for {
		cells, line, err := g.Next()
		if errors.Is(err, io.EOF) {
			return rows, nil
		}
		if *count += len(cells); err == nil {
			err = limit.Table(*count, *count)
		}
		if err != nil {
			return nil, err
		}
		row := make([]string, len(cells))
		for i, c := range cells {
			row[i] = cell.Text(cell.Trim(c))
		}
		rows = append(rows, Row{g.Place(line), row})
	}
}
