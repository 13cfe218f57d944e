package main

import (
	"cmp"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/curves"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/figures"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/present"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models"
	"github.com/foulcast/foulcast/models/forecast"
)

func (a *app) benchmark() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "benchmark FILE... (-e exchanger.toml | --target COLUMN)",
		Short: "Rank the models on data that they have not seen",
		Long: `Rank the models on data that they have not seen, in two separate tasks.

Estimators give Rf now from a whole reading, and are scored on held-out rows.
Forecasters give Rf later from the past and the inlets to come, and are scored
from many origins in the history, refitted each time on the past alone.

With --task forecast, --group parts a plain table into curves, each with its own
clock; --group file takes each file for one. Every curve of 40 points or more is
forecast from its first 40, 55 and 70%, and the errors are pooled by model.`,
		Example: `  foulcast benchmark history.csv -e exchanger.toml
  foulcast benchmark homs-fouling.csv --target f --split loo
  foulcast benchmark runs.csv --target rf --group run
  foulcast benchmark runs.csv --target rf --group run --task forecast
  foulcast benchmark test*.csv --target rf --group file --task forecast`,
		Args: someFiles,
	}
	in, out := a.subject(cmd), a.filePrinter(cmd)
	var split models.Split
	var task string
	choiceFlag(cmd, &split, "split",
		"how rows are held out from estimators (default: time if they have times, else kfold)",
		models.ByTime, models.KFold, models.LeaveOneOut)
	choiceFlag(cmd, &task, "task", "run one task only (default: each that the data allows)",
		"estimate", "forecast")
	var limit features.Limit
	parsed(cmd, "limit", "limit", `the limit whose dates are tested, in place of the description's: "0.0012 m2K/W"`,
		func(text string) (err error) {
			limit, err = features.ParseLimit(text)
			return err
		})
	draw := a.figureFlag(cmd)
	cmd.RunE = func(_ *cobra.Command, files []string) error {
		options, err := in.training.options(a.progress("scoring"))
		if err != nil {
			return err
		}
		var h *features.History
		var t *datasets.Table
		if task == "forecast" && in.group != "" && in.description == "" {
			var many []curves.Curve
			if many, t, err = in.curves(files); err != nil {
				return err
			}
			if len(many) > 0 {
				if cmd.Flags().Changed("limit") {
					a.say("warning: dates are tested on a single history only, so --limit is not used")
				}
				return benchmarkCurves(many, out, draw)
			}
			a.say("warning: no curve has %d points, so all the rows are taken as one history", curves.FewestPoints)
		}
		if t == nil {
			if h, t, err = in.read(files); err != nil {
				return err
			}
		}
		r := present.Rankings{Quantity: tabular.Resistance}
		if h == nil {
			r.Quantity = tabular.Plain
		} else {
			r.NominalU = h.Exchanger.NominalU()
		}
		estimating, forecasting := tasks(task, h, t)
		if estimating {
			samples, err := in.samples(h, t)
			if err != nil {
				return err
			}
			if r.Estimate, err = models.Benchmark(a.ctx, samples, split, sized(options, h)); err != nil {
				return err
			}
		}
		if forecasting {
			r.Forecast, r.Dates, err = in.backtest(h, t, forecast.Question{Limit: limit})
			if err != nil {
				// The estimators' scores are still worth printing.
				if !estimating || a.ctx.Err() != nil {
					return err
				}
				a.say("warning: no forecasts: %v", err)
			}
		}
		target := figures.Target{
			Name: cmp.Or(in.target, "Rf"), Quantity: r.Quantity, Units: out.units.Relative(r.NominalU),
		}
		return errors.Join(out.print(rankingsResult(r, out.units)), draw(rankingFigures(r, target)...))
	}
	return cmd
}

// backtest scores the forecasters on one history, and the dates that they would have given for a question.
func (s *subject) backtest(h *features.History, t *datasets.Table, q forecast.Question) (
	a *forecast.Analysis, dates present.DateRecord, err error,
) {
	if a, err = s.analyse(h, t, s.target); err != nil {
		return nil, dates, err
	}
	o, err := a.Outlook(q)
	if err != nil {
		return nil, dates, err
	}
	return a, present.DateRecordOf(a, o, true), nil
}

// benchmarkCurves scores the forecasters on many separate curves.
func benchmarkCurves(many []curves.Curve, out *printer, draw func(...figures.Figure) error) error {
	trials, err := curves.Try(out.ctx, many, out.progress("forecasting"))
	if err != nil {
		return err
	}
	r := present.RankCurves(trials)
	if len(r.Scores) == 0 {
		return errors.New("no curve changes, so there is nothing to forecast. Check that --target names the Rf")
	}
	if flat := len(trials) - len(slices.DeleteFunc(slices.Clone(trials), curves.Trial.Flat)); flat > 0 {
		out.say("left out: %s over which Rf did not change at all", present.Count(flat, "forecast"))
	}
	return errors.Join(out.print(curveRankingResult(r, out.units)), draw(figures.CurveRatios(r.Scores)...))
}

func rankingFigures(r present.Rankings, target figures.Target) (drawn []figures.Figure) {
	if e := r.Estimate; e != nil {
		drawn = append(drawn,
			figures.Estimators(e, target),
			figures.Parity("ann on unseen rows", e, "ann", target),
			figures.Residuals(e, target))
	}
	if r.Forecast != nil {
		if ranking := r.Forecast.Ranking(true); len(ranking.Scores) > 0 {
			drawn = append(drawn, figures.Forecasters(ranking, target.Units))
		}
	}
	return drawn
}

// tasks says which tasks to run. Of plain tables, only one of time and Rf is forecast unasked.
func tasks(asked string, h *features.History, t *datasets.Table) (estimating, forecasting bool) {
	switch {
	case asked != "":
		return asked == "estimate", asked == "forecast"
	case h != nil:
		return true, h.Table.Times != nil
	}
	timed, err := t.Timeline(datasets.Options{})
	series := err == nil && timed.Times != nil && len(timed.Columns) == 1
	return !series, series
}
