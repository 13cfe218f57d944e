package main

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/books"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/present"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
)

func (a *app) fleet() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "fleet DIR",
		Short: "Rank a plant's exchangers by urgency and by money lost",
		Long: `Rank a plant's exchangers by urgency and by money lost.

Any that is fouling faster than its operation explains comes first.

DIR has a subfolder for each exchanger, holding exchanger.toml, its exports and,
optionally, plan.csv. A broken folder is reported and does not stop the others;
the exit status is then 1. With a plant.toml, the last columns give each one's
loss at the furnace.`,
		Example: `  foulcast fleet plant
  foulcast fleet plant --energy-price "35 EUR/MWh" --sort loss -o ranking.csv`,
		Args: cobra.ExactArgs(1),
	}
	in, out, ask := a.source(cmd), a.filePrinter(cmd), costFlags(cmd)
	order := "urgency"
	choiceFlag(cmd, &order, "sort", "order of the rows", "urgency", "loss")
	a.refitFlag(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		folders, err := plant.ScanSome(args[0])
		if err != nil {
			return err
		}
		job := a.cached(plant.Job{Question: ask.asked()})
		standings, err := plant.Survey(a.ctx, folders, job, in.options, a.progress("forecasting"))
		if err != nil {
			return err
		}
		for _, f := range folders {
			a.inputs = append(a.inputs, f.Files()...)
		}
		var broken []string
		for _, s := range standings {
			for _, note := range s.Notes {
				a.say("warning: %s: %s", s.Folder, note)
			}
			if s.Fit.Behind {
				a.say("%s: %s", s.Folder, present.Fitted(s.Fit, s.Outlook))
			}
			if s.Problem != "" {
				broken = append(broken, s.Folder+": "+s.Problem)
			}
		}
		trainErr := plant.JoinSurvey(args[0], standings, in.options)
		if trainErr != nil {
			trainErr = fmt.Errorf("the loss at the furnace is not known: %w", trainErr)
		}
		book := func() tabular.Workbook {
			b := books.Fleet(standings)
			if trainErr != nil {
				b.Warnings = append(b.Warnings, trainErr.Error())
			}
			return b
		}
		plant.Rank(standings, order == "loss")
		err = out.print(result{csv: present.Fleet(standings), book: book, text: func(w io.Writer) error {
			if lines := present.FleetSpells(standings, out.units); lines != nil {
				printLines(w, lines)
				fmt.Fprintln(w)
			}
			return present.FleetInBrief(standings, out.units).Write(w, tabular.Text, out.units)
		}})
		if err == nil && len(broken) > 0 {
			err = fmt.Errorf("%d of %d folders could not be forecast:\n%s",
				len(broken), len(folders), strings.Join(broken, "\n"))
		}
		return errors.Join(err, trainErr)
	}
	return cmd
}
