// Package historiantest runs historians on the loopback interface: a stand-in for the PI Web API, npm's node-opcua,
// and a proxy that drops connections. Only tests import it. Each server stops when its test ends.
//
// Without node-opcua a test that needs it is skipped, unless FOULCAST_NEED_OPCUA is set.
package historiantest

import (
	"encoding/csv"
	"math"
	"os"
	"strconv"
	"testing"
	"time"
)

// The logins that the servers accept. Only the PI stand-in takes the token.
const (
	User     = "reader"
	Password = `c0rrect "horse"`
	Token    = "t0ken-of-the-tests"
)

// A Value is one recorded value. NaN is served as a state, or with a bad status.
type Value struct {
	Time   time.Time
	Number float64
	// Doubtful is served as Questionable or Uncertain.
	Doubtful bool
}

// Tags holds each tag's values, oldest first.
type Tags map[string][]Value

// Unit is the engineering unit of every tag that holds doubles.
const Unit = "°C"

// ReadCSV reads a file with a time in its first column, in UTC unless it says otherwise, and a tag in each other.
// An empty cell is no value, and text is NaN.
func ReadCSV(t testing.TB, path string) Tags {
	t.Helper()
	file, err := os.Open(path)
	must(t, err)
	defer func() { _ = file.Close() }()
	rows, err := csv.NewReader(file).ReadAll()
	must(t, err)
	tags := Tags{}
	for _, row := range rows[1:] {
		when := parseTime(t, row[0])
		for i, cell := range row[1:] {
			if cell == "" {
				continue
			}
			number, err := strconv.ParseFloat(cell, 64)
			if err != nil {
				number = math.NaN()
			}
			name := rows[0][i+1]
			tags[name] = append(tags[name], Value{Time: when, Number: number})
		}
	}
	return tags
}

func parseTime(t testing.TB, text string) time.Time {
	layouts := []string{time.RFC3339, time.DateTime, "2006-01-02T15:04:05", "2006-01-02 15:04", time.DateOnly}
	for _, layout := range layouts {
		if when, err := time.Parse(layout, text); err == nil {
			return when
		}
	}
	t.Fatalf("%q is not a time", text)
	return time.Time{}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
