package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/draft"
	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
)

func (a *app) init() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "init FILE... [-o exchanger.toml]",
		Short: "Draft an exchanger's description from its export",
		Long: `Draft an exchanger's description from its export's names, units and values.

Every guess is marked GUESS, and brings a warning until its mark is gone. A role
that no column can fill is marked FILL IN, and must be completed first. An
existing description is never overwritten.`,
		Example: `  foulcast init history.xlsx -o exchanger.toml
  foulcast init unit1.csv --tags tags.xlsx --for "main condenser" -o condenser.toml
  foulcast init chiller.csv --kind chiller-condenser -o condenser.toml`,
		Args: someFiles,
	}
	in := a.source(cmd)
	path := cmd.Flags().StringP("output", "o", "", "write the draft to this `file`, in place of standard output")
	tags := cmd.Flags().String("tags", "", "a `file` that lists the tags with their descriptions and units")
	var request draft.Request
	cmd.Flags().StringVar(&request.For, "for", "",
		"draft the exchanger whose tags have these `words` in their names or descriptions")
	cmd.Flags().StringVar(&request.Kind, "kind", "", "the `kind` of exchanger: "+strings.Join(draft.Kinds(), ", "))
	cmd.RunE = func(_ *cobra.Command, files []string) error {
		t, err := in.table(files, nil)
		if err != nil {
			return err
		}
		if f := cmd.Flags().Lookup("timezone"); f != nil && f.Changed {
			request.Zone = f.Value.String()
		}
		request.Reading = in.options
		request.Name, _, _ = strings.Cut(filepath.Base(files[0]), ".")
		if request.Tags, err = in.tagList(*tags); err != nil {
			return err
		}
		d, err := draft.Description(t, request)
		if err != nil {
			return err
		}
		a.warn(d.Notes)
		if len(d.Blanks) > 0 {
			a.say("warning: the draft is not complete. Give %s on its lines marked %s",
				strings.Join(d.Blanks, ", "), draft.BlankMark)
		}
		if *path == "" {
			fmt.Fprint(a.stdout, d.Text)
			return nil
		}
		if err := a.writeDraft(*path, d.Text); err != nil {
			return err
		}
		a.say("Check its lines marked %s, then run: %s", features.GuessMark, deriveCommand(files, *path))
		return nil
	}
	return cmd
}

func (a *app) writeDraft(path, text string) error {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		if old, err := os.ReadFile(path); err == nil && len(old) > 0 && string(old) != text {
			return fmt.Errorf("%s exists and will not be overwritten. "+
				"Give the draft another name, or delete that file first", path)
		}
	}
	return a.writeFile(path, writeBytes([]byte(text)))
}

// tagList returns nil for an empty path.
func (s *source) tagList(path string) (*draft.TagList, error) {
	if path == "" {
		return nil, nil
	}
	s.inputs = append(s.inputs, path)
	raw, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("%w. Check the file given to --tags", err)
	}
	var options datasets.Options
	if !utf8.Valid(raw) {
		options.Encoding = s.options.Encoding
		// UTF-16, workbooks and packed files all have zero bytes.
		if options.Encoding == "" && !bytes.Contains(raw, []byte{0}) {
			s.say("warning: %s is read as Windows-1252. If it has other letters, save it as UTF-8", path)
		}
	}
	sheets, err := datasets.Cells(bytes.NewReader(raw), path, options)
	return &draft.TagList{Source: path, Sheets: sheets}, err
}

// deriveCommand needs none of the flags by which the files were read, as the draft holds them.
func deriveCommand(files []string, description string) string {
	args := slices.Concat([]string{"foulcast", "derive"}, files, []string{"-e", description})
	for i, arg := range args {
		// Double quotes serve in the shells of Windows too.
		if strings.ContainsAny(arg, " \t;|&()<>'*?#") {
			args[i] = `"` + arg + `"`
		}
	}
	return strings.Join(args, " ")
}
