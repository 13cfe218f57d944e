package main

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/present"
	"github.com/foulcast/foulcast/models"
)

func (a *app) predict() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "predict FILE... -m model.json",
		Short: "Give the network's Rf, with its interval, beside the other models'",
		Long: `Give the network's Rf, with its interval, beside the other models', for every reading.

A reading outside the range that the network was trained on keeps its prediction,
has the status extrapolated, and names the input responsible under "outside".`,
		Example: `  foulcast predict today.csv -m model.json
  foulcast predict history.csv -m model.json --level 0.95 -o predictions.csv`,
		Args: someFiles,
	}
	in, out, level := a.source(cmd), a.filePrinter(cmd), levelFlag(cmd)
	path := cmd.Flags().StringP("model", "m", "", "the model `file` that train wrote")
	require(cmd, "model")
	cmd.RunE = func(_ *cobra.Command, files []string) error {
		a.inputs = append(a.inputs, *path)
		m, err := models.Load(*path)
		if err != nil {
			return err
		}
		t, err := in.newReadings(files, m.Exchanger())
		if err != nil {
			return err
		}
		if err := out.roomFor(t); err != nil {
			return err
		}
		p, err := m.Predict(t, *level)
		if err != nil {
			return err
		}
		a.say("%s: %s", present.Count(t.Len(), "reading"), countWords(p.Status))
		a.warn(p.Notes)
		return out.printRows(present.Predicted(m, t, p))
	}
	return cmd
}

// countWords lists how often each word occurs, the most frequent first.
func countWords(words []string) string {
	counts := map[string]int{}
	for _, w := range words {
		counts[w]++
	}
	parts := slices.Sorted(maps.Keys(counts))
	slices.SortStableFunc(parts, func(a, b string) int { return counts[b] - counts[a] })
	for i, w := range parts {
		parts[i] = strconv.Itoa(counts[w]) + " " + w
	}
	return strings.Join(parts, ", ")
}
