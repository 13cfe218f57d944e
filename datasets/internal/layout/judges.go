package layout

import (
	"bytes"
	"slices"
	"strings"

	"github.com/foulcast/foulcast/datasets/internal/cell"
)

// qualityWords end or begin the name of a quality column. Of two that overlap, the longer is first.
var qualityWords = strings.Fields(`opcquality qualitydetail qualitycode qualityflag quality statuscode qstatus status
	validity confidence questionable qualität qualitaet qualité qualite qualità calidad qualidade kwaliteit`)

// noTag holds what may stand beside such a word without naming a tag.
var noTag = cell.Set("opc opcua opcda ua data row record value signal tag is iptrend")

// qualitySubject returns what a name such as "TI-101 Status" is the quality of, as [cell.Letters] has it.
// That is "" for Quality, OPCQuality or Status2.
func qualitySubject(name string) (subject string, ok bool) {
	name = strings.TrimRight(cell.Letters(name), "0123456789")
	for _, word := range qualityWords {
		if subject, ok = strings.CutSuffix(name, word); ok {
			if noTag[subject] {
				subject = ""
			}
			return subject, true
		}
	}
	return "", name == "good" || name == "isgood" || name == "valid"
}

func isQualityName(name string) bool {
	_, ok := qualitySubject(name)
	return ok
}

func isStatusCode(name string) bool { return strings.Contains(cell.Letters(name), "statuscode") }

// isStatus is true of a name that may as well be a pump's state, or the status in our own output.
func isStatus(name string) bool { return strings.Contains(cell.Letters(name), "status") }

// isPlainlyQuality reports whether a column's cells, or the user, show that it is no tag.
func (r *reader) isPlainlyQuality(j int) bool {
	name := r.names[j]
	words, codes := r.qualityCells(j)
	saysGood := func(w row) bool { return bytes.HasPrefix(bytes.ToLower(at(w.cells, j)), []byte("good")) }
	switch {
	case words && (!isStatus(name) || slices.ContainsFunc(r.head, saysGood)):
		return true
	case codes == nil:
		return false
	case r.opts.GoodCodes != "" || ruleOfName(name) != undecided:
		return true
	case ruleOfCodes(codes) == opcDA:
		// A measurement that passes through 192 also has the values below it, which OPC leaves unused.
		return !slices.ContainsFunc(codes, func(n int64) bool { return n&daQualityBits == daUnused })
	}
	allZero := slices.Min(codes) == 0 && slices.Max(codes) == 0
	return ruleOfCodes(codes) == opcUA || isStatusCode(name) && allZero
}

// pairQualities takes the quality columns out of a track's, and returns those that judge each of the rest.
func (r *reader) pairQualities(columns []int, timed bool) (rest []int, qualities map[int][]*quality) {
	var values, named, bare []int
	for _, j := range columns {
		subject, ok := qualitySubject(r.names[j])
		switch {
		case ok && subject == "":
			bare = append(bare, j)
		case ok || leadingSubject(r.names[j]) != "":
			named = append(named, j)
		case timed || r.isMeasured(j):
			values = append(values, j)
		}
	}
	if len(values) == 0 || len(named)+len(bare) == 0 {
		return columns, nil
	}
	judges := map[int][]int{}
	for _, j := range named {
		for _, k := range r.subjects(j, values, timed) {
			judges[k] = append(judges[k], j)
		}
	}
	// With a column beside each value, the layout shows what they are.
	beside := len(bare) == len(values) && (len(bare) > 1 || r.Layout == Pairs)
	isTag := func(k int) bool { return !isValueWord(cell.ParseHeader(r.names[k]).Name) }
	beside = beside || !slices.ContainsFunc(values, isTag)
	bare = slices.DeleteFunc(bare, func(j int) bool { return !r.judgesRows(j, timed, beside) })
	r.judgeByPlace(values, bare, judges)

	qualities = map[int][]*quality{}
	taken := map[int]bool{}
	for i, k := range values {
		if i > 0 && slices.Equal(judges[k], judges[values[i-1]]) {
			qualities[k] = qualities[values[i-1]]
			continue
		}
		qualities[k] = r.newQualities(judges[k])
		for _, j := range judges[k] {
			taken[j] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(columns), func(j int) bool { return taken[j] }), qualities
}

// isMeasured tells the readings of a table without dates from its labels and its elapsed time.
func (r *reader) isMeasured(j int) bool { return r.columns[j].kind() == number && !r.isElapsed(j) }

func (r *reader) isElapsed(j int) bool {
	h := cell.ParseHeader(r.names[j])
	_, ok := cell.Elapsed(h.Name, h.Unit)
	return ok
}

// isLog reports whether the rows follow each other in time, dated or not.
func (r *reader) isLog() bool {
	if r.Layout != Plain {
		return true
	}
	for j := range r.names {
		if r.opts.Layout != Plain && r.isElapsed(j) {
			return true
		}
	}
	return false
}

// judgesRows decides on a column named Quality or the like, with no tag in its name.
func (r *reader) judgesRows(j int, timed, beside bool) bool {
	words, codes := r.qualityCells(j)
	switch {
	case !timed && !r.isLog():
		// In a table of cases, a quality is as likely a result.
		return ruleOfCodes(codes) != undecided && r.isPlainlyQuality(j)
	case timed && beside && (words || codes != nil), r.isPlainlyQuality(j):
		return true
	case codes != nil && (!isStatus(r.names[j]) || isStatusCode(r.names[j])):
		r.notef("column %q is read as a tag. If it is the quality of each row, give its good codes with --good-quality",
			r.names[j])
	}
	return false
}

// leadingSubject returns the tag in a name such as "Quality (TI-101)", as [cell.Letters] has it.
func leadingSubject(name string) string {
	name = cell.Letters(name)
	for _, word := range qualityWords {
		if subject, ok := strings.CutPrefix(name, word); ok {
			return subject
		}
	}
	return ""
}

// subjects returns the values that a quality column names, wherever they stand.
func (r *reader) subjects(j int, values []int, timed bool) []int {
	name := r.names[j]
	words, codes := r.qualityCells(j)
	if !words && codes == nil || !timed && !r.isLog() {
		return nil
	}
	subject, trailing := qualitySubject(name)
	if !trailing {
		subject = leadingSubject(name)
	}
	var equal, exact, members []int
	for _, k := range values {
		tag := cell.ParseHeader(r.names[k])
		stem := withoutRole(tag.Name, isValueWord)
		switch subject {
		case cell.Letters(tag.Name), cell.Letters(stem), cell.Letters(tag.Path + stem):
			equal = append(equal, k)
			if strings.Contains(name, stem) {
				exact = append(exact, k)
			}
		case cell.Letters(withoutRole(tag.Name, func(string) bool { return true })):
			// TI-101.Quality speaks of TI-101.PV.
			members = append(members, k)
		}
	}
	if exact != nil {
		// T1 and t1 are different instruments.
		equal = exact
	}
	follows := timed && trailing && slices.Contains(equal, j-1)
	switch {
	case follows:
		return []int{j - 1}
	case equal != nil && (trailing && !isStatus(name) || r.isPlainlyQuality(j)):
		return equal
	case r.isPlainlyQuality(j):
		return members
	}
	return nil
}

// judgeByPlace gives out the quality columns that name no tag. Those that stand together in one place judge
// the whole row. In several places they judge the values before them, or after them if the row starts with one.
func (r *reader) judgeByPlace(values, bare []int, judges map[int][]int) {
	// sets[i] has the columns that stand just before values[i].
	sets, places := make([][]int, len(values)+1), 0
	for _, j := range bare {
		i, _ := slices.BinarySearch(values, j)
		if sets[i] = append(sets[i], j); len(sets[i]) == 1 {
			places++
		}
	}
	word := func(j int) string { return strings.TrimRight(cell.Letters(r.names[j]), "0123456789") }
	otherWord := func(j int) bool { return word(j) != word(bare[0]) }
	oneEach := len(bare) == len(values) && !slices.ContainsFunc(bare, otherWord)
	var current []int
	switch {
	case oneEach:
		for i, k := range values {
			judges[k] = append(judges[k], bare[i])
		}
	case places == 1:
		for _, k := range values {
			judges[k] = append(judges[k], bare...)
		}
	case sets[0] != nil:
		for i, k := range values {
			if sets[i] != nil {
				current = sets[i]
			}
			judges[k] = append(judges[k], current...)
		}
	default:
		for i, k := range slices.Backward(values) {
			if sets[i+1] != nil {
				current = sets[i+1]
			}
			judges[k] = append(judges[k], current...)
		}
	}
}
