package main

import (
	"io"
	"slices"
	"strings"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/books"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/datasets"
)

func (p *printer) wantsWorkbook() bool { return tabular.Format(ending(p.path)) == tabular.XLSX }

// roomFor refuses, before the work on them, readings that cannot each have a row in the output.
func (p *printer) roomFor(t *datasets.Table) error {
	if !p.wantsWorkbook() {
		return nil
	}
	if err := p.guard(p.path); err != nil {
		return err
	}
	return books.Fit(t, "--resample ")
}

// writeWorkbook adds the command, and all that it has told the user, to a result's workbook.
func (p *printer) writeWorkbook(r result) error {
	b := tabular.Workbook{Table: r.csv}
	if r.book != nil {
		b = r.book()
	}
	own := b
	b.Summary, b.Warnings = []string{commandLine(p.args)}, nil
	for _, line := range *p.said {
		if warning, ok := strings.CutPrefix(line, warningPrefix); ok {
			b.Warnings = append(b.Warnings, warning)
		} else {
			b.Summary = append(b.Summary, line)
		}
	}
	b.Summary, b.Warnings = withNew(b.Summary, own.Summary), withNew(b.Warnings, own.Warnings)
	return p.writeFile(p.path, func(w io.Writer) error { return b.Write(p.ctx, w) })
}

// withNew appends the lines that are not there yet.
func withNew(lines, more []string) []string {
	for _, line := range more {
		if !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}
	return lines
}

func commandLine(args []string) string {
	line := "foulcast"
	for _, arg := range args {
		if strings.Contains(arg, " ") {
			arg = `"` + arg + `"`
		}
		line += " " + arg
	}
	return line
}
