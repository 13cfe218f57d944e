package main

import (
	"bufio"
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"maps"
	"mime"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
)

var (
	releaseName   = flag.String("release", "", "record the surface of -binary under this name")
	releaseBinary = flag.String("binary", "", "the released program, for -release")
)

// A surface is what outside programs can name. It is kept as lines of "subject: item item ...".
type surface map[string][]string

func (s surface) add(subject string, items ...string) { s[subject] = append(s[subject], items...) }

func (s surface) String() (text string) {
	for _, subject := range slices.Sorted(maps.Keys(s)) {
		items := slices.Compact(slices.Sorted(slices.Values(s[subject])))
		text += subject + ": " + strings.Join(items, " ") + "\n"
	}
	return text
}

// lost lists what a record has and s has not.
func (s surface) lost(record string) (losses []string) {
	for line := range strings.Lines(record) {
		subject, items, _ := strings.Cut(line, ": ")
		for item := range strings.FieldsSeq(items) {
			if !slices.Contains(s[subject], item) {
				losses = append(losses, subject+" has lost "+item)
			}
		}
	}
	return losses
}

// holdToReleases compares one part of the surface with each release's record of it, or writes a new record.
func (s surface) holdToReleases(t *testing.T, part string) {
	t.Helper()
	if *releaseName != "" {
		s.writeRecord(t, filepath.Join("testdata", "surface", *releaseName+"-"+part+".txt"))
		return
	}
	paths, _ := filepath.Glob(filepath.Join("testdata", "surface", "*-"+part+".txt"))
	if len(paths) == 0 {
		t.Fatalf("no release has a record of its %s", part)
	}
	for _, path := range paths {
		for _, loss := range s.lost(readFile(t, path)) {
			t.Errorf("%s, which %s promises", loss, path)
		}
	}
}

func (s surface) writeRecord(t *testing.T, path string) {
	t.Helper()
	if _, err := os.Stat(path); err == nil || *releaseBinary == "" {
		t.Fatalf("%s: a record is written once, from the released program that -binary names", path)
	}
	if t.Failed() {
		return
	}
	if err := os.WriteFile(path, []byte(s.String()), 0o644); err != nil {
		t.Fatal(err)
	}
}

// runProgram runs today's code or, when recording, the released program.
func runProgram(ctx context.Context, args []string, stdout, stderr io.Writer) bool {
	if *releaseBinary == "" {
		return run(ctx, args, nil, stdout, stderr) == 0
	}
	cmd := exec.CommandContext(ctx, *releaseBinary, args...)
	cmd.Stdout, cmd.Stderr = stdout, stderr
	return cmd.Run() == nil
}

func printedBy(t *testing.T, args ...string) []byte {
	t.Helper()
	var stdout, stderr bytes.Buffer
	if !runProgram(t.Context(), args, &stdout, &stderr) {
		t.Fatalf("foulcast %s fails:\n%s", strings.Join(args, " "), &stderr)
	}
	return stdout.Bytes()
}

var (
	helpCommands = regexp.MustCompile(`(?s)Commands:\n(.*?)\n\n`)
	helpFlag     = regexp.MustCompile(`(?m)^  (?:(-\w), |    )(--[\w-]+)(?: (\S+))?`)
)

// addHelp adds the flags of a command, with their shorthands and choices, and then the commands under it.
func (s surface) addHelp(t *testing.T, command ...string) {
	t.Helper()
	subject := strings.Join(append([]string{"foulcast"}, command...), " ")
	help := string(printedBy(t, slices.Concat(command, []string{"--help"})...))
	_, flags, _ := strings.Cut(help, "\nFlags:\n")
	for _, match := range helpFlag.FindAllStringSubmatch(flags, -1) {
		short, long, value := match[1], match[2], match[3]
		s.add(subject, long)
		if short != "" {
			s.add(subject, short+","+long)
		}
		if choices := strings.Split(value, "|"); len(choices) > 1 {
			for _, choice := range choices {
				s.add(subject, long+"="+choice)
			}
		}
	}
	for _, list := range helpCommands.FindAllStringSubmatch(help, -1) {
		for line := range strings.Lines(list[1]) {
			name := strings.Fields(line)[0]
			s.add(subject, name)
			s.addHelp(t, slices.Concat(command, []string{name})...)
		}
	}
}

func TestSurfaceOfCommands(t *testing.T) {
	s := surface{}
	s.addHelp(t)
	s.holdToReleases(t, "commands")
}

func columnsOf(t *testing.T, text []byte) []string {
	t.Helper()
	head, err := csv.NewReader(bytes.NewReader(text)).Read()
	if err != nil {
		t.Fatalf("not CSV (%v):\n%.300s", err, text)
	}
	return head
}

// fieldsOf lists the path of every field of a JSON document, as ".models[].name".
func fieldsOf(t *testing.T, text []byte) (paths []string) {
	t.Helper()
	var document any
	if err := json.Unmarshal(text, &document); err != nil {
		t.Fatalf("not JSON (%v):\n%.300s", err, text)
	}
	var walk func(path string, value any)
	walk = func(path string, value any) {
		switch value := value.(type) {
		case map[string]any:
			for name, field := range value {
				paths = append(paths, path+"."+name)
				walk(path+"."+name, field)
			}
		case []any:
			for _, element := range value {
				walk(path+"[]", element)
			}
		}
	}
	walk("", document)
	slices.Sort(paths)
	return slices.Compact(paths)
}

// surfaceFiles spells out the files that the probes name in capitals.
var surfaceFiles = strings.NewReplacer(
	"PLANT", "testdata/surface/plant",
	"HISTORY", "testdata/surface/plant/E-1/history.csv",
	"EXCHANGER", "testdata/surface/plant/E-1/exchanger.toml",
	"FORMAT1", "testdata/format1",
	"FORMAT2", "testdata/format2",
	"TRAIN", "testdata/surface/train",
	"TABLES", "testdata/surface",
)

// outputProbes has a line for each shape of result. A line that a record names must stay as it is.
var outputProbes = []string{
	"study",
	"inspect HISTORY",
	"inspect TABLES/gaps.csv.gz",
	"inspect TABLES/book.xlsx",
	"derive HISTORY -e EXCHANGER",
	"derive FORMAT1/saturated/readings.csv -e FORMAT1/saturated/exchanger.toml",
	"derive TABLES/undated.csv -e EXCHANGER",
	"derive TABLES/elapsed.csv -e EXCHANGER",
	"train HISTORY -e EXCHANGER --members 1 --hidden 2 -o MODEL",
	"predict HISTORY -m MODEL",
	"predict FORMAT1/table/readings.csv -m FORMAT1/table/model.json",
	"benchmark HISTORY -e EXCHANGER --members 1 --hidden 2",
	"forecast HISTORY -e EXCHANGER --risk 0.1",
	"forecast TABLES/rf.csv",
	"simulate -e EXCHANGER OPERATION --days 3",
	"simulate -e EXCHANGER OPERATION --threshold",
	"risk",
	"lifetimes TABLES/runs.csv",
	"lifetimes TABLES/runs.csv --curve",
	"lifetimes TABLES/runs.csv --at 100",
	"fleet PLANT",
	"fleet TRAIN",
	"schedule TRAIN --days 360",
	"events HISTORY -e EXCHANGER",
	"derive FORMAT2/steady/readings.csv -e FORMAT2/steady/exchanger.toml",
	"derive FORMAT2/heater/readings.csv -e FORMAT2/heater/exchanger.toml",
	"predict FORMAT2/steady/readings.csv -m FORMAT2/steady/model.json",
	"derive TABLES/gauged.csv -e TABLES/gauged.toml",
	"forecast TABLES/gauged.csv -e TABLES/gauged.toml",
}

func TestSurfaceOfOutputs(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	const operation = "--hot-inlet 290degC --hot-flow 150t/h --cold-inlet 190degC --cold-flow 140t/h"
	s, model := surface{}, filepath.Join(t.TempDir(), "model.json")
	for _, probe := range outputProbes {
		args := strings.Fields(surfaceFiles.Replace(strings.Replace(probe, "OPERATION", operation, 1)))
		if i := slices.Index(args, "MODEL"); i >= 0 {
			args[i] = model
		}
		s.add(probe+" --format csv", columnsOf(t, printedBy(t, append(args, "--format", "csv")...))...)
		s.add(probe+" --format json", fieldsOf(t, printedBy(t, append(args, "--format", "json")...))...)
	}
	s.holdToReleases(t, "outputs")
}

// routeProbes are a method, a path and what to accept. A bad value shows that a parameter is still read.
// Fields are recorded where JSON is asked for by name. The metrics come last, so that they have requests to count.
var routeProbes = []string{
	"GET / text/html",
	"GET /exchangers/E-1 text/html",
	"GET /exchangers/E-1/chart */*",
	"POST /exchangers/E-1/readings text/html",
	"GET /static/style.css text/css",
	"GET /static/icon.svg image/svg+xml",
	"GET /healthz application/json",
	"GET /openapi.json */*",
	"GET /api/v1/openapi.json */*",
	"GET /api/v1/exchangers application/json",
	"GET /api/v1/exchangers text/csv",
	"GET /api/v1/exchangers/E-1/forecast application/json",
	"GET /api/v1/exchangers/E-1/forecast text/csv",
	"GET /api/v1/exchangers/E-1/forecast?hot_flow_factor=bad application/json",
	"GET /api/v1/exchangers/E-1/forecast?cold_flow_factor=bad application/json",
	"GET /api/v1/exchangers/E-1/forecast?hot_inlet_shift_k=bad application/json",
	"GET /api/v1/exchangers/E-1/forecast?cold_inlet_shift_k=bad application/json",
	"GET /api/v1/exchangers/absent/forecast application/json",
	"POST /api/v1/exchangers/E-1/predict application/json",
	"POST /api/v1/exchangers/E-1/predict text/csv",
	"POST /api/v1/exchangers/E-1/predict?level=bad application/json",
	"POST /api/v1/exchangers/E-1/predict?timezone=bad application/json",
	"POST /api/v1/exchangers/E-1/predict?date_order=bad application/json",
	"POST /api/v1/exchangers/E-1/predict?decimal=bad application/json",
	"GET /api/v1/exchangers/E-1/events application/json",
	"GET /api/v1/exchangers/E-1/events text/csv",
	"GET /api/v1/exchangers.xlsx */*",
	"GET /api/v1/exchangers/E-1/readings.xlsx */*",
	"GET /api/v1/exchangers/E-1/forecast.xlsx */*",
	"GET /metrics text/plain",
}

// trainProbes go to a plant with a plant.toml.
var trainProbes = []string{
	"GET /api/v1/schedule?days=360 application/json",
	"GET /api/v1/schedule?days=360 text/csv",
	"GET /api/v1/schedule?days=bad application/json",
	"GET /api/v1/schedule?step=bad application/json",
	"GET /api/v1/schedule?after=bad application/json",
	"GET /api/v1/schedule.xlsx?days=360 */*",
	"GET /api/v1/exchangers?sort=loss application/json",
	"GET /train text/html",
}

// serveSurfacePlant serves until the test ends, and returns the address once the plant is trained.
func serveSurfacePlant(t *testing.T, plant string) string {
	t.Helper()
	args := strings.Fields(surfaceFiles.Replace("serve " + plant + " --addr 127.0.0.1:0 --members 1 --hidden 2"))
	log, stderr := io.Pipe()
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		runProgram(t.Context(), args, io.Discard, stderr)
		_ = stderr.Close()
	}()
	t.Cleanup(func() { <-ended })
	first, _ := bufio.NewReader(log).ReadString('\n')
	go func() { _, _ = io.Copy(io.Discard, log) }()
	url, ok := strings.CutPrefix(strings.TrimSpace(first), "listening on ")
	if !ok {
		t.Fatalf("serve says %q", first)
	}
	for {
		if status, _, _ := fetch(t, http.MethodGet, url+"/healthz", "*/*"); status != http.StatusServiceUnavailable {
			return url
		}
		time.Sleep(50 * time.Millisecond)
	}
}

// fetch makes a request. A POST carries the plant's own history.
func fetch(t *testing.T, method, url, accept string) (status int, mediaType string, body []byte) {
	t.Helper()
	var upload io.Reader
	if method == http.MethodPost {
		upload = strings.NewReader(readFile(t, surfaceFiles.Replace("HISTORY")))
	}
	request, err := http.NewRequestWithContext(t.Context(), method, url, upload)
	if err != nil {
		t.Fatal(err)
	}
	request.Header.Set("Accept", accept)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }()
	if body, err = io.ReadAll(response.Body); err != nil {
		t.Fatal(err)
	}
	mediaType, _, _ = mime.ParseMediaType(response.Header.Get("Content-Type"))
	return response.StatusCode, mediaType, body
}

var (
	// The Go runtime's metrics differ between systems, and are not ours to promise.
	metricSample = regexp.MustCompile(`(?m)^(foulcast_\w+)(.*)`)
	metricLabel  = regexp.MustCompile(`[{,](\w+)="`)
)

func metricsOf(text []byte) (names []string) {
	for _, sample := range metricSample.FindAllStringSubmatch(string(text), -1) {
		names = append(names, sample[1])
		for _, label := range metricLabel.FindAllStringSubmatch(sample[2], -1) {
			names = append(names, sample[1]+"{"+label[1]+"}")
		}
	}
	return names
}

func TestSurfaceOfTheServer(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	s := surface{}
	s.addRoutes(t, serveSurfacePlant(t, "PLANT"), routeProbes)
	s.addRoutes(t, serveSurfacePlant(t, "TRAIN"), trainProbes)
	s.holdToReleases(t, "server")
}

func (s surface) addRoutes(t *testing.T, url string, probes []string) {
	t.Helper()
	for _, probe := range probes {
		words := strings.Fields(probe)
		method, path, accept := words[0], words[1], words[2]
		status, mediaType, body := fetch(t, method, url+path, accept)
		s.add(probe, fmt.Sprint("status=", status), "type="+mediaType)
		switch {
		case status == http.StatusOK && path == "/metrics":
			s.add(probe, metricsOf(body)...)
		case mediaType == "text/csv":
			s.add(probe, columnsOf(t, body)...)
		case mediaType == "application/json" && accept == mediaType:
			s.add(probe, fieldsOf(t, body)...)
		}
	}
}

func TestOnlyALossBreaksASurface(t *testing.T) {
	released := surface{"json": fieldsOf(t, []byte(`{"a": [{"b": 1}, {"c": null}]}`)), "csv": {"x"}}.String()
	grown := surface{"json": fieldsOf(t, []byte(`{"a": [{"b": 2, "c": 3, "d": 4}]}`)), "csv": {"y", "x"}, "new": {"z"}}
	if losses := grown.lost(released); losses != nil {
		t.Errorf("additions count as losses: %q", losses)
	}
	shrunk := surface{"json": fieldsOf(t, []byte(`{"a": [{"b": 1}], "c": 2}`))}
	want := []string{"csv has lost x", "json has lost .a[].c"}
	if losses := shrunk.lost(released); !slices.Equal(losses, want) {
		t.Errorf("the losses are %q, want %q", losses, want)
	}
}
