package main

import (
	"bytes"
	"context"
	"io"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/foulcast/foulcast/features/simulated"
)

type failingWriter struct{ err error }

func (w failingWriter) Write([]byte) (int, error) { return 0, w.err }

func TestOutputThatFails(t *testing.T) {
	for failure, want := range map[error]int{syscall.EPIPE: 0, syscall.ENOSPC: exitFailure} {
		var stderr bytes.Buffer
		code := run(t.Context(), []string{"risk"}, nil, failingWriter{failure}, &stderr)
		if complained := strings.Contains(stderr.String(), "foulcast:"); code != want || complained != (want != 0) {
			t.Errorf("%v gives exit %d and %q", failure, code, &stderr)
		}
	}
}

func TestAnInterruptionKeepsTheOldFiles(t *testing.T) {
	dir := t.TempDir()
	if err := writePlant(dir, simulated.Crude, 30); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, command := range []string{"derive", "train", "report"} {
		old := tempFile(t, "old", "good")
		code := run(ctx, []string{command, filepath.Join(dir, "history.csv"), "-e", filepath.Join(dir, "exchanger.toml"), "-o", old}, nil, io.Discard, io.Discard)
		if code != exitFailure || readFile(t, old) != "good" {
			t.Errorf("%s gives exit %d, and leaves %.20q", command, code, readFile(t, old))
		}
	}
}
