// Foulcast turns a heat exchanger's historian export into duty, fouling
// resistance and a date to clean. Run foulcast --help for its commands.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// Work that does not watch ctx, such as reading a file, must not outlast Ctrl-C for long.
	context.AfterFunc(ctx, func() {
		stop()
		time.Sleep(shutdownGrace)
		os.Exit(exitFailure)
	})
	os.Exit(run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
