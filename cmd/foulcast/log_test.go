package main

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestARecordIsOneLine(t *testing.T) {
	var out strings.Builder
	log := newLogger(&out, textLog)
	log.With("exchanger", "E-1").Info("ready", "seconds", 1.26)
	log.Debug("unseen")
	log.Warn("not loaded", "exchanger", "E\n2", "error", errors.New("a\r\nb"))
	log.WithGroup("pull").Error("failed", "rows", 3, "tag", "TI 1")
	want := `E-1: ready after 1.3 s
warning: E\n2: not loaded: a\r\nb
error: failed pull.rows=3 pull.tag="TI 1"
`
	if out.String() != want {
		t.Errorf("got\n%swant\n%s", out.String(), want)
	}
}

func TestServeLogsAsJSON(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	folder := filepath.Join(dir, "E-1")
	err := errors.Join(os.Mkdir(folder, 0o755),
		os.WriteFile(filepath.Join(folder, "exchanger.toml"), []byte("colour = 1"), 0o644))
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	log, stderr := io.Pipe()
	go func() {
		run(ctx, []string{"serve", dir, "--addr", "127.0.0.1:0", "--log-format", "json"}, nil, io.Discard, stderr)
		_ = stderr.Close()
	}()
	type record struct{ Time, Level, Msg, Exchanger, Error string }
	var got []record
	for lines := bufio.NewScanner(log); lines.Scan(); {
		var r record
		if err := json.Unmarshal(lines.Bytes(), &r); err != nil || r.Time == "" {
			t.Errorf("%s is no record: %v", lines.Text(), err)
		}
		if got = append(got, r); len(got) == 2 {
			stop()
		}
	}
	if len(got) < 2 || !regexp.MustCompile(`^listening on http://127\.0\.0\.1:\d+$`).MatchString(got[0].Msg) {
		t.Fatalf("the address does not come first: %+v", got)
	}
	if r := got[1]; r.Level != "WARN" || r.Exchanger != "E-1" || r.Error == "" {
		t.Errorf("the folder that fails is logged as %+v", r)
	}
}
