package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/datasets"
)

// A printer sends a command's results where its flags say.
type printer struct {
	*app
	format tabular.Format
	units  tabular.System
	path   string
}

func unitsFlag(cmd *cobra.Command, system *tabular.System) {
	*system = tabular.SI
	choiceFlag(cmd, &system.Name, "units", "units of tables and pages; CSV, JSON and workbooks are always SI",
		tabular.SI.Name, tabular.US.Name)
}

func (a *app) printer(cmd *cobra.Command) *printer {
	p := &printer{app: a}
	choiceFlag(cmd, &p.format, "format", "how to print the results", tabular.Text, tabular.CSV, tabular.JSON)
	unitsFlag(cmd, &p.units)
	return p
}

// filePrinter is a printer whose results can also go to a file.
func (a *app) filePrinter(cmd *cobra.Command) *printer {
	p := a.printer(cmd)
	setPath := func(path string) error {
		p.path = path
		if slices.Contains([]string{"xls", "xlsm", "xlsb", "ods", "html", "pdf"}, ending(path)) {
			return errors.New("results cannot be written so. Give a name that ends in .xlsx, .csv, .json or .txt")
		}
		return nil
	}
	cmd.Flags().VarP(&parsedFlag{kind: "file", set: setPath}, "output", "o",
		"write the results to this file, as an Excel workbook (.xlsx), CSV or JSON if its name ends so")
	cmd.PreRunE = func(*cobra.Command, []string) error {
		if !p.wantsWorkbook() {
			return nil
		}
		if p.format != "" {
			return usagef("%s would be a workbook, and not %s. Leave out --format, or give another name",
				p.path, p.format)
		}
		a.said = new([]string)
		return nil
	}
	return p
}

// ending returns a file's extension in lower case, without the dot.
func ending(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}

// A result is what a command found, in each format.
type result struct {
	text func(w io.Writer) error
	csv  tabular.Table
	json func(w io.Writer) error
	// book is nil where the workbook has only the rows of csv.
	book func() tabular.Workbook
}

func (p *printer) print(r result) error {
	if p.wantsWorkbook() {
		return p.writeWorkbook(r)
	}
	format := p.format
	named := tabular.Format(ending(p.path))
	if format == "" && (named == tabular.CSV || named == tabular.JSON) {
		format = named
	}
	write := func(w io.Writer) error {
		switch {
		case format == tabular.JSON && r.json != nil:
			return r.json(w)
		case format == tabular.JSON || format == tabular.CSV || r.text == nil:
			return r.csv.Write(w, format, p.units)
		}
		return r.text(w)
	}
	if p.path == "" || p.path == "-" {
		return write(interruptible{p.ctx, p.stdout})
	}
	return p.writeFile(p.path, write)
}

// printRows prints one row for each reading: a table on a terminal, and CSV elsewhere.
func (p *printer) printRows(t tabular.Table) error { return p.printRowsAs(t, t) }

// printRowsAs is printRows for rows that people are shown in another form.
func (p *printer) printRowsAs(t, shown tabular.Table) error { return p.print(p.rows(t, shown)) }

func (p *printer) rows(t, shown tabular.Table) result {
	r := result{csv: t, text: func(w io.Writer) error { return shown.Write(w, tabular.Text, p.units) }}
	if p.format == "" && (p.path != "" || !isTerminal(p.stdout.Writer)) {
		r.text = func(w io.Writer) error { return t.Write(w, tabular.CSV, p.units) }
	}
	return r
}

// interruptible ends a long output at Ctrl-C.
type interruptible struct {
	ctx context.Context
	w   io.Writer
}

func (i interruptible) Write(p []byte) (int, error) {
	if err := i.ctx.Err(); err != nil {
		return 0, err
	}
	return i.w.Write(p)
}

// guard refuses an output path that is one of the files read.
func (a *app) guard(path string) error {
	target, err := os.Stat(path)
	if err != nil || !target.Mode().IsRegular() {
		return nil //nolint:nilerr // What does not exist is not an input.
	}
	for _, input := range a.inputs {
		info, err := os.Stat(input)
		if f, isFile := a.stdin.(*os.File); isFile && input == "-" {
			info, err = f.Stat()
		}
		if err == nil && os.SameFile(info, target) {
			return fmt.Errorf("%s is an input of this command and will not be overwritten. "+
				"Give the output another name", path)
		}
	}
	return nil
}

func (a *app) writeFile(path string, write func(io.Writer) error) error {
	if err := a.guard(path); err != nil {
		return err
	}
	untilInterrupted := func(w io.Writer) error { return write(interruptible{a.ctx, w}) }
	if err := datasets.WriteFile(path, untilInterrupted); err != nil {
		return err
	}
	a.say("wrote %s", path)
	return nil
}

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// progress returns a callback that draws a bar on a terminal, and nil elsewhere.
func (a *app) progress(label string) func(done, total int) {
	if !isTerminal(a.stderr) {
		return nil
	}
	const redrawEvery = 80 * time.Millisecond
	var bar *progressbar.ProgressBar
	return func(done, total int) {
		if bar == nil || done == 0 {
			bar = progressbar.NewOptions(total,
				progressbar.OptionSetWriter(a.stderr),
				progressbar.OptionSetDescription(label),
				progressbar.OptionClearOnFinish(),
				progressbar.OptionSetRenderBlankState(true),
				progressbar.OptionThrottle(redrawEvery))
		}
		_ = bar.Set(done) // A bar that cannot be drawn is no reason to stop.
	}
}

func printLines(w io.Writer, lines []string) {
	for _, line := range lines {
		fmt.Fprintln(w, tabular.Printable(line))
	}
}

func writeBytes(content []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	}
}
