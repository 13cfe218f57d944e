package main

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"net/http"
	"net/http/cookiejar"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/foulcast/foulcast/features/simulated"
)

// opened runs open until the test ends, and returns a function that fetches a page as the admitted browser.
func opened(t *testing.T, args ...string) (get func(page string) string) {
	ctx, stop := context.WithCancel(context.Background())
	printed, stdout := io.Pipe()
	exit := make(chan int, 1)
	go func() {
		exit <- run(ctx, append([]string{"open", "--no-browser"}, args...), nil, stdout, io.Discard)
		_ = stdout.Close()
	}()
	t.Cleanup(func() {
		if stop(); <-exit != 0 {
			t.Error("a shutdown is no failure")
		}
	})
	entrance, _ := bufio.NewReader(printed).ReadString('\n')
	root, key, _ := strings.Cut(strings.TrimSpace(entrance), "?")
	jar, _ := cookiejar.New(nil)
	get = func(page string) string {
		response, err := (&http.Client{Jar: jar}).Get(root + page)
		if err != nil {
			t.Fatal(err)
		}
		defer func() { _ = response.Body.Close() }()
		body, _ := io.ReadAll(response.Body)
		return string(body)
	}
	get("?" + key)
	return get
}

func TestOpenFindsItsFolder(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows's documents cannot be moved for a test")
	}
	home, here := t.TempDir(), t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("PATH", "")
	t.Chdir(here)
	add := func(name string) {
		if err := writeNew(here, map[string][]byte{filepath.Join("E-1", name): []byte("colour = 1")}); err != nil {
			t.Fatal(err)
		}
	}
	add("budget.csv")
	documents := filepath.Join(home, "Documents", "foulcast")
	page := opened(t)("")
	if _, err := os.Stat(documents); err != nil || !strings.Contains(page, documents) || !strings.Contains(page, "Try the demo") {
		t.Errorf("outside a plant: %v, %s", err, page)
	}
	add("exchanger.toml")
	if page := opened(t)(""); !strings.Contains(page, "E-1") {
		t.Errorf("inside a plant: %s", page)
	}

	// After a double click, an error stays on the screen until Enter is pressed.
	t.Setenv("HOME", filepath.Join(here, "E-1", "budget.csv"))
	keys, said := strings.NewReader("\n"), &bytes.Buffer{}
	status := runDoubleClicked(t.Context(), keys, io.Discard, said)
	if status != exitFailure || keys.Len() > 0 || !strings.Contains(said.String(), "Press Enter") {
		t.Errorf("status %d: %s", status, said)
	}
}

func TestOpenRefusesWhatIsNotForIt(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "plant")
	for _, flag := range []string{"--addr=0.0.0.0:0", "--addr=:0", "--addr=8080", "--hidden=5"} {
		status := run(t.Context(), []string{"open", dir, "--no-browser", flag}, nil, io.Discard, io.Discard)
		if _, err := os.Stat(dir); status != exitUsage || err == nil {
			t.Errorf("%s: status %d, and the folder gives %v", flag, status, err)
		}
	}
}

func TestTheDescriptionChoosesTheNetwork(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	dir, model := filepath.Join(t.TempDir(), "E-1"), filepath.Join(t.TempDir(), "m.json")
	if err := writePlant(dir, simulated.Water, 20); err != nil {
		t.Fatal(err)
	}
	history, description := filepath.Join(dir, "history.csv"), filepath.Join(dir, "exchanger.toml")
	plain := readFile(t, description)
	train := func(keys string, flags ...string) string {
		if err := os.WriteFile(description, []byte(plain+"\n[network]\n"+keys), 0o644); err != nil {
			t.Fatal(err)
		}
		var said bytes.Buffer
		run(t.Context(), append([]string{"train", history, "-e", description, "-o", model}, flags...), nil, io.Discard, &said)
		return said.String()
	}
	const chosen = "inputs = [\"q\", \"lmtd\", \"hot.inlet\"]\nhidden = 4"
	for _, c := range [][2]string{
		{train("hidden = 0"), "network.hidden"},
		{train("hidden = 2.5"), "network.hidden"},
		{train(`hidden = "big"`), "network.hidden"},
		{train("inputs = [1]"), "network.inputs"},
		{train(`inputs = ["colour"]`), `no input "colour"`},
		{train(chosen, "--hidden", "2"), " 3-2-1;"},
		{train(chosen, "--inputs", "q,lmtd"), " 2-4-1;"},
		{train(chosen), " 3-4-1;"},
	} {
		if !strings.Contains(c[0], c[1]) {
			t.Errorf("train says %q, without %q", c[0], c[1])
		}
	}

	get := opened(t, filepath.Dir(dir))
	get("api/v1/exchangers/E-1/events")
	for !strings.Contains(get("exchangers/E-1/progress"), `"done":true`) {
		runtime.Gosched()
	}
	download := tempFile(t, "page.json", get("exchangers/E-1/network/model"))
	got, _ := foulcast(t, "predict", history, "-m", download)
	if want, _ := foulcast(t, "predict", history, "-m", model); got != want {
		t.Error("the page's model does not predict as train's does")
	}
}
