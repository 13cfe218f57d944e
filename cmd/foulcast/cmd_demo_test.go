package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
)

func TestDemoAnswersOnOneScreen(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs the whole job")
	}
	t.Parallel()
	const screen = 24
	dir := t.TempDir()
	out, said := foulcast(t, "demo", "--out", dir)
	if lines := strings.Count(out+said, "\n"); lines > screen {
		t.Errorf("%d lines:\n%s%s", lines, out, said)
	}
	predictions := records(t, readFile(t, filepath.Join(dir, demoPredictions)))
	last := predictions[len(predictions)-1]
	wanted := []string{
		tabular.SI.Show(tabular.Resistance, last.number("ann")) + " by the network",
		tabular.SI.Show(tabular.Resistance, last.number("kern")) + " by the physics",
		"The limit is reached on",
		filepath.Join(dir, "report.html"),
		filepath.Join(dir, demoTrainReport),
	}
	for _, s := range csvOf(t, "benchmark", filepath.Join(dir, "homs-fouling.csv"), "--target", "f") {
		if s["model"] == "kern" {
			rmse := tabular.SI.Show(tabular.Resistance, 3.6*s.number("rmse"))
			wanted = append(wanted, "Kern's equation by "+rmse)
		}
	}
	for _, want := range wanted {
		if !strings.Contains(out, want) {
			t.Errorf("no %q in:\n%s", want, out)
		}
	}
}
