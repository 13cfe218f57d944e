package historian_test

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/foulcast/foulcast/datasets/historian"
	"github.com/foulcast/foulcast/internal/historiantest"
)

var epoch = time.Date(2024, 3, 1, 0, 0, 0, 0, time.UTC)

func minute(n int) time.Time { return epoch.Add(time.Duration(n) * time.Minute) }

// ramp has the value n at minute n, so the mean of hour h is 60 h + 29.5.
func ramp(count int) []historiantest.Value {
	values := make([]historiantest.Value, count)
	for n := range values {
		values[n] = historiantest.Value{Time: minute(n), Number: float64(n)}
	}
	return values
}

// mixedQuality is good, bad, doubtful and good.
func mixedQuality() []historiantest.Value {
	values := ramp(4)
	values[1].Number, values[2].Doubtful = math.NaN(), true
	return values
}

func connect(t *testing.T, s historian.Settings) *historian.Connection {
	t.Helper()
	c, err := historian.Open(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = c.Close() })
	return c
}

// expect reads the minutes from one up to another, and wants these values at even steps from the first.
func expect(t *testing.T, c *historian.Connection, tag string, from, to, step int, want ...float64) {
	t.Helper()
	got, err := c.Read(t.Context(), tag, minute(from), minute(to))
	if err != nil || len(got) != len(want) {
		t.Fatalf("%s: got %d readings and error %v, want %d", tag, len(got), err, len(want))
	}
	for i, r := range got {
		same := math.Abs(r.Value-want[i]) < 1e-9 || math.IsNaN(r.Value) && math.IsNaN(want[i])
		if when := minute(from + i*step); !same || !r.Time.Equal(when) {
			t.Fatalf("%s: reading %d is %v, want %v at %v", tag, i, r, want[i], when)
		}
	}
}

func expectRamp(t *testing.T, c *historian.Connection, from, to int) {
	t.Helper()
	var want []float64
	for n := from; n < to; n++ {
		want = append(want, float64(n))
	}
	expect(t, c, "ramp", from, to, 1, want...)
}

func expectHourlyRamp(t *testing.T, c *historian.Connection, hours int) {
	t.Helper()
	var want []float64
	for h := range hours {
		want = append(want, float64(60*h)+29.5)
	}
	expect(t, c, "ramp", 0, 60*hours+30, 60, want...)
}

func expectError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Fatalf("got error %v, want one with %q", err, part)
		}
	}
}

func expectRefusal(t *testing.T, s historian.Settings, parts ...string) error {
	t.Helper()
	_, err := historian.Open(t.Context(), s)
	expectError(t, err, parts...)
	return err
}

func expectUnit(t *testing.T, c *historian.Connection, tag, want string) {
	t.Helper()
	if unit, err := c.Unit(t.Context(), tag); unit != want || err != nil {
		t.Errorf("%s: got unit %q and error %v, want %q", tag, unit, err, want)
	}
}
