package main

import (
	"github.com/spf13/cobra"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/books"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/present"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
)

func (a *app) derive() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "derive FILE... -e exchanger.toml",
		Short: "Work out duty, U and fouling resistance for every reading",
		Long: `Work out duty, U, clean U and fouling resistance for every reading.

Every reading gets a row. One that cannot be trusted has a status that says why,
and no Rf. The rows are a table on a terminal and CSV elsewhere.`,
		Example: `  foulcast derive history.csv -e exchanger.toml -o rf.csv
  foulcast derive history.csv -e exchanger.toml -o rf.xlsx
  foulcast derive history.csv -e exchanger.toml --format table --units us`,
		Args: someFiles,
	}
	in, out := a.describedSource(cmd), a.filePrinter(cmd)
	in.admit = out.roomFor
	require(cmd, "exchanger")
	cmd.RunE = func(_ *cobra.Command, files []string) error {
		h, err := in.history(files)
		if err != nil {
			return err
		}
		rows := present.Derived(h)
		r := out.rows(rows, rows)
		r.book = func() tabular.Workbook { return books.Readings(h) }
		return out.print(r)
	}
	return cmd
}
