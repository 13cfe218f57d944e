package datasets

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	_ "time/tzdata" // Windows has no zone database.

	"github.com/foulcast/foulcast/datasets/internal/grid"
	"github.com/foulcast/foulcast/datasets/internal/layout"
	"github.com/foulcast/foulcast/datasets/internal/limit"
)

// A File says how one file was read.
type File struct {
	Name string `json:"name"`
	// Format is text, xlsx or json.
	Format    string `json:"format"`
	Gzip      bool   `json:"gzip,omitempty"`
	Encoding  string `json:"encoding,omitempty"`
	Delimiter string `json:"delimiter,omitempty"`
	Sheet     string `json:"sheet,omitempty"`
	// Layout is wide, long, pairs or, without times, plain.
	Layout     string `json:"layout"`
	HeaderRow  int    `json:"header_row,omitempty"`
	TimeColumn string `json:"time_column,omitempty"`
	// DateOrder, Decimal and Zone are empty where nothing in the file depends on them.
	DateOrder string `json:"date_order,omitempty"`
	Decimal   string `json:"decimal,omitempty"`
	Zone      string `json:"zone,omitempty"`
	Rows      int    `json:"rows"`
}

// An Ambiguity is the error for what a file cannot settle, such as whether the day or the month comes first.
// Its Option is named as the command's flag is, and its Choices are values that would settle it.
type Ambiguity = layout.Ambiguity

// Read reads files into one table. Histories merge by time and tag. Plain
// tables stack if they have the same columns, and are otherwise joined row by row.
func Read(paths []string, opts Options) (*Table, error) {
	if len(paths) == 0 {
		return nil, errors.New("give at least one file")
	}
	if err := opts.Check(); err != nil {
		return nil, err
	}
	var files []*layout.File
	cells := 0
	for _, path := range paths {
		f, err := readPath(path, opts)
		if err != nil {
			return nil, err
		}
		for _, b := range f.Blocks {
			cells += len(b.Times) + len(b.Columns)*len(b.Columns[0].Values)
		}
		if err := limit.Table(cells, cells); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		files = append(files, f)
	}
	return assemble(files, opts)
}

func readPath(path string, opts Options) (*layout.File, error) {
	if own, ok := opts.Except[path]; ok {
		if err := own.Check(); err != nil {
			return nil, err
		}
		opts = own
	}
	if path == "-" && opts.Stdin != nil {
		return layout.Read(opts.Stdin, "standard input", opts.layout())
	}
	f, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%w. Check its name and folder", err)
	} else if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	if info, err := f.Stat(); err == nil && info.IsDir() {
		return nil, fmt.Errorf("%s is a folder. Give the files in it", path)
	}
	if isPulled(f) {
		return readPulled(f, path, opts)
	}
	return layout.Read(f, path, opts.layout())
}

// ReadFrom reads one file's content. name stands for it in messages.
func ReadFrom(r io.Reader, name string, opts Options) (*Table, error) {
	if err := opts.Check(); err != nil {
		return nil, err
	}
	f, err := layout.Read(r, name, opts.layout())
	if err != nil {
		return nil, err
	}
	return assemble([]*layout.File{f}, opts)
}

func describe(f *layout.File) File {
	d := File{
		Name: f.Name, Format: f.Grid.Format, Gzip: f.Grid.Gzip, Encoding: f.Grid.Encoding, Sheet: f.Grid.Sheet,
		Layout: f.Layout, HeaderRow: f.HeaderRow, TimeColumn: f.TimeColumn,
		DateOrder: f.DateOrder, Decimal: f.Decimal, Zone: f.Zone, Rows: f.Rows,
	}
	if f.Grid.Delimiter != 0 {
		d.Delimiter = string(rune(f.Grid.Delimiter))
	}
	return d
}

// Text decodes a small text file: UTF-8 or UTF-16, with or without a byte-order mark, or Windows-1252.
func Text(raw []byte) string { return grid.Decode(raw) }

// IsResults reports whether a file is a workbook of results that foulcast wrote, and so no export.
// Reading one gives its first sheet, with its times in UTC whatever the options say.
func IsResults(path string) bool { return grid.IsResults(path) }
