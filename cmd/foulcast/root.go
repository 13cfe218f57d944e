package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
)

const (
	exitFailure = 1
	exitUsage   = 2
)

// version is set by the release build; go install leaves it to the module's.
var version string

// An app is one run of the program.
type app struct {
	ctx    context.Context
	stdin  io.Reader
	stdout *stickyWriter
	stderr io.Writer
	// inputs are the files read so far, which no output may replace.
	inputs []string
	args   []string
	// said collects the summaries and warnings for a workbook, and is nil if none is to be written.
	said *[]string
	// refit is the flag of that name.
	refit bool
}

// A stickyWriter remembers its first error, so that a failed print is never taken for success.
type stickyWriter struct {
	io.Writer
	err error
}

func (w *stickyWriter) Write(p []byte) (n int, err error) {
	if w.err == nil {
		n, w.err = w.Writer.Write(p)
	}
	return n, w.err
}

// A usageError is a mistake in the command line itself.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := &app{ctx: ctx, stdin: stdin, stdout: &stickyWriter{Writer: stdout}, stderr: stderr, args: args}
	root := a.root()
	// Whatever cobra rejects before a command starts is wrong usage.
	started := false
	for _, cmd := range root.Commands() {
		work := cmd.RunE
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			started = true
			if strings.Contains(cmd.Use, "FILE...") {
				args = expandWildcards(args)
			}
			return work(cmd, args)
		}
	}
	root.SetArgs(append([]string{}, args...))
	cmd, err := root.ExecuteC()
	if err == nil {
		err, started = a.stdout.err, true
	}
	_, misused := errors.AsType[usageError](err)
	switch {
	case err == nil || closedPipe(err):
		return 0
	case ctx.Err() != nil:
		fmt.Fprintln(stderr, "foulcast: interrupted")
		return exitFailure
	}
	for line := range strings.Lines("foulcast: " + err.Error()) {
		fmt.Fprintln(stderr, tabular.Printable(strings.TrimSuffix(line, "\n")))
	}
	if misused || !started {
		fmt.Fprintf(stderr, "Run %s --help for usage.\n", cmd.CommandPath())
		return exitUsage
	}
	return exitFailure
}

func (a *app) root() *cobra.Command {
	root := &cobra.Command{
		Use:   "foulcast",
		Short: "How fouled is a heat exchanger, when must it be cleaned, and which model can be trusted?",
		Example: `  foulcast open
  foulcast demo
  foulcast inspect history.xlsx
  foulcast init history.xlsx -o exchanger.toml
  foulcast report history.xlsx -e exchanger.toml -o report.html`,
		Version:       buildVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.AddCommand(
		a.open(),
		a.demo(),
		a.study(),
		a.inspect(),
		a.init(),
		a.derive(),
		a.events(),
		a.train(),
		a.predict(),
		a.benchmark(),
		a.forecast(),
		a.simulate(),
		a.risk(),
		a.lifetimes(),
		a.report(),
		a.fleet(),
		a.schedule(),
		a.pull(),
		a.serve(),
	)
	return root
}

func buildVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		return info.Main.Version
	}
	return version
}

// say writes a summary or progress line to standard error.
func (a *app) say(format string, args ...any) {
	line := fmt.Sprintf(format, args...)
	if a.said != nil {
		*a.said = append(*a.said, line)
	}
	fmt.Fprintln(a.stderr, tabular.Printable(line))
}

const warningPrefix = "warning: "

func (a *app) warn(notes []string) {
	for _, note := range notes {
		a.say("%s%s", warningPrefix, note)
	}
}
