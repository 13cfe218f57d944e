package layout

import (
	"slices"

	"github.com/foulcast/foulcast/datasets/internal/cell"
)

// groupsByName gives "TI-101 Time" the columns such as "TI-101 ValueY", wherever
// they stand. It returns nil unless two clocks or more find theirs.
func (r *reader) groupsByName(clocks []timeColumn) [][]int {
	owners := map[string]int{}
	for i, c := range clocks {
		tag := withoutRole(r.names[c.column], isTimeName)
		if _, twice := owners[tag]; twice || tag == "" {
			return nil
		}
		owners[tag] = i
	}
	groups, found := make([][]int, len(clocks)), 0
	for j, name := range r.names {
		isRole := func(word string) bool { return isValueWord(word) || isQualityName(word) }
		tag := withoutRole(cell.ParseHeader(name).Name, isRole)
		if i, ok := owners[tag]; ok && j != clocks[i].column {
			if groups[i] = append(groups[i], j); len(groups[i]) == 1 {
				found++
			}
		}
	}
	if found < 2 {
		return nil
	}
	return groups
}

// groupsByPlace gives each clock the columns up to the next.
func (r *reader) groupsByPlace(clocks []timeColumn) (groups [][]int) {
	for i := range clocks {
		end := len(r.names)
		if i+1 < len(clocks) {
			end = clocks[i+1].column
		}
		groups = append(groups, r.between(clocks[i].column, end, &clocks[i]))
	}
	return groups
}

// paired reports whether each time column has values of its own.
func (r *reader) paired(clocks []timeColumn) bool {
	if len(clocks) < 2 {
		return false
	}
	if r.groupsByName(clocks) != nil {
		return true
	}
	groups, alike, even := r.groupsByPlace(clocks), true, true
	for i, c := range clocks {
		if len(groups[i]) == 0 {
			return false
		}
		alike = alike && r.names[c.column] == r.names[clocks[0].column]
		even = even && len(groups[i]) == len(groups[0])
	}
	return alike || even
}

func (r *reader) planPairs(clocks []timeColumn) error {
	r.Layout, r.TimeColumn = Pairs, "one for each tag"
	groups := r.groupsByName(clocks)
	if groups == nil {
		groups = r.groupsByPlace(clocks)
	}
	used := make([]bool, len(r.names))
	for i, group := range groups {
		for _, j := range slices.Concat(group, []int{clocks[i].column, max(clocks[i].clock, clocks[i].column)}) {
			used[j] = true
		}
		if err := r.addTrack(&clocks[i], group); err != nil {
			return err
		}
	}
	var unused []string
	for _, j := range r.between(0, len(r.names), nil) {
		if !used[j] && len(unused) < 10 {
			unused = append(unused, r.heading(j, nil, 0))
		}
	}
	if unused != nil {
		r.notef("columns %.40q have no time column of their own, and are left out", unused)
	}
	return nil
}
