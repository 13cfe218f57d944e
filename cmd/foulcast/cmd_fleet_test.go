package main

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/simtrain"
)

func TestFleetAddsTheLossAtTheFurnace(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	dir, files := t.TempDir(), simtrain.Files(90)
	if err := writeNew(dir, files); err != nil {
		t.Fatal(err)
	}
	out, _ := foulcast(t, "fleet", dir, "--format", "csv")
	const added = ",furnace_loss_w,furnace_loss_per_day,furnace_currency"
	if header, _, _ := strings.Cut(out, "\n"); !strings.HasSuffix(header, added) {
		t.Errorf("the header is %s", header)
	}
	for _, r := range records(t, out) {
		own, atFurnace := r.number("lost_duty_w"), r.number("furnace_loss_w")
		// Nothing follows E-4 on either of its streams, so all of its loss reaches the furnace.
		if r["folder"] == "E-4" && !(math.Abs(atFurnace/own-1) < 0.05) {
			t.Errorf("E-4 loses %g W, and %g W at the furnace", own, atFurnace)
		}
		// The train burns fuel of 30 EUR/MWh at 85%.
		if want := atFurnace / 1e6 * 24 * 30 / 0.85; !(math.Abs(r.number("furnace_loss_per_day")/want-1) < 1e-4) {
			t.Errorf("%s costs %s a day, want %g", r["folder"], r["furnace_loss_per_day"], want)
		}
	}

	wrong := bytes.Replace(files["plant.toml"], []byte("0.45]"), []byte("0.65]"), 1)
	if err := os.WriteFile(filepath.Join(dir, "plant.toml"), wrong, 0o644); err != nil {
		t.Fatal(err)
	}
	var printed, said bytes.Buffer
	code := run(t.Context(), []string{"fleet", dir}, nil, &printed, &said)
	if code != 1 || !strings.Contains(printed.String(), "E-4") || !strings.Contains(said.String(), "furnace is not known") {
		t.Errorf("exit %d:\n%s%s", code, &printed, &said)
	}
}
