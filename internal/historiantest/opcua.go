package historiantest

import (
	"bufio"
	"bytes"
	_ "embed"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"
)

//go:embed opcua_server.js
var serverScript string

// longestWait ends a server that does not answer, so that its test fails instead of hanging.
const longestWait = 2 * time.Minute

// OPCUA is a running node-opcua server, with every security mode, and logins anonymous or by User and Password.
//
// A tag is the node ns=1;s=TAG, and holds doubles unless it is named for a type, like "Int16:speed".
// The node ns=1;s=NoHistory has no history, and Twice is in two namespaces.
type OPCUA struct {
	// Trust is the file of the server's certificate.
	URL, Trust string

	t       testing.TB
	folder  string
	process *exec.Cmd
	input   io.Writer
	output  *bufio.Scanner
}

// StartOPCUA serves the tags, which takes some seconds. It also points the user's config folder at a temporary one,
// for the client's certificate, so the test cannot be parallel.
func StartOPCUA(t testing.TB, tags Tags) *OPCUA {
	t.Helper()
	modules := findNodeOPCUA(t)
	s := &OPCUA{t: t, folder: t.TempDir()}
	IsolateConfig(t)
	s.process = exec.Command("node", "-e", serverScript, s.folder, User, Password, Unit)
	s.process.Env = append(os.Environ(), "NODE_PATH="+modules)
	input, err := s.process.StdinPipe()
	must(t, err)
	output, err := s.process.StdoutPipe()
	must(t, err)
	s.process.Stderr = s.process.Stdout
	s.input, s.output = input, bufio.NewScanner(output)
	must(t, s.process.Start())
	t.Cleanup(func() {
		_ = s.process.Process.Kill()
		_ = s.process.Wait()
	})
	s.URL = "opc.tcp://127.0.0.1:" + s.reply()
	s.Trust = filepath.Join(s.folder, "server.pem")
	s.Set(tags)
	return s
}

// IsolateConfig points the user's config folder at a temporary one.
func IsolateConfig(t testing.TB) {
	folder := t.TempDir()
	t.Setenv("XDG_CONFIG_HOME", folder)
	t.Setenv("AppData", folder)
	if config, _ := os.UserConfigDir(); config != folder {
		t.Setenv("HOME", folder) // macOS has no variable of its own.
	}
}

// findNodeOPCUA looks where .ci/run installs it.
func findNodeOPCUA(t testing.TB) string {
	t.Helper()
	if testing.Short() {
		t.Skip("node-opcua takes seconds to start")
	}
	_, err := exec.LookPath("node")
	if err == nil {
		_, err = os.Stat(filepath.Join(nodeModules, "node-opcua"))
	}
	if err != nil && os.Getenv("FOULCAST_NEED_OPCUA") == "" {
		t.Skipf("node-opcua is not installed (%v). Run .ci/run", err)
	}
	must(t, err)
	return nodeModules
}

// nodeModules is settled before any test can move the cache folder.
var nodeModules = func() string {
	cache := os.Getenv("XDG_CACHE_HOME")
	if cache == "" {
		home, _ := os.UserHomeDir() // Without a home, it is not found.
		cache = filepath.Join(home, ".cache")
	}
	return filepath.Join(cache, "foulcast-ci", "node", "node_modules")
}()

// Set replaces the history of these tags.
func (s *OPCUA) Set(tags Tags) {
	s.t.Helper()
	var rows [][]string
	for tag, values := range tags {
		for _, v := range values {
			status := "Good"
			if math.IsNaN(v.Number) {
				status, v.Number = "BadSensorFailure", 0
			} else if v.Doubtful {
				status = "UncertainLastUsableValue"
			}
			number := strconv.FormatFloat(v.Number, 'f', -1, 64)
			rows = append(rows, []string{v.Time.Format(time.RFC3339Nano), number, status, tag})
		}
	}
	var text bytes.Buffer
	must(s.t, csv.NewWriter(&text).WriteAll(rows))
	must(s.t, os.WriteFile(filepath.Join(s.folder, "history.csv"), text.Bytes(), 0o600))
	s.command("load")
}

// RefuseNewClients stops the server from trusting each client certificate that it has not seen before.
func (s *OPCUA) RefuseNewClients() { s.command("refuse") }

// OfferOnly leaves one secure policy: Basic256Sha256, Aes128_Sha256_RsaOaep or Aes256_Sha256_RsaPss.
func (s *OPCUA) OfferOnly(policy string) { s.command(policy) }

// Policies lists the security policies of the open connections.
func (s *OPCUA) Policies() string { return s.command("policies") }

// Sessions counts the open sessions.
func (s *OPCUA) Sessions() int { return s.count("sessions") }

// StartFaults has some reads of history answered with an error, which may be passing or final.
func (s *OPCUA) StartFaults() { s.command("startFaults") }

// StopFaults ends them, and returns how many there were.
func (s *OPCUA) StopFaults() int { return s.count("stopFaults") }

func (s *OPCUA) count(command string) int {
	count, err := strconv.Atoi(s.command(command))
	must(s.t, err)
	return count
}

func (s *OPCUA) command(name string) string {
	s.t.Helper()
	_, err := fmt.Fprintln(s.input, name)
	must(s.t, err)
	return s.reply()
}

func (s *OPCUA) reply() string {
	s.t.Helper()
	watchdog := time.AfterFunc(longestWait, func() { _ = s.process.Process.Kill() })
	defer watchdog.Stop()
	var printed []string
	for s.output.Scan() {
		if reply, ok := strings.CutPrefix(s.output.Text(), "reply "); ok {
			return reply
		}
		printed = append(printed, s.output.Text())
	}
	s.t.Fatalf("node-opcua ended:\n%s", strings.Join(printed, "\n"))
	return ""
}
