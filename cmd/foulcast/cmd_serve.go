package main

import (
	"cmp"
	"fmt"
	"net"
	"net/netip"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/server"
)

const tokenVariable = "FOULCAST_TOKEN"

func (a *app) serve() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "serve DIR",
		Short: "Serve a plant's dashboard and a prediction API",
		Long: `Serve a plant's dashboard, a prediction API and Prometheus metrics.

DIR is laid out as for fleet, and without --pull is only read. Changed files are
picked up while the last good models keep answering. A plant.toml may add the train
and its schedule. An address beyond this machine needs a token.`,
		Example: "  foulcast serve plant\n  " +
			tokenVariable + "=... foulcast serve plant --addr 0.0.0.0:8080 --allow-host fouling.example",
		Args: cobra.ExactArgs(1),
	}
	format := textLog
	configure := a.serverFlags(cmd, &format)
	address := cmd.Flags().String("addr", "127.0.0.1:8080", "`host:port` to listen on")
	token := cmd.Flags().String("token", "",
		"ask every request for this `secret`; "+tokenVariable+" keeps it out of the process list")
	hosts := cmd.Flags().StringSlice("allow-host", nil, "further `names` by which the server is reached")
	var every time.Duration
	parsed(cmd, "pull", "period", "pull new readings into DIR this often, such as 15min", period(&every))
	choiceFlag(cmd, &format, "log-format", "how to write the log on standard error", textLog, jsonLog)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		c, err := configure()
		if err != nil {
			return err
		}
		c.Dir, c.Hosts, c.Token = args[0], *hosts, cmp.Or(*token, os.Getenv(tokenVariable))
		host, _, err := net.SplitHostPort(*address)
		if err != nil {
			return usagef("--addr %q: give a host and a port, as in 127.0.0.1:8080", *address)
		}
		if !isLoopback(host) {
			if c.Token == "" {
				return usagef("--addr %s can be reached from other machines, which needs a token. "+
					"Set %s, or give --token", *address, tokenVariable)
			}
			name, _ := os.Hostname() // Without it, --allow-host still serves.
			c.Hosts = append(c.Hosts, host, name)
		}
		if _, err := plant.ScanSome(c.Dir); err != nil && plant.TrainStamp(c.Dir) == "" {
			return err
		}
		if c.Pull = every; every > 0 {
			if _, err := someFeeds(c.Dir); err != nil {
				return err
			}
		}
		listener, err := listen(*address)
		if err != nil {
			return err
		}
		// Scripts look for these words, and take the rest of the line for the address.
		c.Log.Info("listening on http://" + listener.Addr().String())
		return server.New(c).Serve(a.ctx, listener)
	}
	return cmd
}

// serverFlags adds the flags that serve and open share. Its result is called once they are parsed.
func (a *app) serverFlags(cmd *cobra.Command, format *logFormat) func() (server.Config, error) {
	in, ask, training := a.source(cmd), costFlags(cmd), trainingFlags(cmd)
	c := server.Config{Poll: 500 * time.Millisecond}
	unitsFlag(cmd, &c.Units)
	a.refitFlag(cmd)
	parsed(cmd, "poll", "period", "how often to look for changed files (default 0.5s)", period(&c.Poll))
	return func() (server.Config, error) {
		options, err := training.options(nil)
		c.Reading, c.Log = in.options, newLogger(a.stderr, *format)
		job := plant.Job{Question: ask.asked(), Training: &options, Inputs: training.inputNames}
		c.Job = a.cachedWarning(job, func(err error) { c.Log.Warn("no cache", "error", err) })
		return c, err
	}
}

func listen(address string) (net.Listener, error) {
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("%w. Choose another address with --addr", err)
	}
	return listener, nil
}

func isLoopback(host string) bool {
	ip, err := netip.ParseAddr(host)
	return host == "localhost" || err == nil && ip.IsLoopback()
}
