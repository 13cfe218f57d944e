package main

import (
	"fmt"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/pull"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
)

func (a *app) pull() *cobra.Command {
	return &cobra.Command{
		Use:   "pull DIR",
		Short: "Fetch new readings from the historian",
		Long: `Fetch new readings from the historian, over OPC UA or the PI Web API.

DIR is a plant, or one exchanger's folder. [source] in exchanger.toml or plant.toml
says where the historian is. Each tag that a description names is fetched from its
last reading on, into one CSV file a month in the exchanger's folder.

A pull that is stopped loses nothing, and the next goes on from there. A source or
a tag that fails is reported and does not stop the others; the exit status is then 1.`,
		Example: "  foulcast pull plant\n  FOULCAST_HISTORIAN=... foulcast pull plant/E-101",
		Args:    cobra.ExactArgs(1),
		RunE:    func(_ *cobra.Command, args []string) error { return a.pullInto(args[0]) },
	}
}

func (a *app) pullInto(dir string) error {
	feeds, err := someFeeds(dir)
	if err != nil {
		return err
	}
	var once sync.Once
	waiting := func(folder string) { once.Do(func() { a.say("waiting for another pull of %s to end", folder) }) }
	var problems []string
	failed := 0
	for _, o := range pull.Run(a.ctx, feeds, pull.Options{Waiting: waiting}) {
		summary := o.Summary()
		if len(o.Problems()) > 0 {
			failed, summary = failed+1, summary+" (incomplete)"
		}
		fmt.Fprintln(a.stdout, tabular.Printable(o.Folder+": "+summary))
		for _, problem := range o.Problems() {
			problems = append(problems, o.Folder+": "+problem)
		}
	}
	if failed > 0 {
		return fmt.Errorf("%d of %d folders could not be pulled in full:\n%s",
			failed, len(feeds), strings.Join(problems, "\n"))
	}
	return nil
}

func someFeeds(dir string) ([]plant.Feed, error) {
	feeds, err := plant.Feeds(dir)
	if err == nil && len(feeds) == 0 {
		err = fmt.Errorf("%s: no exchanger here has a source. "+
			"Add [source], with url and since, to its exchanger.toml or to plant.toml", dir)
	}
	return feeds, err
}
