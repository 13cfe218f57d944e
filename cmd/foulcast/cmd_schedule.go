package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/books"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/present"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/models/preheat"
)

func (a *app) schedule() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "schedule DIR",
		Short: "Find the cheapest cleanings for a train of exchangers",
		Long: `Find the cheapest cleanings for a train of exchangers.

DIR holds plant.toml, which joins the exchangers to a furnace, and a subfolder
for each whose fouling is fitted. The cost is the extra fuel, the cleanings and
any lost throughput. Day 0 is the last reading; without readings, --start dates it.`,
		Example: `  foulcast schedule plant
  foulcast schedule plant --days 1095 --step 14d -o cleanings.csv
  foulcast schedule plant --cleanings cleanings.csv`,
		Args: cobra.ExactArgs(1),
	}
	in, out := a.source(cmd), a.filePrinter(cmd)
	q := plant.UsualQuestion()
	parsed(cmd, "days", "days", "how far ahead to plan (default 720)", positiveDays(&q.Days))
	after := scheduleFlags(cmd, &q)
	own := cmd.Flags().String("cleanings", "", "cost the cleanings in this `file`, with columns unit, and day or date")
	cmd.Flags().Uint64Var(&q.Seed, "seed", q.Seed, "seed of the search")
	a.refitFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		var agenda *plant.Agenda
		if cmd.Flags().Changed("cleanings") {
			a.inputs = append(a.inputs, *own)
			if agenda, err = plant.ReadAgenda(*own, in.options); err != nil {
				return err
			}
		}
		train, _, err := in.preheatTrain(args[0], out.path)
		if err != nil {
			return err
		}
		if agenda != nil {
			var notes []string
			if q.Given, notes, err = agenda.Cleanings(train.Losses(), q.Days); err != nil {
				return err
			}
			a.warn(notes)
		}
		q.IgnoreAfter, q.Progress = *after == "ignore", a.progress("searching")
		answer, err := train.Schedule(a.ctx, q)
		if err != nil {
			return err
		}
		a.warn(answer.Notes)
		if out.path != "" || out.format == tabular.CSV || out.format == tabular.JSON {
			for _, line := range present.ScheduleLines(answer) {
				a.say("%s", line)
			}
		}
		return out.print(result{
			text: func(w io.Writer) error { return printSchedule(w, answer, out.units) },
			csv:  present.Schedule(answer),
			book: func() tabular.Workbook { return books.Schedule(answer) },
			json: func(w io.Writer) error { return tabular.WriteJSON(w, present.ScheduleDocument(answer)) },
		})
	}
	return cmd
}

// scheduleFlags are those that report shares. It returns the value of --after.
func scheduleFlags(cmd *cobra.Command, q *preheat.Question) *string {
	after := "continue"
	parsed(cmd, "step", "period", "time between chances to start a cleaning (default 30d)", positiveDays(&q.Step))
	choiceFlag(cmd, &after, "after", "whether the plant runs on after those days, so that its state then has a value",
		"continue", "ignore")
	return &after
}

// preheatTrain loads a plant's train, unless the output would replace one of its files.
// It also returns the units' warnings, which it has shown.
func (s *source) preheatTrain(dir, output string) (*preheat.Train, []string, error) {
	s.inputs = append(s.inputs, plant.TrainFile(dir))
	// What keeps the folder from being listed is reported by loading it.
	folders, _ := plant.Scan(dir)
	for _, f := range folders {
		s.inputs = append(s.inputs, f.Files()...)
	}
	if err := s.guard(output); err != nil {
		return nil, nil, err
	}
	train, results, err := plant.LoadTrain(s.ctx, dir, s.cached(plant.Job{}), s.options, s.progress("forecasting"))
	var notes []string
	for _, f := range folders {
		if r := results[f.Name]; r != nil {
			for _, note := range r.Notes {
				notes = append(notes, f.Name+": "+note)
			}
		}
	}
	s.warn(notes)
	return train, notes, err
}

func printSchedule(w io.Writer, a *preheat.Answer, units tabular.System) error {
	parts := []struct {
		lines []string
		table tabular.Table
	}{
		{present.ScheduleLines(a), present.ScheduleInBrief(a)},
		{nil, present.Outcomes(a, units)},
		{present.EdgeLines(a), present.Edges(a)},
		{present.LossLines(a.Losses, units), present.UnitLosses(a.Losses)},
	}
	gap := ""
	for _, part := range parts {
		if part.lines != nil {
			fmt.Fprint(w, gap)
			printLines(w, part.lines)
			gap = "\n"
		}
		if part.table.Rows > 0 {
			fmt.Fprint(w, gap)
			if err := part.table.Write(w, tabular.Text, units); err != nil {
				return err
			}
		}
	}
	return nil
}
