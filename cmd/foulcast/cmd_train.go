package main

import (
	"github.com/spf13/cobra"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/present"
	"github.com/foulcast/foulcast/models"
)

func (a *app) train() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "train FILE... (-e exchanger.toml | --target COLUMN) -o model.json",
		Short: "Fit the network and its rivals, and save them for predict",
		Long: `Fit the network and its rivals, and save them in one file for predict.

The models are first scored on held-out rows (the latest, if rows have times),
which also set the width of the intervals. Then they are fitted on all rows.`,
		Example: `  foulcast train history.csv -e exchanger.toml -o model.json
  foulcast train homs-fouling.csv --target f -o homs.json
  foulcast train homs-fouling.csv homs-duty.csv --target f --recipe study -o study.json`,
		Args: someFiles,
	}
	in, out := a.subject(cmd), a.printer(cmd)
	path := cmd.Flags().StringP("output", "o", "", "the model `file` to write")
	require(cmd, "output")
	cmd.RunE = func(_ *cobra.Command, files []string) error {
		options, err := in.training.options(a.progress("training"))
		if err != nil {
			return err
		}
		h, t, err := in.read(files)
		if err != nil {
			return err
		}
		samples, err := in.samples(h, t)
		if err != nil {
			return err
		}
		if err := a.guard(*path); err != nil {
			return err
		}
		m, err := models.Train(a.ctx, samples, sized(options, h))
		if err != nil {
			return err
		}
		if err := m.Save(*path); err != nil {
			return err
		}
		for _, t := range m.Trainings() {
			a.say("%s", present.Training(t))
		}
		a.say("wrote %s", *path)
		scores := present.Rankings{Estimate: m.Ranking(), Quantity: present.TargetQuantity(m.Exchanger())}
		scores.NominalU = m.Exchanger().NominalU()
		return out.print(rankingsResult(scores, out.units))
	}
	return cmd
}
