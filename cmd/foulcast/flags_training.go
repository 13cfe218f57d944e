package main

import (
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models"
	"github.com/foulcast/foulcast/nn"
)

// training holds the flags that say how networks are trained.
type training struct {
	cmd            *cobra.Command
	settings       models.Options
	hidden, recipe string
	inputNames     []string
}

func trainingFlags(cmd *cobra.Command) *training {
	t := &training{cmd: cmd, settings: models.DefaultOptions()}
	f, o := cmd.Flags(), &t.settings
	f.StringSliceVar(&t.inputNames, "inputs", nil,
		"the network's inputs, as `A,B` (default: an exchanger's eight, or a table's other columns)")
	f.StringVar(&t.hidden, "hidden", "",
		"`sizes` of the hidden layers, as 10 or 8,10, or auto to search "+
			"(default: 10; 25 if a table of thousands of rows needs it)")
	choiceFlag(cmd, &o.Trainer, "trainer", "training algorithm", nn.Bayes, nn.LM, nn.Adam, nn.Backprop)
	f.IntVar(&o.Epochs, "epochs", 0, "the most epochs to train for (default: the trainer's own)")
	f.IntVar(&o.Members, "members", o.Members, "networks in the ensemble")
	f.Float64Var(&o.Validation, "validation", o.Validation,
		"`share` of rows held out; 0 fits once on all rows, with no scores or intervals")
	f.Uint64Var(&o.Seed, "seed", o.Seed, "seed of the first weights and the shuffles")
	choiceFlag(cmd, &t.recipe, "recipe", "train the study's pair of networks as the paper configures them", "study")
	return t
}

func (t *training) options(progress func(done, total int)) (models.Options, error) {
	o := t.settings
	o.Study, o.Progress, o.Hidden = t.recipe != "", progress, nil
	for _, name := range []string{"hidden", "trainer", "epochs", "members"} {
		if o.Study && t.cmd.Flags().Changed(name) {
			return o, usagef("--recipe study sets --%s itself. Leave out one of the two", name)
		}
	}
	o.AutoHidden = strings.EqualFold(t.hidden, "auto")
	if t.cmd.Flags().Changed("hidden") && !o.AutoHidden {
		var err error
		if o.Hidden, err = layerSizes(t.hidden); err != nil {
			return o, err
		}
	}
	if err := o.Check(); err != nil {
		return o, usageError{err}
	}
	return o, nil
}

func layerSizes(text string) (sizes []int, err error) {
	for size := range strings.SplitSeq(text, ",") {
		n, err := strconv.Atoi(strings.TrimSpace(size))
		if err != nil || n < 1 {
			return nil, usagef("--hidden %q: give the size of each hidden layer, as in 10 or 8,10, or auto", text)
		}
		sizes = append(sizes, n)
	}
	return sizes, nil
}

// A subject is what a command learns from: an exchanger's history, or a column of any table.
type subject struct {
	*source
	*training
	target, group string
}

func (a *app) subject(cmd *cobra.Command) *subject {
	s := &subject{source: a.describedSource(cmd), training: trainingFlags(cmd)}
	cmd.Flags().StringVar(&s.target, "target", "",
		"learn this `column` of a plain table, in place of an exchanger's Rf")
	cmd.Flags().StringVar(&s.group, "group", "", "`column` that marks runs, which are held out whole")
	cmd.MarkFlagsOneRequired("exchanger", "target")
	cmd.MarkFlagsMutuallyExclusive("exchanger", "target")
	return s
}

func (s *subject) read(files []string) (*features.History, *datasets.Table, error) {
	if s.group != "" {
		s.extra = []string{s.group}
	}
	return s.historyOrTable(files)
}

// sized gives options that name no size that of the history's description. h is nil for a plain table.
func sized(o models.Options, h *features.History) models.Options {
	if h == nil {
		return o
	}
	return plant.SizedFor(h.Exchanger, o)
}

// samples come from the history or, if that is nil, from the table.
func (s *subject) samples(h *features.History, t *datasets.Table) (samples *models.Samples, err error) {
	roles := models.Columns{Target: s.target, Inputs: s.inputNames, Group: s.group}
	if h != nil {
		roles.Inputs = plant.InputsFor(h.Exchanger, roles.Inputs)
		samples, err = models.FromHistory(h, roles)
	} else {
		samples, err = models.FromTable(t, roles)
	}
	if err == nil {
		s.warn(samples.Notes)
	}
	return samples, err
}
