package main

import (
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/htmlreport"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/present"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/models/preheat"
)

// isPlant reports whether the arguments of report are a folder, and not an exchanger's files.
func isPlant(cmd *cobra.Command, args []string) bool {
	if len(args) != 1 || cmd.Flags().Changed("exchanger") {
		return false
	}
	info, err := os.Stat(args[0])
	return err == nil && info.IsDir()
}

// flagNames lists the flags that a command has so far.
func flagNames(cmd *cobra.Command) (names []string) {
	cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
	return names
}

// refuseFlags keeps any of some flags from being given and silently ignored.
func refuseFlags(cmd *cobra.Command, names []string, reason string) error {
	if i := slices.IndexFunc(names, cmd.Flags().Changed); i >= 0 {
		return usagef("--%s %s", names[i], reason)
	}
	return nil
}

func (s *source) reportTrain(dir, path string, q preheat.Question, units tabular.System) error {
	train, notes, err := s.preheatTrain(dir, path)
	if err != nil {
		return err
	}
	q.Progress = s.progress("searching")
	answer, err := train.Schedule(s.ctx, q)
	if err != nil {
		return err
	}
	s.warn(answer.Notes)
	page := func(w io.Writer) error {
		return htmlreport.WriteTrain(w, train.Plant(), answer, notes, units, buildVersion())
	}
	if err := s.writeFile(path, page); err != nil {
		return err
	}
	printLines(s.stdout, present.ScheduleLines(answer))
	return nil
}
