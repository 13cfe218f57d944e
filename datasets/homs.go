package datasets

import (
	"bytes"
	"embed"
	"fmt"
)

//go:embed homs/*.csv
var homs embed.FS

// HomsFile returns a table of the Homs refinery study as CSV: "duty" (its
// Table 6) or "fouling" (Table 7), with misprints mended, or either name with
// "-as-printed". Al-Haj Ibrahim (2012), doi:10.5772/46462.
func HomsFile(name string) ([]byte, error) {
	raw, err := homs.ReadFile("homs/" + name + ".csv")
	if err != nil {
		return nil, fmt.Errorf("the Homs study has no table %q: ask for duty or fouling", name)
	}
	return raw, nil
}

// Homs reads tables that [HomsFile] returns, and joins them row by row.
func Homs(name string, more ...string) (*Table, error) {
	var tables []*Table
	for _, name := range append([]string{name}, more...) {
		raw, err := HomsFile(name)
		if err != nil {
			return nil, err
		}
		t, err := ReadFrom(bytes.NewReader(raw), "homs-"+name+".csv", Options{})
		if err != nil {
			return nil, err
		}
		tables = append(tables, t)
	}
	return joinRows(tables)
}
