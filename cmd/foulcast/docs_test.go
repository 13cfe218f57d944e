package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

var (
	consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")
	// A block that names a file after its language is that file, for the page's commands.
	fileBlock   = regexp.MustCompile("(?s)```\\w+ (\\S+)\n(.*?)```")
	link        = regexp.MustCompile(`\]\(([^)#:]*)(#[^)]*)?\)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN_ -]`)
)

func pages(t *testing.T) []string {
	t.Helper()
	docs, err := filepath.Glob(filepath.Join("..", "..", "docs", "*.md"))
	if err != nil {
		t.Fatal(err)
	}
	kinds, err := filepath.Glob(filepath.Join("..", "..", "docs", "kinds", "*.md"))
	if err != nil {
		t.Fatal(err)
	}
	return append(append(docs, kinds...), filepath.Join("..", "..", "README.md"))
}

// TestDocumentedCommands runs every "$ " line of the console blocks. The README
// starts in an empty folder, and each other page in a copy of the demo's.
func TestDocumentedCommands(t *testing.T) {
	skipIfShort(t)
	t.Parallel()
	demo, scripts := t.TempDir(), t.TempDir()
	foulcast(t, "demo", "--out", demo)
	for _, page := range pages(t) {
		text, script := readFile(t, page), ""
		for _, block := range consoleBlock.FindAllStringSubmatch(text, -1) {
			for line := range strings.Lines(strings.ReplaceAll(block[1], "\\\n", " ")) {
				if command, ok := strings.CutPrefix(line, "$ "); ok {
					script += strings.ReplaceAll(command, `"`, "'")
				}
			}
		}
		if script == "" {
			continue
		}
		for _, block := range fileBlock.FindAllStringSubmatch(text, -1) {
			script += fmt.Sprintf("-- %s --\n%s", block[1], block[2])
		}
		if err := os.WriteFile(filepath.Join(scripts, strings.TrimSuffix(filepath.Base(page), ".md")+".txtar"), []byte(script), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	testscript.Run(t, testscript.Params{Dir: scripts, Setup: func(env *testscript.Env) error {
		if strings.HasSuffix(env.WorkDir, "README") {
			return nil
		}
		return os.CopyFS(env.WorkDir, os.DirFS(demo))
	}})
}

func TestDocumentedLinks(t *testing.T) {
	for _, page := range pages(t) {
		for _, match := range link.FindAllStringSubmatch(readFile(t, page), -1) {
			target, anchor := page, match[2]
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(page), match[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s links to %s, which is not there", page, match[1])
			} else if anchor != "" && !slices.Contains(anchors(readFile(t, target)), anchor) {
				t.Errorf("%s links to %s%s, which is no heading", page, match[1], anchor)
			}
		}
	}
}

func anchors(text string) (all []string) {
	for _, match := range heading.FindAllStringSubmatch(text, -1) {
		words := notInAnchor.ReplaceAllString(strings.ToLower(match[1]), "")
		all = append(all, "#"+strings.ReplaceAll(words, " ", "-"))
	}
	return all
}
