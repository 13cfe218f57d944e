// Foulcast turns a heat exchanger's historian export into duty, fouling
// resistance and a date to clean. Run foulcast --help for its commands.
//
// Each command is one file, cmd_NAME.go, and one line in root.go. The other
// files support them: flags*.go define the flags that commands share, input.go
// reads their files, print*.go send their results out, and demodata.go writes
// the bundled data.
package main

import (
	"context"
	"os"
	"os/signal"
	"slices"
	"syscall"
	"time"

	"github.com/inconshreveable/mousetrap"
	"github.com/spf13/cobra"
)

func main() {
	// Cobra would tell whoever double-clicks the program on Windows to use a terminal.
	cobra.MousetrapHelpText = ""
	doubleClicked := len(os.Args) == 1 && mousetrap.StartedByExplorer()
	opening := doubleClicked || slices.Contains(os.Args, "open")
	endings := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if opening && !signal.Ignored(syscall.SIGHUP) {
		// Closing its window is the usual way to stop it, and must leave no staged files.
		endings = append(endings, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), endings...)
	// Work that does not watch ctx, such as reading a file, must not outlast Ctrl-C for long.
	// A server has requests to finish, and bounds that wait itself.
	grace := 500 * time.Millisecond
	if opening || slices.Contains(os.Args, "serve") {
		grace = 10 * time.Second
	}
	context.AfterFunc(ctx, func() {
		stop()
		time.Sleep(grace)
		os.Exit(exitFailure)
	})
	if doubleClicked {
		os.Exit(runDoubleClicked(ctx, os.Stdin, os.Stdout, os.Stderr))
	}
	os.Exit(run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
