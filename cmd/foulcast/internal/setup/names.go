package setup

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
)

// longestName, in bytes, leaves room for the plant's own path within the 260 characters that Windows allows.
const longestName = 100

// device matches the names that Windows keeps for devices, with any ending.
var device = regexp.MustCompile(`(?i)^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\.|$)`)

// safeName returns one element of a path that is the same on every system, and not hidden. It may be empty.
func safeName(name string) string {
	name = strings.Map(func(r rune) rune {
		if strings.ContainsRune(`<>:"/\|?*`, r) || !unicode.IsGraphic(r) {
			return '-'
		}
		return r
	}, name)
	name = strings.TrimLeft(name, ". -")
	name = strings.TrimRight(strings.ToValidUTF8(name[:min(len(name), longestName)], ""), ". ")
	if device.MatchString(name) {
		return "_" + name
	}
	return name
}

// exportName returns the name under which an upload is kept, which differs from those taken in more than case.
func exportName(given string, taken []string) string {
	const longestEnding = len(".xlsx")
	given = strings.TrimRight(given[strings.LastIndexAny(given, `/\`)+1:], ". ")
	stem, ending := given, ""
	if e := filepath.Ext(given); e != "" && len(e) <= longestEnding {
		stem, ending = strings.TrimSuffix(given, e), "."+safeName(e)
	}
	first := plant.AsExport(safeName(stem) + ending)
	stem, ending, _ = strings.Cut(first, ".")
	name := first
	for n := 2; hasName(taken, name); n++ {
		name = fmt.Sprintf("%s (%d).%s", stem, n, ending)
	}
	return name
}

// hasName ignores case, as Windows and macOS do.
func hasName(names []string, name string) bool {
	return slices.ContainsFunc(names, func(other string) bool { return strings.EqualFold(other, name) })
}
