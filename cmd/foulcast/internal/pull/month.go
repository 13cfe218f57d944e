package pull

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/natefinch/atomic"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/datasets/historian"
)

const (
	// bad stands for a value whose quality is not good. Without its row, a reader would bridge the gap.
	bad = "Bad"
	// stamp keeps milliseconds, as the readers do.
	stamp = "2006-01-02T15:04:05.999Z07:00"
	// scratchName is no export's. It is always the same, so that kills cannot litter a folder.
	scratchName = ".pull.tmp"
)

// A place is that of one value: its time in Unix milliseconds, and its column.
type place struct {
	ms     int64
	column string
}

// A month is the content of one pulled file. A bad value is NaN.
type month map[place]float64

func monthOf(t time.Time) time.Time {
	t = t.UTC()
	return time.Date(t.Year(), t.Month(), 1, 0, 0, 0, 0, time.UTC)
}

// readMonth reads a file, which need not exist.
func readMonth(path string) (month, error) {
	m := month{}
	raw, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return m, nil
	} else if err != nil {
		return nil, err
	}
	foreign := func(line int) error {
		return fmt.Errorf("%s line %d is not as pull writes it, so the file is left alone. "+
			"Give it another name, or delete it and the later months to fetch them again", path, line)
	}
	body, ours := bytes.CutPrefix(raw, []byte(datasets.PulledHeader))
	if !ours {
		return nil, foreign(1)
	}
	rows := csv.NewReader(bytes.NewReader(body))
	rows.FieldsPerRecord, rows.ReuseRecord = 3, true
	for line := 2; ; line++ {
		row, err := rows.Read()
		if errors.Is(err, io.EOF) {
			return m, nil
		}
		if err != nil || m.addRow(row) != nil {
			return nil, foreign(line)
		}
	}
}

func (m month) addRow(row []string) error {
	when, err := time.Parse(time.RFC3339, row[0])
	if err != nil {
		return err
	}
	value := math.NaN()
	if row[2] != bad {
		value, err = strconv.ParseFloat(row[2], 64)
	}
	column := row[1]
	if bare, guarded := strings.CutPrefix(column, " "); guarded && looksLikeFormula(bare) {
		column = bare
	}
	m[place{when.UnixMilli(), column}] = value
	return err
}

func looksLikeFormula(text string) bool { return strings.IndexAny(text, "=+-@") == 0 }

// merge takes in a column's readings, and counts those that are new and those that have changed.
func (m month) merge(column string, readings []historian.Reading, averaged bool) (added, replaced int) {
	for i, r := range readings {
		at, value := place{r.Time.UnixMilli(), column}, r.Value
		if i+1 < len(readings) && readings[i+1].Time.UnixMilli() == at.ms {
			continue
		}
		if math.IsInf(value, 0) {
			value = math.NaN()
		}
		switch old, held := m[at]; {
		case !held:
			added++
		case old == value, math.IsNaN(old) && math.IsNaN(value):
			continue
		case averaged && math.IsNaN(value):
			// A historian that has dropped its old history says just this of it.
			continue
		default:
			replaced++
		}
		m[at] = value
	}
	return added, replaced
}

func (m month) encode(w io.Writer) error {
	if _, err := io.WriteString(w, datasets.PulledHeader); err != nil {
		return err
	}
	inOrder := func(a, b place) int { return cmp.Or(cmp.Compare(a.ms, b.ms), cmp.Compare(a.column, b.column)) }
	rows := csv.NewWriter(w)
	for _, at := range slices.SortedFunc(maps.Keys(m), inOrder) {
		column, value := at.column, bad
		if looksLikeFormula(column) {
			// A spreadsheet then takes it for text, and the readers drop the space.
			column = " " + column
		}
		if !math.IsNaN(m[at]) {
			value = strconv.FormatFloat(m[at], 'g', -1, 64)
		}
		if err := rows.Write([]string{time.UnixMilli(at.ms).UTC().Format(stamp), column, value}); err != nil {
			return err
		}
	}
	rows.Flush()
	return rows.Error()
}

// write replaces a file in one step. The folder must be locked.
func (m month) write(path string) error {
	scratch := filepath.Join(filepath.Dir(path), scratchName)
	f, err := os.OpenFile(scratch, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if err = errors.Join(m.encode(f), f.Sync(), f.Close()); err == nil {
		err = atomic.ReplaceFile(scratch, path)
	}
	if err != nil {
		_ = os.Remove(scratch) // The first error says more.
		return fmt.Errorf("%s was not written, and any earlier file is untouched: %w", path, err)
	}
	return nil
}
