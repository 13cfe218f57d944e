package main

import (
	"github.com/spf13/cobra"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/output"
	"github.com/foulcast/foulcast/models"
)

func (a *app) benchmark() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "benchmark FILE... (-e exchanger.toml | --target COLUMN)",
		Short: "Rank the models on data that they have not seen",
		Example: `  foulcast benchmark history.csv -e exchanger.toml
  foulcast benchmark homs-fouling.csv --target f --split loo
  foulcast benchmark runs.csv --target rf --group run`,
		Args: someFiles,
	}
	in, out := a.subject(cmd), a.filePrinter(cmd)
	var split models.Split
	choiceFlag(cmd, &split, "split", "how rows are held out (default: time if they have times, else kfold)", models.ByTime, models.KFold, models.LeaveOneOut)
	cmd.RunE = func(_ *cobra.Command, files []string) error {
		options, err := in.training.options(a.progress("scoring"))
		if err != nil {
			return err
		}
		samples, h, err := in.samples(files)
		if err != nil {
			return err
		}
		r, err := models.Benchmark(a.ctx, samples, split, options)
		if err != nil {
			return err
		}
		q := output.Plain
		if h != nil {
			q = output.Resistance
		}
		return out.print(rankingResult(r, q, out.units))
	}
	return cmd
}
