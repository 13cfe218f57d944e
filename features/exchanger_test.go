package features_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/foulcast/foulcast/features"
)

func TestDescriptionErrors(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{`area =`, `aera =`, `line 13: geometry.aera: unknown key. Did you mean "area"?`},
		{`"100 m2"`, `"100 kg"`, "geometry.area"},
		{`"100 m2"`, `100`, "has no unit"},
		{`"100 m2"`, `"-3 m2"`, "should not be negative"},
		{`"100 m2"`, `100 m2`, "x.toml line 13"},
		{`area = "100 m2"`, ``, "geometry.area: is missing"},
		{`area = "100 m2"`, `tubes = 100`, "Complete the datasheet"},
		{`area =`, "tube_passes = 3\narea =", "even number"},
		{`"Thi", unit = "degC"`, `"Thi", unit = "degX"`, "line 3: hot.inlet.unit"},
		{`"Thi", unit`, `"Thi", units`, `Did you mean "unit"?`},
		{`"Tho"`, `"Thi"`, "needs its own column"},
		{`"Fh", unit = "kg/s"`, `"Fh", unit = "m3/h"`, "needs the stream's density"},
		{`cp = "4 kJ/kgK"`, `fluid = "petroleum"`, "API gravity"},
		{`cp = "4 kJ/kgK"`, `cp = { unit = "kJ/kgK", degC = [1, 2], values = [4] }`, "hot.cp.values"},
		{`cp = "4 kJ/kgK"`, `saturation = "100 degC"`, "saturation alone"},
		{"[hot]", "timezone = \"Mars/Olympus\"\n[hot]", "not a known zone"},
		{"[hot]", "limit = \"0.001\"\n[hot]", "has no unit"},
		{"[hot]", "cleanings = [\"soon\"]\n[hot]", "is not a date"},
		{"[hot]", "format = 2\nnovelty = 1\n[hot]", "Upgrade foulcast"},
	} {
		_, err := features.Parse(strings.Replace(simple, c.old, c.new, 1), "x.toml")
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %s: got %v, want %q", c.new, err, c.want)
		}
	}
	if _, err := features.Parse(without(simple, "Tco", "Fc"), "x.toml"); err == nil || !strings.Contains(err.Error(), "cold.outlet, cold.flow") {
		t.Errorf("with two instruments left out: %v", err)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(simple)
	f.Add(kernExample)
	f.Fuzz(func(t *testing.T, text string) {
		if e, err := features.Parse(text, "x.toml"); err == nil && !(e.Area > 0) {
			t.Errorf("accepted an area of %g", e.Area)
		}
	})
}

func TestPastedDescription(t *testing.T) {
	text := strings.NewReplacer("\n", "\r", " = ", "\u00a0= ").Replace(simple + `shells = "2"`)
	if e, err := features.Parse(text, "x.toml"); err != nil || e.Area != 100 {
		t.Errorf("got %v", err)
	}
}

// In Shift-JIS the second byte of 表 is a backslash, which breaks the quotes around it.
func TestDescriptionInAnotherCodePage(t *testing.T) {
	path := filepath.Join(t.TempDir(), "x.toml")
	if err := os.WriteFile(path, []byte("name = \"\x95\x5c\"\n"+simple), 0o644); err != nil {
		t.Fatal(err)
	}
	if _, err := features.Load(path); err == nil || !strings.Contains(err.Error(), "save it as UTF-8") {
		t.Errorf("got %v", err)
	}
}
