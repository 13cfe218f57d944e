package layout

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/foulcast/foulcast/datasets/internal/cell"
	"github.com/foulcast/foulcast/datasets/internal/frame"
	"github.com/foulcast/foulcast/datasets/internal/grid"
)

// Options are those of package datasets, checked.
type Options struct {
	Grid                            grid.Options
	Location                        *time.Location
	DateOrder, Decimal, Layout      string
	TimeColumn, TimeUnit, GoodCodes string
	HeaderRow                       int
	TimeFormat                      *cell.Format
	// Wanted picks the tags of a history that are stored. Nil means all.
	Wanted     func(name string) bool
	Lenient    bool
	KeepTotals bool
}

// The layouts.
const (
	Plain = "plain"
	Wide  = "wide"
	Long  = "long"
	Pairs = "pairs"
)

// A File is what was read, and how.
type File struct {
	Name   string
	Grid   *grid.Grid
	Blocks []frame.Block
	// Skipped are the headings of the tags that were not wanted.
	Skipped []string
	Notes   []string
	// MoreSheets are the later sheets of a workbook that belong with this one.
	MoreSheets []*File

	Layout, TimeColumn       string
	DateOrder, Decimal, Zone string
	HeaderRow, Rows          int
	// Elapsed is the unit of times that count from a start, and zero for dates.
	Elapsed time.Duration
	// Pulled says that foulcast fetched it from a historian.
	Pulled bool
}

// A reader is the state of reading one file.
type reader struct {
	File
	opts  Options
	head  []row
	tiers tiers
	plan

	tracks []*track
	// tags finds a long file's track; it is nil for a tag that is not wanted.
	tags map[string]*track
	// marks counts the numbers that show each decimal mark.
	marks [cell.Marks]tally
	// dotted says that dates are written as 25.10.2024, and witness is the order that another column shows.
	seenDate, dotted bool
	witness          string
	formatted        []formattedColumn
	zoneNames        zoneNames
	// totalsAreNames says that words such as "max" name rows of data here.
	totalsAreNames bool

	untimed, short, footers, entries, beyond tally
	cells, filled                            int
}

// A tally counts something and remembers the first.
type tally struct {
	count, line int
	text        string
}

func (t *tally) add(line int, text []byte) {
	if t.count++; t.count == 1 {
		t.line, t.text = line, cell.Brief(text)
	}
}

// Read reads a file. name stands for it in messages.
func Read(in io.Reader, name string, opts Options) (*File, error) {
	g, err := grid.Open(in, opts.Grid)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if g.Sheets != nil {
		return readWorkbook(g, name, opts)
	}
	return readGrid(g, name, opts)
}

func readGrid(g *grid.Grid, name string, opts Options) (*File, error) {
	r := &reader{File: File{Name: name, Grid: g}, opts: opts}
	noted := 0
	for _, step := range []func() error{r.readHead, r.applyFormat, r.findHeader, r.makePlan, r.readRows, r.finish} {
		if err := step(); err != nil {
			return nil, err
		}
		for ; noted < len(g.Notes); noted++ {
			r.notef("%s", g.Notes[noted])
		}
	}
	// A copy, so that the reader's buffers can be freed.
	file := r.File
	g.Next = nil
	return &file, nil
}

func (r *reader) place(line int) string { return r.Name + " " + r.Grid.Place(line) }

func (r *reader) notef(format string, args ...any) {
	r.Notes = append(r.Notes, r.Name+": "+fmt.Sprintf(format, args...))
}

func (r *reader) errorf(format string, args ...any) error {
	return errors.New(r.Name + ": " + fmt.Sprintf(format, args...))
}

func (r *reader) errorAt(line int, format string, args ...any) error {
	return errors.New(r.place(line) + ": " + fmt.Sprintf(format, args...))
}

// doubt is for what the file cannot settle: an error, or a note of what was assumed.
func (r *reader) doubt(cause, assumed string) error {
	if !r.opts.Lenient {
		return r.errorf("%s", cause)
	}
	r.notef("%s. For now %s", cause, assumed)
	return nil
}

func (r *reader) noData() error {
	return r.errorf("no data. It needs a header line and at least one row")
}

// next returns the next row that is not blank, with its cells trimmed, and how many of them are filled.
func (r *reader) next() (cells [][]byte, line, filled int, err error) {
	for filled == 0 {
		if cells, line, err = r.Grid.Next(); errors.Is(err, io.EOF) {
			return nil, line, 0, nil
		} else if err != nil {
			return nil, line, 0, fmt.Errorf("%s: %w", r.place(line), err)
		}
		for j := range cells {
			if cells[j] = cell.Trim(cells[j]); len(cells[j]) > 0 {
				filled++
			}
		}
		if r.Grid.Format == grid.JSON {
			// An object of nulls is a reading still.
			filled = max(filled, 1)
		} else if filled == 1 && bytes.HasPrefix(cells[0], []byte("```")) {
			// The fence around a table that was pasted from a chat or a wiki.
			filled = 0
		}
	}
	return cells, line, filled, r.rewriteTimes(cells, line)
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
