package grid

import (
	"archive/zip"
	"math"
	"strings"
	"time"

	"github.com/foulcast/foulcast/datasets/internal/cell"
	"github.com/foulcast/foulcast/datasets/internal/limit"
)

// resultsMark is the name that foulcast defines in its own workbooks. It points at the sheet of results.
const resultsMark = "foulcast_results"

// A definedName stands for a range of cells, such as Results!$A$1.
type definedName struct {
	Name  string `xml:"name,attr"`
	Range string `xml:",chardata"`
}

// markResults finds the sheet of results, if the workbook is foulcast's and still has it.
func (b *book) markResults(names []definedName) {
	for _, n := range names {
		sheet, _, _ := strings.Cut(n.Range, "!")
		for _, s := range b.sheets {
			s.results = s.results || n.Name == resultsMark && strings.Trim(sheet, "'") == s.Name
		}
	}
}

// isResults is false once a user has put a sheet of their own first.
func (b *book) isResults() bool { return len(b.sheets) > 0 && b.sheets[0].results }

// IsResults reports whether a file is a workbook of results that foulcast wrote. It reads no cells.
func IsResults(path string) bool {
	archive, err := zip.OpenReader(path)
	if err != nil {
		return false
	}
	defer func() { _ = archive.Close() }()
	b := &book{parts: map[string]*zip.File{}}
	for _, f := range archive.File {
		if f.UncompressedSize64 <= limit.FreelyUnpacked {
			b.parts[partKey(f.Name)] = f
		}
	}
	_, err = b.loadIndex()
	return err == nil && b.isResults()
}

// spell appends a number as the text that means the same. In a sheet of results every time is UTC.
func (s *Sheet) spell(to []byte, c stored) (text []byte, ok bool) {
	// daysTo1970 is the day number of 1 January 1970, and lastDay that of the end of 9999.
	const daysTo1970, lastDay = 25_569, 2_958_466
	switch {
	case !s.results:
		return s.styleIn(c).spell(to, c.value, s.book.dayZero)
	case c.style < calendar || c.value < 0 || c.value >= lastDay:
		return to, false
	}
	ms := math.Round((c.value + s.book.dayZero - daysTo1970) * cell.Day)
	return time.UnixMilli(int64(ms)).UTC().AppendFormat(to, time.RFC3339Nano), true
}
