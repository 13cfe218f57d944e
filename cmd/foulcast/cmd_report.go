package main

import (
	"cmp"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/htmlreport"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/present"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
)

func (a *app) report() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "report (FILE... -e exchanger.toml | DIR) -o report.html",
		Short: "Write everything on one page that works offline",
		Long: `Write everything on one page that works offline.

Given a plant's folder with a plant.toml, the page is on the whole train and its
schedule. --days (default 720), --step and --after are then those of schedule.`,
		Example: `  foulcast report history.csv -e exchanger.toml -o report.html
  foulcast report history.csv -e exchanger.toml --plan plan.csv --energy-price "35 EUR/MWh" -o report.html
  foulcast report plant -o train.html`,
		Args: func(cmd *cobra.Command, args []string) error {
			if !isPlant(cmd, args) {
				require(cmd, "exchanger")
			}
			return someFiles(cmd, args)
		},
	}
	in := a.describedSource(cmd)
	forBoth := append(flagNames(cmd), "days")
	ask, training := questionFlags(cmd), trainingFlags(cmd)
	forExchanger := slices.DeleteFunc(flagNames(cmd), func(name string) bool { return slices.Contains(forBoth, name) })
	q := plant.UsualQuestion()
	after := scheduleFlags(cmd, &q)
	a.refitFlag(cmd)
	var units tabular.System
	unitsFlag(cmd, &units)
	path := cmd.Flags().StringP("output", "o", "", "the HTML `file` to write")
	require(cmd, "output")
	cmd.RunE = func(cmd *cobra.Command, files []string) error {
		if isPlant(cmd, files) {
			const reason = "is for one exchanger's report. A train's prices and limits are in its plant.toml"
			if err := refuseFlags(cmd, forExchanger, reason); err != nil {
				return err
			}
			q.Days, q.IgnoreAfter = cmp.Or(ask.Days, q.Days), *after == "ignore"
			return in.reportTrain(files[0], *path, q, units)
		}
		const reason = "is for a train. Give a plant's folder, and no -e"
		if err := refuseFlags(cmd, []string{"step", "after", "refit"}, reason); err != nil {
			return err
		}
		options, err := training.options(nil)
		if err != nil {
			return err
		}
		h, err := in.history(files)
		if err != nil {
			return err
		}
		job := plant.Job{Training: &options, Inputs: training.inputNames, Progress: a.progress}
		if job.Question, err = ask.question(in, h); err != nil {
			return err
		}
		if err := a.guard(*path); err != nil {
			return err
		}
		r, err := job.Run(a.ctx, h)
		if err != nil {
			return err
		}
		a.warn(r.Notes)
		page := func(w io.Writer) error { return htmlreport.Write(w, r, units, buildVersion()) }
		if err := a.writeFile(*path, page); err != nil {
			return err
		}
		if r.Outlook != nil {
			printLines(a.stdout, present.Answer(r.Outlook, units))
		}
		return nil
	}
	return cmd
}
