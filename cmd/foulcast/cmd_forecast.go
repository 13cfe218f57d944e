package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/books"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/present"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/models/forecast"
)

func (a *app) forecast() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "forecast FILE... -e exchanger.toml",
		Short: "Say when the exchanger must be cleaned",
		Long: `Say when the exchanger must be cleaned, and by which model.

Every fouling model is fitted to the history and backtested; the best gives the
date. As CSV, the result is each model's curve. Without -e, the file is a plain
table of time and Rf.`,
		Example: `  foulcast forecast history.csv -e exchanger.toml
  foulcast forecast history.csv -e exchanger.toml --plan plan.csv --format csv
  foulcast forecast history.csv -e exchanger.toml --limit "25 %" --risk 0.1
  foulcast forecast history.csv -e exchanger.toml --energy-price "35 EUR/MWh" --cleaning-cost 40000 --downtime 3d
  foulcast forecast rf.csv --limit "0.001 m2K/W"`,
		Args: someFiles,
	}
	in, out, ask := a.describedSource(cmd), a.filePrinter(cmd), questionFlags(cmd)
	target := targetFlag(cmd)
	ask.cleanUFlag(cmd)
	cmd.RunE = func(_ *cobra.Command, files []string) error {
		h, t, err := in.historyOrTable(files)
		if err != nil {
			return err
		}
		q, err := ask.question(in, h)
		if err != nil {
			return err
		}
		analysis, err := in.analyse(h, t, *target)
		if err != nil {
			return err
		}
		o, err := analysis.Outlook(q)
		if err != nil {
			return err
		}
		a.warn(o.Notes)
		r := outlookResult(analysis, o, out.units)
		r.book = func() tabular.Workbook {
			if h == nil {
				return books.Forecast(nil, analysis, o)
			}
			return books.Forecast(h.Exchanger, analysis, o)
		}
		return out.print(r)
	}
	return cmd
}

func outlookResult(a *forecast.Analysis, o *forecast.Outlook, units tabular.System) result {
	units = units.Relative(o.NominalU)
	record := present.DateRecordOf(a, o, o.Planned).Brief()
	return result{
		csv: present.Curves(o),
		json: func(w io.Writer) error {
			document := present.Document(a, o)
			document.Answer = append(document.Answer, record...)
			return tabular.WriteJSON(w, document)
		},
		text: func(w io.Writer) error {
			printLines(w, present.Answer(o, units))
			printLines(w, record)
			for _, t := range []tabular.Table{present.Dates(o), present.Constants(a)} {
				fmt.Fprintln(w)
				if err := t.Write(w, tabular.Text, units); err != nil {
					return err
				}
			}
			printSkipped(w, present.SkippedForecasters(a))
			return nil
		},
	}
}
