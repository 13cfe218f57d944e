package layout

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/foulcast/foulcast/datasets/internal/cell"
	"github.com/foulcast/foulcast/datasets/internal/frame"
)

// A quality judges values by another column.
type quality struct {
	column int
	name   string
	rule   rule
	// list holds the user's good codes.
	list string
	// last is the last cell that was good, and refused says that one was not.
	last    []byte
	refused bool
}

// A codeRun is the rows of a tag, from row on, that have one code whose meaning is still open.
type codeRun struct {
	row, line int
	code      string
}

// qualityCells returns a column's whole numbers in the head, and whether it has verdicts.
// A column with a fraction has neither.
func (r *reader) qualityCells(j int) (words bool, codes []int64) {
	for _, w := range r.head {
		if n, isCode := code(at(w.cells, j)); isCode {
			codes = append(codes, n)
		} else if _, known := verdict(at(w.cells, j)); known {
			words = true
		} else if w.kind(j) == number {
			return false, nil
		}
	}
	return words, codes
}

func (r *reader) newQuality(j int) *quality {
	q := &quality{column: j, name: r.names[j], rule: ruleOfName(r.names[j]), list: r.opts.GoodCodes}
	has := func(word string) bool {
		return slices.ContainsFunc(r.names, func(name string) bool { return cell.Letters(name) == word })
	}
	if told := cmp.Or(flagRules[cell.Letters(q.list)], listed); q.list != "" {
		// AVEVA's detail is OPC DA with more good codes.
		if told != eitherOPC || q.rule != avevaDetail {
			q.rule = told
		}
	}
	words, codes := r.qualityCells(j)
	isAVEVA := has("tagname") && has("datetime") || has("qualitydetail")
	switch shown := ruleOfCodes(codes); {
	case !q.rule.open():
	case shown != undecided:
		q.rule = shown
	case q.rule == eitherOPC:
	case words && codes == nil:
		q.rule = wordsOnly
	case has("iptrendvalue"):
		q.rule = zeroIsGood
	case isAVEVA && cell.Letters(q.name) == "quality":
		q.rule = avevaQuality
	}
	return q
}

// newQualities chooses among columns that judge the same values. A value must pass all that it returns.
func (r *reader) newQualities(columns []int) []*quality {
	var named, others []*quality
	for _, j := range columns {
		if q := r.newQuality(j); ruleOfName(q.name) != undecided {
			named = append(named, q)
		} else {
			others = append(others, q)
		}
	}
	all := slices.Concat(named, others)
	if len(all) < 2 {
		return all
	}
	if r.opts.GoodCodes != "" {
		// The user's codes are those of one column.
		i := slices.IndexFunc(all, func(q *quality) bool {
			return slices.ContainsFunc(r.head, func(w row) bool { return q.passes(at(w.cells, q.column)) })
		})
		return []*quality{all[max(i, 0)]}
	}
	// The detail has many more codes than are known here, so OPC's own is the better judge.
	hasOPC := slices.ContainsFunc(all, func(q *quality) bool { return q.rule == opcDA })
	decided := slices.DeleteFunc(slices.Clone(all), func(q *quality) bool {
		return q.rule.open() || q.rule == avevaDetail && hasOPC
	})
	if len(decided) == 0 {
		return all[:1]
	}
	return decided
}

// passes reports whether a cell is known to mean good.
func (q *quality) passes(b []byte) bool {
	n, isCode := code(b)
	if q.rule == listed {
		return slices.ContainsFunc(strings.Split(q.list, ","), func(item string) bool {
			item = strings.TrimSpace(item)
			m, ok := code([]byte(item))
			return strings.EqualFold(item, cell.Text(b)) || ok && isCode && m == n
		})
	}
	if isCode {
		return q.rule.accepts(n)
	}
	if truth, ok := cell.Truth(b); ok && q.rule == unflagged {
		return !truth
	}
	good, _ := verdict(b)
	return good
}

// objection returns the quality that speaks against a column's next value, or nil. A blank one says nothing.
func (c *column) objection(cells [][]byte, line int) []byte {
	// Kept apart from the loop, so that a tag without a quality costs no call.
	if c.qualities == nil {
		return nil
	}
	return c.firstObjection(cells, line)
}

func (c *column) firstObjection(cells [][]byte, line int) []byte {
	for _, q := range c.qualities {
		b := at(cells, q.column)
		switch {
		case q.rule.open():
			// It is then the column's only quality.
			if n := len(c.runs); n == 0 || c.runs[n-1].code != string(b) {
				c.runs = append(c.runs, codeRun{c.values.Len(), line, string(b)})
			}
		case len(b) == 0 || bytes.Equal(b, q.last):
		case q.passes(b):
			q.last = append(q.last[:0], b...)
		default:
			q.refused = true
			return b
		}
	}
	return nil
}

// coded yields each of a finished column's runs with its values.
func (c *column) coded(yield func(codeRun, []float64) bool) {
	for i, run := range c.runs {
		end := len(c.Values)
		if i+1 < len(c.runs) {
			end = c.runs[i+1].row
		}
		if run.code != "" && !yield(run, c.Values[run.row:end]) {
			return
		}
	}
}

// settleQualities applies the qualities whose meaning had to wait for the whole file.
func (r *reader) settleQualities() error {
	var order []*quality
	judged := map[*quality][]*column{}
	for c := range r.stored {
		for _, q := range c.qualities {
			if judged[q] == nil {
				order = append(order, q)
			}
			judged[q] = append(judged[q], c)
		}
	}
	for _, q := range order {
		if q.rule.open() {
			if err := r.settleRule(q, judged[q]); err != nil {
				return err
			}
			for _, c := range judged[q] {
				r.dropRefused(q, c)
			}
		}
		if q.refused && q.last == nil && q.rule != wordsOnly {
			r.notef("no code in column %q is taken as good. If some are, list them with --good-quality", q.name)
		}
	}
	return nil
}

// settleRule decides by all the codes that a quality has. It leaves the rule undecided if they do not tell.
func (r *reader) settleRule(q *quality, columns []*column) error {
	// A failed reading is often blank or zero, so only the others speak for their code.
	readings := map[string]int{}
	for _, c := range columns {
		for run, values := range c.coded {
			if _, known := verdict([]byte(run.code)); known {
				continue
			}
			n := 0
			for _, v := range values {
				if v != 0 && !math.IsNaN(v) {
					n++
				}
			}
			readings[run.code] += n
		}
	}
	texts := slices.Sorted(maps.Keys(readings))
	slices.SortStableFunc(texts, func(a, b string) int { return readings[b] - readings[a] })
	var codes []int64
	for _, text := range texts {
		if n, ok := code([]byte(text)); ok {
			codes = append(codes, n)
		}
	}
	const listedCodes = 6
	switch shown := ruleOfCodes(codes); {
	case shown != undecided:
		q.rule = shown
	case q.rule == eitherOPC && isStatusCode(q.name):
		q.rule = opcUA
	case q.rule == eitherOPC:
		q.rule = opcDA
	case len(texts) == 1:
		r.notef("column %q is always %.80s, which is taken as good. If it is not, give --good-quality",
			q.name, texts[0])
	case len(texts) > 1:
		cause := fmt.Sprintf("column %q has the codes %.20q, and systems differ on which is good. "+
			"Give the good ones as good_quality under [reading] in a description, or with --good-quality",
			q.name, texts[:min(len(texts), listedCodes)])
		if readings[texts[0]] > readings[texts[1]] {
			cause += fmt.Sprintf("; for the one that most readings have, --good-quality %.80s", texts[0])
		}
		return r.ask("good-quality", texts[:min(len(texts), listedCodes)], cause, "every value is kept")
	}
	return nil
}

func (r *reader) dropRefused(q *quality, c *column) {
	for run, values := range c.coded {
		b := []byte(run.code)
		if _, known := verdict(b); q.passes(b) || !known && q.rule == undecided {
			q.last = b
			continue
		}
		q.refused = true
		gap := frame.Gap{Text: "quality " + cell.Brief(b), First: r.place(run.line)}
		if len(c.Gaps) > mostGaps {
			gap.Text = otherGaps
		}
		for i, v := range values {
			if !math.IsNaN(v) {
				values[i] = math.NaN()
				gap.Count++
			}
		}
		if gap.Count > 0 {
			c.Gaps = frame.AddGaps(c.Gaps, []frame.Gap{gap})
		}
	}
}
