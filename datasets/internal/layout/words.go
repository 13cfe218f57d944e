package layout

import (
	"path/filepath"
	"strings"

	"github.com/foulcast/foulcast/datasets/internal/cell"
)

// What headers call the parts of a reading, as [cell.Letters] has them.
var (
	tagWords = cell.Set(`tag tags tagname tagid tagpath name varname variable variablename datasource source
		point pointname pointid item itemid itemname signal signalname sensor sensorid
		channel parameter attribute path metric field series id node nodeid messstelle`)
	valueWords = cell.Set(`value values valuey val varvalue tagvalue iptrendvalue trendvalue
		floatvalue numericvalue doublevalue reading pv avg average wert messwert valeur valor valore`)
	unitWords   = cell.Set("unit units uom engunit engunits engineeringunit engineeringunits unitofmeasure eu einheit")
	remarkWords = cell.Set("comment comments note notes remark remarks description annotation event state mode")
	totalWords  = cell.Set(`total totals grandtotal subtotal sum average avg mean median min max minimum maximum
		count std stdev stddev summe gesamt mittelwert moyenne somme`)
	shortTimeWords = cell.Set("t ts utc local day hora heure temps tijd when")
)

func isTimeName(name string) bool {
	name = cell.Letters(cell.ParseHeader(name).Name)
	for _, word := range [...]string{"time", "date", "stamp", "epoch", "zeit", "datum", "fecha"} {
		if strings.Contains(name, word) {
			return true
		}
	}
	return shortTimeWords[name]
}

// withoutRole returns "TI-101" for "TI-101 Time" or "TI-101 ValueY", and "" for "Time" or "Value".
func withoutRole(heading string, isRole func(word string) bool) string {
	at := strings.LastIndexAny(heading, " _.-:|/")
	if !isRole(heading[at+1:]) {
		return heading
	}
	return strings.TrimRight(heading[:max(at, 0)], " _.-:|/")
}

// isValueWord leaves out PV, which ends many a tag's own name.
func isValueWord(word string) bool {
	word = cell.Letters(word)
	return valueWords[word] && word != "pv" && word != "avg" && word != "average"
}

// stem returns the tag that a file is named after, or "" if it is not a file.
func stem(name string) string {
	if name == "standard input" {
		return ""
	}
	base := filepath.Base(name)
	for range 2 {
		switch ext := filepath.Ext(base); strings.ToLower(ext) {
		case ".gz", ".csv", ".tsv", ".txt", ".dat", ".log", ".json", ".xlsx", ".xlsm":
			base = strings.TrimSuffix(base, ext)
		}
	}
	return base
}
