package main

import (
	"crypto/rand"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"slices"

	"github.com/pkg/browser"
	"github.com/spf13/cobra"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/server"
)

func (a *app) open() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "open [DIR]",
		Short: "Work on a plant in the browser, from an export to a date",
		Long: `Work on a plant in the browser: add exchangers from their exports, correct their
histories, and train their networks. All is saved in DIR, as the folders and
descriptions that the other commands read.

DIR is made if need be. Without it, the plant is the current folder if that is
one, and otherwise the folder foulcast in your documents. Only this machine can
reach the pages, and only by the address that is printed.`,
		Example: "  foulcast open\n  foulcast open plant --no-browser",
		Args:    cobra.MaximumNArgs(1),
	}
	configure := a.serverFlags(cmd, new(textLog))
	address := cmd.Flags().String("addr", "127.0.0.1:0",
		"`host:port` on this machine to listen on; port 0 is a free one")
	noBrowser := cmd.Flags().Bool("no-browser", false, "only print the address")
	chosenOnPage := []string{"inputs", "hidden", "recipe"}
	for _, name := range chosenOnPage {
		cmd.Flags().Lookup(name).Hidden = true
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		const reason = "would overrule the choice on each network's page. Leave it out"
		if err := refuseFlags(cmd, chosenOnPage, reason); err != nil {
			return err
		}
		c, err := configure()
		if err != nil {
			return err
		}
		if host, _, err := net.SplitHostPort(*address); err != nil || !isLoopback(host) {
			return usagef("--addr %q: give a port of this machine alone, as in 127.0.0.1:8080. "+
				"To show a plant to others, use foulcast serve", *address)
		}
		if c.Dir, err = plantToOpen(args); err != nil {
			return err
		}
		listener, err := listen(*address)
		if err != nil {
			return err
		}
		defer func() { _ = listener.Close() }() // Serving closes it too.
		if err := os.MkdirAll(c.Dir, 0o777); err != nil {
			return fmt.Errorf("%w. Name a folder that you may write to, as in foulcast open FOLDER", err)
		}
		c.Secret, c.Demo, c.Version = rand.Text(), demoPlant, buildVersion()
		s := server.New(c)
		entrance := s.Entrance(listener.Addr())
		a.say("Your exchangers are kept in %s", c.Dir)
		if *noBrowser {
			a.say("Open this address in a browser:")
		} else {
			a.say("foulcast is opening in your browser. If it does not, copy this address there:")
			go openBrowser(entrance)
		}
		fmt.Fprintln(a.stdout, entrance)
		a.say("Keep this window open while you work. Closing it, or pressing Ctrl-C, stops foulcast.")
		return s.Serve(a.ctx, listener)
	}
	return cmd
}

// openBrowser may last as long as the browser does.
func openBrowser(address string) {
	browser.Stdout, browser.Stderr = io.Discard, io.Discard
	_ = browser.OpenURL(address) // The address is printed too.
}

func plantToOpen(args []string) (string, error) {
	if len(args) > 0 {
		return filepath.Abs(args[0])
	}
	// Exports alone make no plant: most folders have a spreadsheet somewhere below them.
	folders, _ := plant.Scan(".") // A folder that cannot be read is none either.
	if plant.TrainStamp(".") != "" || slices.ContainsFunc(folders, plant.Folder.Described) {
		return filepath.Abs(".")
	}
	return documentsPlant()
}

func documentsPlant() (string, error) {
	documents, err := documentsFolder()
	if err != nil {
		return "", fmt.Errorf("your documents cannot be found: %w. Name a folder, as in foulcast open FOLDER", err)
	}
	return filepath.Join(documents, "foulcast"), nil
}
