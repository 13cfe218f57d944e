package layout

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/foulcast/foulcast/datasets/internal/cell"
)

// A rule says which quality codes are good.
type rule int

const (
	undecided rule = iota
	opc
	zeroIsGood
	oneIsGood
	hundredIsGood
	// listed is the user's own, and wordsOnly has no good code at all.
	listed
	wordsOnly
	ignored
)

// A quality judges values by another column.
type quality struct {
	column int
	name   string
	rule   rule
	// only is the one code met so far, while the rule is undecided.
	only string
	// last is the last cell that was good.
	last []byte
}

func knownRule(name string) rule {
	switch name = cell.Letters(name); {
	case strings.HasSuffix(name, "opcquality") || strings.HasSuffix(name, "qualitydetail"):
		return opc
	case strings.HasSuffix(name, "qstatus"):
		return zeroIsGood
	case strings.HasSuffix(name, "validity") || name == "good" || name == "isgood" || name == "valid":
		return oneIsGood
	case strings.HasSuffix(name, "confidence"):
		return hundredIsGood
	}
	return undecided
}

// verdict reads a quality that is a word.
func verdict(b []byte) (good, known bool) {
	word := cell.Letters(cell.Text(b))
	if strings.HasPrefix(word, "good") || word == "ok" || word == "valid" || word == "gut" {
		return true, true
	}
	for _, bad := range [...]string{"bad", "uncertain", "questionable", "suspect", "doubtful", "invalid", "schlecht"} {
		if strings.HasPrefix(word, bad) {
			return false, true
		}
	}
	return cell.Truth(b)
}

func code(b []byte) (int64, bool) {
	if hex, ok := bytes.CutPrefix(b, []byte("0x")); ok {
		n, err := strconv.ParseInt(string(hex), 16, 64)
		return n, err == nil
	}
	v, ok := cell.Bare(b)
	return int64(v), ok && v == float64(int64(v))
}

// qualityCells reports whether a column's head has verdicts, or nothing but whole numbers.
func (r *reader) qualityCells(j int) (words, codes bool) {
	for _, w := range r.head {
		if _, isCode := code(at(w.cells, j)); isCode {
			codes = true
		} else if w.kind(j) == number {
			return false, false
		} else if _, known := verdict(at(w.cells, j)); known {
			words = true
		}
	}
	return words, codes
}

func (r *reader) saysGood(j int) bool {
	return slices.ContainsFunc(r.head, func(w row) bool { return bytes.EqualFold(at(w.cells, j), []byte("good")) })
}

func (r *reader) newQuality(j int) *quality {
	q := &quality{column: j, name: r.names[j], rule: knownRule(r.names[j])}
	has := func(word string) bool {
		return slices.ContainsFunc(r.names, func(name string) bool { return cell.Letters(name) == word })
	}
	words, codes := r.qualityCells(j)
	switch {
	case strings.EqualFold(r.opts.GoodCodes, "opc"):
		q.rule = opc
	case r.opts.GoodCodes != "":
		q.rule = listed
	case q.rule != undecided:
	case slices.ContainsFunc(r.head, func(w row) bool { return string(at(w.cells, j)) == "192" }):
		q.rule = opc
	case words && !codes:
		q.rule = wordsOnly
	case has("iptrendvalue") || has("tagname") && has("datetime") && cell.Letters(q.name) == "quality":
		// The headers of IP.21 and of AVEVA Historian.
		q.rule = zeroIsGood
	}
	return q
}

// good judges a row. A blank quality says nothing against its value.
func (r *reader) good(q *quality, cells [][]byte, line int) (bool, error) {
	b := at(cells, q.column)
	if len(b) == 0 || bytes.Equal(b, q.last) {
		return true, nil
	}
	n, isCode := code(b)
	good, known := false, false
	if !isCode {
		good, known = verdict(b)
	}
	switch {
	case q.rule == listed:
		for item := range strings.SplitSeq(r.opts.GoodCodes, ",") {
			item = strings.TrimSpace(item)
			m, ok := code([]byte(item))
			good = good || strings.EqualFold(item, cell.Text(b)) || ok && isCode && m == n
		}
	case known:
	case q.rule == ignored:
		good = true
	case q.rule == undecided && (q.only == "" || q.only == cell.Brief(b)):
		q.only, good = cell.Brief(b), true
	case q.rule == undecided:
		q.rule, good = ignored, true
		cause := fmt.Sprintf("column %q has the codes %s and %s (%s), and systems differ on which is good. Give the good ones with --good-quality, as in --good-quality %[2]s",
			q.name, q.only, cell.Brief(b), r.Grid.Place(line))
		if err := r.doubt(cause, "every value is kept"); err != nil {
			return false, err
		}
	case isCode:
		good = q.rule == opc && n&0xc0 == 0xc0 || q.rule == zeroIsGood && n == 0 || q.rule == oneIsGood && n == 1 || q.rule == hundredIsGood && n == 100
	}
	if good {
		q.last = append(q.last[:0], b...)
	}
	return good, nil
}

func (r *reader) noteQuality(q *quality) {
	if q != nil && q.rule == undecided && q.only != "" {
		r.notef("column %q is always %s, which is taken as good. If it is not, give --good-quality", q.name, q.only)
	}
}
